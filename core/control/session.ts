/**
 * A ground program with the one solver that answers questions about it. The program may grow between questions.
 *
 * A plain `solve` is a session for a single use. Since nothing follows, its assumptions hold for good, and the modes
 * work on the solver itself. Otherwise the solver must stay fit for other questions, which warm_start.ts sees to.
 */
import type { Bitset, Budget, Task } from "../base/mod.ts";
import { StepConfirmation } from "../confirm/step_confirmation.ts";
import { type Literal, negate } from "../kernel/literals.ts";
import { confirmValues } from "../confirm/values.ts";
import { findAnswers } from "../modes/answers.ts";
import type { Answers, Findings, Question } from "../modes/question.ts";
import { ONE_SOLVER, type Runner } from "../modes/runner.ts";
import type { Problem, ProblemSummary } from "../solver/problem.ts";
import type { KernelPlugins, SolverSetup } from "../solver/setup.ts";
import { type Assistant, Solver } from "../solver/solver.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import type { ProgramStep } from "../table/steps/program_step.ts";
import { hasNumbers, type Table } from "../table/mod.ts";
import { atomsIn } from "../table/theory/assignment.ts";
import { storeValue } from "../term/mod.ts";
import { type Assumptions, readAssumptions, unitsOf } from "./assumptions.ts";
import { StepLoader } from "./step_loader.ts";
import type { WarmStart } from "./warm_start.ts";

const loadCostModes = () => import("../modes/cost_answers.ts");

/** What the option `plugins` holds. */
export interface Plugins extends KernelPlugins {
  assistantOf(solver: Solver): Assistant;
  /** Throws if an answer violates a constraint that has not been grounded. */
  confirm(steps: readonly ProgramStep[], model: Bitset, budget: Budget): Task<void>;
}

export interface SessionOptions {
  /** Whether it is asked only one question. */
  readonly isSingleUse?: boolean;
  /** The encodings of the tables that other sessions solve too. */
  readonly encodings?: WeakMap<Table, Problem>;
}

export class Session {
  #loader: StepLoader | undefined;
  #warmStart: WarmStart | undefined;
  #confirmation: StepConfirmation | undefined;
  #confirmed: Bitset | undefined;

  constructor(
    public program: GroundProgram,
    readonly setup: SolverSetup,
    readonly budget: Budget,
    readonly options: SessionOptions = {},
  ) {}

  get variableCount(): number {
    return this.#loader?.solver.problem.variableCount ?? 0;
  }

  /** To be called before a question. If the program has numbers, it gets the atoms that the assumptions speak of. */
  async admit(assumptions: Assumptions | undefined): Promise<Assumptions> {
    const { program, budget, options: { isSingleUse = false } } = this;
    const pairs = readAssumptions(assumptions);
    if (pairs.length === 0 || !hasNumbers(program.outline.theory)) return pairs;
    const { withAssumedValues } = await import("./assumed_values.ts");
    const table = await budget.run(
      withAssumedValues(program, pairs.map(([atom]) => storeValue(program.terms, atom)), isSingleUse, budget),
    );
    if (table) this.program = GroundProgram.of(table);
    return pairs;
  }

  /** The solver, with all steps so far. In a session for a single use it has the question's assumptions too. */
  *load({ assumed, seed }: Pick<Question, "assumed" | "seed"> = {}, keepsClauses = false): Task<Solver> {
    const { program, options: { isSingleUse, encodings } } = this;
    program.commit();
    const loader = this.#loader ?? new StepLoader(program, new Solver(this.setup, this.budget, isSingleUse ? seed : 0));
    loader.solver.assistant ??= (this.setup.options.plugins as Plugins | undefined)?.assistantOf(loader.solver);
    const warmStart = this.#warmStart;
    // A solver that is stopped while it loads a step is not used again.
    this.#loader = this.#warmStart = undefined;
    const solver = yield* loader.catchUp({
      encodings,
      keepsClauses,
      unitsOf: isSingleUse ? (whole) => this.#unitsOf(whole, assumed) : undefined,
    });
    [this.#loader, this.#warmStart] = [loader, warmStart];
    return solver;
  }

  /** Answers `findings.question`. The caller must pass each answer to `confirm` before it reports it. */
  *ask(findings: Findings, runner: Runner = ONE_SOLVER): Answers {
    const { program, options: { isSingleUse } } = this;
    const { question } = findings;
    const solver = yield* this.load(question, runner.needsClauses);
    const loader = this.#loader!;
    const units = this.#unitsOf(solver.problem, question.assumed);
    const run = { solver, outline: program.outline, findings, units, loadCostModes };
    if (!isSingleUse) this.#warmStart ??= new (yield* this.budget.waitFor(import("./warm_start.ts"))).WarmStart(loader);
    const answers = this.#warmStart?.answer(run) ?? findAnswers({ ...run, step: loader.first }, runner);
    try {
      for (const found of answers) {
        // Confirming minimality is a search of its own, so it is not left until the budget may be spent.
        if (found && loader.checks.has("minimality") && !question.onlyCounts) yield* this.confirm(found.model);
        yield found;
      }
    } finally {
      runner.close?.();
    }
  }

  /** Throws unless `K_M^P` confirms an answer. */
  *confirm(model: Bitset, budget: Budget = this.budget): Task<void> {
    // Where subset sum is needed, K has judged the whole of a single step already, as a propagator.
    const isJudged = this.program.steps.length === 1 && this.#loader?.checks.has("subset sum");
    if (model === this.#confirmed) return;
    const { outline } = this.program;
    confirmValues(outline, model);
    yield* (this.setup.options.plugins as Plugins | undefined)?.confirm(this.program.steps, model, budget) ?? [];
    this.#confirmation ??= new StepConfirmation(this.program, this.setup);
    if (!isJudged) yield* this.#confirmation.confirm(atomsIn(model, outline.theory), budget);
    this.#confirmed = model;
  }

  /** Whether the solver knows that no answer set has an atom. */
  knowsFalse(atom: number): boolean {
    const solver = this.#loader?.solver;
    const literal = solver && atom < solver.problem.atomCount ? solver.problem.nodeLiterals[atom] : undefined;
    return literal !== undefined && solver!.trail.isFalse(literal) && solver!.trail.levelOf(literal) === 0;
  }

  /** Gives up the solver and its memory. A further question would build another. */
  close(): void {
    this.setup.recycle();
    this.#loader = this.#warmStart = this.#confirmation = undefined;
  }

  /** Other threads know only these literals, so for a single use they include the released externals. */
  #unitsOf(problem: ProblemSummary, assumed: Question["assumed"]): Literal[] {
    const released = this.options.isSingleUse ? Array.from(this.program.released.view()) : [];
    return unitsOf(this.program, problem, assumed).concat(released.map((atom) => negate(problem.nodeLiterals[atom])));
  }
}
