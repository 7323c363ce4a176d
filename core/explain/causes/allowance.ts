/** A budget that can limit each optional part of an explanation to a share of the work. */
import { AspaError, Budget, isStop, LimitError, type Task } from "../../base/mod.ts";

/** Thrown to leave a task whose allowance is spent. */
const SPENT = Symbol();

export class ExplanationBudget extends Budget {
  /** The user's limit or abort that has ended the run. What is known by then is still reported. */
  stopped: LimitError | undefined;
  /** The number of steps for a part that might never end. It is finite even for a thorough explanation. */
  rationed = Infinity;
  /** The number of steps that an optional part may take. */
  allowance = Infinity;
  #ceiling = Infinity;

  /**
   * Lets each optional part take about as much work as the run has so far. With `isThorough`, parts that are sure to
   * end have no limit.
   */
  ration(isThorough: boolean): void {
    /** About a third of a second, so that a small program is explained in full. */
    const LEAST_ALLOWANCE = 3_000_000;
    this.rationed = Math.max(LEAST_ALLOWANCE, this.work);
    this.allowance = isThorough ? Infinity : this.rationed;
  }

  /** The steps left to the current attempt. */
  get remaining(): number {
    return this.#ceiling - this.work;
  }

  override tick(steps = 1): boolean {
    if (this.work > this.#ceiling) throw SPENT;
    return super.tick(steps);
  }

  /**
   * Returns the result of a task, or nothing if it takes more than `steps` or the run is stopped. It also returns
   * nothing if the task hits a limit or an overflow, which a variant of the program may do where the program itself
   * does not.
   */
  *attempt<T>(task: Task<T>, steps: number = this.allowance): Task<T | undefined> {
    if (this.stopped) return undefined;
    const outer = this.#ceiling;
    this.#ceiling = Math.min(outer, this.work + steps);
    try {
      return yield* task;
    } catch (error) {
      if (error instanceof LimitError && isStop(error)) this.stopped = error;
      else if (error !== SPENT && !(error instanceof AspaError)) throw error;
      return undefined;
    } finally {
      this.#ceiling = outer;
    }
  }
}
