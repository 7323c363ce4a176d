/** What keeps a rule or a predicate from having numbers. Grounding then starts again, and grounds it the plain way. */
import type { Position } from "../../term/mod.ts";
import type { Clause } from "../clause.ts";
import type * as Why from "./why.ts";

/** The part of the program that gives way: a clause as the user's rule gave it, or the functor of a predicate. */
export type Culprit = Clause | number;

/** Where a number or a test comes from. */
export interface Origin {
  readonly culprit: Culprit;
  readonly at: Position;
}

export class Obstacle extends Error {
  /** `detail` is the name or the count that its wording mentions, if any. */
  constructor(readonly origin: Origin, readonly why: Why.Type, readonly detail?: string | number) {
    super();
  }
}

/** The part of the option `plugins` that words obstacles. */
export interface WordingPlugins {
  wordingOf(obstacle: Obstacle): readonly [reason: string, hint?: string];
}

/** A recursion may derive several values for one key of a predicate. */
export class SeveralValues extends Obstacle {}
