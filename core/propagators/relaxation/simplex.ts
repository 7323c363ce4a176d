/** A linear program in the kernel, and the simplex method on it within a solver's budget. */
import type { Task } from "../../base/mod.ts";
import {
  type LinearProgram,
  type Operand,
  type RelaxationKernel,
  relaxationOf,
  UNFINISHED,
} from "../../kernel/search/relaxation.ts";
import type { Solver } from "../../solver/solver.ts";
import { constantSum, stepOf, type Sum, times } from "../../table/theory/sums.ts";
import { addConditionals } from "./cases.ts";
import { addCliques } from "./cliques.ts";
import { liftCapacities } from "./lifting.ts";
import { LinearPart, reduced } from "./linear_part.ts";
import { programOf } from "./matrix.ts";
import { findTightSum } from "./tight_sum.ts";
import { removeTotals } from "./totals.ts";
import type { RelaxationTuning } from "./tuning.ts";

/** The kernel reads or writes this many numbers in the time of one step of the search. */
const EFFORT_PER_STEP = 48;
const STEPS_AT_ONCE = 20_000;

export class Simplex {
  readonly kernel: RelaxationKernel;
  program!: LinearProgram;
  /** Whether the search may branch on each column. */
  isDecidable!: boolean[];
  /** The steps that it has taken. */
  work = 0;
  /** The cost is `step` times the kernel's objective, plus `offset`. It lies between `least` and `most`. */
  #step = 1;
  #offset = 0;
  #least = 0;
  #most = 0;
  /** The program and the inverse of its basis may take only a small share of the memory limit. */
  readonly mostWords: number;
  readonly #mostRows: number;

  constructor(readonly solver: Solver, readonly tuning: RelaxationTuning) {
    this.kernel = solver.kernel.extend(relaxationOf);
    this.mostWords = Math.min(tuning.mostRelaxedWords, solver.budget.limits.memory / 1024);
    this.#mostRows = Math.min(tuning.mostBasisRows, Math.sqrt(solver.budget.limits.memory / 256));
  }

  /**
   * At level zero: builds the program from the solver's constraints. Without a sum of operands to minimise, it takes
   * the tightest row, so the cost is then at most zero. Returns false if there is no use for a program.
   */
  *load(given?: Sum): Task<boolean> {
    const { solver, kernel } = this;
    const part = new LinearPart(solver, kernel, this.tuning);
    yield* part.collect();
    // This gives the cost's variables with two values their literals, which must be propagated before any probing.
    if (given) part.sumOver(given);
    if (!solver.settle()) return false;
    const auxiliary: Set<Operand> = yield* addConditionals(part);
    part.substitute();
    const own = given && part.sumOver(given);
    if (given && !own) return false;
    yield* addCliques(part);
    liftCapacities(part);
    const rest = removeTotals(part, own ?? constantSum(0), auxiliary);
    const cost = own ? rest : findTightSum(part);
    const objective = reduced({ ...cost, constant: 0 });
    [this.#step, this.#offset] = [stepOf(cost), cost.constant];
    [this.#least, this.#most] = [-part.highestOf(times(objective, -1)), part.highestOf(objective)];
    const program = this.program = programOf(part, objective);
    const { keepsLeastValues } = part;
    this.isDecidable = Array.from(program.operands, (it) => it >= 0 || !(keepsLeastValues || auxiliary.has(it)));
    kernel.load(program);
    solver.budget.tick(4 * program.partners.length);
    if (solver.charge()) yield;
    return true;
  }

  /** What each column stands for. */
  get operands(): Int32Array {
    return this.program.operands;
  }

  /** How many rows a column is in. */
  lengthOf(column: number): number {
    return this.program.starts[column + 1] - this.program.starts[column];
  }

  /** Whether the basis has become too large to go on. */
  get isFull(): boolean {
    return this.kernel.basisSize() >= Math.floor(this.#mostRows);
  }

  /** The kernel's objective in its current solution. It is only an estimate. */
  get objective(): number {
    return this.kernel.values()[this.operands.length];
  }

  /** The most that the kernel's objective can be if the cost is at most a limit. */
  objectiveLimit(limit: number): number {
    if (limit === Infinity) return this.#most;
    const room = limit - this.#offset;
    const rest = room % this.#step;
    return Math.max(this.#least - 1, Math.min(this.#most, (room - rest) / this.#step - Number(rest < 0)));
  }

  /** Goes on until the budget's work passes a limit, or until the objective is above `cutoff`. Returns how it ended. */
  *solve(cutoff: number, workLimit: number): Task<number> {
    const { kernel, solver: { budget } } = this;
    for (;;) {
      const steps = Math.max(0, Math.min(STEPS_AT_ONCE, workLimit - budget.work));
      const status = kernel.solve(EFFORT_PER_STEP * (steps + 1), cutoff, this.#mostRows);
      const spent = 1 + Math.ceil(kernel.takeEffort() / EFFORT_PER_STEP);
      this.work += spent;
      if (budget.tick(spent)) yield;
      if (status !== UNFINISHED || budget.work > workLimit || this.isFull) return status;
    }
  }

  /** The least cost under the assignment, as far as the current multipliers prove it. */
  provenCost(): number {
    return this.#step * Math.max(this.#least, this.kernel.combine(false, this.#most)) + this.#offset;
  }
}
