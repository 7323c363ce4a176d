/**
 * Notices when the search is trapped. Early decisions can leave a part that has no solution and no short proof of
 * that, such as too many items for some bins. Activity and saved phases then lead back there after every restart.
 * The sign is that conflicts, which once came late in an assignment, now all come early.
 */
import type { SearchKernel } from "../../kernel/search/search_kernel.ts";
import type { Tuning } from "../tuning.ts";

export class Traps {
  readonly kernel: SearchKernel;
  readonly #tuning: Tuning;
  #leastWait: number;
  #longest = 0;
  /** Since the search last started over: how many conflicts in a row have been early, and how many came before. */
  #early = 0;
  #before = 0;

  constructor(kernel: SearchKernel, tuning: Tuning) {
    this.kernel = kernel;
    this.#tuning = tuning;
    this.#leastWait = tuning.trapConflicts;
  }

  /** Starting over throws away what was built before the trap, so the trap must first have cost as much. */
  get isTrapped(): boolean {
    return this.#early >= Math.max(this.#leastWait, this.#before);
  }

  /** Must be called before the backjump. */
  onConflict(): void {
    const { kernel } = this;
    const eliminated = kernel.constraints.eliminatedCount();
    const fixed = kernel.trail.fixedCount() + eliminated;
    const length = kernel.trail.length() + eliminated;
    this.#longest = Math.max(this.#longest, length);
    this.#early++;
    if (length - fixed < this.#tuning.trapEarlyShare * (this.#longest - fixed)) return;
    this.#before += this.#early;
    this.#early = 0;
  }

  onStartOver(): void {
    if (this.isTrapped) this.#leastWait *= this.#tuning.trapWaitGrowth;
    this.#early = this.#before = 0;
  }
}
