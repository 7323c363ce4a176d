/** A relation is the set of comparison outcomes that it accepts, so negation and mirroring are bit tricks. */
import type { Code } from "../base/code.ts";

export type Type = Code<"Relation">;

export const Less: Type = 1;
export const Equal: Type = 2;
export const AtMost: Type = 3;
export const Greater: Type = 4;
export const Unequal: Type = 5;
export const AtLeast: Type = 6;
