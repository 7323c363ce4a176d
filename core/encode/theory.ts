/** The part of encoding that is loaded only for a program with theory atoms. */
import type { Budget, Task } from "../base/mod.ts";
import type { Table } from "../table/mod.ts";
import { linearize, type LinearTheory } from "../table/theory/linear.ts";

export function encodeTheory(table: Table, budget: Budget): Task<LinearTheory> {
  return linearize(table, table.theory!, budget);
}
