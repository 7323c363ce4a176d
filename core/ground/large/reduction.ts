/**
 * Simplifies the plain goals of a body greedily, each time by the cheapest promising step. Of all the bodies that it
 * passes through, it keeps the one that costs least together with its helpers, either grounded or left to the search.
 */
import type { Task } from "../../base/mod.ts";
import type { Term } from "../../syntax/tree.ts";
import type { Goal } from "../clause.ts";
import { type Names, namesIn } from "./goals.ts";
import type { Helpers } from "./helpers.ts";
import { chains } from "./steps/chain.ts";
import { exclusions } from "./steps/exclusion.ts";
import { projections } from "./steps/projection.ts";
import type { Step } from "./steps/step.ts";

/** What the rest of a rule allows. */
export interface Allowance {
  readonly kept: Names;
  /** The variables of the head, if it becomes a fact when the body is. */
  readonly columns: readonly Term[] | undefined;
  /** Whether an aggregate may be added to the body. */
  readonly mayCount: boolean;
  readonly mayBeLazy: boolean;
  readonly mostStepCost: number;
}

export interface Reduction {
  readonly goals: readonly Goal[];
  /** What the helpers have cost, and what the goals will. */
  readonly cost: number;
  readonly isLazy: boolean;
  readonly methods: readonly string[];
}

export function* reduce(helpers: Helpers, given: readonly Goal[], allowance: Allowance): Task<Reduction> {
  /** A step that saves no variable cannot apply twice in the same way, so this is only a safeguard. */
  const MOST_STEPS_PER_VARIABLE = 3;
  const { takesEveryStep } = helpers.tuning;
  let current = yield* appraise(helpers, given, allowance, 0, []);
  let [best, backToBest, spent] = [current, helpers.checkpoint(), 0];
  for (let left = MOST_STEPS_PER_VARIABLE * namesIn(given).size; left > 0; left--) {
    const mostCost = takesEveryStep ? Infinity : Math.min(allowance.mostStepCost, best.cost - spent);
    const taken = yield* takeStep(helpers, current.goals, allowance, mostCost);
    if (taken === undefined) break;
    const [{ cost, method, isLast }, goals] = taken;
    spent += cost;
    const methods = [...current.methods, method];
    current = isLast
      ? { goals, cost: spent, isLazy: false, methods }
      : yield* appraise(helpers, goals, allowance, spent, methods);
    if (current.cost < (takesEveryStep ? Infinity : best.cost)) [best, backToBest] = [current, helpers.checkpoint()];
    if (isLast) break;
  }
  backToBest();
  return best;
}

function* takeStep(
  helpers: Helpers,
  goals: readonly Goal[],
  { kept, mayCount }: Allowance,
  mostCost: number,
): Task<[Step, Goal[]] | undefined> {
  // Counting a group ends the matter, and propagates better than anything else, so it comes first.
  for (const finders of [mayCount ? [exclusions] : [], [projections, chains]]) {
    const steps: Step[] = [];
    for (const find of finders) steps.push(...yield* find(helpers, goals, kept));
    steps.sort((a, b) => Number(b.isPromising) - Number(a.isPromising) || a.cost - b.cost);
    for (const step of steps.filter(({ cost }) => cost < mostCost)) {
      const takeBack = helpers.checkpoint();
      const result = yield* step.apply();
      if (result) return [step, result];
      takeBack();
    }
  }
  return undefined;
}

function* appraise(
  helpers: Helpers,
  goals: readonly Goal[],
  { columns, mayBeLazy }: Allowance,
  spent: number,
  methods: readonly string[],
): Task<Reduction> {
  const { state, tuning, tuning: { leastLazyInstancesPerAtom, leastLazySteps, lazyShare } } = helpers;
  const { cost, steps, solutions } = yield* helpers.estimate(goals, columns);
  const openCounts = goals.filter((goal) => helpers.isOpen(goal)).map((goal) => helpers.openCount(goal));
  // Under a tight limit on the ground program, it takes less for the search to be the better way.
  const lazyCost = Math.min(tuning.lazyCost, tuning.ruleCost * state.budget.limits.groundSize / 2) + lazyShare * cost;
  const isLazy = mayBeLazy && openCounts.length > 1 && lazyCost < cost &&
    (steps >= leastLazySteps || solutions >= leastLazyInstancesPerAtom * Math.max(...openCounts));
  return { goals, cost: spent + (isLazy ? lazyCost : cost), isLazy, methods };
}
