/** Minimises the levels of costs in order. */
import { type Bitset, gapOf, type Task } from "../base/mod.ts";
import { FALSE, type Literal, negate } from "../kernel/literals.ts";
import { setInitialPhases } from "../solver/policy/initial_phases.ts";
import type { Outcome, Solver } from "../solver/solver.ts";
import { Descent } from "./descent.ts";
import { costOf, counterOf, type Level } from "./level.ts";
import { compareCosts } from "./objective.ts";
import { Polishing } from "./polishing.ts";

/** Its methods yield ever better solutions, while the solver holds each. */
export class Optimizer {
  readonly solver: Solver;
  readonly levels: readonly Level[];
  readonly #isSatisfiable: boolean;
  /** What a solution must beat, level by level and without the offsets. */
  costs: readonly number[];
  /** Whether those are the costs of a solution, and no mere bound. */
  hasSolution = false;
  /** In this many of the first levels, no solution does better. */
  provenLevels = 0;
  /** On the last level, unless ties are kept: a literal that every better solution makes true. */
  guard: Literal | undefined;
  /** How the first level that is not proven is being minimised. */
  descent: Descent | undefined;
  /** A level counts as proven once its cost is within this share of its lower bound. */
  gap = 0;
  /**
   * The bound of each level that was finished, from the first that was left with a gap. A later solution may close that
   * gap, and the bound of the next level then counts.
   */
  readonly #boundsWithGap: number[] = [];
  /** For each level, the best lower bound that another thread has sent. */
  readonly #adoptedBounds: number[] = [];

  /**
   * It takes only solutions whose costs are at most `bound`, compared in the order of the levels. `isSatisfiable` says
   * that the solver has just found a solution.
   */
  constructor(solver: Solver, levels: readonly Level[], bound: readonly number[] = [], isSatisfiable = false) {
    this.solver = solver;
    this.levels = levels;
    this.#isSatisfiable = isSatisfiable;
    const isLast = (index: number) => index === levels.length - 1;
    this.costs = levels.map(({ offset }, index) => (bound[index] ?? Infinity) - offset + Number(isLast(index)));
  }

  /**
   * The least that the first level which is not proven can cost, if the levels before it have their best costs. It is
   * read from the solver, which must not be closed.
   */
  get lowerBound(): number {
    const index = this.provenLevels;
    const own = this.descent?.level === this.levels[index] ? this.descent?.lowerBound : 0;
    return Math.min(this.costs[index], Math.max(own ?? 0, this.#adoptedBounds[index] ?? 0));
  }

  /** No solution has lower costs than these, compared in the order of the levels. They include the offsets. */
  get lowerBounds(): number[] {
    const bounds = [...this.costs.slice(0, this.provenLevels), this.lowerBound];
    return this.levels.map(({ offset }, index) => offset + (this.#boundsWithGap[index] ?? bounds[index] ?? 0));
  }

  /** Whether it has stopped short of a proof on some level. */
  get hasLeftGap(): boolean {
    return this.#boundsWithGap.length > 0;
  }

  /** Minimises the first `count` levels. With `keepsTies`, it leaves the solver with all that are as good in those. */
  *minimize(keepsTies: boolean, count: number = this.levels.length): Generator<Bitset | void, void> {
    const { solver, levels } = this;
    const first = solver.tuning.branchesAndBounds ? yield* findFirst(solver, levels, this.#isSatisfiable) : "unknown";
    if (first !== "model" && first !== "unknown") return;
    if (first === "model") {
      solver.decisions.keepSolution();
      if (compareCosts(levels.map((level) => costOf(this.solver, level)), this.costs) < 0) yield this.keep();
    }
    for (let index = 0; index < count && this.costs[index] >= 0; index++) {
      const level = levels[index];
      const isLast = index === count - 1 && !keepsTies;
      const descent = this.descent = this.costs[index] > 0 ? new Descent(solver, level, isLast ? -1 : 0) : undefined;
      if (isLast) this.guard = descent?.strategies?.guard;
      if (descent) yield* this.improve(index, descent);
      if (this.hasLeftGap) this.#boundsWithGap[index] ??= this.costs[index];
      if (isLast) break;
      this.provenLevels = Math.max(this.provenLevels, index + 1);
      if (descent) descent.fix(this.costs[index]);
      else if (level.integer) counterOf(solver, level).require(1, FALSE);
      else for (const literal of level.literals) solver.addClause([negate(literal)]);
      if (solver.budget.tick(level.literals.length)) yield;
    }
    solver.assume([]);
    solver.isInterrupted = false;
  }

  /** Minimises one level, which is known to cost `least` or more. */
  *improve(index: number, descent: Descent, least = 0): Generator<Bitset | void, void> {
    const polishes = index + 1 < this.levels.length && this.solver.tuning.branchesAndBounds;
    const polishing = polishes ? new Polishing(this, index) : undefined;
    while (this.costs[index] > least && index >= this.provenLevels && !this.#leavesGap(index)) {
      const cost = this.costs[index];
      this.solver.isInterrupted = false;
      const outcome = yield* descent.findSolution(cost);
      if (outcome !== "model" && outcome !== "unknown") return;
      if (outcome === "model" && costOf(this.solver, this.levels[index]) < this.costs[index]) yield this.keep();
      if (this.costs[index] < cost) polishing?.postpone();
      else if (outcome === "unknown" && polishing?.isDue) yield* polishing.takeTurn();
    }
  }

  /** Whether the best solution is near enough to the lower bound of the level under proof. */
  #leavesGap(index: number): boolean {
    const { offset } = this.levels[index];
    const gap = this.gap > 0 && this.hasSolution ? gapOf([offset + this.costs[index]], [offset + this.lowerBound]) : 0;
    if (gap === 0 || gap > this.gap) return false;
    this.#boundsWithGap[index] = this.lowerBound;
    return true;
  }

  /** Makes the solver's solution the one to beat. */
  keep(): Bitset {
    this.costs = this.levels.map((level) => costOf(this.solver, level));
    this.hasSolution = true;
    this.solver.decisions.keepSolution();
    return this.solver.model();
  }

  /**
   * Takes in the costs of another thread's solution, how many levels of them it has proven, and its bound on the next.
   */
  adopt(costs: readonly number[], provenLevels: number, lowerBound = 0): void {
    if (lowerBound > 0) {
      this.#adoptedBounds[provenLevels] = Math.max(this.#adoptedBounds[provenLevels] ?? 0, lowerBound);
    }
    const isBetter = compareCosts(costs, this.costs) < 0;
    if (isBetter) this.costs = costs;
    this.hasSolution = true;
    this.solver.isInterrupted ||= isBetter || provenLevels > this.provenLevels;
    this.provenLevels = Math.max(this.provenLevels, provenLevels);
  }
}

/** Avoiding every cost often gives a good solution at once, but can make any hard to find. So both ways take turns. */
function* findFirst(solver: Solver, levels: readonly Level[], isSatisfiable: boolean): Task<Outcome> {
  const { trail, decisions, kernel, problem, budget } = solver;
  const avoidCosts = (): void => {
    for (const { literals } of levels.toReversed()) {
      for (const literal of literals) decisions.prefer(negate(literal));
    }
  };
  // Taking turns would lose the phases that lead to the known solution, or those that were guessed for integers.
  if (isSatisfiable || (levels.length === 1 && levels[0].integer)) {
    avoidCosts();
    return yield* solver.next();
  }
  for (let turn = 0, length = solver.tuning.firstTurnSteps + problem.clauseWords;; turn++, length *= 2) {
    trail.backtrack(0);
    if (turn % 2 === 0) avoidCosts();
    else {
      // Activity earned while avoiding costs would lead back to the same conflicts.
      solver.reorder();
      yield* setInitialPhases(kernel, problem, budget);
    }
    decisions.rephaseToPreferred();
    const outcome = yield* solver.next(budget.work + length);
    if (outcome === "unknown" && !solver.isInterrupted) continue;
    if (turn % 2 === 0) avoidCosts();
    return outcome;
  }
}
