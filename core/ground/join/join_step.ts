/** What asking for the next match of a goal gives. */
import type { Code } from "../../base/code.ts";

export type Type = Code<"JoinStep">;

export const Exhausted: Type = 0;
export const Match: Type = 1;
/** The budget asks for a pause; call again to go on. */
export const Pause: Type = 2;
