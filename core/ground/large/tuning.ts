/** The values that decide which rules count as large, and what is done with them. Costs are in steps of a join. */
export const DEFAULT_LARGE_TUNING = {
  /** What a ground rule costs by the time that the solver has it, and what a derived fact costs. */
  ruleCost: 40,
  factCost: 4,
  /** A rule that costs less than this is grounded as it is. */
  leastCost: 3_000_000,
  /** A rule is rewritten only if that costs at most this share of the plain way. */
  mostShare: 0.25,
  /** Looking nearby values up gives the same instances as the plain way, so it has to save less: this factor. */
  leastBandGain: 2,
  /**
   * Goals that are not sampled, such as aggregates, may make the plain way far cheaper than it seems. In a rule that
   * has some, no step of rewriting may cost more than this.
   */
  mostUnsureCost: 30_000_000,
  /** A constraint is left to the search only if it has this many instances for each open atom, or this long a join. */
  leastLazyInstancesPerAtom: 20,
  leastLazySteps: 100_000_000,
  /**
   * The search is taken to pay this much for such a constraint, and this share of what grounding it would cost. Ground
   * rules propagate faster, so the first is high.
   */
  lazyCost: 80_000_000,
  lazyShare: 0.01,
  /** One estimate may take this share of what the plain way costs, but no more than this many steps. */
  samplingShare: 0.002,
  mostSamplingSteps: 150_000,
  /** Whether every step that applies is taken, whatever it costs. Tests use this on small programs. */
  takesEveryStep: false,
};

export type LargeTuning = typeof DEFAULT_LARGE_TUNING;

/** The key of an option that overrides some of these. The package does not export it, so only the tests can pass it. */
export const LARGE_TUNING = Symbol("tuning for large rules");
