/** How a variable that stands for a term which is not linear gets its value. */
import type { Code } from "../../base/code.ts";

export type Type = Code<"Definition">;

export const Product: Type = 0;
export const Quotient: Type = 1;
export const Magnitude: Type = 2;
