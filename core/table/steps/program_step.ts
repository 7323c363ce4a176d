import type { Table } from "../mod.ts";

/** One step of a program that grows, as a program of its own. */
export interface ProgramStep {
  readonly table: Table;
  /** The number in the program of each of the table's atoms. Those that it adds ascend from `firstAtom`. */
  readonly atoms: Int32Array;
  readonly firstAtom: number;
}
