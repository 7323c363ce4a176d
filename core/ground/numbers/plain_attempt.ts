/**
 * Grounds a program the plain way, in stages. Most programs end within the first, and never load the code for numbers.
 * For the others, that code looks at what has been grounded so far, and decides whether to go on.
 */
import type { Task } from "../../base/mod.ts";
import type { Position } from "../../term/mod.ts";
import { instantiate } from "../ground.ts";
import type { Scheduler } from "../schedule.ts";
import type { GroundState } from "../state.ts";

/** From this many values for one key, an argument is better off as a number. */
export const MANY_VALUES = 100;

export class PlainAttempt {
  readonly state: GroundState;
  /** For the rules that have met many values of one aggregate: the most that they have met. */
  readonly widths: Map<Position, number> = new Map();
  /** Set when it has ended: a function that returns its result, or throws its error. */
  outcome: (() => Scheduler) | undefined;
  /** Whether it has grown enough to be looked at. */
  isDue = false;
  readonly task: Task<Scheduler>;

  constructor(state: GroundState) {
    this.state = state;
    this.task = instantiate(state);
  }

  /** Goes on until it ends, until it has `size` rules and tuples, or until a further rule meets many values. */
  *advance(size: number): Task<void> {
    const { state, task, widths } = this;
    this.isDue = false;
    state.onGrowth = (planned) => {
      const width = widths.get(state.position) ?? 0;
      if (planned >= MANY_VALUES && planned > width) widths.set(state.position, planned);
      this.isDue ||= state.entries + planned >= size || (planned >= MANY_VALUES && width === 0);
      if (this.isDue) state.budget.askForPause();
    };
    try {
      let step = task.next();
      while (!step.done && !this.isDue) {
        try {
          yield;
        } catch (error) {
          task.throw(error);
        }
        step = task.next();
      }
      if (step.done) this.outcome = () => step.value as Scheduler;
    } catch (error) {
      this.outcome = () => {
        throw error;
      };
    }
    state.onGrowth = undefined;
  }
}
