/**
 * Minimality, where unfounded-set propagation cannot judge it: in a head cycle, or in flp's non-convex recursion. Each
 * step that has those gets a second solver, which looks for an unfounded set in the assignment.
 */
import type { Task } from "../../base/mod.ts";
import type { Literal } from "../../kernel/literals.ts";
import type { EncodedStep } from "../../solver/problem.ts";
import type { Propagator, SolverAccess } from "../../solver/propagator.ts";
import { UnfoundedSetFinder } from "./unfounded_set_finder.ts";

export class Minimality implements Propagator {
  readonly solver: SolverAccess;
  readonly usesAnyVariable = true;
  readonly #finders: UnfoundedSetFinder[] = [];

  constructor(solver: SolverAccess) {
    this.solver = solver;
  }

  static isNeededBy({ problem }: EncodedStep): boolean {
    return problem.check === "minimality";
  }

  get partialCheckAt(): number {
    return this.#finders.reduce((first, { partialAt }) => Math.min(first, partialAt), Infinity);
  }

  *attach({ table, problem }: EncodedStep): Task<boolean> {
    this.#finders.push(yield* UnfoundedSetFinder.start(table, problem, this.solver.setup, this.solver.budget));
    return true;
  }

  *check(isTotal: boolean): Task<boolean> {
    const { solver } = this;
    for (const finder of this.#finders) {
      if (!isTotal && solver.budget.work < finder.partialAt) continue;
      const nogoods = yield* finder.findNogoods(solver.trail, isTotal);
      if (nogoods.length === 0) continue;
      // Each component may have a set, and finding them again after each jump back would take quadratic time. So all
      // nogoods are kept, and the search learns from the one that takes it back furthest.
      const levelOf = (nogood: Literal[]) => nogood.reduce((most, it) => Math.max(most, solver.trail.levelOf(it)), 0);
      const earliest = nogoods.reduce((a, b) => levelOf(b) < levelOf(a) ? b : a);
      for (const nogood of nogoods) if (nogood !== earliest) solver.addClause(nogood, true);
      return solver.fail(earliest);
    }
    return true;
  }
}
