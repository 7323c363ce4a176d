import type { FixpointOptions } from "../analysis/analysis.ts";
import type { Assumptions } from "../control/assumptions.ts";
import type { Candidate } from "../control/candidate.ts";
import type { Term } from "../term/mod.ts";

/** What {@link explain} explains. */
export interface ExplainOptions extends FixpointOptions {
  /** The atom. Without it, all that the answer set shows is explained. */
  readonly atom?: Term | string;
  /**
   * The answer set, best as `solve` gave it. Without it, one that holds the atom is taken if there is one; with costs,
   * an optimal one.
   */
  readonly candidate?: Candidate;
  /**
   * Keeps only the answer sets that agree with these, and sets `#external` atoms. Each counts as a constraint of the
   * file `<assume>`, so reasons name it and repairs may drop it.
   */
  readonly assume?: Assumptions;
  /** The predicates, as `"off"` or `"off/2"`, whose facts may be blamed. Repairs then drop nothing else. */
  readonly blame?: readonly string[];
  /** How many repairs to look for. The default is 4. */
  readonly repairs?: number;
  /** Goes on until the reason is minimal and the repairs are smallest, however much longer than solving that takes. */
  readonly thorough?: boolean;
}
