/** Has each lazy constraint of a program confirm an answer. Every run loads this, so the checks are in check.ts. */
import { Attached, type Bitset, type Budget, hasBit, type Task } from "../../../base/mod.ts";
import type { LazyConstraint } from "../../../table/lazy.ts";
import { ALWAYS } from "../../../table/mod.ts";
import type { ProgramStep } from "../../../table/steps/program_step.ts";
import type { LazyCheck } from "./check.ts";

/** The check of each constraint. The key is a part of it that stays the same when tables are merged. */
export const lazyChecks: Attached<LazyConstraint["plans"], LazyCheck> = new Attached();

/** Throws if an answer violates a lazy constraint. */
export function* confirmLazily(steps: readonly ProgramStep[], model: Bitset, budget: Budget): Task<void> {
  for (const { table, atoms: numbers } of steps) {
    for (const { atoms, plans } of table.lazy ?? []) {
      const holds = (row: number) => atoms[row] === ALWAYS || hasBit(model, numbers[atoms[row]]);
      if (yield* lazyChecks.get(plans)!.isViolated(holds, budget)) {
        throw new Error("the search found a set that violates a constraint; this is a bug in aspa");
      }
    }
  }
}
