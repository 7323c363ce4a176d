/** Constraints that have not been grounded. The joins that enforce them are in asm/propagators/lazy/. */
import type { Task } from "../base/mod.ts";
import { TRUE, withValue } from "../kernel/literals.ts";
import { addLazyConstraint } from "../kernel/search/lazy.ts";
import type { EncodedStep } from "../solver/problem.ts";
import type { Propagator, SolverAccess } from "../solver/propagator.ts";
import { ALWAYS } from "../table/mod.ts";

export class LazyConstraints implements Propagator {
  constructor(readonly solver: SolverAccess) {}

  static isNeededBy({ table }: EncodedStep): boolean {
    return !!table.lazy?.length;
  }

  *attach({ table, problem: { nodeLiterals } }: EncodedStep): Task<boolean> {
    const { budget } = this.solver;
    for (const constraint of table.lazy!) {
      let end = 0;
      const literals = constraint.relations.map(({ rowCount, isNegated }) =>
        constraint.atoms.subarray(end, end += rowCount)
          .map((atom) => withValue(atom === ALWAYS ? TRUE : nodeLiterals[atom], !isNegated))
      );
      if (!this.solver.extend((instance) => addLazyConstraint(instance, constraint, literals, budget))) return false;
      if (budget.tick(end)) yield;
    }
    return true;
  }
}
