/** What every form of output is made from. */
import type { LimitError } from "../core/base/errors.ts";
import type { AnswerSet, SolveOptions, SolveResult } from "../mod.ts";
import type { Layout } from "./solve_flags.ts";

/** The part of a result that the totals need. */
export type Totals = Omit<SolveResult, "answerSets" | "notes" | "statistics"> & {
  readonly statistics?: SolveResult["statistics"];
  /** For brave and cautious reasoning: the atoms known to be consequences, and those in doubt. */
  readonly consequences?: Consequences;
  /** What was asked for. */
  readonly search?: SolveOptions;
};

export type Consequences = readonly [certain: number, open: number];

/** Which parts of an answer are printed. */
export interface Parts {
  readonly atoms: boolean;
  readonly costs: boolean;
}

export interface Report {
  answer(number: number, answerSet: AnswerSet, consequences: Consequences | undefined, parts: Parts): void;
  /** Under incmode there is a call for each step, and otherwise one. */
  endCall(): void;
  end(totals: Totals): void;
}

export const RESULTS = {
  satisfiable: "SATISFIABLE",
  unsatisfiable: "UNSATISFIABLE",
  optimal: "OPTIMUM FOUND",
  unknown: "UNKNOWN",
};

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

export function atomsOf(answerSet: AnswerSet, { hidesAuxiliary }: Layout): string[] {
  const { atoms } = answerSet.toJSON();
  return hidesAuxiliary ? atoms.filter((atom) => !atom.startsWith("_")) : atoms;
}
