/**
 * Summarises a set whose tuples are certain, open or impossible. The summary is built in linear time, and then judges
 * each aggregate over the set in logarithmic time.
 */
import { countWhile } from "../base/mod.ts";
import * as SetFunction from "../table/set_function.ts";
import { guardsOf } from "../table/mod.ts";
import type { Judging } from "./aggregate_state.ts";
import { GuardTally, type Reaches } from "./tally.ts";
import * as TupleState from "./tuple_state.ts";

/**
 * An assignment asks of each value whether it is a subset sum. After this many questions, all sums are computed at
 * once.
 */
const FEW_QUESTIONS = 2;
const MOST_TABLE_BITS = 2 ** 25;
const MOST_TABLE_WORK = 2 ** 35;

/** Ascending weights, with the sum of each prefix. */
class Weights {
  readonly #sums = [0];

  constructor(readonly ascending: Float64Array) {
    for (const weight of ascending) this.#sums.push(this.#sums[this.#sums.length - 1] + weight);
  }

  /** Adds the weights to a tally. Each run of weights that the tally treats alike is added in one call. */
  countInto(tally: GuardTally, state: TupleState.Type): void {
    const { ascending } = this;
    const cuts = [
      countWhile(ascending, (weight) => weight < tally.bound),
      countWhile(ascending, (weight) => weight <= tally.bound),
      countWhile(ascending, (weight) => weight <= 0),
      ascending.length,
    ];
    let start = 0;
    for (const end of cuts.sort((a, b) => a - b)) {
      if (end > start) tally.countAlike(ascending[start], state, end - start, this.#sums[end] - this.#sums[start]);
      start = end;
    }
  }
}

export class SetSummary {
  readonly #judging: Judging;
  readonly #function: SetFunction.Type;
  readonly #certain: Weights;
  readonly #open: Weights;
  #questions = 0;
  #sums: { readonly isSum: ((target: number) => boolean) | undefined } | undefined;
  /** For a conditional literal: whether some pair may fail, and whether one must. */
  #isDoubtful = false;
  #isBroken = false;

  constructor(judging: Judging, set: number, states: readonly TupleState.Type[]) {
    this.#judging = judging;
    const { setFunctions, tupleWeights, tupleStarts } = judging.table;
    const weights = tupleWeights.subarray(tupleStarts[set], tupleStarts[set + 1]);
    this.#function = setFunctions[set];
    this.#certain = new Weights(weights.filter((_, i) => states[i] === TupleState.Certain).sort());
    this.#open = new Weights(weights.filter((_, i) => states[i] === TupleState.Open).sort());
    for (let i = 0; this.#function === SetFunction.All && i < states.length; i += 2) {
      this.#isDoubtful ||= states[i] !== TupleState.Impossible && states[i + 1] !== TupleState.Certain;
      this.#isBroken ||= states[i] === TupleState.Certain && states[i + 1] === TupleState.Impossible;
    }
  }

  /** Whether the aggregate at a node holds on every set between the certain and the possible tuples. */
  always(node: number): boolean {
    return !this.#isDoubtful && this.#tallies(node).every((tally) => tally.always(this.#reaches));
  }

  /**
   * Whether each guard of the aggregate, taken by itself, holds on some set between the certain and the possible
   * tuples.
   */
  sometimes(node: number): boolean {
    return !this.#isBroken && this.#tallies(node).every((tally) => tally.sometimes(this.#reaches));
  }

  #tallies(node: number): GuardTally[] {
    const { table } = this.#judging;
    return guardsOf(table, node).map((guard) => {
      const tally = new GuardTally(this.#function, table.guardRelations[guard], table.guardBounds[guard]);
      this.#certain.countInto(tally, TupleState.Certain);
      this.#open.countInto(tally, TupleState.Open);
      return tally;
    });
  }

  /** A tally asks only about targets that lie within the range of the sums. */
  readonly #reaches: Reaches = (shift, target, isNonEmpty) => {
    const { ascending } = this.#open;
    if (this.#function !== SetFunction.Avg && ++this.#questions > FEW_QUESTIONS) {
      const isSum = (this.#sums ??= { isSum: tabulateSums(ascending) }).isSum;
      if (isSum) return isSum(target);
    }
    return this.#judging.reaches(Array.from(ascending, (weight) => weight - shift), target, isNonEmpty);
  };
}

/**
 * Returns a test of whether a target within the range of the sums is a subset sum of the weights. Returns nothing if
 * the table for that would be too large.
 */
function tabulateSums(weights: Float64Array): ((target: number) => boolean) | undefined {
  const lowest = weights.reduce((sum, weight) => sum + Math.min(weight, 0), 0);
  const steps = weights.map(Math.abs).sort();
  // While small steps leave no gap, the sums are an interval.
  let next = 0;
  let count = 1;
  while (next < steps.length && steps[next] <= count) count += steps[next++];
  if (next === steps.length) return () => true;
  const span = steps.reduce((sum, step) => sum + step, 0);
  if (span * (steps.length - next) > MOST_TABLE_WORK || span > MOST_TABLE_BITS) return undefined;
  let bits = (1n << BigInt(count)) - 1n;
  for (const step of steps.subarray(next)) bits |= bits << BigInt(step);
  const digits = bits.toString(2);
  return (target) => digits[span - (target - lowest)] === "1";
}
