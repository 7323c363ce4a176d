/** The three-valued operator Φ with ultimate aggregates. */
import { cached, row, rowSize, type Task } from "../base/mod.ts";
import { isPositive, nodeOf, placeOfRule, ruleCount, setOf, signOf, tuplesOf } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";
import type { Judging } from "./aggregate_state.ts";
import { SetSummary } from "./set_summary.ts";
import * as TupleState from "./tuple_state.ts";

/**
 * A three-valued interpretation, indexed by atom. `lower` marks the true atoms, and `upper` those that are not false.
 */
export interface Bounds {
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
}

export type Side = keyof Bounds;

/**
 * Positive literals are evaluated in `inner`, and the literals that the reduct decides in `outer`. Both may change
 * between calls.
 */
export class ThreeValued {
  readonly #inner: Bounds;
  /** The key is twice the number of the set, plus one if its positive atoms were read in `inner`. */
  readonly #summaries = new Map<number, SetSummary>();

  constructor(readonly judging: Judging, inner: Bounds, readonly outer: Bounds) {
    this.#inner = inner;
  }

  /** Must be called whenever an atom of a set has changed. */
  forget(set: number): void {
    this.#summaries.delete(2 * set);
    this.#summaries.delete(2 * set + 1);
  }

  /** The heads that a rule adds to one side, if its body holds there. */
  heads(rule: number, side: Side): Int32Array {
    const { outer, judging: { table } } = this;
    const heads = row(table.heads, rule);
    if (table.isChoice[rule]) return heads.filter((atom) => outer[side][atom]);
    if (heads.length === 1 || side === "upper") return heads;
    // A disjunction makes an atom true only once all its other atoms are false.
    const open = heads.filter((atom) => outer.upper[atom]);
    return open.length === 1 ? open : open.subarray(0, 0);
  }

  /** How many of a rule's first literals hold on one side, given that `known` of them do. */
  countHolding(rule: number, side: Side, known = 0): number {
    const { table } = this.judging;
    const { starts, items } = table.bodies;
    this.judging.place = () => placeOfRule(table, rule);
    let count = known;
    while (starts[rule] + count < starts[rule + 1] && this.#holds(items[starts[rule] + count], side)) count++;
    return count;
  }

  #holds(literal: number, side: Side): boolean {
    if (signOf(literal) === Sign.Not) return !this.#isIn(nodeOf(literal), side === "lower" ? "upper" : "lower", false);
    return this.#isIn(nodeOf(literal), side, isPositive(literal));
  }

  #isIn(node: number, side: Side, readsInner: boolean): boolean {
    const { table } = this.judging;
    const positive = readsInner ? this.#inner : this.outer;
    if (node < table.atoms.length) return positive[side][node] === 1;
    const set = setOf(table, node);
    const summary = cached(this.#summaries, 2 * set + Number(readsInner), () => {
      const states = tuplesOf(table, set).map((tuple) => this.#stateOf(tuple, positive));
      this.judging.budget.tick(states.length);
      return new SetSummary(this.judging, set, states);
    });
    return side === "lower" ? summary.always(node) : summary.sometimes(node);
  }

  #stateOf(tuple: number, positive: Bounds): TupleState.Type {
    const { conditionStarts, conditions: { starts, items } } = this.judging.table;
    let state = TupleState.Impossible;
    for (let condition = conditionStarts[tuple]; condition < conditionStarts[tuple + 1]; condition++) {
      let own = TupleState.Certain;
      for (let i = starts[condition]; i < starts[condition + 1]; i++) {
        const ofAtom = stateOfAtom(isPositive(items[i]) ? positive : this.outer, nodeOf(items[i]));
        own = Math.min(own, signOf(items[i]) === Sign.Not ? TupleState.Certain - ofAtom : ofAtom);
      }
      state = Math.max(state, own);
    }
    return state;
  }
}

function stateOfAtom({ lower, upper }: Bounds, atom: number): TupleState.Type {
  if (lower[atom]) return TupleState.Certain;
  return upper[atom] ? TupleState.Open : TupleState.Impossible;
}

/** Computes both components of Φ(I, J). */
export function* applyPhi(judging: Judging, bounds: Bounds): Task<Bounds> {
  const { table, budget } = judging;
  const phi = new ThreeValued(judging, bounds, bounds);
  const result = { lower: new Uint8Array(table.atoms.length), upper: new Uint8Array(table.atoms.length) };
  yield* budget.each(ruleCount(table), (rule) => {
    for (const side of ["lower", "upper"] as const) {
      const heads = phi.heads(rule, side);
      if (heads.length === 0 || phi.countHolding(rule, side) < rowSize(table.bodies, rule)) continue;
      for (const atom of heads) result[side][atom] = 1;
    }
  });
  return result;
}
