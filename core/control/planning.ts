/**
 * Solves a program of several steps, taking turns with finding their mutexes (see mutexes.ts). Those get a turn only
 * after enough conflicts, so easy plans spend nothing on them.
 */
import type { Task } from "../base/mod.ts";
import type { Outcome, Solver } from "../solver/solver.ts";
import type { ProgramStep } from "../table/steps/program_step.ts";
import { type Debts, MutexFinder, predicateOf } from "./mutexes.ts";

export class Planning {
  readonly steps: readonly ProgramStep[];
  readonly stepLiterals: readonly Int32Array[];
  /** The predicates that some step reads from an earlier one. Their atoms make up a plan's states. */
  readonly #state: Debts = new Map();
  #stepsRead = 0;
  #stepsDone = 0;
  #finder: MutexFinder | undefined;
  /** What the search has done since the last turn of the mutexes. */
  #work = 0;
  #conflicts = 0;

  /** `stepLiterals` has the solver's literals for the nodes of each step that it has loaded. Both lists grow. */
  constructor(steps: readonly ProgramStep[], stepLiterals: readonly Int32Array[]) {
    this.steps = steps;
    this.stepLiterals = stepLiterals;
  }

  /** Does what `solver.next()` does, and finds mutexes in between. */
  *next(solver: Solver): Task<Outcome> {
    const { budget, tuning } = solver;
    while (this.#isBehind) {
      const { work, conflicts } = budget;
      const outcome = yield* solver.next(work + tuning.mutexTurnSteps);
      this.#work += budget.work - work;
      this.#conflicts += budget.conflicts - conflicts;
      if (outcome !== "unknown") return outcome;
      if (this.#conflicts < tuning.mutexTurnConflicts) continue;
      const workLimit = budget.work + tuning.mutexShare * this.#work;
      this.#work = this.#conflicts = 0;
      yield* this.#findMutexes(solver, workLimit);
    }
    return yield* solver.next();
  }

  /** A single step has no state. */
  get #isBehind(): boolean {
    return this.stepLiterals.length > Math.max(1, this.#stepsDone);
  }

  /** Goes through the steps in order, since each needs the mutexes of the one before. */
  *#findMutexes(solver: Solver, workLimit: number): Task<void> {
    const { steps, stepLiterals } = this;
    while (this.#stepsRead < stepLiterals.length) this.#noteState(steps[this.#stepsRead++]);
    while (this.#isBehind && solver.budget.work <= workLimit && solver.settle()) {
      this.#finder ??= new MutexFinder(solver, steps[this.#stepsDone], stepLiterals[this.#stepsDone], this.#state);
      if (this.#finder.isDone) {
        this.#finder = undefined;
        this.#stepsDone++;
      } else this.#finder.tryNextAtom();
      if (solver.charge()) yield;
    }
  }

  #noteState(step: ProgramStep): void {
    step.atoms.forEach((atom, local) => {
      if (atom >= step.firstAtom) return;
      const predicate = predicateOf(step, local);
      if (!this.#state.has(predicate)) this.#state.set(predicate, 0);
    });
  }
}
