/**
 * Branch and bound on a linear relaxation. While this propagator steers the search, it solves the linear program before
 * each decision. An exact sum of rows then fails, or fixes the literals that would cost too much, and the solver learns
 * from that as from any constraint. The next decision cuts the fractional solution off, or follows an integral one.
 *
 * All that it implies also follows from the other constraints, so it can rest at any time.
 */
import type { Task } from "../../base/mod.ts";
import { type Literal, negate, variableOf, withValue } from "../../kernel/literals.ts";
import { CUT_OFF, INFEASIBLE, integerOf, OPTIMAL } from "../../kernel/search/relaxation.ts";
import type { Propagator, SolverAccess } from "../../solver/propagator.ts";
import type { Outcome } from "../../solver/solver.ts";
import type { Branch, Branching } from "./branching.ts";

/** One stretch of search. The cost is at most `limit` if `guard` is true. */
export interface Turn {
  readonly branching: Branching;
  readonly guard: Literal;
  readonly limit: number;
  readonly workLimit: number;
  /** Whether it begins by heading for any good solution, before it branches for a small tree. */
  readonly dives: boolean;
  /** Whether it may decide the variables that were added for the search, such as those for the bounds of integers. */
  readonly decidesAdded: boolean;
}

/** The perturbations of the objective add up to less than this. */
const CUTOFF_MARGIN = 0.5;

export class Relaxation implements Propagator {
  readonly decidesAdded = true;
  partialCheckAt = Infinity;
  /** How many conflicts it has found. */
  conflicts = 0;
  #turn: Turn | undefined;
  /** The next decision. It is kept until the next check, which sees what it has gained. */
  #branch: Branch | undefined;
  /** The columns of an integral solution with their values, as far as they are yet to be decided. The last is next. */
  #plan: [column: number, value: number][] | undefined;
  /** The solver's count of conflicts when those two were made. Both are outdated by any further one. */
  #plannedAt = 0;
  /** Whether the last check has found nothing, so that the next one can wait until after a decision. */
  #isSettled = false;
  /** The count of conflicts at which the dive ends. */
  #diveEnd = 0;

  constructor(readonly solver: SolverAccess) {}

  /** Does what `Solver.next` does. A restart would throw the tree away, whose clauses are too long to be kept. */
  *steer(turn: Turn): Task<Outcome> {
    const { solver, solver: { propagators, tuning } } = turn.branching.simplex;
    const { restarts, rephases } = tuning;
    Object.assign(tuning, { restarts: false, rephases: false });
    this.#diveEnd = solver.budget.conflicts + (turn.dives ? turn.branching.simplex.tuning.diveConflicts : 0);
    [this.#turn, this.partialCheckAt, propagators.partialCheckAt] = [turn, 0, 0];
    try {
      let outcome = yield* solver.search(turn.workLimit);
      // An integral solution is followed to its end, since that takes no further search.
      while (
        outcome === "unknown" && !solver.isInterrupted && this.#plan && solver.budget.conflicts === this.#plannedAt
      ) {
        outcome = yield* solver.search(solver.budget.work);
      }
      return outcome;
    } finally {
      Object.assign(tuning, { restarts, rephases });
      this.#turn = this.#branch = this.#plan = undefined;
      [this.partialCheckAt, this.#isSettled] = [Infinity, false];
    }
  }

  *check(isTotal: boolean): Task<boolean> {
    const { trail, budget } = this.solver;
    if (this.#turn === undefined || isTotal) return true;
    if (budget.conflicts !== this.#plannedAt) this.#branch = this.#plan = undefined;
    const length = trail.length();
    const isNeedless = this.#isSettled || this.#plan !== undefined || !trail.isTrue(this.#turn.guard);
    const holds = isNeedless || (yield* this.#prune(this.#turn));
    this.conflicts += Number(!holds);
    this.#plannedAt = budget.conflicts;
    this.#isSettled = holds && trail.length() === length;
    this.partialCheckAt = this.#isSettled ? budget.work + 1 : 0;
    return holds;
  }

  *#prune({ branching, branching: { simplex }, guard, limit, workLimit }: Turn): Task<boolean> {
    const { kernel } = simplex;
    const { trail } = this.solver;
    const [length, most] = [trail.length(), simplex.objectiveLimit(limit)];
    kernel.readBounds();
    let status = CUT_OFF;
    // If the exact sum does not confirm the cutoff, the optimum is needed after all.
    for (let cutoff = most + CUTOFF_MARGIN; status === CUT_OFF; cutoff = Infinity) {
      status = yield* simplex.solve(cutoff, workLimit);
      if (this.#branch) branching.observe(this.#branch);
      this.#branch = undefined;
      kernel.combine(status === INFEASIBLE, most);
      if (!kernel.propagate(guard)) return false;
    }
    if (status !== OPTIMAL || trail.length() > length) return true;
    const isDiving = this.solver.budget.conflicts < this.#diveEnd;
    this.#branch = isDiving ? branching.dive() : yield* branching.choose(most + CUTOFF_MARGIN, workLimit);
    if (this.#branch) return true;
    const values = branching.solution.subarray(0, simplex.operands.length);
    // True literals imply the most, and the integer variables often follow from the literals.
    const rank = ([column, value]: number[]) => simplex.operands[column] < 0 ? -1 : value;
    this.#plan = Array.from(values, (value, column): [number, number] => [column, Math.round(value)])
      .filter(([column]) => simplex.isDecidable[column]).sort((a, b) => rank(a) - rank(b));
    this.solver.budget.tick(2 * values.length);
    return true;
  }

  decide(): Literal | undefined {
    const branch = this.#branch;
    this.#isSettled = false;
    if (branch) return this.#atLeast(branch.column, Math.ceil(branch.value), branch.isUp);
    for (const plan = this.#plan ?? []; plan.length > 0; plan.pop()) {
      const [column, value] = plan.at(-1)!;
      const { kernel, operands } = this.#turn!.branching.simplex;
      const [low, high] = kernel.rangeOf(operands[column]);
      // A constraint that the relaxation lacks may lead elsewhere. Then the program is solved again.
      if (value < low || value > high) return this.#plan = undefined;
      const literal = this.#atLeast(column, value, true) ?? this.#atLeast(column, value + 1, false);
      if (literal !== undefined) return literal;
    }
  }

  /** The literal which says that a column is at least a value, or that it is not. Nothing if that is not open. */
  #atLeast(column: number, value: number, holds: boolean): Literal | undefined {
    const { trail, integers } = this.solver;
    const { branching: { simplex: { kernel, solver, operands: { [column]: operand } } }, decidesAdded } = this.#turn!;
    if (!decidesAdded && !(operand >= 0 && variableOf(operand) < solver.definedVariables)) return undefined;
    const [low, high] = kernel.rangeOf(operand);
    if (value <= low || value > high) return undefined;
    const literal = operand >= 0 ? operand : negate(integers.atMost(integerOf(operand), value - 1));
    return trail.isOpen(literal) ? withValue(literal, holds) : undefined;
  }
}
