/** Tries for a while to find a solution near the last one, by the cheap decisions of asm/search/sweep.ts. */
import type { Task } from "../base/mod.ts";
import type { Outcome, Solver } from "../solver/solver.ts";

export function* sweep(solver: Solver): Task<Outcome> {
  const { decisions, problem, budget, tuning } = solver;
  decisions.setSweeping(true);
  try {
    return yield* solver.next(budget.work + tuning.sweepStepsPerVariable * problem.variableCount + problem.clauseWords);
  } finally {
    decisions.setSweeping(false);
  }
}
