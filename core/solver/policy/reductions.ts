import type { SearchKernel } from "../../kernel/search/search_kernel.ts";
import type { Tuning } from "../tuning.ts";

/** At slowly growing intervals, shortens the best learnt clauses and deletes many others, which slow propagation. */
export class Reductions {
  readonly kernel: SearchKernel;
  readonly tuning: Tuning;
  #count = 0;
  readonly #interval: number;
  #remaining: number;
  #workAtLast = 0;
  #fixedWhenSimplified: number;

  constructor(kernel: SearchKernel, tuning: Tuning, variableCount: number) {
    this.kernel = kernel;
    this.tuning = tuning;
    // In a small problem learnt clauses soon outweigh the rest, so they are thinned more often.
    const conflicts = Math.min(tuning.mostReductionConflicts, variableCount / 16);
    this.#remaining = this.#interval = Math.max(tuning.leastReductionConflicts, conflicts);
    this.#fixedWhenSimplified = kernel.trail.fixedCount();
  }

  onConflict(): void {
    this.#remaining--;
  }

  /** The short clauses that a problem gains are slow until they are packed with the others. */
  onGrowth(): void {
    this.#fixedWhenSimplified = 0;
  }

  get isDue(): boolean {
    return this.#remaining <= 0;
  }

  /** Returns false if it finds that there is no solution. */
  run(): boolean {
    const { kernel, tuning } = this;
    this.#remaining = this.#interval * (++this.#count) ** tuning.reductionExponent;
    // Enumeration must not backtrack below its flipped decisions, and only deletion works above level zero.
    if (kernel.trail.floorLevel() > 0 || !tuning.restarts) {
      kernel.constraints.reduce(tuning.reductionShare);
      return true;
    }
    kernel.trail.backtrack(0);
    const effort = Math.min(tuning.mostVivifySteps, (kernel.work() - this.#workAtLast) * tuning.vivifyShare);
    if (!kernel.constraints.vivify(effort)) return false;
    this.#workAtLast = kernel.work();
    kernel.constraints.reduce(tuning.reductionShare);
    if (kernel.trail.fixedCount() > this.#fixedWhenSimplified * 1.05) {
      kernel.constraints.simplify();
      this.#fixedWhenSimplified = kernel.trail.fixedCount();
    }
    return true;
  }
}
