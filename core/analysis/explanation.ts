import type { RuleInstance } from "../format/rule_text.ts";

/** One node of an explanation. */
export interface Step {
  /**
   * For a true atom: `"fact"`, `"choice"`, `"rule"`, or `"cycle"` if it holds only together with other atoms of a
   * disjunction. For a part of a body: `"aggregate"` or `"negation"`. For a false atom: `"false"`, with a `"blocked"`
   * for each of its rules. With no answer set: `"conflict"` or `"loop"`, with a `"constraint"` for each rule.
   */
  readonly kind:
    | "fact"
    | "choice"
    | "rule"
    | "cycle"
    | "aggregate"
    | "negation"
    | "false"
    | "blocked"
    | "conflict"
    | "loop"
    | "constraint";
  /** The atom, literal or finding. */
  readonly text: string;
  /** The rule that derives the atom, is blocked, or conflicts. */
  readonly rule?: RuleInstance;
  /** The stage of K that derives the atom. */
  readonly stage?: number;
  /**
   * For an aggregate, a minimal solution ⟨S1, S2⟩. `present` is there if conditions use `not`: atoms that need only
   * be in the answer set, not derived beforehand.
   */
  readonly solution?: {
    readonly positive: readonly string[];
    readonly negative: readonly string[];
    readonly present?: readonly string[];
  };
  /** The least and the greatest value that the aggregate can have under that solution. */
  readonly bounds?: readonly [string, string];
  /** The steps that this one rests on, as indexes into `steps`. Only those of false atoms can run in a circle. */
  readonly because: readonly number[];
}

/** How one value of a recursion comes about. Atoms are given as indexes into an explanation's `steps`. */
export interface Computation {
  /** The atom that holds the value. */
  readonly step: number;
  /** The aggregate that assigns it, such as `"min"` or `"sum"`; absent for a value that is given or passed on. */
  readonly function?: string;
  /** The tuple that attains a minimum or maximum, or else all tuples that count. */
  readonly parts: readonly {
    /** The tuple's first term. */
    readonly weight?: string;
    /** The tuple's other terms. */
    readonly tag?: string;
    /** The data that it rests on, such as an edge. */
    readonly given: readonly number[];
    /** The values that it rests on, each of which has a computation too. */
    readonly values: readonly number[];
  }[];
}

/** A graph of steps. It is flat, so that it can be as deep as a derivation is. */
export interface Explanation {
  /** The atom's value in the answer set; or, if no atom was named or there is no answer set, the program's status. */
  readonly status: "true" | "false" | "satisfiable" | "unsatisfiable";
  /** The finding in one sentence. */
  readonly summary: string;
  /** The steps to start reading from. */
  readonly roots: readonly number[];
  /** All steps. */
  readonly steps: readonly Step[];
  /** If a recursive aggregate computes the atom's value: the path or the bill behind it, starting with the atom. */
  readonly breakdown?: readonly Computation[];
}
