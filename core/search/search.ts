/** Conflict-driven search for one solution at a time. The loop is here; the per-literal work is the kernel's. */
import type { Bitset } from "../base/bitset.ts";
import type { Budget, Task } from "../base/budget.ts";
import type { Rows } from "../base/lists.ts";
import type { KernelSetup } from "../kernel/instance.ts";
import { Solver, type SolverCalls } from "../kernel/solver.ts";
import { Guidance } from "./policy/guidance.ts";
import { load } from "./encode/load.ts";
import { primeDecisions } from "./policy/initial_phases.ts";
import type { Problem } from "./encode/problem.ts";
import { Reductions } from "./policy/reductions.ts";
import { Restarts } from "./policy/restarts.ts";

/** "refuted" means no solution under the assumptions, with a `core`; "unknown" that the work allowed ran out. */
export type Outcome = "model" | "unsatisfiable" | "refuted" | "unknown";

export interface SearchOptions {
  readonly setup: KernelSetup;
  readonly budget: Budget;
  /** Literals that must be true. */
  readonly units?: readonly number[];
  readonly heuristics?: Rows;
  /** Varies the order of the first decisions; zero leaves it alone. */
  readonly seed?: number;
  /** For a problem that is not exact: a false clause that excludes a solution which is no answer set. */
  readonly reject?: (model: Bitset) => Task<number[] | undefined>;
  readonly counts?: SearchCounts;
  /** Clauses learnt under a cost bound are soon outdated by the next, so shortening them does not pay. */
  readonly optimizes?: boolean;
}

export interface SearchCounts {
  choices: number;
  conflicts: number;
  restarts: number;
}

export class Search {
  readonly solver: Solver;
  readonly kernel: SolverCalls;
  /** After "refuted": assumptions that cannot all hold. */
  core: number[] = [];
  readonly #counts: SearchCounts;
  #restarts!: Restarts;
  #reductions!: Reductions;
  #guidance: Guidance | undefined;
  #isConsistent = true;
  #assumptions: readonly number[] = [];
  /** For each level that assumptions opened, and level zero: the index of the next assumption. */
  #nextAssumption = [0];
  /** How much of the kernel's work the budget has been charged. */
  #workCharged = 0;

  private constructor(readonly problem: Problem, readonly options: SearchOptions) {
    this.solver = new Solver(options.setup, problem.nodeLiterals.subarray(0, problem.atomCount));
    this.kernel = this.solver.calls;
    this.#counts = options.counts ?? { choices: 0, conflicts: 0, restarts: 0 };
  }

  static *start(problem: Problem, options: SearchOptions): Task<Search> {
    const search = new Search(problem, options);
    const { solver, kernel } = search;
    const { budget, units = [], heuristics, seed = 0 } = options;
    search.#isConsistent = yield* load(solver, problem, units, budget);
    search.#restarts = new Restarts(kernel);
    search.#reductions = new Reductions(kernel, problem.variableCount, !options.optimizes);
    yield* primeDecisions(kernel, problem, seed, budget);
    if (heuristics?.items.length) search.#guidance = new Guidance(kernel, heuristics, problem.nodeLiterals);
    return search;
  }

  /** Starts over under other assumptions. Not for use during enumeration. */
  assume(assumptions: readonly number[]): void {
    this.kernel.backtrack(0);
    this.#assumptions = assumptions;
    this.#nextAssumption = [0];
  }

  /** Goes on to the next solution, or until the budget's work reaches `workLimit`. */
  *next(workLimit = Infinity): Task<Outcome> {
    const { reject } = this.options;
    for (;;) {
      const outcome = this.run(workLimit);
      if (outcome === "paused") yield;
      else if (outcome !== "model" || reject === undefined) return outcome;
      else {
        const clause = yield* reject(this.solver.model());
        if (clause === undefined) return outcome;
        this.solver.setConflict(clause);
        this.#learn();
      }
    }
  }

  /** As `next`, but with no check of the solution, and with pauses left to the caller. */
  run(workLimit = Infinity): Outcome | "paused" {
    const { kernel, options: { budget } } = this;
    while (this.#isConsistent) {
      if (!kernel.propagate()) this.#learn();
      else if (this.#restarts.isDue) this.#restart();
      else if (this.#reductions.isDue) this.#isConsistent = this.#reductions.run();
      else {
        const outcome = this.#decide();
        if (outcome !== undefined) return outcome;
      }
      const work = kernel.workDone();
      const steps = 1 + work - this.#workCharged;
      this.#workCharged = work;
      if (budget.tick(steps)) return "paused";
      if (budget.work > workLimit) return "unknown";
    }
    return "unsatisfiable";
  }

  /** Leaves the current solution behind for good. Returns false if that was the last. */
  skipSolution(): boolean {
    return this.#isConsistent = this.kernel.flipLastDecision() !== 0;
  }

  addClause(literals: readonly number[]): void {
    this.kernel.backtrack(0);
    this.#isConsistent &&= this.solver.addClauses([literals.length, ...literals]);
  }

  /** Returns a function which requires that reaching a bound implies a literal. */
  addCounter(
    members: readonly number[],
    weights: readonly number[],
  ): (bound: number, literal: number) => void {
    this.kernel.backtrack(0);
    const counter = this.solver.addCounter(members, weights);
    return (bound, literal) => {
      this.kernel.backtrack(0);
      this.#isConsistent &&= this.kernel.addThreshold(counter, bound, literal) !== 0;
    };
  }

  /** The positive literal of a new variable. */
  addVariable(): number {
    return this.kernel.addVariables(1) << 1;
  }

  #learn(): void {
    const glue = this.kernel.learnFromConflict();
    this.#isConsistent = glue !== 0;
    this.options.budget.conflicts++;
    this.#counts.conflicts++;
    this.#restarts.onConflict(glue);
    this.#reductions.onConflict();
  }

  #restart(): void {
    this.#counts.restarts++;
    this.#restarts.run(this.#nextAssumption.length - 1);
  }

  #decide(): Outcome | undefined {
    const { kernel } = this;
    const assumption = this.#assumptions.length > 0 ? this.#openAssumption() : -1;
    if (assumption >= 0) {
      if (kernel.valueOf(assumption) === 0) return void kernel.decideLiteral(assumption);
      this.core = this.solver.core(assumption);
      return "refuted";
    }
    if (this.#guidance) this.#workCharged -= this.#guidance.update();
    if (!kernel.decide()) return "model";
    this.#counts.choices++;
  }

  /** The first assumption that is not true, or -1. */
  #openAssumption(): number {
    const next = this.#nextAssumption;
    const level = this.kernel.decisionLevel();
    if (level >= next.length) return -1;
    next.length = level + 1;
    const assumptions = this.#assumptions;
    while (next[level] < assumptions.length && this.kernel.valueOf(assumptions[next[level]]) > 0) {
      next[level]++;
    }
    if (next[level] === assumptions.length) return -1;
    next.push(next[level] + 1);
    return assumptions[next[level]];
  }
}
