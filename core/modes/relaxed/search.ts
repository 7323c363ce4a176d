/**
 * Lets a linear relaxation take turns with the plain search of one solver. This is for questions without an objective,
 * in which the tightest sum takes its place. descent.ts does the same for a level of costs.
 */
import type { Task } from "../../base/mod.ts";
import { TRUE } from "../../kernel/literals.ts";
import { Randomness } from "../../propagators/randomness.ts";
import { Branching } from "../../propagators/relaxation/branching.ts";
import { Relaxation } from "../../propagators/relaxation/relaxation.ts";
import { Simplex } from "../../propagators/relaxation/simplex.ts";
import type { RelaxationTuning } from "../../propagators/relaxation/tuning.ts";
import type { ProblemSummary } from "../../solver/problem.ts";
import type { Outcome, Solver } from "../../solver/solver.ts";
import type { Sum } from "../../table/theory/sums.ts";
import type { Level } from "../level.ts";
import { type ProgramOwner, RelaxedDescent } from "./descent.ts";

export class RelaxedSearch implements ProgramOwner {
  isWanted = false;
  /** The solver's one linear program, and the most that its cost can be in any solution. */
  #branching: Branching | undefined;
  #limit = 0;
  #builtFor: ProblemSummary | undefined;
  /** A turn of the relaxation is this many times as long as one of the plain search. */
  #share = 1 / 2;

  constructor(readonly solver: Solver, readonly tuning: RelaxationTuning) {}

  descentOf(level: Level): RelaxedDescent {
    return new RelaxedDescent(this, level);
  }

  keep(limit: number): void {
    [this.#limit, this.#share, this.isWanted] = [limit, 1, true];
  }

  get firstTurnLength(): number {
    return this.tuning.firstRelaxedTurnSteps + this.tuning.relaxedStepsPerWord * this.solver.problem.clauseWords;
  }

  /** Does what `Solver.next` does. */
  *next(workLimit: number): Task<Outcome> {
    const { solver, solver: { budget, propagators }, tuning } = this;
    // The order of decisions may be part of the question. Enumeration cannot go back to level zero to build anything.
    if (solver.isOrderFixed || propagators.find(Randomness)) return yield* solver.search(workLimit);
    if (this.#builtFor !== solver.problem && solver.trail.floorLevel() === 0) yield* this.build();
    const branching = this.#branching;
    const isOver = (outcome: Outcome) => outcome !== "unknown" || solver.isInterrupted || budget.work > workLimit;
    for (
      let length = this.firstTurnLength;
      branching && !branching.simplex.isFull;
      length *= tuning.relaxedTurnGrowth
    ) {
      const relaxation = propagators.get(Relaxation);
      const [own, all] = [relaxation.conflicts, budget.conflicts];
      const end = Math.min(workLimit, budget.work + this.#share * length);
      // Threads hand their decisions to each other, so those must be on variables that all of them have.
      const decidesAdded = solver.exchange === undefined;
      let outcome = yield* relaxation.steer({
        branching,
        guard: TRUE,
        limit: this.#limit,
        workLimit: end,
        dives: true,
        decidesAdded,
      });
      this.isWanted = outcome !== "unknown";
      const hasPaid = this.isWanted ||
        relaxation.conflicts - own > tuning.goodRelaxedConflicts * (budget.conflicts - all);
      this.#share = hasPaid ? 1 : Math.max(tuning.leastRelaxedShare, this.#share / 4);
      if (!isOver(outcome)) outcome = yield* solver.search(Math.min(workLimit, budget.work + length));
      if (isOver(outcome)) return outcome;
    }
    return yield* solver.search(workLimit);
  }

  /** Replaces the linear program. There is none if the problem is too large, or its costs are. */
  *build(cost?: Sum): Task<Branching | undefined> {
    const { solver, solver: { problem } } = this;
    this.#branching?.simplex.kernel.release();
    [this.#branching, this.#builtFor, this.#limit, this.isWanted] = [undefined, problem, cost ? Infinity : 0, false];
    const simplex = new Simplex(solver, this.tuning);
    const fits = problem.clauseWords + problem.sums.weights.length <= simplex.mostWords;
    if (fits && solver.settle() && (yield* simplex.load(cost))) this.#branching = new Branching(simplex);
    return this.#branching;
  }
}
