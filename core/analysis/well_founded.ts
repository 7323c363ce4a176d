/**
 * Computes the well-founded model. It alternates between the least fixpoints of the two halves of Φ, one strongly
 * connected component of the program at a time. Each turn redoes only what the last turn affected. True atoms stay
 * true. An atom that is still possible remembers the rule that made it so, called its source, and comes into doubt only
 * when that rule does.
 */
import { findComponents, Grouping, row, type Rows, rowSize, type Task } from "../base/mod.ts";
import { isPositive, literalsOfSet, nodeCount, nodeOf, ruleCount, setOf } from "../table/mod.ts";
import type { Judging } from "./aggregate_state.ts";
import { type Bounds, ThreeValued } from "./three_valued.ts";

/**
 * The dependency graph. Its nodes are the table's nodes, then its sets, then its rules. A rule is in the same component
 * as its head atoms.
 */
interface Graph {
  readonly needs: Rows;
  /** For each node, the nodes that read it. An entry is twice the reader, plus one if it reads under `not`. */
  readonly readers: Rows;
  readonly firstSet: number;
  readonly firstRule: number;
}

export function* wellFoundedModel(judging: Judging): Task<Bounds> {
  const graph = yield* dependencyGraph(judging);
  const { of, members } = yield* findComponents(graph.needs, judging.budget);
  const alternation = new Alternation(judging, graph, of);
  for (let component = 0; component + 1 < members.starts.length; component++) {
    yield* alternation.run(row(members, component));
    if (judging.budget.tick()) yield;
  }
  return alternation.model;
}

/**
 * A `Set` iterates in order of insertion, including over items added during the iteration, so sets serve as queues
 * here.
 */
class Alternation {
  readonly model: Bounds;
  /** The atoms that are possible in the fixpoint under way. Between turns it equals the model's upper side. */
  readonly #possible: Uint8Array;
  readonly #phi: ThreeValued;
  readonly #sources: Int32Array;
  /** For each rule, how many of its first literals are known to be true. */
  readonly #proved: Int32Array;

  constructor(readonly judging: Judging, readonly graph: Graph, readonly components: Int32Array) {
    const { table } = judging;
    const atomCount = table.atoms.length;
    this.model = { lower: new Uint8Array(atomCount), upper: new Uint8Array(atomCount).fill(1) };
    this.#possible = this.model.upper.slice();
    this.#phi = new ThreeValued(judging, { lower: this.model.lower, upper: this.#possible }, this.model);
    this.#sources = new Int32Array(atomCount);
    this.#proved = new Int32Array(ruleCount(table));
  }

  *run(nodes: Int32Array): Task<void> {
    const atoms = nodes.filter((node) => node < this.judging.table.atoms.length);
    if (atoms.length === 0) return;
    yield* this.#prove(new Set(nodes.filter((node) => node >= this.graph.firstRule)));
    for (let doubted = new Set(atoms); doubted.size > 0;) {
      const refuted = yield* this.#refute(doubted);
      const rules = new Set<number>();
      for (const atom of refuted) {
        this.#wake(atom, rules, false);
        // With this atom false, a disjunction that has it may be left with one atom, which then follows.
        for (const rule of row(this.graph.needs, atom)) rules.add(rule);
      }
      const proved = yield* this.#prove(rules);
      doubted = yield* this.#doubt([...refuted, ...proved]);
    }
  }

  /** Makes true what follows from the queued nodes. Returns those atoms. */
  *#prove(queue: Set<number>): Task<number[]> {
    const { model: { lower }, judging: { table } } = this;
    const proved: number[] = [];
    yield* this.#drain(queue, (rule) => {
      if (table.isChoice[rule]) return;
      this.#proved[rule] = this.#phi.countHolding(rule, "lower", this.#proved[rule]);
      if (this.#proved[rule] < rowSize(table.bodies, rule)) return;
      for (const atom of this.#phi.heads(rule, "lower")) {
        if (lower[atom]) continue;
        this.#change(lower, atom, 1);
        proved.push(atom);
        this.#wake(atom, queue, false);
      }
    });
    return proved;
  }

  /** The atoms whose source reads one of the changed atoms, or rests on an atom that is in doubt. */
  *#doubt(changed: readonly number[]): Task<Set<number>> {
    const { model, judging: { table, budget }, graph: { firstRule, readers } } = this;
    const reached = new Set<number>();
    for (const atom of changed) {
      for (const entry of row(readers, atom)) {
        // An atom that becomes true casts no doubt on a rule that has it as a positive literal.
        const isHelped = model.lower[atom] === 1 && entry >> 1 >= firstRule && (entry & 1) === 0;
        if (!isHelped && this.components[entry >> 1] === this.components[atom]) reached.add(entry >> 1);
      }
    }
    const doubted = new Set<number>();
    for (const node of reached) {
      if (budget.tick(4)) yield;
      if (node < firstRule) {
        this.#wake(node, reached, node < table.atoms.length);
        continue;
      }
      for (const atom of row(table.heads, node - firstRule)) {
        if (this.#sources[atom] !== node || model.lower[atom] || !model.upper[atom]) continue;
        doubted.add(atom);
        reached.add(atom);
      }
    }
    return doubted;
  }

  /** Finds new sources for the atoms in doubt. Returns those that have none, which are false. */
  *#refute(doubted: ReadonlySet<number>): Task<number[]> {
    const { model, judging: { table }, graph: { firstRule, needs } } = this;
    const possible = this.#possible;
    const queue = new Set<number>();
    for (const atom of doubted) {
      this.#change(possible, atom, model.lower[atom]);
      for (const rule of row(needs, atom)) queue.add(rule);
    }
    yield* this.#drain(queue, (rule) => {
      const heads = row(table.heads, rule).filter((atom) => !possible[atom] && model.upper[atom]);
      if (heads.length === 0 || this.#phi.countHolding(rule, "upper") < rowSize(table.bodies, rule)) return;
      for (const atom of heads) {
        this.#change(possible, atom, 1);
        this.#sources[atom] = firstRule + rule;
        this.#wake(atom, queue, true);
      }
    });
    const refuted = [...doubted].filter((atom) => !possible[atom]);
    for (const atom of refuted) this.#change(model.upper, atom, 0);
    return refuted;
  }

  /** Empties a queue of nodes. Each rule is visited, and any other node passes the change on to its readers. */
  *#drain(queue: Set<number>, visitRule: (rule: number) => void): Task<void> {
    for (const node of queue) {
      queue.delete(node);
      if (this.judging.budget.tick(8)) yield;
      if (node < this.graph.firstRule) this.#wake(node, queue, false);
      else visitRule(node - this.graph.firstRule);
    }
  }

  #change(side: Uint8Array, atom: number, value: number): void {
    const { readers, firstSet, firstRule } = this.graph;
    side[atom] = value;
    for (let i = readers.starts[atom]; i < readers.starts[atom + 1]; i++) {
      const reader = readers.items[i] >> 1;
      if (reader < firstRule) this.#phi.forget(reader - firstSet);
    }
  }

  /** Queues the readers of a node within its component. */
  #wake(node: number, queue: Set<number>, positiveOnly: boolean): void {
    const { components, graph: { readers: { starts, items } } } = this;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const reader = items[i] >> 1;
      if (components[reader] === components[node] && !(positiveOnly && items[i] & 1)) queue.add(reader);
    }
  }
}

function* dependencyGraph({ table, budget }: Judging): Task<Graph> {
  const firstSet = nodeCount(table);
  const firstRule = firstSet + table.setFunctions.length;
  const needs = new Grouping();
  const readers = new Grouping();
  const link = (reader: number, node: number, isNegative: boolean): void => {
    needs.add(reader, node);
    readers.add(node, 2 * reader + Number(isNegative));
  };
  for (let node = table.atoms.length; node < firstSet; node++) link(node, firstSet + setOf(table, node), false);
  yield* budget.each(table.setFunctions.length, (set) => {
    for (const literal of literalsOfSet(table, set)) link(firstSet + set, nodeOf(literal), !isPositive(literal));
  });
  yield* budget.each(ruleCount(table), (rule) => {
    if (rowSize(table.heads, rule) === 0) return;
    for (const literal of row(table.bodies, rule)) link(firstRule + rule, nodeOf(literal), !isPositive(literal));
    for (const atom of row(table.heads, rule)) {
      needs.add(atom, firstRule + rule);
      needs.add(firstRule + rule, atom);
    }
  });
  const size = firstRule + ruleCount(table);
  return { needs: needs.build(size), readers: readers.build(size), firstSet, firstRule };
}
