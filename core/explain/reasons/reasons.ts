/** What `whyNot` returns. */
import type { Diagnostic, LimitError } from "../../base/mod.ts";
import type { Conflict } from "../../control/conflicts.ts";
import type { Term } from "../../term/mod.ts";
import type { BoundRule } from "../explanation.ts";

/** A rule of a conflict, with the values of its variables as far as they are known. */
export interface RuleReason extends Omit<BoundRule, "theoryAtoms"> {
  /** The facts in its body, outside its aggregates. */
  readonly facts: readonly string[];
  /** The author's comment `%! …`, with its placeholders filled in. */
  readonly message?: string;
  /** If the rule sets a limit, and easing that alone gives an answer set: the best value that can be reached. */
  readonly nearest?: number;
}

/** A conflict in words that can be shown to a customer. Each "nearest" keeps all the rest of the question as it is. */
export interface Reasons extends Conflict {
  /**
   * The constraints to blame. The bounds of choices are among them only if nothing else is to blame. Instances that
   * differ only in the value that exceeds a limit are given once.
   */
  readonly rules: readonly RuleReason[];
  /** Whether each of the rules is known to be needed. Showing that can be far harder than finding the conflict. */
  readonly minimal: boolean;
  /** If the option `bound` is to blame: the least that would do. */
  readonly nearestBound?: readonly number[];
  /** For each blamed assumption that ends in an integer: the atom with the nearest integer that would do, if any. */
  readonly nearestAtoms: readonly Term[];
  /** Remarks on faulty messages. */
  readonly notes: readonly Diagnostic[];
  /** The limit or signal that cut the work short. The assumptions are complete, but rules and values may be missing. */
  readonly stopped?: LimitError;
}
