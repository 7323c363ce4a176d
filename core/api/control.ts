/** Many questions to one solver. Nothing here needs the parser or the grounder. */
import type { Conflicts } from "../analysis/conflict.ts";
import type { Budget, RunOptions } from "../base/budget.ts";
import { type Diagnostic, isStop, ProgramError, programError } from "../base/errors.ts";
import { KernelSetup } from "../kernel/instance.ts";
import { readAtom } from "../term/read_terms.ts";
import { findValue, type Term } from "../term/value.ts";
import type { AnswerSet } from "./answer_set.ts";
import type { Conflict } from "./conflict.ts";
import { type KernelOptions, type QueryOptions, requireOneOf, type SolveOptions, type SolveResult } from "./options.ts";
import { solveLazily, solveToEnd } from "./solving.ts";
import type { Warm } from "./warm.ts";

/**
 * A ground program with a solver that keeps what it has learnt. It answers one question at a time, so calls that
 * overlap wait for their turns. A question that fails or is stopped leaves it as it was.
 */
export interface Control {
  /** The remarks that grounding has had. */
  readonly notes: readonly Diagnostic[];
  /** Solves it, as the function `solve` does. */
  solve(options?: SolveOptions): Promise<SolveResult>;
  /** Finds its answer sets one at a time. It takes no other call until the loop has ended. */
  answerSets(options?: SolveOptions): AsyncGenerator<AnswerSet, SolveResult>;
  /** Why it has no answer set under the assumptions, or `undefined` if it has one. */
  conflict(options?: QueryOptions): Promise<Conflict | undefined>;
  /**
   * Gives an `#external` atom a value for the questions to come. `"free"` leaves it to the search, and `"release"`
   * makes it false for good. One that has been released or defined stays as it is, and any other atom is an error.
   */
  setExternal(atom: Term | string, value: boolean | "free" | "release"): void;
  /** Gives up its memory. It takes no further call. */
  close(): void;
  /** The same as `close`, for `using`. */
  [Symbol.dispose](): void;
}

export class WarmControl implements Control {
  #conflicts: Conflicts | undefined;
  /** Settles when the calls so far have ended. */
  #queue: Promise<void> = Promise.resolve();
  #calls = 0;
  #isIterating = false;
  #isClosed = false;

  /** `defaults` serve the calls that do not override them, and `begin` runs at the start of each. */
  constructor(
    protected readonly warm: Warm,
    protected readonly budget: Budget,
    private readonly defaults: KernelOptions,
    private readonly begin: () => void | Promise<void>,
  ) {}

  get notes(): readonly Diagnostic[] {
    return this.warm.notes;
  }

  solve(options: SolveOptions = {}): Promise<SolveResult> {
    return this.inTurn(options, async () => {
      const result = await solveToEnd(() => this.#ready(), { kernel: this.defaults.kernel, ...options }, this.budget);
      if (result.stopped) this.#recoverFrom(result.stopped);
      return result;
    });
  }

  async *answerSets(options: SolveOptions = {}): AsyncGenerator<AnswerSet, SolveResult> {
    const leave = await this.#enter();
    this.#isIterating = true;
    try {
      this.#renew(options);
      return yield* solveLazily(() => this.#ready(), { kernel: this.defaults.kernel, ...options }, this.budget);
    } catch (error) {
      this.#recoverFrom(error);
      throw error;
    } finally {
      this.#isIterating = false;
      leave();
    }
  }

  conflict(options: QueryOptions = {}): Promise<Conflict | undefined> {
    const { warm, budget } = this;
    const { kernel = this.defaults.kernel, assume } = options;
    return this.inTurn(options, async () => {
      const { Conflicts, findConflict } = await import("./conflict.ts");
      await this.#ready();
      budget.phase = "solving";
      const { search } = await budget.run(warm.engine(budget, kernel));
      const conflicts = this.#conflicts ?? new Conflicts(warm.lookup, new KernelSetup(budget.limits, kernel), budget);
      this.#conflicts = undefined;
      const conflict = await budget.run(findConflict(warm, conflicts, assume, search));
      this.#conflicts = conflicts;
      return conflict;
    });
  }

  setExternal(given: Term | string, value: boolean | "free" | "release"): void {
    const series = this.warm.lookup;
    this.requireUsable();
    if (this.#calls > 0) throw new TypeError("setExternal must wait until the control's other calls have ended");
    requireOneOf("an external's value", typeof value === "boolean" ? undefined : `${value}`, ["free", "release"]);
    const term = readAtom(given, "an external");
    const atom = series.numberOf(findValue(series.terms, term))!;
    if (!series.declared.has(atom)) {
      throw programError(
        `${term} is not an external atom`,
        {},
        "declare it with #external, and ground that part first",
      );
    }
    if (series.externals.has(atom)) series.setExternal(atom, String(value));
  }

  close(): void {
    this.#isClosed = true;
    if (this.#calls > 0) return;
    this.warm.cool();
    this.#conflicts?.setup.recycle();
    this.#conflicts = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  protected requireUsable(): void {
    if (this.#isClosed) throw new TypeError("this control is closed");
    if (this.#isIterating) throw new TypeError("this control is in use: end the loop over its answerSets first");
  }

  /** Runs a call once those before it have ended. */
  protected async inTurn<T>(options: RunOptions, call: () => Promise<T>): Promise<T> {
    const leave = await this.#enter();
    try {
      this.#renew(options);
      return await call();
    } catch (error) {
      this.#recoverFrom(error);
      throw error;
    } finally {
      leave();
    }
  }

  /** Returns the function that ends the turn. */
  async #enter(): Promise<() => void> {
    this.requireUsable();
    const before = this.#queue;
    let next!: () => void;
    this.#queue = new Promise((resolve) => next = resolve);
    this.#calls++;
    await before;
    return () => {
      this.#calls--;
      if (this.#isClosed) this.close();
      next();
    };
  }

  #renew(options: RunOptions): void {
    const { limits, signal, onProgress } = this.defaults;
    this.budget.renew({ signal, onProgress, ...options, limits: { ...limits, ...options.limits } });
  }

  async #ready(): Promise<Warm> {
    await this.begin();
    return this.warm;
  }

  /** A budget stops the search between calls to the kernel. Memory can run out in the middle of one. */
  #recoverFrom(error: unknown): void {
    if (!(isStop(error) || error instanceof ProgramError || error instanceof TypeError)) this.warm.cool();
  }
}
