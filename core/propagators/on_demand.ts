/** Workers must not import this, because some bundlers allow no `import()` in them. They import what it loads. */
import type { Budget, Task } from "../base/mod.ts";
import type { SolverSetup } from "../solver/setup.ts";
import type { Table } from "../table/mod.ts";
import type { PropagatorKind } from "./registry.ts";

/** The part of the option `plugins` that has the propagator for constraints which have not been grounded. */
export interface LazyPlugins {
  loadLazy(): Promise<PropagatorKind>;
}

/** Loads the large propagators that few programs need, if this table is one of those. */
export function* loadPropagators({ theory, lazy }: Table, setup: SolverSetup, budget: Budget): Task<PropagatorKind[]> {
  return [
    ...theory ? [(yield* budget.waitFor(import("./integers/integers.ts"))).Integers] : [],
    ...lazy?.length ? [yield* budget.waitFor((setup.options.plugins as LazyPlugins).loadLazy())] : [],
  ];
}
