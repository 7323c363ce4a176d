/** The types and helpers that the text and JSON output of `solve` share. */
import type { LimitError } from "../core/base/errors.ts";
import { sourceOf } from "../core/control/answer_set.ts";
import { shownText } from "../core/format/aspif/shown_text.ts";
import { hasNumbers, hasOnlyDifferences } from "../core/table/theory/theory.ts";
import type { AnswerSet, SolveOptions, SolveResult } from "../mod.ts";
import type { Layout } from "./solve_flags.ts";

/** The part of a result that the totals need. */
export type Totals = Omit<SolveResult, "answerSets" | "notes" | "statistics"> & {
  readonly statistics?: SolveResult["statistics"];
  /** For brave and cautious reasoning: the atoms known to be consequences, and those in doubt. */
  readonly consequences?: Consequences;
  /** The options with which the search was run. */
  readonly search?: SolveOptions;
};

export type Consequences = readonly [certain: number, open: number];

/** Which parts of an answer are printed. */
export interface Parts {
  readonly atoms: boolean;
  /** As in clingo, this also decides whether the count of consequences is printed. */
  readonly costs: boolean;
}

export interface Report {
  answer(number: number, answerSet: AnswerSet, consequences: Consequences | undefined, parts: Parts): void;
  /** Ends one call of the solver. Under incmode each step is a call, and otherwise the whole run is one. */
  endCall(): void;
  end(totals: Totals): void;
}

export const RESULTS = {
  satisfiable: "SATISFIABLE",
  unsatisfiable: "UNSATISFIABLE",
  optimal: "OPTIMUM FOUND",
  unknown: "UNKNOWN",
};

/** Whether an answer has costs or a count of consequences. The second level of `--quiet` controls both. */
export function hasFigures({ costs, undecided }: AnswerSet): boolean {
  return costs.length > 0 || undecided !== undefined;
}

/** The lower bounds are printed only if the optimisation has ended without a proof. */
export function openBoundsOf({ lowerBounds, optimalCount, exhausted }: Totals): readonly number[] | undefined {
  return optimalCount === 0 && !exhausted ? lowerBounds : undefined;
}

export function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

export const STOP_LABELS = { signal: "INTERRUPTED", seconds: "TIME LIMIT", other: "LIMIT" };

export function stopLabel({ limit }: LimitError): string {
  return STOP_LABELS[limit === "signal" || limit === "seconds" ? limit : "other"];
}

export function counts({ statistics }: Totals): [string, number][] {
  const names = ["choices", "conflicts", "restarts", "rules", "atoms", "variables", "work"] as const;
  return statistics ? names.map((name) => [capitalized(name), statistics[name]]) : [];
}

export function atomsOf(answerSet: AnswerSet, { hidesAuxiliary, showsTexts }: Layout): string[] {
  const { atoms: printed } = answerSet.toJSON();
  const atoms = showsTexts ? printed.map(shownText) : printed;
  return hidesAuxiliary ? atoms.filter((atom) => !atom.startsWith("_")) : atoms;
}

/**
 * The values that are printed after the atoms, as clingcon prints them. There are none for a program without integer
 * variables, or for one whose atoms `dl(x,3)` already give them.
 */
export function assignmentOf(answerSet: AnswerSet): [variable: string, value: number][] | undefined {
  const theory = sourceOf(answerSet)?.table.theory;
  const isPrinted = theory !== undefined && !hasOnlyDifferences(theory) && !hasNumbers(theory) &&
    answerSet.undecided === undefined;
  return isPrinted ? [...answerSet.assignment] : undefined;
}
