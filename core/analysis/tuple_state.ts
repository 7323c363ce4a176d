/** The three values of a tuple, in ascending order. */
import type { Code } from "../base/code.ts";

export type Type = Code<"TupleState">;

export const Impossible: Type = 0;
export const Open: Type = 1;
export const Certain: Type = 2;
