/** Why there is no answer set: a minimal set of assumptions and rules that cannot hold together. */
import type { Budget, Task } from "../base/budget.ts";
import { range } from "../base/lists.ts";
import type { KernelSetup } from "../kernel/instance.ts";
import type { Problem } from "../search/encode/problem.ts";
import { isRestriction } from "../table/edges.ts";
import { ruleCount, type Table } from "../table/table.ts";
import { findCore, minimizeCore, withSwitches } from "./switches.ts";

/** Search literals for a problem: those that may be blamed, and those that hold regardless. */
export type Premises = (
  problem: Problem,
) => { readonly soft: readonly number[]; readonly hard: readonly number[] };

export interface Conflicting {
  /** Indexes into the soft premises. */
  readonly premises: number[];
  readonly rules: number[];
  /** Whether the rules are not just constraints: then they force atoms that cannot be derived. */
  readonly isLoop: boolean;
}

/** Nothing if there is an answer set. Constraints are blamed where they suffice, since that is what they are for. */
export function* findConflict(
  table: Table,
  premises: Premises,
  setup: KernelSetup,
  budget: Budget,
): Task<Conflicting | undefined> {
  for (const isLoop of [false, true]) {
    const suspects = range(0, ruleCount(table)).filter((rule) =>
      isLoop ? !table.isChoice[rule] : isRestriction(table, rule)
    );
    const { problem, switches, start } = yield* withSwitches(table, suspects.map((rule) => [rule]), setup, budget);
    const { soft, hard } = premises(problem);
    const search = yield* start(hard);

    const core = yield* findCore(search, switches, soft);
    if (core === undefined) return undefined;
    const needed = yield* minimizeCore(search, switches, core);
    const on = yield* minimizeCore(search, needed, (yield* findCore(search, needed, switches))!);
    if (on.length === 0 && needed.length === 0 && !isLoop) continue;
    return {
      premises: needed.map((literal) => soft.indexOf(literal)),
      // Switches that can never be on share the constant literal, and one of them is enough.
      rules: on.map((literal) => suspects[switches.indexOf(literal)]),
      isLoop,
    };
  }
}
