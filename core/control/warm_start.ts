/**
 * Answers a question on a solver that must stay fit for further ones. The question first goes to that solver under
 * assumptions, so what it learns is kept, and most questions need no more. The modes, which add clauses and variables,
 * then work on a branch of it.
 */
import { type Bitset, hasBit, type Task } from "../base/mod.ts";
import { type Literal, withValue } from "../kernel/literals.ts";
import { findAnswers } from "../modes/answers.ts";
import { probeEach, probingEffort } from "../modes/probing.ts";
import type { Answers } from "../modes/question.ts";
import type { Run } from "../modes/runner.ts";
import { sweep } from "../modes/sweep.ts";
import type { ProblemSummary } from "../solver/problem.ts";
import type { Solver } from "../solver/solver.ts";
import { Planning } from "./planning.ts";
import type { StepLoader } from "./step_loader.ts";

export class WarmStart {
  readonly #solver: Solver;
  readonly #planning: Planning;
  /** The total work of the searches that began afresh. It stays zero until one of them has found a solution. */
  #coldWork = 0;
  #seed = 0;
  /** How many branches there have been since the problem last grew. */
  #branchCount = 0;
  #branchedProblem: ProblemSummary | undefined;

  constructor({ solver, program, stepLiterals }: StepLoader) {
    this.#solver = solver;
    this.#planning = new Planning(program.steps, stepLiterals);
  }

  *answer(run: Run): Answers {
    const { solver, findings, findings: { question, question: { seed = 0 } }, units } = run;
    solver.counts = findings.counts;
    findings.isExhausted = !(yield* this.#isSatisfiable(units, seed));
    if (findings.isExhausted) return;
    const witness = solver.model();
    if (findings.wantsAnyOne && !question.variety && !question.preferences) {
      // The assumptions take the first level, so with no other decision there is no other solution.
      findings.isExhausted = solver.trail.level() <= 1 && !solver.mergesSolutions;
      findings.count++;
      return yield { model: witness, costs: [], isOptimal: false };
    }

    yield* this.#probeOnce();
    const branch = solver.branch(units, seed);
    let last: Bitset | undefined;
    try {
      for (const found of findAnswers({ ...run, solver: branch, witness })) {
        if (found) last = found.model;
        yield found;
      }
    } finally {
      branch.close();
      if (last && findings.optimizes) this.#aimAt(last);
    }
  }

  /** Looks near the last solution first, and begins afresh if that takes too long. */
  *#isSatisfiable(units: readonly Literal[], seed: number): Task<boolean> {
    const solver = this.#solver;
    const { budget, tuning } = solver;
    solver.assumeTogether(units);
    if (seed !== this.#seed) solver.startOver(this.#seed = seed);
    let outcome = this.#coldWork > 0 && !solver.isOrderFixed ? yield* sweep(solver) : "unknown";
    if (outcome === "unknown" && this.#coldWork > 0) {
      outcome = yield* solver.next(budget.work + tuning.warmPatience * this.#coldWork);
      // What the last questions have left can be a trap, such as a solution that just meets a large sum's bound.
      if (outcome === "unknown") solver.startOver(seed);
    }
    if (outcome === "unknown") {
      const start = budget.work;
      outcome = yield* this.#planning.next(solver);
      if (outcome === "model" || this.#coldWork > 0) this.#coldWork += budget.work - start + 1;
    }
    return outcome === "model";
  }

  /**
   * What a branch learns is undone, so each would meet the same failed literals again. They are ruled out before the
   * second branch of a problem, which spares a program that grows between all its questions.
   */
  *#probeOnce(): Task<void> {
    const solver = this.#solver;
    if (this.#branchedProblem !== solver.problem) this.#branchCount = 0;
    this.#branchedProblem = solver.problem;
    if (++this.#branchCount !== 2) return;
    yield* probeEach(solver, solver.problem.chosenLiterals, solver.budget.work + probingEffort(solver));
  }

  /** The next question begins near the last optimum, so that a schedule which is repaired changes little. */
  #aimAt(answer: Bitset): void {
    const { decisions, problem: { atomCount, nodeLiterals } } = this.#solver;
    for (let atom = 0; atom < atomCount; atom++) decisions.aimAt(withValue(nodeLiterals[atom], hasBit(answer, atom)));
  }
}
