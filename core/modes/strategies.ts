/**
 * Minimises one level. Branch and bound finds good solutions early and cores prove bounds that it cannot, and no
 * one knows beforehand which a problem needs, so they take turns on one clause database. Both look near the best
 * solution so far.
 */
import { extentOf, type Task } from "../base/mod.ts";
import type { LinearForm } from "../encode/linear.ts";
import { FALSE, type Literal, negate } from "../kernel/literals.ts";
import type { Counter, Outcome, Solver } from "../solver/solver.ts";
import { CoreGuide } from "./cores.ts";

export class Strategies {
  readonly solver: Solver;
  readonly level: LinearForm;
  readonly cores: CoreGuide;
  readonly #bound: Counter;
  /**
   * The bound on the cost holds under this literal, so every solution that beats the best so far can make it true. The
   * search for cores does not assume it, or each of its solutions would have to be an improvement.
   */
  guard!: Literal;
  #boundedCost = Infinity;
  #isOptimistic = false;
  #usesCores = false;
  #coresFoundModel = false;
  #length: number;
  #coreShare = 2;
  /** The share of the search tree that branch and bound has covered. Each turn counts half as much as the next. */
  #coverage = 0;
  #beforeTurn = { lowerBound: 0, cost: 0 };
  /** The budget's work at which this turn ends. Without branch and bound, it never does. */
  #end!: number;

  /** `slack` is as for `CoreGuide`. */
  constructor(solver: Solver, level: LinearForm, slack: number) {
    this.solver = solver;
    this.level = level;
    this.cores = new CoreGuide(solver, level, slack);
    this.#addGuard();
    this.#bound = solver.addCounter(level.literals, level.weights);
    this.#length = solver.tuning.firstTurnSteps + solver.problem.variableCount;
    this.#enterBranchAndBound();
    if (solver.tuning.branchesAndBounds) return;
    this.#usesCores = true;
    this.#end = Infinity;
  }

  get lowerBound(): number {
    return this.cores.lowerBound;
  }

  /** Whether turn after turn of cores has failed to pay. */
  get areCoresFutile(): boolean {
    return this.#coreShare === this.solver.tuning.leastCoreShare;
  }

  /**
   * Finds a solution, which need not be better; or refutes that one can cost less than `cost`; or is interrupted or
   * ends a round of turns, which leaves it "unknown".
   */
  *findSolution(cost: number): Task<Outcome> {
    if (this.#coresFoundModel) this.cores.tighten();
    if (this.#end === Infinity && this.solver.tuning.branchesAndBounds) {
      // The solver has so far only raised the lower bound, and has now been retuned to take turns.
      this.#coreShare = this.solver.tuning.leastCoreShare;
      this.#enterBranchAndBound();
    }
    while (this.cores.lowerBound < cost) {
      const outcome = yield* this.#usesCores ? this.cores.next(cost, this.#end) : this.#branchAndBound(cost);
      this.#coresFoundModel = this.#usesCores && outcome === "model";
      if (outcome !== "unknown" || this.solver.isInterrupted) return outcome;
      if (this.#usesCores) {
        this.#leaveCores(cost);
        return "unknown";
      }
      this.#enterCores(cost);
    }
    return "refuted";
  }

  /** Leaves only the solutions of the least cost. */
  fix(cost: number): void {
    const { solver, level } = this;
    solver.addClause([negate(this.guard)]);
    this.#bound.remove();
    this.cores.relax();
    this.cores.harden(cost);
    solver.addCounter(level.literals, level.weights).require(cost + 1, FALSE);
  }

  /** Lets solutions cost more again, if the slack is infinite. What the cores have shown stays. */
  loosen(): void {
    this.solver.addClause([negate(this.guard)]);
    this.#addGuard();
    this.#boundedCost = Infinity;
  }

  #addGuard(): void {
    this.guard = this.solver.addVariable();
    this.solver.decisions.force(negate(this.guard));
  }

  #branchAndBound(cost: number): Task<Outcome> {
    const { solver } = this;
    if (cost < this.#boundedCost) this.#bound.require(cost, negate(this.guard));
    this.#boundedCost = cost;
    solver.assume([this.guard]);
    solver.rephasing.followSolution();
    // Every other time it also tries to avoid each cost, which takes larger steps where costs are loosely coupled.
    this.#isOptimistic = !this.#isOptimistic;
    if (this.#isOptimistic) { for (const literal of this.level.literals) solver.decisions.aimAt(negate(literal)); }
    return solver.search(this.#end);
  }

  #enterBranchAndBound(): void {
    this.#usesCores = false;
    this.#end = this.solver.budget.work + this.#length;
    this.solver.takeCoverage();
  }

  #enterCores(cost: number): void {
    const { solver } = this;
    this.#usesCores = true;
    this.#coverage = this.#coverage / 2 + solver.takeCoverage();
    if (this.#isCoveragePromising && !this.#isGapNarrow(cost)) this.#coreShare = Math.min(1, this.#coreShare);
    this.#beforeTurn = { lowerBound: this.cores.lowerBound, cost };
    this.#end = solver.budget.work + this.#length * this.#coreShare * solver.tuning.coreBias;
    solver.trail.backtrack(0);
    solver.rephasing.followSolution();
  }

  #leaveCores(cost: number): void {
    this.#coreShare = this.#nextCoreShare(cost);
    if (this.cores.lowerBound === this.#beforeTurn.lowerBound) this.cores.relax();
    this.#length *= this.solver.tuning.turnGrowth;
    this.#enterBranchAndBound();
  }

  /** Whether branch and bound is likely to end soon. */
  get #isCoveragePromising(): boolean {
    return this.#coverage >= this.solver.tuning.promisingCoverage;
  }

  #isGapNarrow(cost: number): boolean {
    const { lowerBound } = this.cores;
    const narrowGap = this.solver.tuning.narrowGapWeights * extentOf(this.level.weights).lightest;
    return cost - lowerBound < Math.min(lowerBound, narrowGap);
  }

  /** Cores get more of the work while they pay, and less while they do not. */
  #nextCoreShare(cost: number): number {
    const { lowerBound } = this.cores;
    const before = this.#beforeTurn;
    const progress = 1 - (cost - lowerBound) / (before.cost - before.lowerBound);
    const { mostCoreShare, leastCoreShare, greatCoreProgress, goodCoreProgress } = this.solver.tuning;
    const more = Math.min(mostCoreShare, 2 * Math.max(1, this.#coreShare));
    const less = Math.max(leastCoreShare, this.#coreShare / 2);
    if (this.#isGapNarrow(cost)) return more;
    if (this.#isCoveragePromising) return progress > greatCoreProgress ? more : less;
    if (progress > goodCoreProgress || lowerBound > (1 + goodCoreProgress) * before.lowerBound) return more;
    return lowerBound > before.lowerBound ? Math.max(1 / 2, less) : less;
  }
}
