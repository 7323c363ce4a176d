/** A ground program as the solver takes it. core/encode/ makes these. */
import type { Sums } from "../base/mod.ts";
import type { LoopGraph } from "../kernel/search/constraints.ts";
import type { Recursion, Table } from "../table/mod.ts";
import type { LinearTheory } from "../table/theory/linear.ts";

/** What a solver still needs to know of its problem once that is loaded. For several steps it covers them all. */
export interface ProblemSummary {
  readonly variableCount: number;
  /** The length of the clauses, which is the measure of a problem's size. */
  readonly clauseWords: number;
  readonly sums: Sums;
  /**
   * The counts that have become clauses. Each is a number, the literal which says that so many hold, and the literals.
   */
  readonly smallCounts: readonly (readonly number[])[];
  /**
   * The solver literal of each atom, and for a single table then of each aggregate. They decide all other variables.
   */
  readonly nodeLiterals: Int32Array;
  readonly atomCount: number;
  /** The literals of the atoms that have a choice rule. */
  readonly chosenLiterals: Int32Array;
}

/** The encoding of one table. Any number of solvers can share it. */
export interface Problem extends ProblemSummary {
  /** Each clause is its size and then its literals. */
  readonly clauses: Int32Array;
  readonly loops: LoopGraph | undefined;
  readonly recursion: Recursion;
  /** For each atom that is a mere copy of another in a head cycle, that other atom. */
  readonly copies: ReadonlyMap<number, number>;
  /**
   * The table's constraints on integer variables. They name atoms and not literals, so linking leaves them as they are.
   */
  readonly integers?: LinearTheory;
  /** What it takes to tell the answer sets among the solutions, unless every solution is one. */
  readonly check: "minimality" | "subset sum" | undefined;
}

/** One step of a program, with its encoding over the solver's variables. */
export interface EncodedStep {
  readonly table: Table;
  readonly problem: Problem;
}
