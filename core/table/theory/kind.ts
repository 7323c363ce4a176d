/** The kinds of theory atoms. */
import type { Code } from "../../base/code.ts";

export type Type = Code<"TheoryKind">;

export const Sum: Type = 0;
export const Diff: Type = 1;
export const Nsum: Type = 2;
export const Dom: Type = 3;
export const Distinct: Type = 4;
export const Disjoint: Type = 5;
export const Minimize: Type = 6;
export const Maximize: Type = 7;
export const Show: Type = 8;
/**
 * The remaining kinds have no syntax. This one comes first in the theory of a plain program, and says that the
 * variables are its numbers.
 */
export const Numbers: Type = 9;
/** An equation that gives the variable on its right side its value. */
export const Define: Type = 10;
/** The right side equals the greatest of the elements whose conditions hold. One of them has no condition. */
export const Maximum: Type = 11;
