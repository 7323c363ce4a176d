/** How a quantity gets its value. */
import type { Code } from "../../../base/code.ts";

export type Type = Code<"QuantityKind">;

/** The search chooses it from some ranges. */
export const Chosen: Type = 0;
/** The sum of the parts that are present. */
export const Total: Type = 1;
/** The greatest or the least of the parts that are present. */
export const Maximum: Type = 2;
export const Minimum: Type = 3;
/** The value of the one part that is present. No two are present together. */
export const Cases: Type = 4;
/** These three have their operands as parts. A quotient is truncated, and it is zero if its divisor is. */
export const Product: Type = 5;
export const Quotient: Type = 6;
export const Magnitude: Type = 7;
/** A number of an earlier step, of which only the bounds are known. */
export const Earlier: Type = 8;
