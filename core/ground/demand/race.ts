/**
 * Lets the plain way and the rewritten rules take turns, until one of them is done. The choices of the pass rest on
 * estimates, and this bounds what a wrong one can cost. It also ends the pass whenever the plain way would end.
 */
import { Budget, type Task } from "../../base/mod.ts";
import type { Tuning } from "./settings.ts";

/**
 * A budget that asks a task to yield when its turn is over, and never because of the clock. So the outcome of taking
 * turns is the same in each run, which seeds and shards rely on. All steps are charged to the run's own budget too.
 */
export class TurnBudget extends Budget {
  /** The steps that are left of the turn. */
  left = Infinity;
  /** Whether the run's budget has asked for a pause. */
  isPauseDue = false;
  /** Whether the task has yielded to wait for code to load. That does not end its turn. */
  isWaiting = false;

  constructor(readonly outer: Budget) {
    super({ limits: outer.limits });
  }

  override tick(steps = 1): boolean {
    if (this.outer.tick(steps)) this.isPauseDue = true;
    return (this.left -= steps) < 0;
  }

  override *waitFor<T>(promise: Promise<T>): Task<T> {
    this.isWaiting = true;
    const value = yield* this.outer.waitFor(promise);
    this.isWaiting = false;
    return value;
  }
}

export class Race {
  constructor(readonly budget: TurnBudget, readonly tuning: Tuning) {}

  /** Runs a task for about so many steps, and returns whether it has ended. */
  *advance(task: Task<void>, steps: number): Task<boolean> {
    const { budget } = this;
    for (let left = steps; left > 0; left -= this.tuning.turn) {
      budget.left = this.tuning.turn;
      let step = task.next();
      for (; budget.isWaiting; step = task.next()) yield;
      if (step.done) return true;
      if (!budget.isPauseDue) continue;
      budget.isPauseDue = false;
      yield;
    }
    return false;
  }

  /** Returns whether the rewritten rules end first. They get more turns while they are `isPromising`. */
  *run(plain: Task<void>, rewritten: Task<void>, isPromising: () => boolean): Task<boolean> {
    const { turn, advantage, demandHeadStart } = this.tuning;
    if (yield* this.advance(rewritten, demandHeadStart)) return true;
    for (let turns = 1;; turns++) {
      if (yield* this.advance(rewritten, turn)) return true;
      if ((!isPromising() || turns % advantage === 0) && (yield* this.advance(plain, turn))) return false;
    }
  }
}
