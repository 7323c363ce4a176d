/** Decides when a long computation lets the event loop run. */
export interface Scheduler {
  /** A budget looks at its limits and at this scheduler once in this many steps. */
  readonly stepsBetweenChecks: number;
  isPauseDue(): boolean;
  pause(): Promise<void>;
}

/** The key of an option that replaces a run's scheduler. The package does not export it, so only tests can pass it. */
export const SCHEDULER = Symbol("scheduler");

/** The length of a slice, unless the option `slice` gives another. */
export const SLICE_MILLISECONDS = 80;

/** It counts over all runs, so that many short ones in a row let the event loop turn as well. */
let checksSincePause = 0;

export class TimeSlices implements Scheduler {
  readonly stepsBetweenChecks = 4096;
  #start = performance.now();

  constructor(readonly slice = SLICE_MILLISECONDS) {}

  isPauseDue(): boolean {
    /** A slice also ends after this many checks for each of its milliseconds, since a clock may stand still. */
    const CHECKS_PER_MILLISECOND = 3.2;
    return ++checksSincePause > CHECKS_PER_MILLISECOND * this.slice || performance.now() - this.#start >= this.slice;
  }

  /**
   * A timer is the one way to let the event loop run on every platform. In Deno a message or `setImmediate` would save
   * 2 ms, but would keep timers or sockets waiting for seconds.
   */
  async pause(): Promise<void> {
    await new Promise((resume) => setTimeout(resume));
    checksSincePause = 0;
    this.#start = performance.now();
  }
}
