/** Puts a problem into the kernel, leaving out what propagation at level zero makes needless. */
import {
  type Budget,
  discard,
  extentOf,
  Grouping,
  mapRow,
  row,
  rowSize,
  type Task,
  type WeightedLiterals,
} from "../base/mod.ts";
import { type Literal, negate, withValue } from "../kernel/literals.ts";
import type { SearchKernel } from "../kernel/search/search_kernel.ts";
import type { Problem } from "./problem.ts";
import type { Tuning } from "./tuning.ts";

const WORDS_AT_ONCE = 1 << 16;

export interface LoadOptions {
  /** Literals that must be true. Knowing them early lets it leave more out. */
  readonly units?: readonly Literal[];
  /** Whether nothing will read the problem's clauses again, so that their memory can be freed at once. */
  readonly freesClauses?: boolean;
}

/** Returns false if the problem has no solution. The kernel has its variables, and may hold earlier steps. */
export function* load(
  kernel: SearchKernel,
  problem: Problem,
  tuning: Tuning,
  budget: Budget,
  { units = [], freesClauses }: LoadOptions,
): Task<boolean> {
  const { trail, constraints } = kernel;
  const { clauses, sums, sums: { thresholdBounds, thresholdOutputs } } = problem;
  const isFirst = !kernel.hasPropagated();
  if (isFirst) constraints.reserveShortClauses(countShortClauses(problem, tuning));
  if (!constraints.addUnits(units)) return false;
  for (let start = 0, end = 0; start < clauses.length; start = end) {
    while (end < clauses.length && end - start < WORDS_AT_ONCE) end += clauses[end] + 1;
    if (!constraints.addClauses(clauses.subarray(start, end))) return false;
    if (budget.tick((end - start) >> 2)) yield;
  }
  if (freesClauses) discard(clauses);

  const grouping = new Grouping();
  sums.thresholdSums.view().forEach((sum, threshold) => grouping.add(sum, threshold));
  const bySum = grouping.build(sums.count);
  const addSumAt = (sum: number): boolean => {
    const thresholds = mapRow(bySum, sum, (i): Threshold => [thresholdBounds.items[i], thresholdOutputs.items[i]]);
    return addSum(kernel, tuning, sums.get(sum), thresholds);
  };
  // The first propagation packs the short clauses. A sum waits for it only if it may settle one of its thresholds.
  const waiting: number[] = [];
  const isOpen = (threshold: number) => trail.isOpen(thresholdOutputs.items[threshold]);
  for (let sum = 0; sum < sums.count; sum++) {
    if (row(bySum, sum).some(isOpen)) waiting.push(sum);
    else if (!addSumAt(sum)) return false;
    else if (budget.tick(sums.get(sum).literals.length)) yield;
  }
  const fixedWhenPacked = trail.fixedCount();
  if (!kernel.propagate()) return false;
  for (const sum of waiting) {
    if (!addSumAt(sum)) return false;
    if (budget.tick(sums.get(sum).literals.length)) yield;
  }
  if (problem.loops) constraints.addLoops(problem.loops);
  if (!kernel.propagate()) return false;
  const newlyFixed = trail.fixedCount() - fixedWhenPacked;
  const isWorthIt = waiting.length > 0 || newlyFixed > tuning.fixedShareWorthSimplifying * problem.variableCount;
  if (isFirst && isWorthIt) constraints.simplify();
  return true;
}

/** Counts the clauses of up to three literals, including the pairs that small sums may become. */
function countShortClauses({ clauses, sums }: Problem, tuning: Tuning): number {
  let count = 0;
  for (let at = 0; at < clauses.length; at += clauses[at] + 1) count += Number(clauses[at] <= 3);
  const members = sums.literals.build();
  for (let sum = 0; sum < sums.count; sum++) {
    const size = rowSize(members, sum);
    if (size <= tuning.mostPairwiseLiterals) count += size * (size - 1) / 2;
  }
  return count;
}

type Threshold = readonly [bound: number, literal: Literal];

function addSum(
  { trail, constraints }: SearchKernel,
  tuning: Tuning,
  sum: WeightedLiterals,
  all: Threshold[],
): boolean {
  const { literals, weights } = sum;
  /** Makes each threshold's literal follow once the sum's literals, or their negations, weigh as much as its bound. */
  const addSide = (isNegated: boolean, thresholds: readonly Threshold[]): boolean => {
    const needed = thresholds.filter((threshold) => !trail.isTrue(threshold[1]));
    if (needed.length === 0) return true;
    const [bound, literal] = needed[0];
    const isShortAndFixed = needed.length === 1 && trail.isFalse(literal) &&
      literals.length <= tuning.mostPairwiseLiterals;
    if (isShortAndFixed && bound <= 2 * Math.min(...weights) && bound > Math.max(...weights)) {
      const pairs: number[] = [];
      for (let i = 0; i < literals.length; i++) {
        for (let j = 0; j < i; j++) pairs.push(2, withValue(literals[i], isNegated), withValue(literals[j], isNegated));
      }
      return constraints.addClauses(pairs);
    }
    const counter = constraints.addCounter(literals, weights, isNegated);
    return needed.every((threshold) => counter.addThreshold(threshold[0], threshold[1]));
  };
  const descending = all.sort((a, b) => b[0] - a[0]);
  const { total } = extentOf(weights);
  for (let i = 1; i < descending.length; i++) {
    if (!constraints.addClauses([2, negate(descending[i - 1][1]), descending[i][1]])) return false;
  }
  // Falling short of a bound is reaching a bound of the negated literals.
  const shortfalls = descending.map(([bound, literal]): Threshold => [total - bound + 1, negate(literal)]);
  return addSide(false, descending) && addSide(true, shortfalls.reverse());
}
