/** The values that `X = #aggregate{ … }` can assign. */
import { range, type Task } from "../../base/mod.ts";
import * as SetFunction from "../../table/set_function.ts";
import type { Position, TermId } from "../../term/mod.ts";
import type { GroundState } from "../state.ts";
import type { TupleSet } from "./tuple_set.ts";

/**
 * Returns every value that the set can take, from the facts alone up to all possible tuples, and perhaps some more.
 * Relative to a whole candidate, it returns the one value that the set has there.
 */
export function* assignableValues(state: GroundState, set: TupleSet, at: Position): Task<TermId[]> {
  const { terms } = state;
  const isDecided = set.openCount === 0 || state.policies.sets.assignsByFacts;
  if (isDecided && set.setFunction !== SetFunction.Avg) return [set.factValue];
  const open = isDecided ? [] : set.tuples().filter((tuple) => !state.tuples.isFact(tuple));
  if (set.isExtremum) {
    const weights = open.map((tuple) => set.weightOf(tuple)).filter((weight) => set.improves(weight));
    const values = new Set([set.factBest, ...weights]);
    state.checkLimits(values.size);
    return [...values];
  }
  const weightOf = (tuple: number) => terms.integerValue(set.weightOf(tuple));
  // While a set is growing, its atoms can get more rules, so atoms that exclude each other now may not do so later.
  const groups = set.interleaves ? open.map((tuple) => [tuple]) : state.alternatives.group(state.tuples, open);
  const values = set.setFunction === SetFunction.Avg
    ? yield* averages(state, set, open.map(weightOf), at)
    : yield* subsetSums(state, set.factTotal, groups.map((group) => group.map(weightOf)));
  const results: TermId[] = [];
  yield* state.budget.each(values.length, (i) => results.push(terms.integer(values[i])));
  return results;
}

/** Returns every sum of `base` and at most one weight from each group, and perhaps some other numbers. */
function* subsetSums(state: GroundState, base: number, groups: readonly number[][]): Task<ArrayLike<number>> {
  const lowest = groups.reduce((sum, group) => sum + group.reduce((a, b) => Math.min(a, b), 0), base);
  // The groups with the smallest gaps come first. As long as they leave no gap, the sums form an interval, which costs
  // nothing to extend.
  const ladders = groups.map(ladderOf).sort((a, b) => a.widestGap - b.widestGap);
  let next = 0;
  let count = 1;
  while (next < ladders.length && ladders[next].widestGap <= count) count += ladders[next++].steps.at(-1) ?? 0;
  state.checkLimits(count);
  let sums: Float64Array = new Float64Array(count);
  yield* state.budget.each(count, (i) => sums[i] = lowest + i);
  for (const { steps } of ladders.slice(next)) {
    const before = sums;
    for (const step of steps) {
      sums = unionShifted(state, sums, before, step);
      if (state.budget.tick(sums.length)) yield;
    }
  }
  return sums;
}

/**
 * Returns the amounts, ascending, by which a group's contribution can exceed its least one, and the widest gap between
 * them.
 */
function ladderOf(group: readonly number[]): { steps: number[]; widestGap: number } {
  const [least, ...others] = [...new Set([0, ...group])].sort((a, b) => a - b);
  const steps = others.map((weight) => weight - least);
  return { steps, widestGap: steps.reduce((gap, step, i) => Math.max(gap, step - (steps[i - 1] ?? 0)), 0) };
}

/** The ascending union of `kept` with `shifted` plus `shift`. */
function unionShifted(state: GroundState, kept: Float64Array, shifted: Float64Array, shift: number): Float64Array {
  const union = new Float64Array(kept.length + shifted.length);
  let size = 0;
  for (let i = 0, j = 0; i < kept.length || j < shifted.length;) {
    const a = i < kept.length ? kept[i] : Infinity;
    const b = j < shifted.length ? shifted[j] + shift : Infinity;
    union[size++] = Math.min(a, b);
    if (a <= b) i++;
    if (b <= a) j++;
  }
  state.checkLimits(size);
  return union.subarray(0, size);
}

function* averages(state: GroundState, set: TupleSet, weights: readonly number[], at: Position): Task<number[]> {
  const { factTotal, factCount } = set;
  if (weights.length === 0 && factCount > 0 && factTotal % factCount !== 0) {
    const hint = "compare the average with a bound, or assign #sum and #count and divide";
    state.reporter.note(at, `the average ${factTotal}/${factCount} is not an integer, so nothing is assigned`, hint);
  }
  const start = factCount > 0 ? factTotal / factCount : weights[0] ?? 0;
  const low = Math.ceil(weights.reduce((a, b) => Math.min(a, b), start));
  const high = Math.floor(weights.reduce((a, b) => Math.max(a, b), start));
  // With more than a dozen tuples, most integers in the range are averages of some subset. Trying them all is then
  // cheaper than finding out which are.
  if (weights.length > 12 && high - low < 2 ** weights.length) {
    state.checkLimits(high - low);
    return range(low, high + 1);
  }
  const sumsByCount: Float64Array[] = [Float64Array.of(factTotal)];
  for (const weight of weights) {
    for (let count = sumsByCount.length; count > 0; count--) {
      const known = sumsByCount[count] ?? new Float64Array();
      sumsByCount[count] = unionShifted(state, known, sumsByCount[count - 1], weight);
      if (state.budget.tick(sumsByCount[count].length)) yield;
    }
  }
  const values = new Set<number>();
  sumsByCount.forEach((sums, count) => {
    for (const sum of sums) if (sum % (factCount + count) === 0) values.add(sum / (factCount + count));
  });
  return [...values];
}
