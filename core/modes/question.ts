/** What a caller asks of a program, and what is known of the answer at each moment. */
import type { Bitset, Rows } from "../base/mod.ts";
import type { Variety } from "../propagators/randomness.ts";
import type { SearchCounts, Solver } from "../solver/solver.ts";
import type { Outline } from "../table/mod.ts";
import type { ValuedGroup } from "../table/theory/valued_terms.ts";
import type { Estimate, Seeker } from "./consequences.ts";
import type { Tally } from "./enumerate.ts";

/** It is plain data, so that other threads can be sent it. `SolveOptions` describes the fields of the same names. */
export interface Question {
  /** How many answers to find; infinite for all. Without it: one, or all when optimising or for consequences. */
  readonly limit?: number;
  readonly optMode: "opt" | "optN" | "enum" | "ignore";
  readonly bound?: readonly number[];
  readonly gap?: number;
  /** Whether answers come in the order of their costs. */
  readonly ranks?: boolean;
  readonly enumMode?: "brave" | "cautious" | "domRec";
  readonly variety?: Variety;
  /** Further `#heuristic` directives, for this question alone. */
  readonly preferences?: Rows;
  readonly project?: boolean | "project" | "show";
  /** If it projects, and the program has numbers: the terms to project on. */
  readonly projectedTerms?: readonly ValuedGroup[];
  readonly seed?: number;
  readonly assumed?: readonly Assumed[];
  /** Whether enumerated answers are only counted. */
  readonly onlyCounts?: boolean;
}

/** A value that an atom must have. The atom is given as `GroundProgram.numberOf` gives it. */
export interface Assumed {
  readonly atom: number | undefined;
  readonly value: boolean;
}

/** One of several disjoint parts of a program's answer sets. */
export interface Shard {
  /** Which part, from 1. */
  readonly index: number;
  /** How many parts there are. */
  readonly count: number;
}

export interface Found {
  readonly model: Bitset;
  readonly costs: readonly number[];
  /** Whether it is known to be optimal. */
  readonly isOptimal: boolean;
  /** For brave and cautious reasoning. */
  readonly consequences?: Estimate;
}

/** Answers, and nothing where the budget asks for a pause. */
export type Answers = Generator<Found | void, void>;

/** Its fields are current at every moment, so that a search which is stopped still tells the truth. */
export class Findings implements Tally {
  readonly question: Question;
  readonly counts: SearchCounts;
  /** The solutions on the way to the optimum, and those that are enumerated after it or without one. */
  improvements = 0;
  count = 0;
  isExhausted = false;
  bestCosts: readonly number[] | undefined;
  lowerBounds: readonly number[] | undefined;
  isOptimumProven = false;
  /** While ranking: the best candidate for the next answer, and how many answers cost no more than the first. */
  candidate: Found | undefined;
  ties = 0;
  /** If one shard is searched: which, once its answer sets are known. */
  shard: (Shard & { readonly fingerprint: string }) | undefined;
  /** Starts the search for consequences, if the program needs another than the usual one. */
  seeker: ((solver: Solver, outline: Outline, isCautious: boolean, known?: Bitset) => Seeker) | undefined;
  readonly hasCosts: boolean;
  /** Whether the steps towards an optimum are reported. */
  readonly optimizes: boolean;

  constructor(
    question: Question,
    { costAtoms }: Outline,
    counts: SearchCounts = { choices: 0, conflicts: 0, restarts: 0 },
  ) {
    this.question = question;
    this.counts = counts;
    this.hasCosts = question.optMode !== "ignore" && costAtoms.length > 0;
    this.optimizes = this.hasCosts && question.optMode !== "enum" && !question.ranks;
  }

  get seeksConsequences(): boolean {
    return this.question.enumMode === "brave" || this.question.enumMode === "cautious";
  }

  /** Whether the answers are something other than plain answer sets, so that a step towards the optimum is none. */
  get hidesImprovements(): boolean {
    return this.question.enumMode !== undefined || this.question.variety?.sample === true;
  }

  get limit(): number {
    return this.question.limit ?? (this.optimizes || this.seeksConsequences ? Infinity : 1);
  }

  /** Whether any one answer set will do. */
  get wantsAnyOne(): boolean {
    const { enumMode, variety, project } = this.question;
    return this.limit === 1 && !(this.hasCosts || enumMode || variety?.sample || project);
  }

  /** How many of the answers are known to be optimal. */
  get optimalCount(): number {
    if (!this.optimizes) return this.ties;
    return this.isOptimumProven ? Math.max(1, this.count) : 0;
  }
}
