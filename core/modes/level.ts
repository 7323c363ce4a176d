/** One level of costs: a weighted sum of literals, or an integer variable. */
import type { LinearForm } from "../encode/linear.ts";
import type { IntegerCost } from "../propagators/integers/integers.ts";
import type { Counter, Solver } from "../solver/solver.ts";
import type { Sum } from "../table/theory/sums.ts";

/** All costs of a level leave its offset out, so they are never negative. With `integer`, it has no literals. */
export interface Level extends LinearForm {
  readonly integer?: IntegerCost;
  /** The same cost as a sum of the kernel's integer variables, if it has an objective on those. */
  readonly sum?: Sum;
}

/** What a level costs in the solver's solution. */
export function costOf({ trail }: Solver, { literals, weights, integer }: Level): number {
  return integer?.value() ?? literals.reduce((sum, literal, i) => trail.isTrue(literal) ? sum + weights[i] : sum, 0);
}

export function highestCostOf({ weights, integer }: Level): number {
  return integer?.highest ?? weights.reduce((sum, weight) => sum + weight, 0);
}

/** A counter whose total is the level's cost. */
export function counterOf(solver: Solver, { literals, weights, integer }: Level): Counter {
  if (integer === undefined) return solver.addCounter(literals, weights);
  return {
    require(bound, literal) {
      solver.trail.backtrack(0);
      solver.addClause([integer.atMost(bound - 1), literal]);
    },
    remove() {},
  };
}
