import type { Budget, Task } from "../base/mod.ts";
import type { Plugins } from "../control/session.ts";
import type { DatabasePlugins } from "../database/contents.ts";
import type { ExplainingPlugins } from "../explain/causes/reason.ts";
import { type DemandPlugins, onDemand } from "../ground/demand/entry.ts";
import { type AnalysisPlugins, analysisShortener } from "../ground/large/analysis.ts";
import { shortenerFor } from "../ground/large/entry.ts";
import { confirmLazily } from "../ground/large/lazy/confirm.ts";
import type { WordingPlugins } from "../ground/numbers/obstacle.ts";
import { wordingOf } from "../ground/numbers/obstacle_wording.ts";
import type { AdvisingPlugins, Review } from "../ground/numbers/review.ts";
import type { ReviewingPlugins, ShorteningPlugins } from "../input/front_end.ts";
import { extendedKernel } from "../kernel/extended.ts";
import { lint } from "../lint/lint.ts";
import { GroupAssistant } from "../modes/groups/assistant.ts";
import { RelaxingAssistant } from "../modes/relaxed/assistant.ts";
import type { RelaxedSearch } from "../modes/relaxed/search.ts";
import type { LazyPlugins } from "../propagators/on_demand.ts";

function* loadRelaxation(budget: Budget): Task<typeof RelaxedSearch> {
  return (yield* budget.waitFor(import("../modes/relaxed/search.ts"))).RelaxedSearch;
}

function* adviseOnNumbers(review: Review): Task<boolean> {
  const { budget } = review.attempt.state;
  return (yield* budget.waitFor(import("../ground/numbers/advice.ts"))).noteObstacle(review);
}

/**
 * The value for the option `plugins`. It keeps rules with very many instances from being grounded in full. It adds a
 * linear relaxation, which proves the optima of problems such as knapsacks and set covers, and meets tight budgets.
 * The code for either is loaded only when a program needs it. It also lets a database keep recursive aggregates up to
 * date. And it adds advice: the notes on likely mistakes, such as a misspelt symbol, the note that says why an argument
 * with many values is no number, and the cycles of differences in explanations.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { solve } from "aspa";
 * import { plugins } from "aspa/plugins";
 *
 * const knapsack = `item(I, 1000 + I*I*37\\9000, 1000 + I*I*I*11\\9000) :- I = 1..200.
 *   { take(I) } :- item(I,_,_).
 *   :- #sum{ W,I : take(I), item(I,W,_) } > 300000.
 *   #maximize{ V,I : take(I), item(I,_,V) }.`;
 * const { status, gap } = await solve(knapsack, { plugins });
 * deepEqual([status, gap], ["optimal", 0]);
 * ```
 */
export const plugins: object = {
  kernel: extendedKernel,
  assistantOf: (solver) => new GroupAssistant(solver, new RelaxingAssistant(solver, loadRelaxation)),
  review: (program, { constants }) => program.budget.run(lint(program, { constants })),
  shortenerFor,
  analysisShortener,
  loadLazy: async () => (await import("../propagators/lazy.ts")).LazyConstraints,
  confirm: confirmLazily,
  adviseOnNumbers,
  wordingOf,
  onDemand,
  loadMaintainer: async () => (await import("../database/recursion/recursive_maintainer.ts")).RecursiveMaintainer,
  loadCycles: () => import("../explain/causes/cycle.ts"),
} satisfies
  & Plugins
  & ReviewingPlugins
  & AdvisingPlugins
  & WordingPlugins
  & DemandPlugins
  & ShorteningPlugins
  & AnalysisPlugins
  & LazyPlugins
  & DatabasePlugins
  & ExplainingPlugins;
