/** What a test may expect of its answer sets. If the program has costs, those are the optimal ones. */
import type { Location } from "../../core/base/errors.ts";

interface Written {
  /** Where its value starts, after the keyword. */
  readonly location: Location;
  /** The whole line. */
  readonly line: string;
}

/** A rule's body that holds in every answer set, in some, or in none. */
export interface Condition extends Written {
  readonly kind: "every" | "some" | "none";
}

export interface Count extends Written {
  readonly kind: "answers";
  readonly count: number | "some";
}

export interface Optimum extends Written {
  readonly kind: "optimum";
  /** Highest priority first. */
  readonly costs: readonly number[];
}

export type Expectation = Condition | Count | Optimum;

export function isCondition(expectation: Expectation): expectation is Condition {
  return expectation.kind !== "answers" && expectation.kind !== "optimum";
}

/** What follows the keyword, as the user wrote it. */
export function valueOf({ line, location }: Expectation): string {
  return line.slice(location.column - 1).trim();
}
