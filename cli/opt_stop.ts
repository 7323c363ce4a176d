/** `--opt-stop`: ends an optimisation at the first answer set that is good enough. */
import { boundsOf } from "../core/base/gap.ts";
import { compareCosts } from "../core/modes/objective.ts";
import type { AnswerSet } from "../runtime.ts";
import type { Solve } from "./answers.ts";

/**
 * Wraps `solve` so that it ends at the first answer set that costs at most `bound`. The search notices the abort only
 * at its next pause, so any answer sets that it finds until then are left out of the result.
 */
export function stoppingAt(bound: readonly number[], solve: Solve, note: (message: string) => void): Solve {
  return async (options) => {
    const controller = new AbortController();
    let reached: AnswerSet | undefined;
    let count = 0;
    let steps = 1;
    const result = await solve({
      ...options,
      signal: options.signal ? AbortSignal.any([options.signal, controller.signal]) : controller.signal,
      onAnswerSet(answerSet) {
        if (reached) return;
        count++;
        options.onAnswerSet?.(answerSet);
        const endsAnyway = answerSet.optimal && options.optMode !== "optN";
        if (endsAnyway || answerSet.costs.length === 0 || compareCosts(answerSet.costs, bound) > 0) return;
        reached = answerSet;
        controller.abort();
      },
      onStep(step) {
        if (reached) return;
        count = 0;
        steps++;
        options.onStep?.(step);
      },
    });
    if (reached === undefined) return result;
    if (result.steps !== undefined) note(`--opt-stop ends the run in step ${steps - 1}, whatever imin and istop say`);
    return {
      ...result,
      status: "satisfiable",
      answerSets: [reached],
      count,
      optimalCount: Number(reached.optimal),
      exhausted: false,
      ...boundsOf(reached.costs, result.lowerBounds),
      stopped: undefined,
      steps: result.steps && steps,
    };
  };
}
