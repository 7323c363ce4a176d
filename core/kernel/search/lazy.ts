/** The extended kernel's propagator for lazy constraints, which is in asm/propagators/lazy/. */
import type { Budget } from "../../base/mod.ts";
import { LAZY_INSTRUCTIONS, type LazyConstraint } from "../../table/lazy.ts";
import type { KernelExports } from "../extended_wasm.ts";
import type { Instance } from "../instance.ts";

/**
 * Adds a constraint at level zero. `literals` has for each relation the literals which say that its rows hold. Returns
 * false on a conflict.
 */
export function addLazyConstraint(
  instance: Instance,
  { relations, indexes, plans }: LazyConstraint,
  literals: readonly Int32Array[],
  budget: Budget,
): boolean {
  const raw = instance.exports as KernelExports;
  instance.loan.checkLimits = budget.tick.bind(budget);
  const relationAddresses = relations.map(({ width, rowCount, values, isNegated }, i) =>
    raw.addLazyRelation(width, rowCount, instance.store(values), instance.store(literals[i]), Number(isNegated))
  );
  const indexAddresses = indexes.map(({ relation, keyColumns, hasOnlyTrue }) =>
    raw.addLazyIndex(relationAddresses[relation], keyColumns, Number(hasOnlyTrue))
  );
  for (const { relation, registers, code } of plans) {
    const linked = Int32Array.from(code);
    for (let at = 0; at < code.length;) {
      const isMatch = ["premise", "target"].includes(LAZY_INSTRUCTIONS[code[at]]);
      if (isMatch) linked[at + 1] = indexAddresses[code[at + 1]];
      at += isMatch ? 2 + relations[indexes[code[at + 1]].relation].width : 4;
    }
    const values = instance.store(Float64Array.from(registers));
    raw.addLazyPlan(relationAddresses[relation], instance.store(linked), values, registers.length);
  }
  return relationAddresses.every((address, i) => raw.watchLazyRelation(address, Number(i === relations.length - 1)));
}
