/**
 * Minimises a level that is an integer variable. Each solution may be only one unit better than the last, so after a
 * gain it leaps: it asks for twice that gain, for a short while. A leap that is refuted raises the lower bound, and no
 * leap goes further than halfway there, so the search ends as a bisection.
 */
import type { Task } from "../base/mod.ts";
import { negate } from "../kernel/literals.ts";
import type { IntegerCost } from "../propagators/integers/integers.ts";
import type { Outcome, Solver } from "../solver/solver.ts";

export class IntegerDescent {
  readonly solver: Solver;
  readonly cost: IntegerCost;
  readonly #slack: number;
  #lastCost = Infinity;
  #leap = 1;
  /** The steps that the search has taken since the last gain, and that the last gain took. */
  #since: number;
  #lastEffort = 0;
  #turnLength: number;

  /** Solutions that cost up to `slack` more than the best stay possible. With -1, only better ones do. */
  constructor(solver: Solver, cost: IntegerCost, slack: number) {
    this.solver = solver;
    this.cost = cost;
    this.#slack = slack;
    this.#since = solver.budget.work;
    this.#turnLength = solver.tuning.firstTurnSteps;
  }

  get lowerBound(): number {
    return this.cost.lowest();
  }

  /** Finds a solution that costs less than `best`, or refutes that there is one, or ends a turn with "unknown". */
  *findSolution(best: number): Task<Outcome> {
    const { solver, cost, solver: { budget, tuning } } = this;
    // A ranking goes on from a solution that costs more than the one before.
    if (best > this.#lastCost) this.#lastCost = Infinity;
    if (best < this.#lastCost) {
      this.#leap = this.#lastCost < Infinity ? 2 * (this.#lastCost - best) : 1;
      [this.#lastCost, this.#lastEffort, this.#since] = [best, budget.work - this.#since, budget.work];
      this.fix(best + this.#slack);
    }
    while (solver.settle() && cost.lowest() < best) {
      const leap = Math.min(this.#leap, Math.floor((best - cost.lowest()) / 2));
      if (leap <= 1) return yield* this.#search(best - 1, this.#turnLength *= tuning.turnGrowth);
      const outcome = yield* this.#search(best - leap, tuning.leapSteps + this.#lastEffort);
      if (outcome === "model" || solver.isInterrupted) return outcome;
      if (outcome !== "refuted") this.#leap = 1;
      else if (solver.settle()) solver.addClause([negate(cost.atMost(best - leap))]);
    }
    return "refuted";
  }

  /** Leaves only the solutions that cost at most this. */
  fix(most: number): void {
    if (this.solver.settle()) this.solver.addClause([this.cost.atMost(most)]);
  }

  #search(most: number, steps: number): Task<Outcome> {
    const { solver } = this;
    solver.assume([this.cost.atMost(most)]);
    solver.rephasing.followSolution();
    return solver.search(solver.budget.work + steps);
  }
}
