import type { Diagnostic, LimitError } from "../base/mod.ts";
import { requireOneOf } from "../input/option_checks.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { Preference } from "../modes/preference.ts";
import type { Shard } from "../modes/question.ts";
import type { KernelOptions } from "../solver/setup.ts";
import type { AnswerSet } from "./answer_set.ts";
import type { Assumptions } from "./assumptions.ts";

/** What to look for. */
export interface SolveOptions<T extends TableTypes = TableTypes> extends KernelOptions {
  /** How many answer sets to find; 0 is all. The default is one, or all when optimising or finding consequences. */
  readonly models?: number;
  /** `"opt"` finds one optimal answer set, `"optN"` all of them, `"enum"` any with its costs, and `"ignore"` any. */
  readonly optMode?: "opt" | "optN" | "enum" | "ignore";
  /** The most that an answer set may cost, highest priority first. A lower cost frees the priorities after it. */
  readonly bound?: readonly number[];
  /**
   * Ends the search for an optimum once the cost is known to be within this share of it, such as 0.01 for one per cent.
   * It applies to each priority in turn.
   */
  readonly gap?: number;
  /** Finds the answer sets of least cost, this many of them, best first. It takes the place of `models`. */
  readonly best?: number;
  /**
   * `"brave"` finds the atoms of some answer set, and `"cautious"` those of all. `"domRec"` finds the answer sets that
   * are minimal or maximal in the atoms that `#heuristic` or `prefer` wants false or true. With costs, the optimal
   * answer sets count.
   */
  readonly enumMode?: "brave" | "cautious" | "domRec";
  /** The same as `#heuristic A. [1,true]`, or `[1,false]`, for many atoms. */
  readonly prefer?: Preference;
  /** Starts over at random for each answer set, so that they differ widely. None comes twice. */
  readonly sample?: boolean;
  /** The value that the search tries first for an atom: true, false, or either at random. */
  readonly signDef?: "pos" | "neg" | "rnd";
  /** The share of decisions that the search makes at random, from 0 to 1. */
  readonly randFreq?: number;
  /**
   * Counts answer sets as one if they agree on the `#project` atoms, or without those on what is shown. `"project"`
   * and `"show"` insist on the one or the other.
   */
  readonly project?: boolean | "project" | "show";
  /** Keeps only answer sets that agree with these. They also set `#external` atoms. */
  readonly assume?: Assumptions;
  /** Varies the search, and so which answer set comes first. The same seed gives the same run. */
  readonly seed?: number;
  /** How many threads may search, from 1 to 64. With more than one, the order of answers differs from run to run. */
  readonly threads?: number;
  /** Searches only one of several disjoint parts that together hold all answer sets. */
  readonly shard?: Shard;
  /** Which answer sets the result holds: `"all"`, the `"last"`, or `"none"` to count in constant memory. */
  readonly keep?: "all" | "last" | "none";
  /** Called with each answer set as it is found, the steps towards an optimum included. */
  readonly onAnswerSet?: (answerSet: AnswerSet<T>) => void;
  /** Called with each note as soon as it arises. */
  readonly onNote?: (note: Diagnostic) => void;
  /** Under `#include <incmode>`: called with the result of each step that is not stopped. */
  readonly onStep?: (result: SolveResult<T>) => void;
}

/** The options of a question whose answer is no list of answer sets. */
export type QueryOptions = KernelOptions & Pick<SolveOptions, "assume">;

/** The options of a question that leaves out the answer sets above a bound, and otherwise ignores costs. */
export type BoundedQueryOptions = QueryOptions & Pick<SolveOptions, "bound">;

/** Sizes and counts of a run. They vary between releases. */
export interface Statistics {
  /** Ground atoms that grounding left open. */
  readonly atoms: number;
  /** Ground rules over them. */
  readonly rules: number;
  /** Variables of the search. */
  readonly variables: number;
  /** Decisions of the search. */
  readonly choices: number;
  /** Conflicts of the search. */
  readonly conflicts: number;
  /** Restarts of the search. */
  readonly restarts: number;
  /** Steps, as `limits.work` counts them. */
  readonly work: number;
  /** Seconds for the whole call. */
  readonly seconds: number;
  /** Seconds of those after grounding. */
  readonly solvingSeconds: number;
  /**
   * Seconds of those until the first answer set and until the last; zero if there is none, or they are only counted.
   */
  readonly answerSeconds: readonly [first: number, last: number];
}

/** The outcome of solving. */
export interface SolveResult<T extends TableTypes = TableTypes> {
  /** A run that was stopped is `"satisfiable"` or `"unknown"`, never `"unsatisfiable"` or `"optimal"`. */
  readonly status: "satisfiable" | "unsatisfiable" | "optimal" | "unknown";
  /** The answer sets; when optimising, only the best; with `best`, in order; for consequences, one that holds them. */
  readonly answerSets: readonly AnswerSet<T>[];
  /** How many were found, the steps towards an optimum included. */
  readonly count: number;
  /** How many of those are proven optimal. */
  readonly optimalCount: number;
  /** Whether the search is complete: there is no further answer set, or no better one. */
  readonly exhausted: boolean;
  /** The best costs found, when optimising. */
  readonly costs?: readonly number[];
  /** When optimising: no answer set has lower costs than these. Once the optimum is proven, they equal `costs`. */
  readonly lowerBounds?: readonly number[];
  /** The share by which `costs` may be above the optimum, on the highest priority that is not proven. */
  readonly gap?: number;
  /** The kind of consequences in `answerSets`, if that is what they hold. A query makes it `"cautious"`. */
  readonly enumMode?: "brave" | "cautious";
  /** What ended the run early: the signal, seconds, work, or any limit after the first answer set. */
  readonly stopped?: LimitError;
  /** Under `#include <incmode>`: how many steps were begun. The other fields are the last one's, but for statistics. */
  readonly steps?: number;
  /** With the option `shard`: which it was. Shards belong together if they have the same fingerprint. */
  readonly shard?: Shard & { readonly fingerprint: string };
  /** Remarks about the program. */
  readonly notes: readonly Diagnostic[];
  /** Sizes and counts. */
  readonly statistics: Statistics;
}

export function checkSolveOptions(options: SolveOptions): void {
  const { models = 0, best = 1, bound = [], seed = 0, randFreq = 0, gap = 0, optMode, enumMode, prefer } = options;
  const demand = (holds: boolean, message: string): void => {
    if (!holds) throw new TypeError(message);
  };
  demand(Number.isInteger(models) && models >= 0, "models must be a whole number, or 0 for all");
  demand(Number.isInteger(best) && best > 0, "best must be a whole number of 1 or more");
  demand(!options.best || !(enumMode || options.sample || optMode === "ignore"), "best goes with no other mode");
  demand(Array.isArray(bound) && bound.every(Number.isSafeInteger), "bound must be a list of integers");
  demand(typeof gap === "number" && gap >= 0 && gap <= 1, "gap must be from 0 to 1");
  demand(
    !gap || !(options.best || enumMode || options.sample || (optMode ?? "opt") !== "opt"),
    "gap goes with no other mode",
  );
  demand(Number.isInteger(seed), "seed must be an integer");
  demand(randFreq >= 0 && randFreq <= 1, "randFreq must be from 0 to 1");
  demand(prefer === undefined || typeof prefer?.value === "boolean", "prefer.value must be true or false");
  requireOneOf("optMode", optMode, ["opt", "optN", "enum", "ignore"]);
  requireOneOf("enumMode", enumMode, ["brave", "cautious", "domRec"]);
  requireOneOf("prefer.atoms", prefer?.atoms, ["shown", "all", "costs"]);
  requireOneOf("signDef", options.signDef, ["pos", "neg", "rnd"]);
  requireOneOf("keep", options.keep, ["all", "last", "none"]);
}
