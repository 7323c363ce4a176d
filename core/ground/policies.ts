/**
 * The grounder serves several purposes: solving, a step of a program that grows, and the analyses. A caller states the
 * purpose as options. This file alone interprets them, and tells each stage of grounding what it has to do.
 */
import type { Semantics } from "../table/mod.ts";
import type { Position, TermId } from "../term/mod.ts";
import type { Clause } from "./clause.ts";
import type { Frame } from "./join/frame.ts";
import type { AtomRelation } from "./join/relation.ts";

export interface GroundingOptions {
  readonly semantics: Semantics;
  /** If false, a head is derived even where `not` or an aggregate rules its body out. */
  readonly prunes: boolean;
  /** Atoms that count as possible whether or not a rule derives them. */
  readonly possible?: Iterable<TermId>;
  /**
   * Grounds relative to a candidate answer set, for the analyses. Its atoms take the place of facts, nothing is
   * simplified away, and an aggregate assigns the value that it has in the candidate.
   */
  readonly candidate?: Iterable<TermId>;
  /**
   * Says that `candidate` holds only the atoms that are certain. Aggregates then assign every value that the possible
   * atoms allow, and heads do not become possible unless `prunes` is false.
   */
  readonly isOneStep?: boolean;
  /** Whether externals get their declared values for good, rather than being left to assumptions. */
  readonly fixesExternals?: boolean;
  /** For the well-founded model: keeps the atoms that only an argument about answer sets rules out. */
  readonly isThreeValued?: boolean;
  /** What the earlier steps of a program that grows have derived. For the first step it is empty. */
  readonly earlier?: EarlierSteps;
  /** Returns a function whose result is stored with each ground rule, in place of the clause's position. */
  readonly locate?: (clause: Clause, frame: Frame) => () => Position;
}

export interface EarlierSteps {
  readonly relations: ReadonlyMap<number, AtomRelation>;
  /** How many atoms, rules and tuples those steps have made. They count against the limits. */
  readonly size: number;
}

/** What each stage of grounding has to do. A stage reads only its own part. */
export interface Policies {
  /** The entry, ground.ts, derives the first atoms from these. */
  readonly seeds: Pick<GroundingOptions, "candidate" | "possible" | "isOneStep">;
  readonly joins: Pick<GroundingOptions, "locate"> & {
    /** Whether a literal stays in its ground rule even when its truth is known. */
    readonly keepsKnownLiterals: boolean;
    /** Whether an instance is dropped when a negation or an aggregate in its body is known to be false. */
    readonly dropsFalseBodies: boolean;
    /** Which rules make the user's atoms in their heads possible. A rule is blocked if the candidate rules it out. */
    readonly derivingRules: "all" | "unblocked" | "none";
    /** Whether the condition of a disjunct counts as false unless the facts make it true. */
    readonly decidesConditions: boolean;
  };
  readonly sets: {
    /** Whether every tuple is stored with all its conditions, even where a total or a best weight would do. */
    readonly keepsEveryTuple: boolean;
    /** Whether an aggregate is judged on the tuples that are facts, ignoring those that are merely possible. */
    readonly judgesByFacts: boolean;
    /** Whether an aggregate assigns only the value that it has on the facts. */
    readonly assignsByFacts: boolean;
    /** Whether `not a` in a condition is certain only if `a` is impossible, rather than whenever `a` is no fact. */
    readonly negationNeedsImpossible: boolean;
    /** Whether atoms that follow from different values of one set may be taken to exclude each other. */
    readonly tracksAlternatives: boolean;
  };
  readonly schedule: {
    /** Whether all true atoms are given before any rule is grounded, so that no aggregate has to wait for more. */
    readonly startsWithTrueAtoms: boolean;
    /** Whether a recursive aggregate may hold by virtue of atoms that only its own rule derives. */
    readonly allowsSelfSupport: boolean;
    /** Whether a recursion through assignments is handed to values/, rather than grounded with every value. */
    readonly computesValues: boolean;
  };
  readonly values: {
    /** Whether a cycle through a #min or a #max may be settled by computing its best values. */
    readonly seeksBestValues: boolean;
    /** Whether values may be left out, or the program refuted, on the ground that no answer set has them. */
    readonly reasonsAboutAnswerSets: boolean;
    /** When every true atom is sure to have a derivation: always, if the aggregates are convex, or never. */
    readonly derivable: "always" | "ifConvex" | "never";
  };
  readonly table: Pick<GroundingOptions, "semantics" | "fixesExternals"> & {
    /** Whether what is known to be true or false is simplified out of the rules and sets. */
    readonly simplifies: boolean;
    /** Whether joins may still run after the table is written, so that each atom's mark must keep its row. */
    readonly preservesMarks: boolean;
  };
}

export function policiesFor(options: GroundingOptions): Policies {
  const { semantics, prunes, candidate, isOneStep = false, isThreeValued = false, earlier } = options;
  const hasCandidate = candidate !== undefined;
  const hasWholeCandidate = hasCandidate && !isOneStep;
  const isNaive = semantics === "naive";
  return {
    seeds: options,
    joins: {
      keepsKnownLiterals: hasCandidate,
      dropsFalseBodies: prunes,
      derivingRules: !hasCandidate || !prunes ? "all" : isOneStep ? "none" : "unblocked",
      decidesConditions: hasWholeCandidate,
      locate: options.locate,
    },
    sets: {
      keepsEveryTuple: hasCandidate,
      judgesByFacts: hasCandidate,
      assignsByFacts: hasWholeCandidate,
      negationNeedsImpossible: isOneStep,
      tracksAlternatives: !hasCandidate && prunes && !isThreeValued,
    },
    schedule: {
      startsWithTrueAtoms: hasCandidate,
      allowsSelfSupport: isNaive || !prunes,
      computesValues: !hasCandidate && prunes,
    },
    values: {
      seeksBestValues: !isNaive,
      reasonsAboutAnswerSets: !isThreeValued,
      derivable: isThreeValued || isNaive ? "never" : semantics === "fixpoint" ? "always" : "ifConvex",
    },
    table: {
      semantics,
      fixesExternals: options.fixesExternals,
      simplifies: !hasCandidate,
      preservesMarks: hasCandidate || earlier !== undefined,
    },
  };
}
