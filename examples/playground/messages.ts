/** What the page and its worker say to each other. */
import type { Diagnostic, Semantics } from "../../mod.ts";

export const SEMANTICS: readonly Semantics[] = ["fixpoint", "flp", "naive"];

export interface Solved {
  readonly summary: string;
  readonly answerSets: readonly (readonly string[])[];
  /** Whether these are all the answer sets, so that one missing here is rejected. */
  readonly isComplete: boolean;
}

/** The worker's functions, by name: what each takes and what it answers. */
export interface Calls {
  lint(program: string): readonly Diagnostic[];
  solve(program: string, semantics: Semantics): Solved;
  explain(program: string, atom: string, answerSet: readonly string[]): string;
}

export type Request = { readonly id: number; readonly name: keyof Calls; readonly args: unknown[] } | "stop";
export type Reply = { readonly id: number; readonly result?: unknown; readonly error?: string };
