/**
 * Chooses where each of many short searches begins. Under a tight budget the best place is the lightest assignment, in
 * a hard puzzle it is the last solution, and under a high target it is the heaviest assignment. So it keeps to one of
 * these while its searches succeed, and then takes the next.
 */
import { type Literal, positiveLiteral, variableOf, withValue } from "../kernel/literals.ts";
import { pullsOfSums } from "../solver/policy/initial_phases.ts";
import type { Outcome, Solver } from "../solver/solver.ts";
import { ALWAYS, type Outline } from "../table/mod.ts";

/**
 * A success multiplies the number of wanted literals to aim at by the first, and a failure divides it by the second.
 */
const [WIDENING, NARROWING] = [1.05, 1.5];

const enum Start {
  Lightest,
  LastSolution,
  Heaviest,
  Count,
}

export class Aiming {
  readonly #solver: Solver;
  /** The literals of the program's sums, costs and numbers, each with what it weighs there. */
  readonly #weights = new Map<Literal, number>();
  /** How often it has changed to the next start. */
  #changes = 0;
  /** How many more searches may fail before the next change. Successes earn some, and later turns begin with more. */
  #credit = 0;
  /** It also aims at one in this many of the wanted literals, so that one solution has many of them. */
  #stride = 1;
  #hasAimedAtWanted = false;

  constructor(solver: Solver, { costAtoms, costWeights, theory, terms }: Outline) {
    this.#solver = solver;
    const weigh = (atom: number, weight: number) =>
      atom !== ALWAYS && this.#weights.set(solver.problem.nodeLiterals[atom], weight);
    costAtoms.forEach((atom, i) => weigh(atom, costWeights[i]));
    theory?.elementTerms.forEach((term, i) =>
      terms.isInteger(term) && weigh(theory.elementAtoms[i], terms.integerValue(term))
    );
    solver.trail.backtrack(0);
    pullsOfSums(solver.kernel, solver.problem).forEach((pull, variable) =>
      this.#weights.set(positiveLiteral(variable), -pull)
    );
  }

  aim(wanted: readonly Literal[]): void {
    const solver = this.#solver;
    const { decisions, tuning: { wantedActivity } } = solver;
    const start: Start = this.#changes % Start.Count;
    const decideEarly = (literal: Literal, activity: number): void => {
      decisions.aimAt(literal);
      decisions.setActivity(variableOf(literal), activity);
    };
    solver.trail.backtrack(0);
    if (start === Start.LastSolution) decisions.rephaseToSolution();
    else {
      solver.startOver(0);
      // The heaviest are decided first, so that under a budget the lightest option of a choice is the one that is left.
      this.#weights.forEach((weight, literal) =>
        decideEarly(
          withValue(literal, weight < 0 === (start === Start.Lightest)),
          wantedActivity - 1 / (1 + Math.abs(weight)),
        )
      );
    }
    this.#hasAimedAtWanted = this.#stride <= wanted.length;
    for (let i = this.#stride - 1; i < wanted.length; i += this.#stride) decideEarly(wanted[i | 0], wantedActivity);
  }

  /** To be called when a search has ended, before the solver leaves its solution. */
  learn(outcome: Outcome): void {
    if (outcome === "model") {
      this.#solver.decisions.keepSolution();
      this.#credit += 1 / 2;
      this.#stride = Math.max(1, this.#stride / WIDENING);
    } else if (outcome === "unknown") {
      if (this.#hasAimedAtWanted) this.#stride *= NARROWING;
      else if (--this.#credit < 0) this.#credit = ++this.#changes / Start.Count;
    }
  }
}
