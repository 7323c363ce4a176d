/** What the search for numbers needs of whoever grounds a program: a solver, a control or the profile. */
import type { Task } from "../../base/mod.ts";
import type { Table } from "../../table/mod.ts";
import type { TermId } from "../../term/mod.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import type { Scheduler } from "../schedule.ts";
import type { GroundState } from "../state.ts";

export interface Grounding {
  /** Makes the state for one attempt, and undoes what the attempt before it has derived. */
  start(program: NormalProgram): GroundState;
  /** Writes the table of the attempt that has succeeded. */
  finish(scheduler: Scheduler): Task<Table>;
  /** This is set once a program has been grounded with numbers. The further steps of that program build on it. */
  numbers?: KnownNumbers;
}

export interface KnownNumbers {
  /** The arguments of each predicate that may be numbers. */
  readonly places: ReadonlyMap<number, readonly number[]>;
  /** The bounds of the numbers that atoms may have. */
  readonly ranges: Map<TermId, readonly [low: number, high: number]>;
  /** How many terms for numbers have been made. */
  readonly count: number;
  /** The atoms for the tuples of the weak constraints. */
  readonly costs: readonly TermId[];
}
