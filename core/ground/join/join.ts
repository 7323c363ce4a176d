/**
 * A join finds all bindings that satisfy a body, by backtracking. It keeps its own stack, so that it can pause, and so
 * that a long body cannot overflow the call stack.
 */
import type { Budget } from "../../base/mod.ts";
import * as JoinStep from "./join_step.ts";

/** A goal with several solutions. Each match binds its variables. */
export interface Enumeration {
  open(): void;
  next(): JoinStep.Type;
}

/** A goal with at most one solution. */
export type Check = () => boolean;

export interface Level {
  readonly enumeration: Enumeration;
  readonly checks: Check[];
}

/** Takes a solution. Returns true if its head is a fact, so that other solutions with that head are of no use. */
export type Emitter = () => boolean | void;

export class Join {
  readonly #emit: Emitter;
  /** The level to resume at, or -1 between runs. */
  #depth = -1;

  /**
   * `prelude` runs before the first level, and `emit` runs for each solution. `headDepth` is the last level that binds
   * a variable of the head, which is where the join goes back to once the head is a fact.
   */
  constructor(
    readonly prelude: readonly Check[],
    readonly levels: readonly Level[],
    emit: Emitter,
    readonly headDepth: number,
    readonly budget: Budget,
  ) {
    this.#emit = emit;
  }

  /** Runs to the end and returns true, or returns false to pause. */
  run(): boolean {
    const { levels, budget } = this;
    const last = levels.length - 1;
    let depth = this.#depth;
    if (depth < 0) {
      if (!passes(this.prelude)) return true;
      if (last < 0) {
        this.#emit();
        return true;
      }
      levels[depth = 0].enumeration.open();
    }
    while (depth >= 0) {
      const level = levels[depth];
      const step = level.enumeration.next();
      if (step === JoinStep.Pause) break;
      if (step === JoinStep.Exhausted) depth--;
      else if (passes(level.checks)) {
        if (depth < last) levels[++depth].enumeration.open();
        else if (this.#emit() === true) depth = this.headDepth;
      }
      if (budget.tick()) break;
    }
    this.#depth = depth;
    return depth < 0;
  }
}

function passes(checks: readonly Check[]): boolean {
  for (let i = 0; i < checks.length; i++) if (!checks[i]()) return false;
  return true;
}
