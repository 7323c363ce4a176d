/**
 * The tuning values of the linear relaxation. They are apart from those in core/solver/tuning.ts so that they are in a
 * bundle only with the plug-in, and the same option overrides both.
 */
import type { Solver } from "../../solver/solver.ts";
import { TUNING } from "../../solver/tuning.ts";

export const RELAXATION_TUNING = {
  /** It is built only after this many steps of a search, so that easy programs pay nothing. */
  stepsBeforeRelaxation: 400_000,
  /** The further steps to wait for each word of the problem's clauses and sums. */
  stepsBeforeRelaxationPerWord: 24,
  /** A problem of more words than this gets none. */
  mostRelaxedWords: 2_000_000,
  /** Without an objective, one of more words than this gets it only if a sum has so many different weights. */
  mostUnweightedWords: 40_000,
  leastBudgetWeights: 5,
  /** It is given up once this many rows are tight, since a step of the simplex method takes up to their square. */
  mostBasisRows: 2800,
  /** The length of its first turn, and the factor from each turn to the next. */
  firstRelaxedTurnSteps: 1_000_000,
  relaxedTurnGrowth: 2,
  /** The further steps of that first turn for each word of the problem's clauses. */
  relaxedStepsPerWord: 4,
  /** At most this share of a turn goes to neighbourhoods, and at most this share to one of them. */
  improvingShare: 0.4,
  neighbourhoodShare: 0.1,
  /** That ends earlier once so many in a row have had no better solution. */
  mostNeighbourhoodMisses: 4,
  /** The first limit of the proof is this share of the gap above the lower bound. */
  firstReachShare: 1 / 16,
  /** The limit rises twice as far each time, unless its refutation has taken this many times as long as the last. */
  mostEffortGrowth: 3,
  /** A turn is at least and at most this many times as long as the other strategies get. */
  leastRelaxedShare: 1 / 32,
  mostRelaxedShare: 8,
  /** Without an objective, a turn has paid if the relaxation has found this share of the conflicts. */
  goodRelaxedConflicts: 0.3,
  /** The steps that merging pairs into cliques may take for each pair and each literal. */
  cliqueStepsPerPair: 200,
  /** Conditional constraints get their convex hull if they have at most this many cases, and this many variables. */
  mostCases: 8,
  mostCaseVariables: 8,
  /** A dive for a good solution ends after this many conflicts. */
  diveConflicts: 10,
  /** A column is tried before branching until it has been observed this often in each direction. */
  reliableBranchings: 1,
  /** The trials get at most this share of the simplex method's work. */
  mostTrialShare: 0.5,
  /** The trials end once this many columns in a row have been no better than the best. */
  branchingLookahead: 4,
};

export type RelaxationTuning = Readonly<typeof RELAXATION_TUNING>;

export function relaxationTuningOf({ setup }: Solver): RelaxationTuning {
  return { ...RELAXATION_TUNING, ...setup.options[TUNING] };
}
