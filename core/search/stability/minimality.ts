/**
 * The minimality check, for head cycles and for flp's non-convex recursion: is some proper subset J of the
 * candidate M closed? That question is itself a program, without recursion, which a second search solves.
 */
import { type Bitset, hasBit } from "../../base/bitset.ts";
import type { Budget, Task } from "../../base/budget.ts";
import { cached, IntList, range, row, RowsBuilder } from "../../base/lists.ts";
import { KernelSetup } from "../../kernel/instance.ts";
import { NO_RECURSION } from "../../table/recursion.ts";
import {
  conditionsOf,
  type GroundRules,
  guardsOf,
  holdsIn,
  isPositive,
  makeLiteral,
  nodeOf,
  ruleCount,
  SetFunction,
  setOf,
  tuplesOf,
} from "../../table/table.ts";
import { Sign } from "../../term/literal.ts";
import { buildProblem } from "../encode/problem.ts";
import { Search } from "../search.ts";

/**
 * The atoms that a closed subset can do without, or none if the candidate is minimal. `truth` is the candidate
 * with its true aggregates. Every closed subset holds what `stages` derived, so only the `open` atoms are in doubt.
 */
export function* findDispensable(
  table: GroundRules,
  truth: Bitset,
  stages: Int32Array,
  open: readonly number[],
  setup: KernelSetup,
  budget: Budget,
): Task<number[]> {
  const question = new ClosedSubsetProgram(table, truth, stages, open);
  yield* budget.each(ruleCount(table), (rule) => question.requireClosedUnder(rule));
  const problem = yield* buildProblem(question.build(), NO_RECURSION, budget);
  const own = new KernelSetup(setup.limits, setup.module);
  const search = yield* Search.start(problem, { setup: own, budget });
  const subset = (yield* search.next()) === "model" ? search.solver.model() : undefined;
  own.recycle();
  return subset ? open.filter((_, index) => !hasBit(subset, index)) : [];
}

/** Its first atoms say which of the open atoms J keeps. */
class ClosedSubsetProgram {
  readonly #numbers: Map<number, number>;
  #atomCount: number;
  readonly #constraints: number[][] = [];
  /** The table's aggregates that are needed, in order. Each gets a set of its own. */
  readonly #aggregates = new Map<number, number>();

  constructor(
    readonly table: GroundRules,
    readonly truth: Bitset,
    readonly stages: Int32Array,
    open: readonly number[],
  ) {
    this.#numbers = new Map(open.map((atom, index) => [atom, index]));
    this.#atomCount = open.length;
    this.#constraints.push(open.map((_, index) => makeLiteral(index)));
  }

  requireClosedUnder(rule: number): void {
    const { table, stages } = this;
    const { starts, items } = table.heads;
    const heads: number[] = [];
    for (let i = starts[rule]; i < starts[rule + 1]; i++) {
      if (stages[items[i]] !== 0) return;
      if (this.#numbers.has(items[i])) heads.push(makeLiteral(this.#numbers.get(items[i])!, Sign.Not));
    }
    const body = heads.length > 0 && this.#inSubset(row(table.bodies, rule));
    if (body) this.#constraints.push([...body, ...heads]);
  }

  build(): GroundRules {
    const { table } = this;
    const nodes = [...this.#aggregates.keys()];
    const sets = nodes.map((node) => setOf(table, node));
    const guards = new RowsBuilder();
    const tuples = new RowsBuilder();
    const conditionStarts = new IntList();
    const conditions = new RowsBuilder();
    conditionStarts.push(0);
    for (const node of nodes) guards.addRow(guardsOf(table, node));
    for (const set of sets) {
      tuples.addRow(tuplesOf(table, set));
      tuplesOf(table, set).forEach((tuple, index) => {
        for (const condition of this.#tupleConditions(set, tuple, index)) conditions.addRow(condition);
        conditionStarts.push(conditions.count);
      });
    }

    const heads = new RowsBuilder();
    const bodies = new RowsBuilder();
    for (let atom = 0; atom < this.#atomCount; atom++) {
      heads.addRow([atom]);
      bodies.endRow();
    }
    for (const constraint of this.#constraints) {
      heads.endRow();
      bodies.addRow(
        constraint.map((literal) => literal < 0 ? makeLiteral(this.#atomCount + ~literal) : literal),
      );
    }
    const pick = (source: ArrayLike<number>, indexes: IntList) => Array.from(indexes.view(), (index) => source[index]);
    return {
      semantics: "fixpoint",
      atoms: new Int32Array(this.#atomCount),
      isChoice: new Int32Array(heads.count).fill(1, 0, this.#atomCount),
      heads: heads.build(),
      bodies: bodies.build(),
      aggregateSets: Int32Array.from(range(0, nodes.length)),
      guardStarts: guards.starts.view(),
      guardRelations: new Int32Array(pick(table.guardRelations, guards.items)),
      guardBounds: new Float64Array(pick(table.guardBounds, guards.items)),
      guardTerms: new Int32Array(guards.items.length),
      setFunctions: Int32Array.from(sets, (set) => table.setFunctions[set]),
      tupleStarts: tuples.starts.view(),
      tupleTerms: new Int32Array(tuples.items.length),
      tupleWeights: new Float64Array(pick(table.tupleWeights, tuples.items)),
      conditionStarts: conditionStarts.view(),
      conditions: conditions.build(),
    };
  }

  /** What J must hold for a conjunction, with aggregates as complements; undefined if M falsifies it. */
  #inSubset(literals: Int32Array): number[] | undefined {
    if (!literals.every((literal) => holdsIn(this.truth, literal))) return undefined;
    const open = Array.from(literals).filter((literal) => isPositive(literal) && this.stages[nodeOf(literal)] === 0);
    return open.map(nodeOf).map((node) =>
      node < this.table.atoms.length
        ? makeLiteral(this.#numbers.get(node)!)
        : ~cached(this.#aggregates, node, () => this.#aggregates.size)
    );
  }

  /** Under flp a tuple counts if it is certain. Under fixpoint one failing set suffices, so J may add any others. */
  #tupleConditions(set: number, tuple: number, index: number): number[][] {
    const { table } = this;
    const certain = conditionsOf(table, tuple).map((literals) => this.#inSubset(literals)).filter((open) => !!open);
    if (table.semantics === "flp" || certain.length === 0) return certain;
    if (table.setFunctions[set] === SetFunction.All) return index % 2 === 0 ? [[]] : certain;
    return [...certain, [makeLiteral(this.#atomCount++)]];
  }
}
