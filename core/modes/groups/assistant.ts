/**
 * Once a search has proved slow, this looks at the groups of literals of which at most one may hold, as in a choice of
 * a seat for each guest. It does so only once, and then leaves the turns to another assistant.
 */
import type { Task } from "../../base/mod.ts";
import type { Outcome, Solver } from "../../solver/solver.ts";
import { TUNING } from "../../solver/tuning.ts";
import type { CostAssistant, LevelAssistant } from "../descent.ts";
import type { Level } from "../level.ts";
import { requireFilled } from "./counting.ts";
import { aimAtFirstFit } from "./first_fit.ts";

/** These are apart from core/solver/tuning.ts so that only the plug-ins have them. The same option overrides both. */
export const GROUP_TUNING = {
  /** The groups are looked at after this many steps of the search, and this many more for each variable. */
  stepsBeforeGroups: 300_000,
  stepsBeforeGroupsPerVariable: 30,
  /** Each use of them may take this many times the steps that it has waited for. */
  groupShare: 2,
};

export class GroupAssistant implements CostAssistant {
  readonly #solver: Solver;
  readonly #other: CostAssistant;
  /** The steps that the search may still take before the attempt, or zero once that is over. */
  #patience: number | undefined;

  /** `other` is the assistant that takes over afterwards. */
  constructor(solver: Solver, other: CostAssistant) {
    this.#solver = solver;
    this.#other = other;
  }

  *next(workLimit: number): Task<Outcome> {
    const solver = this.#solver;
    const { budget, budget: { work } } = solver;
    const tuning = { ...GROUP_TUNING, ...solver.setup.options[TUNING] };
    const wait = tuning.stepsBeforeGroups + tuning.stepsBeforeGroupsPerVariable * solver.problem.variableCount;
    this.#patience ??= wait;
    if (this.#patience > 0) {
      const outcome = yield* solver.search(Math.min(workLimit, work + this.#patience));
      this.#patience = outcome === "model" ? 0 : Math.max(1, this.#patience - (budget.work - work));
      if (outcome !== "unknown" || solver.isInterrupted || budget.work > workLimit) return outcome;
      this.#patience = 0;
      yield* useGroups(solver, tuning.groupShare * wait);
    }
    return yield* this.#other.next(workLimit);
  }

  forBranch(branch: Solver): GroupAssistant {
    return new GroupAssistant(branch, this.#other.forBranch(branch) as CostAssistant);
  }

  forLevel(level: Level): LevelAssistant {
    return this.#other.forLevel(level);
  }
}

function* useGroups(solver: Solver, steps: number): Task<void> {
  const { trail, budget } = solver;
  // The user may have asked for an order of decisions, or for a random one.
  const isFree = !solver.isOrderFixed && !solver.propagators.has("decide") &&
    solver.assumptions.levels + trail.floorLevel() + trail.rootLevel() === 0;
  const groups = isFree ? groupsOf(solver) : [];
  if (groups.length === 0 || !solver.settle()) return;
  yield* requireFilled(solver, groups, budget.work + steps);
  if (solver.settle()) yield* aimAtFirstFit(solver, groups, budget.work + steps);
}

/** The literals of each count that must stay below two. */
function groupsOf({ trail, problem: { sums } }: Solver): Int32Array[] {
  const groups: Int32Array[] = [];
  sums.thresholdOutputs.view().forEach((output, i) => {
    if (sums.thresholdBounds.items[i] !== 2 || !trail.isFalse(output) || trail.levelOf(output) > 0) return;
    const { literals, weights } = sums.get(sums.thresholdSums.items[i]);
    if (weights.every((weight) => weight === 1)) groups.push(literals);
  });
  return groups;
}
