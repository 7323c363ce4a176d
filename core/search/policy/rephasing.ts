/**
 * Saved phases can hold the search in a barren region, so now and then they are set anew: in turn to the preferred
 * ones and to the best assignment so far. While a solution is being improved, that is the solution.
 */
import type { SolverCalls } from "../../kernel/solver.ts";
import { INTERVALS } from "./intervals.ts";

/** A search that has outlasted these is likely to be a proof, which loses by starting over. */
const EARLY_REPHASES = 20;

export class Rephasing {
  #count = 0;
  #remaining = INTERVALS.rephase;
  #followsSolution = false;

  constructor(readonly kernel: SolverCalls) {}

  onConflict(): void {
    this.#remaining--;
  }

  get isDue(): boolean {
    return this.#remaining <= 0;
  }

  /** At level zero. From now on the search looks near the solution that the kernel has kept. */
  followSolution(): void {
    this.#followsSolution = true;
    this.kernel.rephaseToSolution();
  }

  /** Returns true if the search should start over in its order too. */
  run(keptLevels: number): boolean {
    const { kernel } = this;
    this.#remaining = INTERVALS.rephase * Math.sqrt(++this.#count);
    kernel.backtrack(Math.max(keptLevels, kernel.floorLevel()));
    if (this.#count % 2 === 1) kernel.rephaseToPreferred();
    else if (this.#followsSolution) kernel.rephaseToSolution();
    else kernel.rephaseToTarget();
    if (this.#followsSolution) return false;
    return this.#count % (this.#count < EARLY_REPHASES ? 2 : 8) === 1;
  }
}
