/** What an aggregate computes from its set of tuples. */
import type { Code } from "../base/code.ts";

export type Type = Code<"SetFunction">;

export const Count: Type = 0;
export const Sum: Type = 1;
export const Min: Type = 2;
export const Max: Type = 3;
export const Avg: Type = 4;
/** A conditional literal. Its tuples are pairs: a premise, then the conclusion that it demands. */
export const All: Type = 5;
