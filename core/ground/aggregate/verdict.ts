/** Whether an aggregate holds, as far as grounding can tell. */
import type { Code } from "../../base/code.ts";

export type Type = Code<"Verdict">;

export const Never: Type = 0;
export const Open: Type = 1;
export const Always: Type = 2;
