/** Encodes a whole table. This is apart from problem.ts because workers import that, and may not use `import()`. */
import type { Budget, Task } from "../base/mod.ts";
import type { Problem } from "../solver/problem.ts";
import type { Tuning } from "../solver/tuning.ts";
import { recursionOf, type Table } from "../table/mod.ts";
import { buildProblem } from "./problem.ts";

/** Takes the encoding from `known` if it is there, and otherwise enters it. */
export function* encode(table: Table, tuning: Tuning, budget: Budget, known?: WeakMap<Table, Problem>): Task<Problem> {
  const problem = known?.get(table) ?? {
    ...yield* buildProblem(table, yield* recursionOf(table, budget), tuning, budget),
    integers: table.theory && (yield* (yield* budget.waitFor(import("./theory.ts"))).encodeTheory(table, budget)),
  };
  known?.set(table, problem);
  return problem;
}
