// The kernel's tuning values. They are compiled in, because its inner loops read them. core/solver/tuning.ts has the
// values that a run can change.

/** Learnt clauses of at most this glue are never deleted. */
export const CORE_GLUE: u16 = 2;
/** Learnt clauses of at most this glue are vivified, and survive two reductions without being used. */
export const GOOD_GLUE: u16 = 5;
/** Minimising a learnt clause follows reasons to this depth. */
export const MAX_DEPTH = 200;
/**
 * Shrinking walks a level only if its part of the trail is at most this many times as long as its part of the clause.
 */
export const MOST_WALK = 64;
/** A conflict bumps at most this many times the variables that it involved, since long reasons would drown those. */
export const MOST_GROWTH = 3;
/** A variable is eliminated only if it has at most this many pairs of clauses to resolve. */
export const MOST_PAIRS = 4096;
/** A variable is eliminated only if no resolvent is longer than this. */
export const LONGEST_RESOLVENT = 20;
/** A clause whose rarest variable occurs more often than this is not tried for subsumption. */
export const MOST_OCCURRENCES = 200;
/** With more variables than this, the watch lists do not stay in the cache, so propagation reads some ahead. */
export const CACHED_VARIABLES = 10_000;
/** How many literals' lists it then reads ahead. */
export const PREFETCHED = 32;
/** Once an edge is known to close no cycle, the search for edges that would close one goes on for this many steps. */
export const EXTRA_CYCLE_STEPS = 1000;
/** A round of propagating integer bounds first looks for a cycle after this many changes. */
export const FIRST_CYCLE_CHECK = 8;
/** After this many changes for each view and constraint, it leaves out those that do not halve a domain. */
export const MOST_CHANGES_PER_ITEM = 32;
/** A bound gets a literal once reasons have passed through it this many times. */
export const BOUND_RECURRENCES = 16;
