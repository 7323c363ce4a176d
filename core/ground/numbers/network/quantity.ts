/** A quantity is an integer that depends on the choices. The numbers in atoms are linear sums of quantities. */
import type { Sum } from "../../../table/theory/sums.ts";
import type { Clause } from "../../clause.ts";
import type { Origin } from "../obstacle.ts";
import type * as QuantityKind from "./quantity_kind.ts";

/** The least and the greatest value. It is empty if the first is above the second. */
export type Range = readonly [low: number, high: number];

/** A sum that is present if a literal is true. */
export interface Part {
  readonly literal: number;
  readonly sum: Sum;
}

/**
 * In an answer set, each quantity has exactly one value, even where no atom uses it. One that has no part to take a
 * value from rests at one of its bounds. Otherwise an answer set would be found once for each value that it might idle
 * at.
 */
export interface Quantity {
  readonly kind: QuantityKind.Type;
  readonly origin: Origin;
  /** The clauses of the recursion that made it, if one did. While those are grounded, it may get further parts. */
  readonly recursion: readonly Clause[];
  /** This is called once, when no further part can come. */
  readonly findParts: () => readonly Part[];
  parts?: readonly Part[];
  /** It has bounds once it is closed, which means that it and all that it depends on have their parts. */
  bounds?: Range;
  /** Whether it depends on itself. */
  isCyclic?: boolean;
  /** The values of a chosen one, ascending. */
  readonly ranges?: readonly Range[];
}
