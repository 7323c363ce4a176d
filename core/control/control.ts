/** Many questions to one solver. Nothing here needs the parser or the grounder. */
import type { Budget, RunOptions } from "../base/budget.ts";
import { type Diagnostic, isStop, ProgramError, programError } from "../base/errors.ts";
import { requireOneOf } from "../input/option_checks.ts";
import type { TableTypes } from "../input/table_types.ts";
import { type KernelOptions, SolverSetup } from "../solver/setup.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import { ALWAYS } from "../table/table.ts";
import { readAtom } from "../term/read_terms.ts";
import type { Reporter } from "../term/reporter.ts";
import { NOWHERE } from "../term/sources.ts";
import { findValue, type Term } from "../term/value.ts";
import type { AnswerSet } from "./answer_set.ts";
import type { Conflict, Conflicts } from "./conflicts.ts";
import { Session } from "./session.ts";
import type { QueryOptions, SolveOptions, SolveResult } from "./solve_options.ts";
import { type Solvable, solveLazily, solveToEnd } from "./solving.ts";
import { Turns } from "./turns.ts";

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
  /** Why it has no answer set under the assumptions, or `undefined` if it has one. */
  conflict(options?: QueryOptions): Promise<Conflict | undefined>;
  /**
   * Gives an `#external` atom a value for the questions to come. `"free"` leaves it to the search, and `"release"`
   * makes it false for good. One that has been released or defined stays as it is. So does any other atom of the
   * program, with a note. An atom that the program does not have is an error.
   */
  setExternal(atom: Term | string, value: boolean | "free" | "release"): void;
  /** Gives up its memory. It takes no further call. */
  close(): void;
  /** The same as `close`, for `using`. */
  [Symbol.dispose](): void;
}

const MOST_IDLE_SETTING_NOTES = 3;

export class SessionControl implements Control {
  #session: Session | undefined;
  #conflicts: Conflicts | undefined;
  readonly #turns = new Turns();
  #idleSettings = 0;
  #isIterating = false;
  #isClosed = false;

  /** `defaults` serve the calls that do not override them. */
  constructor(
    protected readonly program: GroundProgram,
    private readonly reporter: Reporter,
    protected readonly budget: Budget,
    private readonly defaults: KernelOptions,
  ) {}

  get notes(): readonly Diagnostic[] {
    return this.reporter.notes;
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
      this.#renew(options);
      return yield* solveLazily(() => this.#ready(options), options, this.budget);
    } catch (error) {
      this.#recoverFrom(error);
      throw error;
    } finally {
      this.#isIterating = false;
      leave();
    }
  }

  conflict(options: QueryOptions = {}): Promise<Conflict | undefined> {
    const { program, budget } = this;
    return this.inTurn(options, async () => {
      const { Conflicts } = await import("./conflicts.ts");
      const { session } = await this.#ready(options);
      budget.phase = "solving";
      const assumptions = await session.admit(options.assume);
      const solver = await budget.run(session.load());
      const conflicts = this.#conflicts ?? new Conflicts(program, this.#newSetup(options), budget);
      this.#conflicts = undefined;
      const conflict = await budget.run(conflicts.explain(assumptions, solver));
      this.#conflicts = conflicts;
      return conflict;
    });
  }

  setExternal(given: Term | string, value: boolean | "free" | "release"): void {
    const { program } = this;
    this.requireUsable();
    if (this.#turns.count > 0) throw new TypeError("setExternal must wait until the control's other calls have ended");
    requireOneOf("an external's value", typeof value === "boolean" ? undefined : `${value}`, ["free", "release"]);
    const term = readAtom(given, "an external");
    const atom = program.numberOf(findValue(program.terms, term));
    if (atom === undefined) {
      const hint = "declare it with #external, and ground that part first";
      throw programError(`${term} is not an external atom`, {}, hint);
    }
    if (program.declared.has(atom)) return program.setExternal(atom, String(value));
    const kind = atom === ALWAYS ? "a fact" : "defined by rules";
    const message = `${term} is ${kind} and not an external atom, so setting it changes nothing`;
    if (this.#idleSettings++ < MOST_IDLE_SETTING_NOTES) this.reporter.alwaysNote(NOWHERE, message);
  }

  close(): void {
    this.#isClosed = true;
    if (this.#turns.count > 0) return;
    this.#session?.close();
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
  async #enter(options: RunOptions): Promise<() => void> {
    this.requireUsable();
    const end = await this.#turns.take({ ...this.defaults, ...options }.signal);
    return () => {
      end();
      if (this.#isClosed) this.close();
    };
  }

  #renew(options: RunOptions): void {
    this.budget.renew({ ...this.defaults, ...options, limits: { ...this.defaults.limits, ...options.limits } });
  }

  async #ready(options: KernelOptions): Promise<Solvable> {
    await this.beforeQuestion?.();
    this.#session ??= new Session(this.program, this.#newSetup(options), this.budget);
    return { session: this.#session, notes: this.notes };
  }

  #newSetup(options: KernelOptions): SolverSetup {
    return new SolverSetup(this.budget.limits, { ...this.defaults, ...options });
  }

  /** A budget stops the search between calls to the kernel. Memory can run out in the middle of one. */
  #recoverFrom(error: unknown): void {
    if (!(isStop(error) || error instanceof ProgramError || error instanceof TypeError)) this.#session?.close();
  }
}
