/** The time and work that some calls of the module may take together. Each call by itself would start afresh. */
import type { RunOptions } from "../../core/base/budget.ts";
import { LimitError, type Limits } from "../../core/base/errors.ts";
import { interruptSignal } from "../stop.ts";
import { showProgress } from "../terminal.ts";

/** Short calls never pause by themselves, so Ctrl-C would go unheard during a long series of them. */
const PAUSE_EVERY_MILLISECONDS = 50;

let lastPause = 0;

export class Effort {
  /** The steps of work so far. */
  spent = 0;
  readonly #limits: Partial<Limits>;
  readonly #start = performance.now();
  readonly #parent: Effort | undefined;

  constructor(limits: Partial<Limits>, parent?: Effort) {
    this.#limits = limits;
    this.#parent = parent;
  }

  get isUsedUp(): boolean {
    const { seconds, work } = this.#left();
    return seconds === 0 || work === 0 || interruptSignal.aborted;
  }

  /** A part of what is left, of at most this many steps. */
  share(work: number): Effort {
    const left = this.#left();
    return new Effort({ ...left, work: Math.min(work, left.work) }, this);
  }

  /** The options for the next call. */
  async next(): Promise<RunOptions> {
    if (performance.now() - lastPause > PAUSE_EVERY_MILLISECONDS) {
      // Reporting progress also writes the output so far.
      showProgress({ phase: "solving", seconds: 0, groundSize: 0, conflicts: 0 });
      await new Promise((resume) => setTimeout(resume));
      lastPause = performance.now();
    }
    return { limits: this.#left(), signal: interruptSignal, onProgress: showProgress };
  }

  spend(work: number): void {
    this.spent += work;
    this.#parent?.spend(work);
  }

  /** An error's message. The module names what was left of a limit at its call, so this puts the whole limit there. */
  describe(error: Error): string {
    if (!(error instanceof LimitError) || (error.limit !== "seconds" && error.limit !== "work")) return error.message;
    return error.message.replace(/(?<=error: the (time|work) limit of )\S+/, `${this.#limits[error.limit]}`);
  }

  #left(): Partial<Limits> & Pick<Limits, "seconds" | "work"> {
    const { seconds = Infinity, work = Infinity } = this.#limits;
    const elapsed = (performance.now() - this.#start) / 1000;
    return { ...this.#limits, seconds: Math.max(0, seconds - elapsed), work: Math.max(0, work - this.spent) };
  }
}
