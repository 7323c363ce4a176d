/** Many questions to one solver. Nothing here needs the parser or the grounder. */
import {
  type Budget,
  type Diagnostic,
  isStop,
  type LimitError,
  ProgramError,
  programError,
  type RunOptions,
  type Task,
} from "../base/mod.ts";
import { requireOneOf } from "../input/option_checks.ts";
import type { TableTypes } from "../input/table_types.ts";
import { type KernelOptions, SolverSetup } from "../solver/setup.ts";
import type { Solver } from "../solver/solver.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import { ALWAYS } from "../table/mod.ts";
import { readAtom } from "../term/read_terms.ts";
import type { Reporter } from "../term/reporter.ts";
import { findValue, NOWHERE, type Term } from "../term/mod.ts";
import type { AnswerSet } from "./answer_set.ts";
import { type AssumedTerm, resolveAssumptions } from "./assumptions.ts";
import { type Conflict, Conflicts } from "./conflicts.ts";
import { OptionFinder } from "./option_finder.ts";
import { Session } from "./session.ts";
import { type BoundedQueryOptions, checkSolveOptions, type SolveOptions, type SolveResult } from "./solve_options.ts";
import { type Solvable, solveLazily, solveToEnd } from "./solving.ts";
import { Turns } from "./turns.ts";
import { type OptionsResult, Verdicts } from "./verdicts.ts";

/**
 * A ground program with a solver that keeps what it has learnt. It answers one question at a time, so calls that
 * overlap wait for their turns. A question that fails or is stopped leaves it as it was.
 */
export interface Control<T extends TableTypes = TableTypes> {
  /** The remarks that grounding has had. */
  readonly notes: readonly Diagnostic[];
  /** Solves it, as the function `solve` does. */
  solve(options?: SolveOptions<T>): Promise<SolveResult<T>>;
  /** Finds its answer sets one at a time. It takes no other call until the loop has ended. */
  answerSets(options?: SolveOptions<T>): AsyncGenerator<AnswerSet<T>, SolveResult<T>>;
  /**
   * Which shown atoms of a predicate, given as `"pick"` or `"pick/2"`, are in some answer set under the assumptions and
   * within the bound. A call that is stopped returns what it knows. A predicate that is not shown is an error.
   */
  options(predicate: string, options?: BoundedQueryOptions): Promise<OptionsResult>;
  /** Why it has no answer set under the assumptions and within the bound, or `undefined` if it has one. */
  conflict(options?: BoundedQueryOptions): Promise<Conflict | undefined>;
  /**
   * Gives an `#external` atom a value for the questions to come. `"free"` leaves it to the search, and `"release"`
   * makes it false for good. One that has been released or defined stays as it is. So does any other atom of the
   * program, with a note. An atom that the program does not have is an error.
   *
   * While other calls are pending, it waits its turn like them. If it then fails, the error becomes a note, and the
   * next call rejects with it.
   */
  setExternal(atom: Term | string, value: boolean | "free" | "release"): void;
  /** Gives up its memory. It takes no further call. */
  close(): void;
  /** The same as `close`, for `using`. */
  [Symbol.dispose](): void;
}

type ConflictTask<T> = (conflicts: Conflicts, assumed: AssumedTerm[], solver: Solver) => Task<T>;

const MOST_NOTES = 10;

export class SessionControl implements Control {
  protected readonly program: GroundProgram;
  readonly #reporter: Reporter;
  protected readonly budget: Budget;
  readonly #defaults: KernelOptions;
  #session: Session | undefined;
  #conflicts: Conflicts | undefined;
  #optionFinder: OptionFinder | undefined;
  /** The error of a `setExternal` that had to wait, until a call has reported it. */
  #unreported: unknown;
  readonly #turns = new Turns();
  #idleSettings = 0;
  #isIterating = false;
  #isClosed = false;

  /** `defaults` serve the calls that do not override them. */
  constructor(program: GroundProgram, reporter: Reporter, budget: Budget, defaults: KernelOptions) {
    this.program = program;
    this.#reporter = reporter;
    this.budget = budget;
    this.#defaults = defaults;
  }

  get notes(): readonly Diagnostic[] {
    return this.#reporter.notes;
  }

  async solve(options: SolveOptions = {}): Promise<SolveResult> {
    try {
      return await this.inTurn(options, async () => {
        const result = await solveToEnd(() => this.#ready(options), options, this.budget);
        if (result.stopped) this.#recoverFrom(result.stopped);
        return result;
      });
    } catch (error) {
      // A question that is stopped has a result, even if it never had its turn.
      if (isStop(error)) return await solveToEnd(() => Promise.reject(error), options);
      throw error;
    }
  }

  async *answerSets(options: SolveOptions = {}): AsyncGenerator<AnswerSet, SolveResult> {
    const leave = await this.#enter(options);
    this.#isIterating = true;
    try {
      this.#begin(options);
      return yield* solveLazily(() => this.#ready(options), options, this.budget);
    } catch (error) {
      this.#recoverFrom(error);
      throw error;
    } finally {
      this.#isIterating = false;
      leave();
    }
  }

  async options(predicate: string, options: BoundedQueryOptions = {}): Promise<OptionsResult> {
    const { program, budget } = this;
    let verdicts: Verdicts | undefined;
    try {
      return await this.#ask(options, (assumed) => {
        verdicts = new Verdicts(program.outline, predicate);
        this.#optionFinder ??= new OptionFinder(new Session(program, this.#newSetup(options), budget));
        return this.#optionFinder.settle(verdicts, assumed, options.bound);
      });
    } catch (error) {
      if (!isStop(error)) throw error;
      return { ...(verdicts ?? new Verdicts(program.outline, predicate)).result(), stopped: error as LimitError };
    }
  }

  conflict(options: BoundedQueryOptions = {}): Promise<Conflict | undefined> {
    return this.withConflicts(
      options,
      (conflicts, assumed, solver) => conflicts.explain(assumed, solver, options.bound),
    );
  }

  /** Runs a task in its turn, on the kept solver and on those that find conflicts. */
  withConflicts<T>(options: BoundedQueryOptions, task: ConflictTask<T>): Promise<T> {
    return this.#ask(options, (assumed) => this.#runWithConflicts(options, assumed, task));
  }

  setExternal(given: Term | string, value: boolean | "free" | "release"): void {
    this.requireUsable();
    requireOneOf("an external's value", typeof value === "boolean" ? undefined : `${value}`, ["free", "release"]);
    const term = readAtom(given, "an external");
    if (this.#turns.count === 0) return this.#setNow(term, String(value));
    this.#enter({ signal: undefined }).then((leave) => {
      try {
        this.#setNow(term, String(value));
      } catch (error) {
        this.#unreported ??= error;
        this.#reporter.alwaysNote(NOWHERE, (error as ProgramError).diagnostics[0].message);
      }
      leave();
    });
  }

  close(): void {
    this.#isClosed = true;
    if (this.#turns.count > 0) return;
    this.#closeSessions();
    this.#conflicts?.setup.recycle();
    this.#conflicts = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  protected beforeQuestion?(): Promise<void>;

  /** Whether the solver knows that no answer set has an atom. */
  protected knowsFalse(atom: number): boolean {
    return this.#session?.knowsFalse(atom) ?? false;
  }

  protected requireUsable(): void {
    if (this.#isClosed) throw new TypeError("this control is closed");
    if (this.#isIterating) throw new TypeError("this control is in use: end the loop over its answerSets first");
  }

  /** Runs a call once those before it have ended. */
  protected async inTurn<T>(options: RunOptions, call: () => Promise<T>): Promise<T> {
    const leave = await this.#enter(options);
    try {
      this.#begin(options);
      return await call();
    } catch (error) {
      this.#recoverFrom(error);
      throw error;
    } finally {
      leave();
    }
  }

  /** Returns the function that ends the turn. */
  async #enter(options: RunOptions): Promise<() => void> {
    this.requireUsable();
    const end = await this.#turns.take({ ...this.#defaults, ...options }.signal);
    return () => {
      end();
      if (this.#isClosed) this.close();
    };
  }

  /** Begins a call, which fails if a `setExternal` before it has. */
  #begin(options: RunOptions): void {
    const error = this.#unreported;
    this.#unreported = undefined;
    if (error) throw error;
    this.budget.renew({ ...this.#defaults, ...options, limits: { ...this.#defaults.limits, ...options.limits } });
  }

  /** Runs a question that does not go through `solve`. */
  #ask<T>(options: BoundedQueryOptions, ask: (assumed: AssumedTerm[]) => Task<T>): Promise<T> {
    return this.inTurn(options, async () => {
      checkSolveOptions(options);
      const { session } = await this.#ready(options);
      this.budget.phase = "solving";
      const assumed = resolveAssumptions(this.program, await session.admit(options.assume));
      // A misspelt atom would make every option impossible. A service may be sent any number of them.
      const absent = assumed.find(({ atom, value }) => value && atom === undefined);
      if (absent && this.#reporter.notes.length < MOST_NOTES) {
        const { message, hint } = (await import("../input/remarks.ts")).remarkOnAssumption(
          this.program.outline,
          absent.term,
        );
        this.#reporter.alwaysNote(NOWHERE, message, hint);
      }
      return this.budget.run(ask(assumed));
    });
  }

  *#runWithConflicts<T>(options: KernelOptions, assumed: AssumedTerm[], task: ConflictTask<T>): Task<T> {
    const solver = yield* this.#session!.load();
    const conflicts = this.#conflicts ?? new Conflicts(this.program, this.#newSetup(options), this.budget);
    this.#conflicts = undefined;
    const result = yield* task(conflicts, assumed, solver);
    this.#conflicts = conflicts;
    return result;
  }

  #setNow(term: Term, value: string): void {
    const MOST_IDLE_SETTING_NOTES = 3;
    const { program } = this;
    const atom = program.numberOf(findValue(program.terms, term));
    if (atom === undefined) {
      const hint = "declare it with #external, and ground that part first";
      throw programError(`${term} is not an external atom`, {}, hint);
    }
    if (program.declared.has(atom)) return program.setExternal(atom, value);
    const kind = atom === ALWAYS ? "a fact" : "defined by rules";
    const message = `${term} is ${kind} and not an external atom, so setting it changes nothing`;
    if (this.#idleSettings++ < MOST_IDLE_SETTING_NOTES) this.#reporter.alwaysNote(NOWHERE, message);
  }

  async #ready(options: KernelOptions): Promise<Solvable> {
    await this.beforeQuestion?.();
    this.#session ??= new Session(this.program, this.#newSetup(options), this.budget);
    return { session: this.#session, notes: this.notes };
  }

  #newSetup(options: KernelOptions): SolverSetup {
    return new SolverSetup(this.budget.limits, { ...this.#defaults, ...options });
  }

  /** A budget stops the search between calls to the kernel. Memory can run out in the middle of one. */
  #recoverFrom(error: unknown): void {
    if (!(isStop(error) || error instanceof ProgramError || error instanceof TypeError)) this.#closeSessions();
  }

  #closeSessions(): void {
    this.#session?.close();
    this.#optionFinder?.session.close();
    this.#optionFinder = undefined;
  }
}
