/**
 * Saved phases can hold the search in a barren region, so now and then they are set anew: in turn to the preferred
 * ones and to the best assignment so far. While a solution is being improved, that is the solution.
 *
 * The preferred phases make most atoms false, which is as wrong as can be where a program needs as many as it can get.
 * No conflict corrects that for more than a few atoms. So some fresh starts make the chosen atoms true instead.
 */
import type { SearchKernel } from "../../kernel/search/search_kernel.ts";
import type { Tuning } from "../tuning.ts";
import { Traps } from "./traps.ts";

export class Rephasing {
  readonly kernel: SearchKernel;
  readonly #tuning: Tuning;
  #count = 0;
  #remaining: number;
  /**
   * Conflicts can be too rare to count on, if each undoes thousands of decisions. So decisions are counted at first
   * too.
   */
  #decisions = 0;
  #isStalled = false;
  #startCount = 0;
  #followsSolution = false;
  #conflicts = 0;
  #restsUntil = 0;
  readonly #traps: Traps;

  constructor(kernel: SearchKernel, tuning: Tuning) {
    this.kernel = kernel;
    this.#tuning = tuning;
    this.#remaining = tuning.rephaseConflicts;
    this.#traps = new Traps(kernel, tuning);
  }

  /** Must be called before the backjump. */
  onConflict(): void {
    if (++this.#conflicts <= this.#restsUntil) return;
    this.#remaining--;
    if (!this.#followsSolution) this.#traps.onConflict();
  }

  onDecision(variableCount: number): void {
    this.#isStalled = this.#startCount < this.#tuning.oneInvertedIn && this.#conflicts > this.#restsUntil &&
      !this.#followsSolution &&
      ++this.#decisions > this.#tuning.stalledDecisionsPerVariable * (variableCount + this.#tuning.rephaseConflicts);
  }

  /**
   * To be asked once for each fresh start: whether its phases are to be the opposite ones. Their first turn comes early
   * after a stall.
   */
  takeInversion(): boolean {
    const { oneInvertedIn } = this.#tuning;
    if (this.#isStalled) this.#startCount = oneInvertedIn - 1;
    this.#isStalled = false;
    return !this.#followsSolution && ++this.#startCount % oneInvertedIn === 0;
  }

  /** The next step of a plan most likely has no solution either, and its proof takes about as much as all before it. */
  onGrowth(): void {
    this.#restsUntil = this.#tuning.rephaseRestAfterGrowth * this.#conflicts + this.#tuning.rephaseConflicts;
  }

  get isDue(): boolean {
    return (this.#remaining <= 0 || this.#traps.isTrapped || this.#isStalled) && this.#tuning.rephases;
  }

  /** At level zero. From now on the search looks near the solution that the kernel has kept. */
  followSolution(): void {
    this.#followsSolution = true;
    this.kernel.decisions.rephaseToSolution();
  }

  /** Returns true if the search should start over in its order too. */
  run(keptLevels: number): boolean {
    const { kernel } = this;
    const isTrapped = this.#traps.isTrapped || this.#isStalled;
    kernel.trail.backtrack(Math.max(keptLevels, kernel.trail.floorLevel()));
    if (!isTrapped) this.#remaining = this.#tuning.rephaseConflicts * Math.sqrt(++this.#count);
    if (isTrapped || this.#count % 2 === 1) kernel.decisions.rephaseToPreferred();
    else if (this.#followsSolution) kernel.decisions.rephaseToSolution();
    else kernel.decisions.rephaseToTarget();
    const isTurn = !this.#followsSolution && this.#count % (this.#count < this.#tuning.earlyRephases ? 2 : 8) === 1;
    if (isTrapped || isTurn) this.#traps.onStartOver();
    return isTrapped || isTurn;
  }
}
