/**
 * Tries once to solve a slow problem as a person would: it takes the groups of which at most one member may hold in the
 * order of the program, and gives each the first member that fits. Many packings and schedules with some room are
 * solved by that, while clause learning starts in the middle of them and then has to move everything.
 *
 * It only sets the values that the search tries next, so it cannot change which solutions there are.
 */
import type { Task } from "../base/mod.ts";
import type { Outcome, Solver } from "../solver/solver.ts";
import { TUNING } from "../solver/tuning.ts";
import type { CostAssistant, LevelAssistant } from "./descent.ts";
import type { Level } from "./level.ts";

/** These are apart from core/solver/tuning.ts so that only the plug-ins have them. The same option overrides both. */
export const FIRST_FIT_TUNING = {
  /** It is tried after this many steps of the search, and this many more for each variable. */
  stepsBeforeFirstFit: 300_000,
  stepsBeforeFirstFitPerVariable: 30,
  /** It may take this many times the steps that it has waited for. */
  firstFitShare: 2,
};

export class FirstFitAssistant implements CostAssistant {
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
    const tuning = { ...FIRST_FIT_TUNING, ...solver.setup.options[TUNING] };
    const wait = tuning.stepsBeforeFirstFit + tuning.stepsBeforeFirstFitPerVariable * solver.problem.variableCount;
    this.#patience ??= wait;
    if (this.#patience > 0) {
      const outcome = yield* solver.search(Math.min(workLimit, work + this.#patience));
      this.#patience = outcome === "model" ? 0 : Math.max(1, this.#patience - (budget.work - work));
      if (outcome !== "unknown" || solver.isInterrupted || budget.work > workLimit) return outcome;
      this.#patience = 0;
      yield* aimAtFirstFit(solver, budget.work + tuning.firstFitShare * wait);
    }
    return yield* this.#other.next(workLimit);
  }

  forBranch(branch: Solver): FirstFitAssistant {
    return new FirstFitAssistant(branch, this.#other.forBranch(branch) as CostAssistant);
  }

  forLevel(level: Level): LevelAssistant {
    return this.#other.forLevel(level);
  }
}

function* aimAtFirstFit(solver: Solver, workLimit: number): Task<void> {
  const { trail, decisions, budget, problem: { sums } } = solver;
  // The user may have asked for an order of decisions, or for a random one.
  const isFree = !solver.isOrderFixed && !solver.propagators.has("decide") &&
    solver.assumptions.levels + trail.floorLevel() + trail.rootLevel() === 0;
  const groups = isFree ? groupsOf(solver) : [];
  if (groups.length === 0 || !solver.settle()) return;
  try {
    for (const group of groups) {
      const members = sums.get(group).literals.filter((literal) => trail.isOpen(literal));
      let isFilled = members.length === 0;
      for (let i = 0; i < members.length && !isFilled && budget.work < workLimit; i++) {
        trail.decide(members[i]);
        isFilled = solver.propagate();
        if (!isFilled) trail.undoProbe(trail.level() - 1);
        if (solver.charge()) yield;
      }
      if (!isFilled) return;
    }
    for (let index = trail.length() - 1; index >= 0; index--) decisions.aimAt(trail.literalAt(index));
  } finally {
    trail.undoProbe(0);
  }
}

/** The counts that must stay below two. */
function groupsOf({ trail, problem: { sums } }: Solver): number[] {
  const groups: number[] = [];
  sums.thresholdOutputs.view().forEach((output, i) => {
    if (sums.thresholdBounds.items[i] !== 2 || !trail.isFalse(output) || trail.levelOf(output) > 0) return;
    const sum = sums.thresholdSums.items[i];
    if (sums.get(sum).weights.every((weight) => weight === 1)) groups.push(sum);
  });
  return groups;
}
