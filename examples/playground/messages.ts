/** What the page and its worker say to each other. */
import type { Diagnostic } from "../../mod.ts";

export interface DataFile {
  readonly name: string;
  readonly text: string;
}

/** A program and the data files that go with it. */
export interface Work {
  readonly text: string;
  readonly files: readonly DataFile[];
}

export interface Solved {
  readonly summary: string;
  /** How many answer sets the worker keeps for `view`. */
  readonly count: number;
  readonly isUnsatisfiable: boolean;
  readonly notes: readonly string[];
}

export interface Graph {
  readonly nodes: readonly { readonly name: string; readonly values: readonly string[] }[];
  readonly edges: readonly { readonly from: string; readonly to: string; readonly label: string }[];
  /** False for pairs of numbers, which are as often the cells of a grid. */
  readonly isLikely: boolean;
}

/** The atoms of one predicate. */
export interface Table {
  readonly predicate: string;
  readonly size: number;
  readonly rows: readonly { readonly atom: string; readonly cells: readonly string[] }[];
  readonly graph?: Graph;
}

export interface Explained {
  readonly text: string;
  /** The lines of the program that the explanation rests on. */
  readonly lines: readonly number[];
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

/** The worker's functions, by name. `view`, `explain` and `compare` are about the work that was last solved. */
export interface Calls {
  lint(work: Work): readonly Diagnostic[];
  solve(work: Work): Solved;
  view(answer: number, filter: string, mostRows: number): readonly Table[];
  explain(answer: number, atom: string | undefined): Explained;
  /** Nothing if the semantics are not found to differ. */
  compare(): Compared | undefined;
}

export type Request = { readonly id: number; readonly name: keyof Calls; readonly args: unknown[] } | "stop";

/** One with `costs` tells of a better answer set, and the call goes on. */
export interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
  readonly costs?: readonly number[];
}
