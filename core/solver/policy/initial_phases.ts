/** The values that the search tries before conflicts have taught it anything. */
import { type Budget, extentOf, type Task } from "../../base/mod.ts";
import { isNegative, negate, positiveLiteral, variableOf, withValue } from "../../kernel/literals.ts";
import type { SearchKernel } from "../../kernel/search/search_kernel.ts";
import type { ProblemSummary } from "../problem.ts";

/** Atoms are tried false, as most are, unless a required sum needs them. Bodies are tried true, which implies more. */
export function* setInitialPhases(kernel: SearchKernel, problem: ProblemSummary, budget: Budget): Task<void> {
  const { nodeLiterals, atomCount } = problem;
  // Where atoms share a variable, the first of them has the last word.
  yield* budget.each(atomCount, (i) => kernel.decisions.prefer(negate(nodeLiterals[atomCount - 1 - i])));
  for (const [variable, pull] of pullsOfSums(kernel, problem)) {
    if (pull !== 0) kernel.decisions.prefer(withValue(positiveLiteral(variable), pull > 0));
  }
}

/**
 * How much the weighted sums with a fixed bound want each variable true, in units of their heaviest weights. A
 * conflict in a large sum blames thousands of literals and teaches little, so it had better be met from the start.
 */
export function pullsOfSums({ trail }: SearchKernel, { sums }: ProblemSummary): Map<number, number> {
  // For each sum, bit 0 says that it must reach some bound, and bit 1 that it must stay below one.
  const wanted = new Int8Array(sums.count);
  for (let i = 0; i < sums.thresholdCount; i++) {
    const output = sums.thresholdOutputs.items[i];
    wanted[sums.thresholdSums.items[i]] |= Number(trail.isTrue(output)) | 2 * Number(trail.isFalse(output));
  }
  const pulls = new Map<number, number>();
  wanted.forEach((sides, sum) => {
    if (sides !== 1 && sides !== 2) return;
    const { literals, weights } = sums.get(sum);
    const heaviest = weights.reduce((a, b) => Math.max(a, b), 0);
    if (heaviest === extentOf(weights).lightest) return;
    literals.forEach((literal, i) => {
      const sign = (sides === 1) !== isNegative(literal) ? 1 : -1;
      pulls.set(variableOf(literal), (pulls.get(variableOf(literal)) ?? 0) + sign * weights[i] / heaviest);
    });
  });
  return pulls;
}
