/**
 * Alternates two modes. The focused one follows the latest conflicts and restarts whenever recent clauses are worse
 * than usual, which suits proofs. The stable one remembers activity longer, restarts rarely and follows target
 * phases, which suits finding models.
 */
import type { SearchKernel } from "../../kernel/search/search_kernel.ts";
import type { Tuning } from "../tuning.ts";

export class Restarts {
  readonly kernel: SearchKernel;
  readonly #tuning: Tuning;
  #isStable = false;
  /** The length of a focused stretch now, and of the current stretch, in conflicts. */
  #modeLength: number;
  #length: number;
  #modeConflicts = 0;
  #sinceRestart = 0;
  #recentGlue = 0;
  #usualGlue = 0;
  #samples = 0;
  // Knuth's reluctant doubling, whose second number runs through the Luby sequence.
  #lubyIndex = 1;
  #luby = 1;

  constructor(kernel: SearchKernel, tuning: Tuning) {
    this.kernel = kernel;
    this.#tuning = tuning;
    this.#length = this.#modeLength = tuning.firstModeConflicts;
    kernel.decisions.setDecay(this.#tuning.focusedDecay);
  }

  onConflict(glue: number): void {
    this.#modeConflicts++;
    this.#sinceRestart++;
    this.#recentGlue += (glue - this.#recentGlue) / Math.min(32, ++this.#samples);
    this.#usualGlue += (glue - this.#usualGlue) / Math.min(8192, this.#samples);
  }

  get isDue(): boolean {
    if (!this.#tuning.restarts) return false;
    if (this.#modeConflicts >= this.#length) return true;
    if (this.#isStable) return this.#sinceRestart >= this.#luby * this.#tuning.stableRestartConflicts;
    return this.#sinceRestart >= this.#tuning.leastFocusedConflicts &&
      this.#recentGlue > this.#tuning.restartGlueMargin * this.#usualGlue;
  }

  /** `keptLevels` hold the assumptions. */
  run(keptLevels: number): void {
    this.#sinceRestart = 0;
    if (!this.#tuning.alternatesModes && !this.#isStable) this.#modeConflicts = 0;
    if (this.#modeConflicts >= this.#length) return this.#switchMode(keptLevels);
    this.kernel.trail.restart(keptLevels);
    if (!this.#isStable) return;
    const startsOver = (this.#lubyIndex & -this.#lubyIndex) === this.#luby;
    this.#lubyIndex += Number(startsOver);
    this.#luby = startsOver ? 1 : 2 * this.#luby;
  }

  #switchMode(keptLevels: number): void {
    const { kernel } = this;
    kernel.trail.backtrack(Math.max(keptLevels, kernel.trail.floorLevel()));
    if (this.#isStable) this.#modeLength *= this.#tuning.modeGrowth;
    this.#modeConflicts = 0;
    this.#isStable = !this.#isStable;
    this.#length = this.#modeLength * (this.#isStable && keptLevels === 0 ? this.#tuning.stableShare : 1);
    kernel.decisions.setDecay(this.#isStable ? this.#tuning.stableDecay : this.#tuning.focusedDecay);
    kernel.decisions.followTargets(this.#isStable);
  }
}
