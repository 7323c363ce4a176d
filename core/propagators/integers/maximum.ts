/**
 * A variable that is the greatest of some sums. It is kept at or above each of them from the start. That it reaches one
 * of them is only required once a solution has shown the need, since the search gives a variable its least value
 * anyway. So the end of a task, which is the latest of some times, costs no more than the precedences that an expert
 * would state.
 */
import { type Literal, TRUE } from "../../kernel/literals.ts";
import type { SolverAccess } from "../../solver/propagator.ts";
import { difference, type Sum } from "../../table/theory/sums.ts";
import * as Relation from "../../term/relation.ts";
import type { SumBuilder } from "./sum_builder.ts";

export class Maximum {
  constructor(readonly result: Sum, readonly parts: readonly { sum: Sum; isPresent: Literal }[]) {}

  /** At level zero. */
  requireAboveAll(builder: SumBuilder): void {
    const { result, parts } = this;
    for (const { sum, isPresent } of parts) {
      builder.require(isPresent, difference(result, sum), Relation.AtLeast);
      // A later clause may need the literal, and until then nothing else keeps it from being eliminated.
      builder.solver.constraints.freeze(isPresent);
    }
    if (result.coefficients[0] < 0) builder.solver.integers.addCostly(result.variables[0], true);
  }

  isReachedInSolution(solver: SolverAccess, valueOf: (sum: Sum) => number): boolean {
    const value = valueOf(this.result);
    return this.parts.some(({ sum, isPresent }) => solver.trail.isTrue(isPresent) && valueOf(sum) === value);
  }

  requireReached(builder: SumBuilder): void {
    builder.addClause(this.parts.map(({ sum, isPresent }) => {
      const reaches = builder.literalOf(difference(this.result, sum), Relation.AtMost);
      return isPresent === TRUE ? reaches : builder.addConjunction([isPresent, reaches]);
    }));
  }
}
