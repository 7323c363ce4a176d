/**
 * The ways to minimise one level of costs, behind what the optimizer and the ranking need of them. One suits sums of
 * literals and one suits integer variables. Either takes turns with the solver's assistant, if it has one.
 */
import type { Task } from "../base/mod.ts";
import type { Assistant, Outcome, Solver } from "../solver/solver.ts";
import { IntegerDescent } from "./integer_descent.ts";
import type { Level } from "./level.ts";
import { Strategies } from "./strategies.ts";

export interface CostAssistant extends Assistant {
  forLevel(level: Level): LevelAssistant;
}

export interface LevelAssistant {
  readonly isDue: boolean;
  readonly lowerBound: number;
  /** `otherBound` is the lower bound that has been reached without it. */
  findSolution(cost: number, otherBound: number): Task<Outcome>;
  fix(cost: number): void;
}

/** `Strategies` describes the methods. */
export class Descent {
  /** This is set if the level is a sum of literals. */
  readonly strategies: Strategies | undefined;
  readonly #plain: Strategies | IntegerDescent;
  readonly #assistant: LevelAssistant | undefined;

  /** Solutions that cost up to `slack` more than the best stay possible. With -1, only better ones do. */
  constructor(solver: Solver, readonly level: Level, slack: number) {
    this.#plain = level.integer
      ? new IntegerDescent(solver, level.integer, slack)
      : this.strategies = new Strategies(solver, level, slack);
    this.#assistant = (solver.assistant as CostAssistant | undefined)?.forLevel(level);
  }

  /** No solution that beats the best so far costs less. */
  get lowerBound(): number {
    return Math.max(this.#plain.lowerBound, this.#assistant?.lowerBound ?? 0);
  }

  findSolution(cost: number): Task<Outcome> {
    const [assistant, plain] = [this.#assistant, this.#plain];
    return assistant?.isDue ? assistant.findSolution(cost, plain.lowerBound) : plain.findSolution(cost);
  }

  fix(cost: number): void {
    this.#assistant?.fix(cost);
    this.#plain.fix(cost);
  }
}
