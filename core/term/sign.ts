/**
 * The default negation before an atom: none, `not` or `not not`. Under `not`, the atom is evaluated in the candidate.
 */
import type { Code } from "../base/code.ts";

export type Type = Code<"Sign">;

export const Positive: Type = 0;
export const Not: Type = 1;
export const NotNot: Type = 2;
