/**
 * Every tuning value of the search, with its meaning. None of them changes which answer sets a program has. Steps are
 * the unit of `limits.work`, and activities are in bumps, of which a variable gets one for each conflict that involves
 * it. The few values that the kernel has compiled in are in asm/tuning.ts, and those of the linear relaxation are in
 * core/propagators/relaxation/tuning.ts.
 */
export const DEFAULT_TUNING = {
  // Restarts. The search alternates between a focused mode, which suits proofs, and a stable one, which suits models.

  /** Whether the search ever goes back to level zero, other than by a conflict. */
  restarts: true,
  /** Whether the search ever enters the stable mode. */
  alternatesModes: true,
  /** The length of the first focused stretch, in conflicts. */
  firstModeConflicts: 300,
  /** Each pair of stretches is this many times as long as the one before. */
  modeGrowth: 1.5,
  /** A stable stretch is this many times as long as a focused one, except under assumptions. */
  stableShare: 4,
  /** The conflicts between two stable restarts are this times the Luby sequence. */
  stableRestartConflicts: 100,
  /** The fewest conflicts between two focused restarts. */
  leastFocusedConflicts: 8,
  /** A focused restart is due when recent clauses have this many times the usual glue. */
  restartGlueMargin: 1.1,
  /** In the focused mode, each conflict multiplies all activities by this. */
  focusedDecay: 0.87,
  /** The same for the stable mode. */
  stableDecay: 0.95,

  // The order of decisions, and their phases.

  /** The activity with which chosen atoms begin. The first conflicts already outweigh it. */
  chosenActivity: 2,
  /** Starting over shuffles one in this many of the other variables. Ties among the rest keep the heap cheap. */
  oneShuffledIn: 8,
  /** Whether the saved phases are ever reset. */
  rephases: true,
  /** The conflicts before the first reset. The interval grows with the square root of their number. */
  rephaseConflicts: 1000,
  /** The first turn of the opposite phases comes once there have been this many decisions for each variable. */
  stalledDecisionsPerVariable: 5,
  /** One fresh start in this many makes the chosen atoms true. With zero, none does. */
  oneInvertedIn: 4,
  /** After this many resets the search is likely to be a proof, so it starts over less often. */
  earlyRephases: 20,
  /** After a step is added, phases stay until the conflicts so far have grown by this factor. */
  rephaseRestAfterGrowth: 4,
  /** The fewest early conflicts in a row that count as a trap. */
  trapConflicts: 100,
  /** A conflict is early if its assignment is shorter than this share of the longest so far. */
  trapEarlyShare: 0.4,
  /** A proof looks like a trap, so each escape makes the next one wait this many times as long. */
  trapWaitGrowth: 1.1,
  /** A conflict jumps back at most this many levels, unless it gives a unit. Most problems do best without a bound. */
  mostJumpedLevels: Infinity,
  /** The steps that a sweep may take for each variable. */
  sweepStepsPerVariable: 8,

  // Keeping the clauses few and short.

  /** The fewest conflicts before learnt clauses are first deleted. It applies to small problems. */
  leastReductionConflicts: 300,
  /** The most conflicts before then, which applies to large ones. */
  mostReductionConflicts: 900,
  /** The interval grows with the number of reductions to this power. */
  reductionExponent: 0.45,
  /** The share of the unused learnt clauses that a reduction deletes. */
  reductionShare: 0.75,
  /** The steps for vivification, as a share of the search's steps since last time. */
  vivifyShare: 0.08,
  /** Vivification cannot pause, so one round takes at most this many steps. */
  mostVivifySteps: 500_000,
  /** Variables are eliminated only after this many steps of search, so that easy programs pay nothing. */
  stepsBeforeElimination: 300_000,
  /** The further steps to wait for each word of the problem's clauses. */
  stepsBeforeEliminationPerWord: 40,
  /** The steps that elimination may take for each word. */
  eliminationStepsPerWord: 30,
  /** Elimination cannot pause, so it takes at most this many steps. */
  mostEliminationSteps: 30_000_000,
  /** The steps that a round of probing may take for each word and variable. */
  probingStepsPerWord: 4,
  /** Loading packs the clauses again if it has fixed this share of the variables since. */
  fixedShareWorthSimplifying: 0.02,
  /** A program that grows has its clauses packed again once they have grown by this factor. */
  growthWorthSimplifying: 1.5,

  // How rules are encoded.

  /** "At most one" of up to this many literals becomes binary clauses, which are quicker than a counter. */
  mostPairwiseLiterals: 6,
  /** In a disjunction of more atoms than this, "no other holds" is built from shared prefixes. */
  mostPairwiseHeads: 6,
  /** A count becomes clauses only if its bound is this far from both ends. Nearer to one, few subsets matter. */
  leastSmallCount: 4,
  /** A count becomes clauses only if that takes at most this many pairs of gates. */
  mostSmallCountCells: 300,
  /** The same for all counts together, so that large programs do not grow. */
  mostSmallCountCellsInAll: 30_000,

  // Optimisation. Branch and bound takes turns with the search for unsatisfiable cores.

  /** Whether the search looks for good solutions. If not, it only raises the lower bound, by cores. */
  branchesAndBounds: true,
  /** The length of the first turn. */
  firstTurnSteps: 200_000,
  /** Each round of turns is this many times as long as the one before. */
  turnGrowth: 1.3,
  /** A turn of cores is at most this many times as long as one of branch and bound. */
  mostCoreShare: 4,
  /** It is at least this many times as long. */
  leastCoreShare: 1 / 8,
  /** A further factor on the turns of cores, in which threads differ. */
  coreBias: 1,
  /** A turn of cores has paid if it raises the lower bound, or closes the gap, by this share. */
  goodCoreProgress: 0.08,
  /** Branch and bound is likely to end soon if its recent turns have covered this share of the search tree. */
  promisingCoverage: 0.5,
  /** A turn of cores must then close this share of the gap to have paid. */
  greatCoreProgress: 0.25,
  /** A gap of fewer than this many lightest weights is left to cores, since a bound propagates little there. */
  narrowGapWeights: 8,
  /** Whether cores are sought by strata and among exclusions, shrunk, and relaxed late. */
  refinesCores: true,
  /** The steps for each attempt to drop a literal from a core, besides a share of what finding it took. */
  shrinkSteps: 500,
  /** The most steps for shrinking one core, besides that share. */
  mostShrinkSteps: 200_000,
  /** Shrinking has paid if it leaves less than this share of a core. */
  goodShrinking: 0.75,
  /** The look for further disjoint cores ends once the useless ones outnumber the others by this many. */
  mostCoreMisses: 4,
  /** After this many steps without a gain on one level of costs, the less important levels get a turn. */
  stepsBeforePolishing: 6_000_000,
  /** Each such turn that finds nothing makes the next this many times as long. */
  polishingDecay: 0.8,
  /** The shortest such turn, as a share of the proof's turn before it. */
  leastPolishingShare: 1 / 8,
  /** The activity that their costs get, so that those are decided first for about a hundred conflicts. */
  polishedActivity: 10_000,

  // Integer variables.

  /** A sum of at least this many integer terms can be taken for a weighted sum of literals. */
  leastCountedTerms: 3,
  /** An objective is such a sum too if none of its variables has more values than this. */
  mostCountedValues: 64,
  /** The order of tasks is guessed only from this many precedences on. With fewer, the search does as well alone. */
  leastGuessedPrecedences: 1000,
  /** A sum of more integer terms than this is split into subtotals. A subtotal must have fewer. */
  mostTerms: 128,
  termsPerSubtotal: 32,
  /** A `&distinct` gets literals for its values if an element has at most this many for each element of the group. */
  mostValuesPerElement: 8,
  /** It gets at most this many such literals. */
  mostValueLiterals: 300_000,
  /** Any other `&distinct`, or a `&disjoint`, of at most this many elements gets literals for all its pairs at once. */
  mostEagerIntervals: 100,
  /** Whether the definition of a number may stand in the place of its variable. */
  inlinesDefinitions: true,
  /** A try for a far better integer cost may take this many steps, besides what the last improvement took. */
  leapSteps: 20_000,

  // Ranking and consequences.

  /** A ranking proves this many answers one at a time, and lists the rest by windows of costs. */
  rankedSingly: 20,
  /** A window has room for at least this many solutions. */
  leastWindowRoom: 256,
  /** The solutions of one window take at most about this much memory. */
  mostWindowBytes: 2 ** 26,
  /** Under projection, answers are blocked once a window meets this many repeats for each. */
  mostWindowRepeats: 50,
  /** The activity of the literals that no solution has shown yet. It is just above that of chosen atoms. */
  wantedActivity: 4,

  // Minimality, and the confirmation of answers.

  /** The fewest steps of search between two checks of a partial assignment's minimality. */
  partialCheckSteps: 20_000,
  /** Between two of those, the search does at least this many times the work of a check. */
  leastPartialCheckPause: 1,
  /** While they find nothing, that factor grows up to this. */
  mostPartialCheckPause: 256,
  /** A search for a small unfounded set may take this many steps for each word of its clauses. */
  smallSetStepsPerWord: 10,
  /** Its jumps are this short, since a long one undoes the other components, and redoing those takes quadratic time. */
  mostJumpedLevelsInSets: 50,
  /** K goes over only what has changed since the last answer if the program has at least this many rules. */
  recheckedRules: 2000,
  /** It does so only after this many answers, since finding what has changed takes preparation. */
  recheckedAnswers: 8,
  /** If more than this share of the program has changed, going over all of it is quicker. */
  recheckedShare: 1 / 32,
  /** At most this many steps of a program keep a kernel instance for K. The others share one. */
  mostKeptSteps: 8,
  /** A step keeps one only if it has this many rules. */
  leastKeptStepRules: 1000,

  // Controls and plans.

  /** A search from the last solution may take this many times as long as those that began afresh. */
  warmPatience: 2,
  /** The fewest steps of search between two turns of finding mutexes. */
  mutexTurnSteps: 50_000,
  /** The fewest conflicts between two of those turns. */
  mutexTurnConflicts: 100,
  /** The most steps spent on mutexes for each step of search. */
  mutexShare: 3,
  /** A predicate is given up once its debt is above this many steps for each body literal. */
  mutexCredit: 32,
  /** Each mutex that is found takes this many steps off its predicate's debt. */
  mutexReward: 1000,
  /** The most mutexes for each body literal. Some programs have quadratically many. */
  mostMutexes: 1.5,

  // Threads and shards.

  /** Other threads start only after this many steps of search. */
  stepsBeforeThreads: 500_000,
  /** The further steps to wait for each word of the problem's clauses, since each thread must load them. */
  stepsBeforeThreadsPerWord: 1 / 8,
  /** The steps of search between two exchanges with other threads. */
  exchangeSteps: 200_000,
  /** A learnt clause is shared only if its glue is at most this. */
  mostSharedGlue: 4,
  /** It must also have at most this many literals. */
  mostSharedLiterals: 30,
  /** A job of an enumeration that ends sooner was hardly worth handing over, so the next ones are cut larger. */
  shortJobMilliseconds: 100,
  /** A job is made of the other sides of at most this many decisions. */
  mostJobLevels: 64,
  /** A helper sends its answers on in batches of about this size. */
  mostBatchBytes: 2 ** 16,
  /** It waits once this many batches are not taken, so that a slow reader of answers bounds the memory. */
  mostBatchesUnderWay: 4,
  /** Each shard gets this many cubes, which evens out how hard the shards are. */
  cubesPerShard: 64,
  /** Beyond this many cubes in all, each shard gets fewer, but never fewer than two. */
  manyCubes: 8192,
  /** The look ahead tries this many literals before it splits a cube. */
  mostSplitCandidates: 24,
  /** Once it has assigned this many literals in all, a cube is split on the first literal that is open. */
  mostLookahead: 5_000_000,
  /** Once it has assigned this many, splitting ends even if there are fewer cubes than wanted. */
  mostSplitting: 100_000_000,
};

export type Tuning = Readonly<typeof DEFAULT_TUNING>;

/** The key of an option that overrides some values. The package does not export it, so only the tests can pass it. */
export const TUNING = Symbol("tuning");
