/** Puts a problem into the kernel, leaving out what propagation at level zero makes needless. */
import type { Budget, Task } from "../../base/budget.ts";
import { Grouping, row } from "../../base/lists.ts";
import { extentOf, type WeightedLiterals } from "../../base/sums.ts";
import type { Solver } from "../../kernel/solver.ts";

import type { Problem } from "./problem.ts";

const WORDS_AT_ONCE = 1 << 16;
/** "At most one" of this many literals is quicker as binary clauses than as a counter. */
const PAIRWISE_LIMIT = 6;

/** Returns false if the problem has no solution with the `units` true. */
export function* load(
  solver: Solver,
  problem: Problem,
  units: readonly number[],
  budget: Budget,
): Task<boolean> {
  const { calls } = solver;
  const { clauses } = problem;
  if (!solver.addClauses(units.flatMap((unit) => [1, unit]))) return false;
  for (let start = 0, end = 0; start < clauses.length; start = end) {
    while (end < clauses.length && end - start < WORDS_AT_ONCE) end += clauses[end] + 1;
    if (!solver.addClauses(clauses.subarray(start, end))) return false;
    if (budget.tick((end - start) >> 2)) yield;
  }
  if (!calls.propagate()) return false;
  const { sums } = problem;
  const grouping = new Grouping();
  sums.thresholdSums.view().forEach((sum, threshold) => grouping.add(sum, threshold));
  const bySum = grouping.build(sums.count);
  for (let sum = 0; sum < sums.count; sum++) {
    const thresholds = Array.from(
      row(bySum, sum),
      (i): Threshold => [sums.thresholdBounds.items[i], sums.thresholdOutputs.items[i]],
    );
    const members = sums.get(sum);
    if (!addSum(solver, members, thresholds)) return false;
    if (budget.tick(members.literals.length)) yield;
  }
  if (problem.loops) solver.addLoops(problem.loops);
  if (!calls.propagate()) return false;
  calls.simplify();
  return true;
}

function addSum(solver: Solver, sum: WeightedLiterals, thresholds: Threshold[]): boolean {
  const descending = thresholds.sort((a, b) => b[0] - a[0]);
  const { total } = extentOf(sum.weights);
  for (let i = 1; i < descending.length; i++) {
    if (!solver.addClauses([2, descending[i - 1][1] ^ 1, descending[i][1]])) return false;
  }
  // Falling short of a bound is reaching a bound of the negated literals.
  const shortfalls = descending.map(([bound, literal]): Threshold => [total - bound + 1, literal ^ 1])
    .reverse();
  return addSide(solver, sum, 0, descending) && addSide(solver, sum, 1, shortfalls);
}

type Threshold = readonly [bound: number, literal: number];

function addSide(
  solver: Solver,
  { literals, weights }: WeightedLiterals,
  negation: number,
  side: readonly Threshold[],
): boolean {
  const { calls } = solver;
  const needed = side.filter((threshold) => calls.valueOf(threshold[1]) <= 0);
  if (needed.length === 0) return true;
  const [bound, literal] = needed[0];
  const isShortAndFixed = needed.length === 1 && calls.valueOf(literal) < 0 && literals.length <= PAIRWISE_LIMIT;
  if (isShortAndFixed && bound <= 2 * Math.min(...weights) && bound > Math.max(...weights)) {
    const pairs: number[] = [];
    for (let i = 0; i < literals.length; i++) {
      for (let j = 0; j < i; j++) pairs.push(2, literals[i] ^ negation ^ 1, literals[j] ^ negation ^ 1);
    }
    return solver.addClauses(pairs);
  }
  const counter = solver.addCounter(literals, weights, negation === 1);
  return needed.every((threshold) => calls.addThreshold(counter, threshold[0], threshold[1]));
}
