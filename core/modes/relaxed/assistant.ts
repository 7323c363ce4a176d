/** Calls on the linear relaxation once a search has proved slow, so that easy programs never load it. */
import { type Budget, range, type Task } from "../../base/mod.ts";
import { integersOf } from "../../propagators/registry.ts";
import { type RelaxationTuning, relaxationTuningOf } from "../../propagators/relaxation/tuning.ts";
import type { Outcome, Solver } from "../../solver/solver.ts";
import type { CostAssistant, LevelAssistant } from "../descent.ts";
import type { Level } from "../level.ts";
import type { RelaxedDescent } from "./descent.ts";
import type { RelaxedSearch } from "./search.ts";

/** Provides the class. Whoever makes the assistant says how, because some bundlers allow no `import()` in a worker. */
type Loader = (budget: Budget) => Task<typeof RelaxedSearch>;

export class RelaxingAssistant implements CostAssistant {
  readonly #tuning: RelaxationTuning;
  #search: RelaxedSearch | undefined;

  constructor(readonly solver: Solver, readonly loader: Loader) {
    this.#tuning = relaxationTuningOf(solver);
  }

  /** The steps after which building a relaxation adds little to the time so far. */
  get patience(): number {
    return this.#tuning.stepsBeforeRelaxation + this.#tuning.stepsBeforeRelaxationPerWord * this.#words;
  }

  get #words(): number {
    const { clauseWords, sums, variableCount } = this.solver.problem;
    return clauseWords + sums.weights.length + 2 * variableCount;
  }

  /** Without an objective, a relaxation seldom pays unless there are amounts to add up, or it costs next to nothing. */
  get #isPromising(): boolean {
    const { solver, solver: { problem: { sums } } } = this;
    const isWeighted = (sum: number) => new Set(sums.get(sum).weights).size >= this.#tuning.leastBudgetWeights;
    return this.#words <= this.#tuning.mostUnweightedWords || integersOf(solver) !== undefined ||
      range(0, sums.count).some(isWeighted);
  }

  /** Whether the relaxation has answered the last slow question, so that it is to begin on the next. */
  get isWanted(): boolean {
    return this.#search?.isWanted ?? false;
  }

  *load(): Task<RelaxedSearch> {
    return this.#search ??= new (yield* this.loader(this.solver.budget))(this.solver, this.#tuning);
  }

  *next(workLimit: number): Task<Outcome> {
    const { solver, solver: { budget } } = this;
    if (!this.isWanted) {
      const outcome = yield* solver.search(Math.min(workLimit, budget.work + this.patience));
      if (outcome !== "unknown" || solver.isInterrupted || budget.work > workLimit) return outcome;
      if (!this.#isPromising) return yield* solver.search(workLimit);
    }
    return yield* (yield* this.load()).next(workLimit);
  }

  forBranch(branch: Solver): RelaxingAssistant {
    return new RelaxingAssistant(branch, this.loader);
  }

  forLevel(level: Level): LevelAssistant {
    return new WaitingDescent(this, level);
  }
}

/** Stands for a level's `RelaxedDescent` until its first turn. */
class WaitingDescent implements LevelAssistant {
  #descent: RelaxedDescent | undefined;
  readonly #firstDueAt: number;

  constructor(readonly assistant: RelaxingAssistant, readonly level: Level) {
    this.#firstDueAt = assistant.solver.budget.work + (assistant.isWanted ? 0 : assistant.patience);
  }

  get lowerBound(): number {
    return this.#descent?.lowerBound ?? 0;
  }

  /** A thread that only raises the lower bound by cores leaves the relaxation to the others. */
  get isDue(): boolean {
    const { budget, tuning } = this.assistant.solver;
    return budget.work >= (this.#descent?.dueAt ?? this.#firstDueAt) && tuning.branchesAndBounds;
  }

  *findSolution(cost: number, otherBound: number): Task<Outcome> {
    this.#descent ??= (yield* this.assistant.load()).descentOf(this.level);
    return yield* this.#descent.findSolution(cost, otherBound);
  }

  fix(cost: number): void {
    this.#descent?.fix(cost);
  }
}
