/**
 * Chooses small parts of a problem in which a better solution is likely (Danna, Rothberg and Le Pape 2005). The
 * literals on which the best solution agrees with the relaxation stay as they are, except for some that would cost
 * little to change.
 */
import { HASH_SEED, mixHash } from "../../base/mod.ts";
import { type Literal, variableOf, withValue } from "../../kernel/literals.ts";
import type { Simplex } from "./simplex.ts";

export class Neighbourhoods {
  /** The relaxation's optimum at level zero. */
  readonly #values: Float64Array;
  readonly #reducedCosts: Float64Array;
  /** How many literals are left open, or zero before the first choice. */
  #size = 0;
  #count = 0;

  /** The simplex method must be at the optimum of level zero. */
  constructor(readonly simplex: Simplex) {
    this.#values = simplex.kernel.values().slice(0, simplex.operands.length);
    this.#reducedCosts = simplex.kernel.reducedCosts().slice(0, simplex.operands.length);
  }

  /** At level zero: the literals of the solver's kept solution that are to stay. */
  next(): Literal[] {
    const { operands, solver: { trail, decisions, constraints, budget, seed } } = this.simplex;
    const kept = decisions.keptSolution(constraints.variableCount()).slice();
    const salt = mixHash(mixHash(HASH_SEED, seed), this.#count++);
    const ranked: [firmness: number, literal: Literal][] = [];
    operands.forEach((operand, column) => {
      if (operand < 0 || !trail.isOpen(operand)) return;
      const isTrue = kept[variableOf(operand)] === 1;
      const distance = Math.abs(Number(isTrue) - this.#values[column]);
      const chance = (mixHash(mixHash(salt, column), 0) >>> 0) / 2 ** 32;
      const firmness = distance > 1e-6 ? -distance : 1 + Math.abs(this.#reducedCosts[column]);
      ranked.push([chance * firmness, withValue(operand, isTrue)]);
    });
    budget.tick(2 * operands.length);
    this.#size ||= 10 + ranked.filter(([firmness]) => firmness < 0).length;
    this.#size = Math.min(this.#size, ranked.length);
    return ranked.sort(([a], [b]) => a - b).slice(this.#size).map(([, literal]) => literal);
  }

  /** The next part is larger if this one has been searched through, and smaller if that took too long. */
  adapt(isExhausted: boolean): void {
    this.#size = Math.ceil(this.#size * (isExhausted ? 1.5 : 0.7));
  }
}
