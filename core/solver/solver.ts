/**
 * The solver: conflict-driven clause learning, for one solution at a time. It takes a problem in one step or in many,
 * and keeps what it has learnt. The loop is here, and all that runs once per literal is in the kernel.
 */
import type { Bitset, Budget, Task } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { Constraints } from "../kernel/search/constraints.ts";
import type { Decisions } from "../kernel/search/decisions.ts";
import { openSearchKernel, type SearchKernel } from "../kernel/search/search_kernel.ts";
import type { Trail } from "../kernel/search/trail.ts";
import { withValues } from "../table/theory/assignment.ts";
import { load, type LoadOptions } from "./load.ts";
import { Assumptions } from "./policy/assumptions.ts";
import { Elimination } from "./policy/elimination.ts";
import { setInitialPhases } from "./policy/initial_phases.ts";
import { Ordering } from "./policy/ordering.ts";
import { Reductions } from "./policy/reductions.ts";
import { Rephasing } from "./policy/rephasing.ts";
import { Restarts } from "./policy/restarts.ts";
import type { EncodedStep, Problem, ProblemSummary } from "./problem.ts";
import type { Propagator } from "./propagator.ts";
import { PropagatorList } from "./propagator_list.ts";
import type { SolverSetup } from "./setup.ts";
import type { Tuning } from "./tuning.ts";

/** "refuted" means that there is no solution under the assumptions, and "unknown" that the work allowed ran out. */
export type Outcome = "model" | "unsatisfiable" | "refuted" | "unknown";

/** Ties a solver to those of other threads. */
export interface Exchange {
  /** The budget's work from which it wants to run. */
  readonly dueAt: number;
  /** Whether it also wants to run as soon as the search is back at level zero. */
  readonly awaitsLevelZero?: boolean;
  onLearnt?(glue: number): void;
  /** It runs on a propagated assignment, and may backtrack. */
  run(): void;
}

/** Another way to search, which takes turns with `Solver.search` once that has proved slow. */
export interface Assistant {
  next(workLimit: number): Task<Outcome>;
  forBranch(branch: Solver): Assistant;
}

export interface SearchCounts {
  choices: number;
  conflicts: number;
  restarts: number;
}

/** The total weight of the true ones among some literals. */
export interface Counter {
  /** Requires that a total of `bound` or more implies a literal. */
  require(bound: number, literal: Literal): void;
  remove(): void;
}

export class Solver {
  readonly setup: SolverSetup;
  readonly budget: Budget;
  readonly seed: number;
  readonly kernel: SearchKernel;
  readonly trail: Trail;
  readonly decisions: Decisions;
  readonly constraints: Constraints;
  readonly propagators: PropagatorList;
  /** Its own copy, which `retune` changes. */
  readonly tuning: Tuning;
  readonly rephasing: Rephasing;
  problem!: ProblemSummary;
  /** The first this many variables are decided by the atoms, and are the same in every thread. */
  definedVariables = 0;
  assumptions: Assumptions;
  /** After "refuted": assumptions that cannot all hold. */
  core: Literal[] = [];
  counts: SearchCounts = { choices: 0, conflicts: 0, restarts: 0 };
  exchange: Exchange | undefined;
  assistant: Assistant | undefined;
  /** Makes it stop as if the work allowed had run out, until the caller clears this. Other threads cause it. */
  isInterrupted = false;
  readonly #restarts: Restarts;
  #reductions!: Reductions;
  #ordering!: Ordering;
  #elimination: Elimination | undefined;
  #isConsistent = true;
  /** Assumptions that share the first level. */
  #premises: ArrayLike<Literal> | undefined;
  /** How much of the kernel's work the budget has been charged, and the steps outside the kernel since then. */
  #workCharged: number;
  #unchargedSteps = 0;
  #coverage = 0;
  /** How many branches lie between it and the solver that owns the kernel. */
  #depth = 0;
  readonly #onClose: (() => void)[] = [];

  /** A seed varies the order of the first decisions, and zero leaves it alone. Only `branch` passes a parent. */
  constructor(setup: SolverSetup, budget: Budget, seed = 0, parent?: Solver) {
    this.setup = setup;
    this.budget = budget;
    this.seed = seed;
    const kernel = this.kernel = parent?.kernel ?? openSearchKernel(setup);
    ({ trail: this.trail, decisions: this.decisions, constraints: this.constraints } = kernel);
    this.propagators = parent?.propagators ?? new PropagatorList(kernel, setup, budget);
    this.tuning = { ...setup.tuning };
    this.assumptions = new Assumptions(kernel.trail);
    this.rephasing = new Rephasing(kernel, this.tuning);
    this.#restarts = new Restarts(kernel, this.tuning);
    this.#workCharged = kernel.work();
    if (parent === undefined) this.#onClose.push(kernel.close);
  }

  /** Adds the clauses, sums and loops of a step. `whole` is the problem with that step, if there were others before. */
  *add(part: Problem, options: LoadOptions = {}, whole: ProblemSummary = part): Task<void> {
    const { kernel, tuning } = this;
    const isFirst = this.problem === undefined;
    if (!isFirst) this.settle();
    this.constraints.addVariables(part.variableCount - this.constraints.variableCount());
    this.problem = whole;
    this.definedVariables = part.variableCount;
    this.#isConsistent &&= yield* load(kernel, part, tuning, this.budget, options);
    yield* setInitialPhases(kernel, part, this.budget);
    if (isFirst) {
      this.#reductions = new Reductions(kernel, tuning, part.variableCount);
      this.#ordering = new Ordering(kernel, tuning, part, this.seed);
      return this.reorder();
    }
    const { seed, round } = this.#ordering;
    new Ordering(kernel, tuning, part, seed).orderChosen();
    this.#ordering = new Ordering(kernel, tuning, whole, seed, round);
    this.#reductions.onGrowth();
    this.rephasing.onGrowth();
  }

  /** Gives one of its propagators the step that it has just added. */
  *attach(propagator: Propagator, step: EncodedStep): Task<void> {
    if (propagator.attach) this.#isConsistent &&= yield* propagator.attach(step);
    this.definedVariables = this.constraints.variableCount();
  }

  /**
   * A solver that goes on from this one's state, with some literals made true for good. Closing it undoes all that it
   * has added and learnt. The two share a kernel, so this one must not be used until then.
   */
  branch(units: readonly Literal[] = [], seed: number = this.seed): Solver {
    const { kernel, problem } = this;
    this.settle();
    const [restoreKernel, restorePropagators] = [kernel.save(this.#depth), this.propagators.fork()];
    const branch = new Solver(this.setup, this.budget, seed, this);
    Object.assign(branch, { problem, definedVariables: this.definedVariables, counts: this.counts });
    branch.assistant = this.assistant?.forBranch(branch);
    branch.#depth = this.#depth + 1;
    branch.#onClose.push(restoreKernel, restorePropagators);
    branch.#isConsistent = this.#isConsistent && this.constraints.addUnits(units);
    branch.settle();
    branch.#reductions = new Reductions(kernel, branch.tuning, problem.variableCount);
    branch.#ordering = new Ordering(kernel, branch.tuning, problem, seed, 1);
    return branch;
  }

  /** Ends its use. A branch is undone, and any other solver gives its memory up to whatever the run does next. */
  close(): void {
    for (const undo of this.#onClose.splice(0)) undo();
  }

  /** Goes on with the run's tuning values, changed in some places. */
  retune(changes: Partial<Tuning>): void {
    Object.assign(this.tuning, this.setup.tuning, changes);
  }

  /** Allows variables to be eliminated, but for those of these literals. That can merge several solutions into one. */
  allowElimination(frozen: Iterable<Literal>): void {
    if (this.propagators.has("usesAnyVariable")) return;
    for (const literal of frozen) this.constraints.freeze(literal);
    this.#elimination = new Elimination(this.kernel, this.tuning, this.problem.clauseWords);
  }

  /** Starts over under other assumptions, from the one at `start` on. It is not for use during enumeration. */
  assume(literals: ArrayLike<Literal>, start = 0): void {
    this.trail.backtrack(0);
    this.#premises = undefined;
    this.assumptions = new Assumptions(this.trail, literals, start);
  }

  /** As `assume`, but far quicker for many literals. A refutation then has no core. */
  assumeTogether(literals: ArrayLike<Literal>): void {
    this.assume([]);
    this.#premises = literals;
  }

  /** Goes on to the next solution, or until the budget's work reaches `workLimit`. */
  next(workLimit = Infinity): Task<Outcome> {
    return this.assistant?.next(workLimit) ?? this.search(workLimit);
  }

  /** As `next`, but without the assistant. */
  *search(workLimit: number): Task<Outcome> {
    const { trail, constraints, propagators } = this;
    for (;;) {
      const outcome = this.run(workLimit);
      if (outcome === "paused") yield;
      else if (outcome !== "partial" && !(outcome === "model" && propagators.has("check"))) return outcome;
      else {
        const [length, variables] = [trail.length(), constraints.variableCount()];
        if (!(yield* propagators.check(outcome === "model"))) {
          if (!this.#learn()) return "refuted";
        } else if (trail.length() === length && constraints.variableCount() === variables) {
          if (outcome === "model") return outcome;
          continue;
        }
        // One check may follow another for long, with no decision in between.
        if (this.charge()) yield;
        if (outcome === "partial" && this.budget.work > workLimit) return "unknown";
      }
    }
  }

  /** As `search`, but it leaves the pauses and the propagators' checks to the caller. */
  run(workLimit = Infinity): Outcome | "paused" | "partial" {
    const { budget, propagators } = this;
    while (this.#isConsistent) {
      if (!propagators.propagate()) {
        if (!this.#learn()) return "refuted";
      } else if (this.#restarts.isDue) this.#restart();
      else if (this.rephasing.isDue) this.#rephase();
      else if (this.#reductions.isDue) this.#isConsistent = this.#reductions.run();
      else if (this.#elimination?.isDueAt(this.#workCharged)) this.#isConsistent = this.#elimination.run();
      else if (this.exchange !== undefined && this.#isDue(this.exchange)) this.exchange.run();
      else if (budget.work >= propagators.partialCheckAt) return "partial";
      else {
        const outcome = this.#decide();
        if (outcome !== undefined) return outcome;
      }
      // The limit comes first, so that the clock has no say in where the search stops.
      const isPauseDue = this.charge();
      if (budget.work > workLimit || this.isInterrupted) return "unknown";
      if (isPauseDue) return "paused";
    }
    return "unsatisfiable";
  }

  /** Assigns all that the constraints and the propagators imply. Returns false on a conflict. */
  propagate(): boolean {
    return this.propagators.propagate();
  }

  /** Goes back to level zero and propagates there. Returns false if there is no solution. */
  settle(): boolean {
    this.trail.backtrack(0);
    return this.#isConsistent &&= this.propagate();
  }

  /** Charges the budget with the work since last time. Returns true if the budget asks for a pause. */
  charge(): boolean {
    const work = this.kernel.work();
    const steps = 1 + work - this.#workCharged + this.#unchargedSteps;
    this.#unchargedSteps = 0;
    this.#workCharged = work;
    return this.budget.tick(steps);
  }

  /**
   * The share of the search tree that the conflicts since the last call stand for, if each decision halves the tree.
   * This is known as the weighted backtrack estimate.
   */
  takeCoverage(): number {
    const coverage = this.#coverage;
    this.#coverage = 0;
    return coverage;
  }

  /** Whether the user has asked for an order of decisions, as with `#heuristic`. */
  get isOrderFixed(): boolean {
    return this.propagators.has("fixesOrder");
  }

  /** Goes back to the initial order of decisions, unless the order is fixed. */
  reorder(): void {
    if (!this.isOrderFixed) this.#unchargedSteps += this.#ordering.startOver();
  }

  /** Forgets the phases and the order so far, and goes on as a new solver with this seed would begin. */
  startOver(seed: number): void {
    this.trail.backtrack(0);
    this.#ordering = new Ordering(this.kernel, this.tuning, this.problem, seed, 1);
    this.decisions.rephaseToPreferred();
    this.reorder();
  }

  /** Leaves the current solution behind for good. Returns false if that was the last. */
  skipSolution(): boolean {
    return this.#isConsistent = this.trail.flipLastDecision();
  }

  /** This and the other additions go back to level zero first. */
  addClause(literals: readonly Literal[]): void {
    this.addClauses([literals.length, ...literals]);
  }

  /** Each clause is its size and then its literals. With a glue, they count as learnt, and may be deleted again. */
  addClauses(words: ArrayLike<number>, glue?: number): void {
    this.trail.backtrack(0);
    this.#isConsistent &&= glue ? this.constraints.addLearnt(words, glue) : this.constraints.addClauses(words);
  }

  addCounter(members: readonly Literal[], weights: readonly number[]): Counter {
    this.trail.backtrack(0);
    const counter = this.constraints.addCounter(members, weights);
    return {
      require: (bound, literal) => {
        this.trail.backtrack(0);
        this.#isConsistent &&= counter.addThreshold(bound, literal);
      },
      remove: () => {
        this.trail.backtrack(0);
        counter.remove();
      },
    };
  }

  /** The positive literal of a new variable, which is never eliminated. */
  addVariable(): Literal {
    return this.constraints.addFrozenVariable();
  }

  /** Whether a solution may stand for several answers, so that the last solution need not be the last answer. */
  get mergesSolutions(): boolean {
    return this.constraints.eliminatedCount() > 0 || this.propagators.has("mergesSolutions");
  }

  /** The atoms that are true now, and then the values of any integer variables. */
  model(): Bitset {
    const { nodeLiterals, atomCount, variableCount } = this.problem;
    const atoms = this.kernel.model(nodeLiterals.subarray(0, atomCount), variableCount);
    const values = this.propagators.values();
    return values ? withValues(atoms, values) : atoms;
  }

  /** The levels that hold the assumptions. */
  get #keptLevels(): number {
    return this.#premises ? 1 : this.assumptions.levels;
  }

  #isDue({ dueAt, awaitsLevelZero = false }: Exchange): boolean {
    return this.budget.work >= dueAt || (awaitsLevelZero && this.trail.level() === 0);
  }

  /** Learns from the conflict. Returns false if that refutes the premises, whose level has no single cause to learn. */
  #learn(): boolean {
    if (this.#premises !== undefined && this.trail.conflictLevel() === 1) return false;
    this.#coverage += 2 ** -this.trail.level();
    this.rephasing.onConflict();
    const glue = this.kernel.learn(
      Math.max(this.trail.level() - this.tuning.mostJumpedLevels, this.assumptions.levels),
    );
    this.#isConsistent = glue !== 0;
    this.budget.conflicts++;
    this.counts.conflicts++;
    this.#restarts.onConflict(glue);
    this.#reductions.onConflict();
    if (glue !== 0) this.exchange?.onLearnt?.(glue);
    return true;
  }

  #restart(): void {
    this.counts.restarts++;
    this.#restarts.run(this.#keptLevels);
  }

  #rephase(): void {
    if (!this.rephasing.run(this.#keptLevels)) return;
    this.reorder();
    if (this.rephasing.takeInversion() && !this.isOrderFixed) this.#ordering.invert();
  }

  /** Makes the next decision: the premises, an assumption, a propagator's wish, or the most active variable. */
  #decide(): Outcome | undefined {
    const { trail } = this;
    if (this.#premises && trail.level() === 0) return trail.decideAll(this.#premises) ? undefined : "refuted";
    const assumption = this.assumptions.next();
    if (assumption >= 0 && trail.isFalse(assumption)) {
      this.core = trail.coreOf(assumption);
      return "refuted";
    }
    const wished = assumption >= 0 ? assumption : this.propagators.decide();
    if (wished !== undefined) trail.decide(wished);
    else if (!this.decisions.decideNext()) return "model";
    if (assumption >= 0) return;
    this.counts.choices++;
    this.rephasing.onDecision(this.definedVariables);
  }
}
