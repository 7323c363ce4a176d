import { diagnostic, LimitError, type Limits } from "./errors.ts";
import { boundsOf } from "./gap.ts";
import { isAllocationFailure, limitError, resolveLimits, systemMemoryError } from "./limits.ts";
import { SCHEDULER, type Scheduler, SLICE_MILLISECONDS, TimeSlices } from "./scheduler.ts";

/** A long computation. It yields when its budget asks, so that timers and signals get their turn. */
export type Task<T> = Generator<void, T, void>;

/** A snapshot of a run. */
export interface Progress {
  /** What the run is doing. */
  readonly phase: "parsing" | "grounding" | "solving";
  /** Seconds since it began. */
  readonly seconds: number;
  /** Ground atoms, rules and tuples so far. */
  readonly groundSize: number;
  /** Conflicts of the search so far. */
  readonly conflicts: number;
  /** When optimising: the best costs so far, once there is an answer set. */
  readonly costs?: readonly number[];
  /** When optimising: no answer set has lower costs than these. */
  readonly lowerBounds?: readonly number[];
  /** The share by which `costs` may be above the optimum, on the highest priority that is not proven. */
  readonly gap?: number;
}

/** How a run is bounded and watched. */
export interface RunOptions {
  /** Overrides some of the default limits. */
  readonly limits?: Partial<Limits>;
  /** Stops the run when aborted. */
  readonly signal?: AbortSignal;
  /**
   * For how many milliseconds the run may block the event loop before it pauses, from 1 to 100. The default is 80. Each
   * pause takes a millisecond or two, so a short slice makes a long run slower. It does not change the answers.
   */
  readonly slice?: number;
  /** Called about ten times a second during a long run. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Counts one run's work, ends it at its limits, and says when to let the event loop run. */
export class Budget {
  readonly limits = {} as Limits;
  phase: Progress["phase"] = "parsing";
  groundSize = 0;
  conflicts = 0;
  costs: Progress["costs"];
  lowerBounds: Progress["lowerBounds"];
  /** A stage's own check of its limits, run along with the budget's. */
  audit: (() => void) | undefined;
  #options!: RunOptions;
  #start = 0;
  #scheduler!: Scheduler;
  /** Steps granted so far; `fuel` of them are unspent. */
  #granted = 0;
  #fuel = 0;
  #pauses = 0;
  #canPause = true;
  #wantsPause = false;
  #awaited: Promise<unknown> | undefined;

  constructor(options: RunOptions = {}) {
    this.renew(options);
  }

  /** Begins another run, for whatever outlives the last and holds this budget or its limits. */
  renew(options: RunOptions): this {
    Object.assign(this.limits, resolveLimits(options.limits));
    const { slice = SLICE_MILLISECONDS } = options;
    if (typeof slice !== "number" || !(slice >= 1 && slice <= 100)) {
      throw new TypeError("slice must be from 1 to 100 milliseconds");
    }
    this.#options = options;
    this.#start = performance.now();
    this.#scheduler = (options as { [SCHEDULER]?: Scheduler })[SCHEDULER] ?? new TimeSlices(slice);
    this.#granted = this.#fuel = this.conflicts = 0;
    this.costs = this.lowerBounds = undefined;
    return this;
  }

  get work(): number {
    return this.#granted - this.#fuel;
  }

  get seconds(): number {
    return (performance.now() - this.#start) / 1000;
  }

  /** Spends steps. Returns true when the caller should yield, and throws when the run must stop. */
  tick(steps = 1): boolean {
    return (this.#fuel -= steps) < 0 && this.#check();
  }

  /**
   * For work that steps do not measure, such as a call of the user's code. Throws when the run must stop. If a pause
   * is due, the next `tick` asks for it.
   */
  checkClock(): void {
    if (this.#scheduler.isPauseDue()) this.#check();
  }

  /** Has the task yield at its next step, so that whoever runs it can look at its progress. */
  askForPause(): void {
    this.#wantsPause = true;
    this.#granted = this.work;
    this.#fuel = 0;
  }

  /** Calls `visit` for 0 to `count` - 1, one step each. */
  *each(count: number, visit: (index: number) => void): Task<void> {
    for (let start = 0; start < count; start += 256) {
      const end = Math.min(count, start + 256);
      visitRange(start, end, visit);
      if (this.tick(end - start)) yield;
    }
  }

  /** Gives a task the value of a promise, such as that of code which is loaded only when needed. */
  *waitFor<T>(promise: Promise<T>): Task<T> {
    let outcome: PromiseSettledResult<T> | undefined;
    this.#awaited = Promise.allSettled([promise]).then(([settled]) => outcome = settled);
    // Another budget may be the one that pauses.
    while (outcome === undefined) yield;
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  }

  /** The value of a promise of the user's, which may never settle. Throws when the run must stop before that. */
  async unlessStopped<T>(promise: T | Promise<T>): Promise<T> {
    let timer: ReturnType<typeof setInterval> | undefined;
    const stopped = new Promise<never>((_, reject) => {
      timer = setInterval(() => {
        try {
          this.checkClock();
        } catch (error) {
          reject(error);
        }
      }, SLICE_MILLISECONDS);
    });
    return await Promise.race([promise, stopped]).finally(() => clearInterval(timer));
  }

  async run<T>(task: Task<T>): Promise<T> {
    try {
      let step = task.next();
      while (!step.done) {
        // A stop during a pause goes through the task like any other, so that it can add what it knows.
        step = await this.pause().then(() => task.next(), (error) => task.throw(error));
      }
      return step.value;
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** Runs a task to its end. The budget asks for no pause from then on. */
  finish<T>(task: Task<T>): T {
    this.#canPause = false;
    try {
      let step = task.next();
      while (!step.done) step = task.next();
      return step.value;
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** Turns a failed allocation into a `LimitError`, and returns any other error as it is. */
  explained(error: unknown): unknown {
    return isAllocationFailure(error) ? systemMemoryError(`while ${this.phase}`) : error;
  }

  /** Lets the event loop run, or waits for the promise that a task has asked for. */
  async pause(): Promise<void> {
    const { phase, seconds, groundSize, conflicts, costs, lowerBounds } = this;
    const { slice = SLICE_MILLISECONDS } = this.#options;
    // Short slices share a report, so that the reports come as often as with the default.
    if (this.#pauses++ * slice % SLICE_MILLISECONDS < slice) {
      this.#options.onProgress?.({ phase, seconds, groundSize, conflicts, ...boundsOf(costs, lowerBounds) });
    }
    const awaited = this.#awaited;
    this.#awaited = undefined;
    this.#wantsPause = false;
    if (awaited) return void await awaited;
    await this.#scheduler.pause();
    this.#check();
  }

  #check(): boolean {
    const { work, limits } = this;
    this.audit?.();
    if (this.#options.signal?.aborted) {
      throw new LimitError("signal", [diagnostic("error", `interrupted while ${this.phase}`)]);
    }
    if (work > limits.work) throw limitError("work", limits, `while ${this.phase}`);
    if (this.seconds >= limits.seconds) throw limitError("seconds", limits, `while ${this.phase}`);
    const isPauseDue = this.#canPause && (this.#wantsPause || this.#scheduler.isPauseDue());
    // Some callers cannot yield, so the request stands for each further step until one does.
    this.#fuel = isPauseDue ? 0 : Math.min(this.#scheduler.stepsBetweenChecks, limits.work - work) | 0;
    this.#granted = work + this.#fuel;
    return isPauseDue;
  }
}

/** Apart from the generator, because the engine optimises a plain loop sooner. */
function visitRange(start: number, end: number, visit: (index: number) => void): void {
  for (let index = start; index < end; index++) visit(index);
}
