/** What keeps a rule or a predicate from having numbers. Grounding then starts again, and grounds it the plain way. */
import type { Position } from "../../term/mod.ts";
import type { Clause } from "../clause.ts";

/** The part of the program that gives way: a clause as the user's rule gave it, or the functor of a predicate. */
export type Culprit = Clause | number;

/** Where a number or a test comes from. */
export interface Origin {
  readonly culprit: Culprit;
  readonly at: Position;
}

export class Obstacle extends Error {
  /** The message completes the sentence "every value is grounded, because …". advice.ts has hints for them. */
  constructor(readonly origin: Origin, message: string) {
    super(message);
  }
}

/** A recursion may derive several values for one key of a predicate. */
export class SeveralValues extends Obstacle {}
