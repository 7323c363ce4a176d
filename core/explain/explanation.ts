import type { LimitError } from "../base/mod.ts";
import type { RuleInstance } from "../format/rule_text.ts";
import type { Origin } from "../term/mod.ts";

/** One node of an explanation. */
export interface Step {
  /**
   * For a true atom: `"fact"`, `"choice"`, `"rule"`, or `"cycle"` if it holds only together with other atoms of a
   * disjunction. For a part of a body: `"aggregate"`, `"theory"` or `"negation"`. For a false atom: `"false"`, with a
   * `"blocked"` for each of its rules. With no answer set: `"conflict"` or `"loop"`, with a `"constraint"` for each
   * rule and a `"fact"` for each fact. In a {@link Reason}: `"fact"`, `"given"`, `"supposition"`, `"inference"` or
   * `"contradiction"`.
   */
  readonly kind:
    | "fact"
    | "choice"
    | "rule"
    | "cycle"
    | "aggregate"
    | "theory"
    | "negation"
    | "false"
    | "blocked"
    | "conflict"
    | "loop"
    | "constraint"
    | "given"
    | "supposition"
    | "inference"
    | "contradiction";
  /** The atom, literal or finding. */
  readonly text: string;
  /** The rule that derives the atom, is blocked, or conflicts. */
  readonly rule?: RuleInstance & Partial<BoundRule>;
  /** For an inference or a contradiction: the atoms of which it uses that nothing but their rules derives them. */
  readonly supports?: readonly string[];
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
  /** For a theory atom in a body, and for a rule that one blocks: the values of its integer variables. */
  readonly values?: Readonly<Record<string, number>>;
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

/** A fact of the program. */
export interface Fact {
  /** The atom. */
  readonly text: string;
  /** Its predicate, as `name/arity`. */
  readonly predicate: string;
  /** Where it is written, or for a fact that was passed as a value, its `row`. */
  readonly origin: Origin;
}

/** An instance of a rule, with the values of its variables. */
export interface BoundRule extends RuleInstance {
  /** The value of each variable that the rule names outside its aggregates. */
  readonly bindings: Readonly<Record<string, string>>;
  /** Its ground theory atoms, such as `&diff{ a-b } <= 3`, if it has any. */
  readonly theoryAtoms?: readonly string[];
}

/** Bounds on differences of integer variables that lead from one variable back to itself, and cannot all hold. */
export interface Cycle {
  /** Each says that `to` is at least `from` plus `gap`, and starts where the one before ends. `"0"` is the number. */
  readonly links: readonly {
    readonly from: string;
    readonly to: string;
    readonly gap: number;
    /** The theory atom that says so, after `not` if it has to be false. */
    readonly constraint: string;
    readonly rule: BoundRule;
  }[];
  /** The sum of the gaps. It is positive, which is the contradiction. */
  readonly excess: number;
}

/** The statement that an atom can hold only through these rules. With none, it is no fact and nothing derives it. */
export interface Support {
  /** The atom. */
  readonly atom: string;
  /** The rules. One that has no instance for the atom says what it lacks. */
  readonly rules: readonly { readonly origin: Origin; readonly obstacle?: string }[];
}

/** Facts and rule instances that force a claim in every answer set, whatever the program's other ones are. */
export interface Reason {
  /** The facts that may be to blame. */
  readonly facts: readonly Fact[];
  /** The other facts: those that say what there is to choose from, or that the option `blame` does not name. */
  readonly given: readonly Fact[];
  /** The rules as they were written, each with its instances. */
  readonly rules: readonly { readonly origin: Origin; readonly instances: readonly Omit<BoundRule, "origin">[] }[];
  /** The atoms for which it matters that no other rule derives them. */
  readonly supports: readonly Support[];
  /** Further atoms that no rule instance derives, which the obstacles of those supports name. */
  readonly lacking: readonly Support[];
  /** The steps from these to the claim, in order, with indexes into this list. None if it takes trying cases. */
  readonly steps: readonly Step[];
  /** The differences that the steps lead to, if they form a contradictory cycle. */
  readonly cycle?: Cycle;
  /** Whether it is known that the claim no longer follows if any one fact, instance or support is left out. */
  readonly minimal: boolean;
}

/** Facts and instances of constraints without which there is an answer set, or one that holds the atom. */
export interface Repair {
  /** The facts to drop. One that is written twice is listed twice. */
  readonly facts: readonly Fact[];
  /** The instances to drop. That of a choice rule stands for its bounds. */
  readonly constraints: readonly BoundRule[];
}

/** One tuple of a weak constraint or of `#minimize`, or one element of `&minimize` or `&maximize`. */
export interface CostTerm {
  /** What it adds. */
  readonly weight: number;
  /** The level that it adds to. */
  readonly priority: number;
  /** The terms that tell it from others. */
  readonly tuple: string;
  /** The literals that make it count, but for aggregates. */
  readonly atoms: readonly string[];
  /** The statement that it comes from. */
  readonly origin: Origin;
  /** The values of that statement's variables. */
  readonly bindings: Readonly<Record<string, string>>;
}

/** What an answer set costs. */
export interface Cost {
  /** The sum for each priority, the highest first. */
  readonly total: readonly number[];
  /** The terms that are not zero, the most important first. */
  readonly terms: readonly CostTerm[];
  /** The best answer set in which the atom has the other value, if that costs more, and how its terms differ. */
  readonly alternative?: {
    readonly total: readonly number[];
    readonly added: readonly CostTerm[];
    readonly removed: readonly CostTerm[];
  };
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
  /**
   * Which answer sets give the atom this value: `"every"` one, every `"optimal"` one but not all, or only `"some"`.
   * It is `"unknown"` if the search for one that differs ran out of work.
   */
  readonly scope?: "every" | "optimal" | "some" | "unknown";
  /** Why no answer set differs, or why there is none. It is absent if `steps` rest on facts alone and so say that. */
  readonly reason?: Reason;
  /** For a program without an answer set, or an atom in none: a few of the smallest repairs. */
  readonly repairs?: {
    readonly options: readonly Repair[];
    /** Whether it is known that there is no smaller one; with no options, none at all. */
    readonly smallest: boolean;
  };
  /** If the program has costs: those of the answer set. */
  readonly cost?: Cost;
  /** The limit or abort that cut the explanation short. What it says still holds. */
  readonly stopped?: LimitError;
}
