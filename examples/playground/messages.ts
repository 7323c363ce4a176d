/** What the page and its worker say to each other. */
import type { WrittenTable } from "../../cli/data/csv_writer.ts";
import type { Completion } from "../../core/tools/language/completion.ts";
import type { Description } from "../../core/tools/language/hover.ts";
import type { Span } from "../../core/tools/reading/text.ts";
import type { Diagnostic } from "../../mod.ts";
import type { Work } from "./work.ts";

export interface Solved {
  readonly summary: string;
  /** How many answer sets the worker keeps for `view`. */
  readonly count: number;
  /** Whether solving ended because it had found as many as were asked for. */
  readonly mayHaveMore: boolean;
  readonly isUnsatisfiable: boolean;
  readonly notes: readonly string[];
}

export interface Graph {
  readonly nodes: readonly { readonly name: string; readonly values: readonly string[] }[];
  readonly edges: readonly { readonly from: string; readonly to: string; readonly label: string }[];
  /** False for pairs of numbers, which are as often the cells of a grid. */
  readonly isLikely: boolean;
}

export interface Row {
  /** The atom that a click asks about. The value of an integer variable has none. */
  readonly atom?: string;
  readonly cells: readonly string[];
}

/**
 * The atoms of one predicate. Those without arguments share the predicate "". The integer variables and their values
 * have a table too, under a heading in place of a predicate.
 */
export interface Table {
  readonly predicate: string;
  readonly size: number;
  /** The names of its columns, if it is declared. */
  readonly columns?: readonly string[];
  /** The first rows. */
  readonly rows: readonly Row[];
  /** The index of the argument that counts steps, if one does. The rows are then sorted by it. */
  readonly step?: number;
  readonly graph?: Graph;
}

/** The first tables of an answer set, and how many it has. */
export interface View {
  readonly tables: readonly Table[];
  readonly count: number;
}

export interface Question {
  /** Without an atom, it asks about the whole answer set, or why there is none. */
  readonly atom?: string;
  readonly full?: boolean;
  readonly thorough?: boolean;
}

/** The numbers of some lines, by the name of their file. */
export type Lines = ReadonlyMap<string, readonly number[]>;

export interface Explained {
  readonly text: string;
  /** The lines that the explanation rests on. */
  readonly lines: Lines;
  /** Whether asking with `full`, or with `thorough`, would say more. */
  readonly isAbridged: boolean;
  readonly isUnfinished: boolean;
}

export interface Candidate {
  readonly text: string;
  readonly fixpoint: boolean;
  readonly flp: boolean;
  readonly naive: boolean;
  readonly unfounded: string;
}

export interface Compared {
  readonly candidates: readonly Candidate[];
  readonly exhausted: boolean;
}

/** What may replace the text from `start` up to the cursor. */
export interface Suggestions {
  readonly start: number;
  readonly items: readonly Completion[];
}

export interface Change {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** The worker's functions, by name. Those after `solve` are about the work that was last solved. */
export interface Calls {
  lint(work: Work, file: string): readonly Diagnostic[];
  complete(work: Work, file: string, cursor: number): Suggestions;
  hover(work: Work, file: string, cursor: number): (Description & Span) | undefined;
  format(work: Work, file: string): readonly Change[];
  solve(work: Work, mostAnswers: number): Solved;
  /** This also chooses the answer set that `rows` and `explain` are about. */
  view(answer: number, filter: string, mostTables: number): View;
  rows(predicate: string, sortedBy: number, from: number, to: number): readonly Row[];
  /** All rows of a predicate, whatever the filter. */
  csv(predicate: string): WrittenTable;
  explain(question: Question): Explained;
  /** Nothing if the semantics are not found to differ. */
  compare(): Compared | undefined;
}

export type Request = { readonly id: number; readonly name: keyof Calls; readonly args: unknown[] } | "stop";

/** How far an optimisation has come: the best costs so far, and what is known of the least that are possible. */
export interface Standing {
  readonly costs: readonly number[];
  readonly lowerBounds?: readonly number[];
}

/** One with a `standing` tells of a better answer set or bound, and the call goes on. */
export interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
  readonly standing?: Standing;
}
