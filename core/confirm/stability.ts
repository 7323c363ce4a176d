/** Decides whether a candidate is an answer set, from the table alone and with no state of the search. */
import { type Bitset, type Budget, hasBit, row, type Task } from "../base/mod.ts";
import { Fixpoint } from "../kernel/fixpoint.ts";
import type { SolverSetup } from "../solver/setup.ts";
import {
  cycleOfEdges,
  holdsIn,
  isPositive,
  literalsOfSet,
  nodeOf,
  ruleCount,
  type Semantics,
  setOf,
  type Table,
} from "../table/mod.ts";
import { ClosedSubsets } from "./minimality.ts";

interface Judgement {
  readonly isAnswerSet: boolean;
  /** The atoms of the candidate that lack a derivation. */
  readonly unfounded: readonly number[];
}

export class Stability {
  readonly fixpoint: Fixpoint;
  readonly #hasDisjunction: boolean;

  constructor(readonly table: Table, readonly setup: SolverSetup) {
    this.fixpoint = new Fixpoint(table, setup);
    const { starts } = table.heads;
    this.#hasDisjunction = starts.some((start, rule) => starts[rule + 1] - start > 1);
  }

  *judge(
    candidate: Bitset,
    budget: Budget,
    semantics: Semantics = this.table.semantics,
    exactStages = false,
  ): Task<Judgement> {
    const { table, fixpoint } = this;
    const isAcyclic = cycleOfEdges(table, candidate).length === 0;
    if (yield* fixpoint.run(candidate, budget, { naive: semantics === "naive", exactStages })) {
      return { isAnswerSet: isAcyclic, unfounded: [] };
    }
    const { stages, truth } = fixpoint;
    const open: number[] = [];
    for (let atom = 0; atom < table.atoms.length; atom++) {
      if (hasBit(truth, atom) && stages[atom] === 0) open.push(atom);
    }
    // K is the whole definition unless a disjunction or flp lets atoms hold together that it cannot derive.
    const isModel = isAcyclic && fixpoint.violated.length === 0;
    if (open.length === 0 || !(this.#hasDisjunction || semantics === "flp")) {
      return { isAnswerSet: false, unfounded: open };
    }
    const subsets = new ClosedSubsets({ ...table, semantics }, truth, stages, open);
    const unfounded = yield* subsets.findDispensable(this.setup, budget);
    return { isAnswerSet: isModel && unfounded.length === 0, unfounded };
  }

  /**
   * After `judge` found a model's atoms unfounded: the nodes of a nogood. Wherever they have the same
   * values, the same set is unfounded, because each rule that could found it fails as it does here.
   */
  nogoodNodes(unfounded: readonly number[]): Set<number> {
    const { table } = this;
    const { truth, stages } = this.fixpoint;
    const inSet = new Set(unfounded);
    const nodes = new Set([unfounded[0]]);
    const { starts, items } = table.heads;
    for (let rule = 0; rule < ruleCount(table); rule++) {
      let isRelevant = false;
      for (let i = starts[rule]; i < starts[rule + 1]; i++) isRelevant ||= inSet.has(items[i]);
      if (!isRelevant) continue;
      const body = row(table.bodies, rule);
      if (body.some((literal) => isPositive(literal) && inSet.has(nodeOf(literal)))) continue;
      const failed = body.find((literal) => !holdsIn(truth, literal));
      const otherHead = row(table.heads, rule).find((atom) => hasBit(truth, atom) && !inSet.has(atom));
      if (failed !== undefined || otherHead !== undefined) {
        nodes.add(failed !== undefined ? nodeOf(failed) : otherHead!);
        continue;
      }
      for (const node of body.filter(isPositive).map(nodeOf)) {
        if (node < table.atoms.length || stages[node] !== 0) continue;
        for (const literal of literalsOfSet(table, setOf(table, node))) nodes.add(nodeOf(literal));
      }
    }
    return nodes;
  }
}
