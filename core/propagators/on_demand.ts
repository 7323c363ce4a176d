/** Workers must not import this, because some bundlers allow no `import()` in them. They import what it loads. */
import type { Budget, Task } from "../base/mod.ts";
import type { Table } from "../table/mod.ts";
import type { PropagatorKind } from "./registry.ts";

/** Loads the large propagators that few programs need, if this table is one of those. */
export function* loadPropagators({ theory }: Table, budget: Budget): Task<PropagatorKind[]> {
  return theory ? [(yield* budget.waitFor(import("./integers/integers.ts"))).Integers] : [];
}
