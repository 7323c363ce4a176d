/** Turns a question into a result for the module: pauses, confirmation, stopping, and the steps of incmode. */
import { boundsOf, Budget, type Diagnostic, isStop, LimitError } from "../base/mod.ts";
import { unknownOptions } from "../input/option_checks.ts";
import { Findings, type Found } from "../modes/question.ts";
import type { Runner } from "../modes/runner.ts";
import { type SetupOptions, SolverSetup } from "../solver/setup.ts";
import type { SearchCounts } from "../solver/solver.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import { hasNumbers, type Outline } from "../table/mod.ts";
import type { Term } from "../term/mod.ts";
import { type AnswerSet, type Presenter, presenterOf } from "./answer_set.ts";
import { resolveAssumptions } from "./assumptions.ts";
import { questionOf } from "./questions.ts";
import { Session, type SessionOptions } from "./session.ts";
import { checkSolveOptions, type SolveOptions, type SolveResult, type Statistics } from "./solve_options.ts";

/** A session to ask, with the notes about its program. */
export interface Solvable {
  readonly session: Session;
  readonly notes: readonly Diagnostic[];
  /** For a program that is asked again after each step of its growth. */
  readonly stepper?: Stepper;
  /** Called when the result is complete. */
  close?(): void;
}

export interface Stepper {
  /** `status` is that of the step before, if there was one. */
  goesOn(status: SolveResult["status"] | undefined): boolean;
  groundNext(): Promise<void>;
}

/** Grounds within the budget that it is given, unless it has a ground program already. */
export type Preparation = (budget: Budget) => Solvable | Promise<Solvable>;

/** For a program that is asked one question. */
export function forOneQuestion(
  program: GroundProgram,
  notes: readonly Diagnostic[],
  budget: Budget,
  options: SetupOptions,
  encodings?: SessionOptions["encodings"],
): Solvable {
  const setup = new SolverSetup(budget.limits, options);
  const session = new Session(program, setup, budget, { isSingleUse: true, encodings });
  return { session, notes, close: () => session.close() };
}

export async function solveToEnd(prepare: Preparation, options: SolveOptions, budget?: Budget): Promise<SolveResult> {
  const solving = new Solving(options, options.keep ?? "all", options.onAnswerSet !== undefined, budget);
  try {
    for await (const answerSet of solving.run(prepare, false)) options.onAnswerSet?.(answerSet);
    return solving.result();
  } finally {
    solving.close();
  }
}

/** Unlike a result, an iterator has no place to say that it was stopped, so it throws. */
export async function* solveLazily(
  prepare: Preparation,
  options: SolveOptions,
  budget?: Budget,
): AsyncGenerator<AnswerSet, SolveResult> {
  const solving = new Solving({ ...options, models: options.models ?? 0 }, options.keep ?? "none", true, budget);
  try {
    for await (const answerSet of solving.run(prepare, true)) {
      options.onAnswerSet?.(answerSet);
      yield answerSet;
    }
    return solving.result();
  } finally {
    solving.close();
  }
}

function statusOf(count: number, isExhausted: boolean, isOptimal: boolean): SolveResult["status"] {
  if (count === 0) return isExhausted ? "unsatisfiable" : "unknown";
  return isOptimal ? "optimal" : "satisfiable";
}

class Solving {
  readonly options: SolveOptions;
  readonly #keep: SolveOptions["keep"];
  readonly #streams: boolean;
  readonly #budget: Budget;
  #solvable: Solvable | undefined;
  /** These two belong to the current step. */
  #findings: Findings | undefined;
  #presenter!: Presenter;
  #checkSource: ((found: Found, isLast: boolean) => void) | undefined;
  #stepCount = 0;
  readonly #remarks: Diagnostic[] = [];
  readonly #counts: SearchCounts = { choices: 0, conflicts: 0, restarts: 0 };
  #kept: Found[] = [];
  #stopped: LimitError | undefined;
  /** Seconds of solving in the steps before, and when that of this one began. */
  #earlierSeconds = 0;
  #solvingSince = Infinity;
  #answerSeconds: Statistics["answerSeconds"] = [0, 0];

  /** `streams` says whether anyone looks at answer sets before the end. */
  constructor(options: SolveOptions, keep: SolveOptions["keep"], streams: boolean, budget = new Budget(options)) {
    this.options = options;
    this.#keep = keep;
    this.#streams = streams;
    checkSolveOptions(options);
    this.#budget = budget;
  }

  async *run(prepare: Preparation, throwsWhenStopped: boolean): AsyncGenerator<AnswerSet, void> {
    try {
      const solvable = this.#solvable = await prepare(this.#budget);
      yield* solvable.stepper ? this.#solveEach(solvable, solvable.stepper) : this.#solve(solvable);
    } catch (thrown) {
      const error = this.#budget.explained(thrown);
      if (throwsWhenStopped || !(isStop(error) || (error instanceof LimitError && this.#count > 0))) throw error;
      this.#stopped = error as LimitError;
      // A ranking that is stopped ends with its best candidate for the next place.
      const candidate = this.#findings?.candidate;
      if (candidate === undefined) return;
      this.#findings!.count++;
      this.#findings!.bestCosts ??= candidate.costs;
      const answerSet = this.#take(candidate);
      if (answerSet) yield answerSet;
    }
  }

  close(): void {
    this.#solvable?.close?.();
  }

  result(): SolveResult {
    const findings = this.#findings;
    const { session, notes = [], stepper } = this.#solvable ?? {};
    const { work, seconds } = this.#budget;
    const count = this.#count;
    const exhausted = findings?.isExhausted ?? false;
    const stopped = exhausted ? undefined : this.#stopped;
    const isOptimal = findings?.isOptimumProven ?? false;
    // As in clingo, a complete list of answers with their costs counts as having found the optimum.
    const hasOptimum = isOptimal || (exhausted && findings!.hasCosts);
    const enumMode = findings?.question.enumMode;
    const last = this.#kept.at(-1);
    if (last) this.#confirm(last, true);
    const answerSets = this.#kept.map((found) => {
      const optimal = findings!.optimizes ? isOptimal : found.isOptimal;
      const undecided = found.consequences && (exhausted ? 0 : found.consequences.open);
      return this.#presenter.present(found, this.#budget.limits, optimal, undecided, this.options.onNote);
    });

    return {
      status: statusOf(count, exhausted, hasOptimum && !stopped),
      answerSets,
      count,
      optimalCount: findings?.optimalCount ?? 0,
      exhausted,
      ...boundsOf(findings?.bestCosts, findings?.lowerBounds),
      ...(enumMode && enumMode !== "domRec" && { enumMode }),
      ...(stopped && { stopped }),
      ...(stepper && { steps: this.#stepCount }),
      ...(findings?.shard && { shard: findings.shard }),
      notes: [...notes, ...this.#remarks],
      statistics: {
        atoms: session?.program.atomCount ?? 0,
        rules: session?.program.ruleCount ?? 0,
        variables: session?.variableCount ?? 0,
        ...this.#counts,
        work,
        seconds,
        solvingSeconds: this.#solvingSeconds,
        answerSeconds: this.#answerSeconds,
      },
    };
  }

  async *#solve({ session, stepper }: Solvable): AsyncGenerator<AnswerSet, void> {
    const { options } = this;
    const assumptions = await session.admit(options.assume);
    const { program, program: { outline } } = session;
    const budget = this.#budget;
    this.#solvingSince = budget.seconds;
    budget.phase = "solving";
    const assumed = resolveAssumptions(program, assumptions);
    // Under incmode, an assumption may be about an atom of a later step, so its absence gets no note.
    await this.#remark(outline, stepper ? [] : assumed.flatMap(({ atom, term }) => atom === undefined ? term : []));
    const question = { ...questionOf(options, outline), assumed, onlyCounts: this.#keep === "none" && !this.#streams };
    const findings = this.#findings = new Findings(question, outline, this.#counts);
    const numbers = hasNumbers(outline.theory) ? await import("./number_questions.ts") : undefined;
    this.#presenter = numbers?.adapt(findings, outline) ?? presenterOf(outline);
    this.#checkSource = numbers?.sourceCheckOf(session);
    for (const found of session.ask(findings, await this.#runner(findings, session))) {
      if (!found) {
        await budget.pause();
        continue;
      }
      const answerSet = this.#take(found);
      if (answerSet) yield answerSet;
      // Confirming and printing take time in proportion to the program, however short the search was.
      if (budget.tick(1 + (program.ruleCount + outline.shownTerms.length >> 3))) await budget.pause();
    }
  }

  async *#solveEach(solvable: Solvable, stepper: Stepper): AsyncGenerator<AnswerSet, void> {
    let status: SolveResult["status"] | undefined;
    while (stepper.goesOn(status)) {
      this.#findings = undefined;
      this.#kept = [];
      this.#earlierSeconds = this.#solvingSeconds;
      this.#solvingSince = Infinity;
      this.#stepCount++;
      await stepper.groundNext();
      yield* this.#solve(solvable);
      const result = this.result();
      status = result.status;
      this.options.onStep?.(result);
    }
  }

  get #solvingSeconds(): number {
    return this.#earlierSeconds + Math.max(0, this.#budget.seconds - this.#solvingSince);
  }

  /** Keeps and confirms an answer as needed. Returns it if anyone looks at it now. */
  #take(found: Found): AnswerSet | undefined {
    const seconds = this.#solvingSeconds;
    this.#answerSeconds = [this.#answerSeconds[0] || seconds, seconds];
    if (this.#kept.length > 0 && this.#isProvisional(this.#kept[0])) this.#kept.length = 0;
    if (this.#findings!.optimizes) this.#budget.costs = found.costs;
    if (this.#keep !== "none") this.#kept.push(found);
    if (this.#streams || found.consequences || !this.#isProvisional(found)) this.#confirm(found);
    if (!this.#streams) return undefined;
    return this.#presenter.present(found, this.#budget.limits, found.isOptimal, undefined, this.options.onNote);
  }

  get #count(): number {
    return this.#findings ? this.#findings.improvements + this.#findings.count : 0;
  }

  /** Whether the next answer replaces this one, which then needs confirming only if it stays the last. */
  #isProvisional({ consequences, isOptimal }: Found): boolean {
    return this.#keep !== "all" || consequences !== undefined || (this.#findings!.optimizes && !isOptimal);
  }

  /** An answer that has been found is reported even if the run is stopped, so this has a budget of its own. */
  #confirm(found: Found, isLast = false): void {
    const budget = new Budget();
    budget.finish(this.#solvable!.session.confirm(found.model, budget));
    this.#checkSource?.(found, isLast);
  }

  /** `absent` are the atoms of assumptions that the program does not have. */
  async #remark(outline: Outline, absent: readonly Term[]): Promise<void> {
    const MOST_REMARKS = 3;
    const options = unknownOptions(this.options);
    if (options.length === 0 && absent.length === 0) return;
    const { remarkOnAssumption, remarkOnOption } = await import("../input/remarks.ts");
    for (const option of options) this.#note(remarkOnOption(option));
    for (const term of absent.slice(0, MOST_REMARKS)) this.#note(remarkOnAssumption(outline, term));
  }

  #note(note: Diagnostic): void {
    if ([...this.#solvable!.notes, ...this.#remarks].some(({ message }) => message === note.message)) return;
    this.#remarks.push(note);
    this.options.onNote?.(note);
  }

  async #runner(findings: Findings, session: Session): Promise<Runner | undefined> {
    const { options } = this;
    if (options.shard === undefined && (options.threads ?? 1) === 1) return undefined;
    const { createRunner } = await import("../parallel/create_runner.ts");
    return createRunner(findings, options, !session.options.isSingleUse, (note) => this.#note(note));
  }
}
