/**
 * Decides when to eliminate variables. It waits until the search has proved slow, so that easy programs pay nothing.
 */
import type { SearchKernel } from "../../kernel/search/search_kernel.ts";
import type { Tuning } from "../tuning.ts";

export class Elimination {
  #dueAt: number;

  constructor(readonly kernel: SearchKernel, readonly tuning: Tuning, readonly words: number) {
    this.#dueAt = kernel.work() + tuning.stepsBeforeElimination + tuning.stepsBeforeEliminationPerWord * words;
  }

  isDueAt(work: number): boolean {
    return work >= this.#dueAt;
  }

  /** Returns false if it finds that there is no solution. */
  run(): boolean {
    const { kernel, tuning } = this;
    this.#dueAt = Infinity;
    kernel.trail.backtrack(0);
    const effort = Math.min(tuning.mostEliminationSteps, tuning.eliminationStepsPerWord * this.words);
    return kernel.constraints.eliminate(effort);
  }
}
