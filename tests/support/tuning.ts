import { GROUP_TUNING } from "../../core/modes/groups/assistant.ts";
import { RELAXATION_TUNING } from "../../core/propagators/relaxation/tuning.ts";
import { DEFAULT_TUNING, TUNING } from "../../core/solver/tuning.ts";
import { plugins } from "../../plugins.ts";

const SHORTEST = {
  firstModeConflicts: 2,
  stableRestartConflicts: 1,
  rephaseConflicts: 2,
  trapConflicts: 1,
  stepsBeforeGroups: 3,
  stepsBeforeGroupsPerVariable: 0,
  groupShare: 1000,
  stalledDecisionsPerVariable: 1,
  mostJumpedLevelsInSets: 1,
  leastReductionConflicts: 2,
  mostReductionConflicts: 2,
  stepsBeforeEliminationPerWord: 0,
  stepsBeforeElimination: 0,
  firstTurnSteps: 1,
  stepsBeforePolishing: 1,
  rankedSingly: 2,
  leastWindowRoom: 2,
  partialCheckSteps: 1,
  leastSmallCount: 2,
  recheckedRules: 0,
  recheckedAnswers: 0,
  recheckedShare: 1 / 2,
  mutexTurnSteps: 1,
  mutexTurnConflicts: 0,
  stepsBeforeThreads: 0,
  stepsBeforeThreadsPerWord: 0,
  exchangeSteps: 3,
  stepsBeforeRelaxation: 5,
  stepsBeforeRelaxationPerWord: 0,
  firstRelaxedTurnSteps: 50,
  relaxedStepsPerWord: 0,
};

/** The option that overrides some tuning values. */
export function tuned(values) {
  for (const name in values) {
    const isKnown = [DEFAULT_TUNING, RELAXATION_TUNING, GROUP_TUNING].some((table) => name in table);
    if (!isKnown) throw new Error(`there is no tuning value ${name}`);
  }
  return { [TUNING]: values };
}

/** The option that makes every technique of the search set in at once, so that small programs reach them all. */
export function eager(overrides = {}) {
  return { plugins, ...tuned({ ...SHORTEST, ...overrides }) };
}
