/**
 * Holds the text of a result to the memory limit. Terms share their subterms, so a small result can have a huge text.
 */
import type { Limits } from "../core/base/errors.ts";
import { BYTES_PER_CHARACTER, limitError, resolveLimits } from "../core/base/limits.ts";
import { Term, textLength } from "../core/term/value.ts";

/** Throws if the terms and strings in `result` are together too long to print. */
export function requirePrintable(result: unknown, given: Partial<Limits> | undefined): void {
  const limits = resolveLimits(given);
  let length = 0;
  for (const pending: unknown[] = [result]; pending.length > 0;) {
    const value = pending.pop();
    if (value instanceof Term) length += textLength(value);
    else if (typeof value === "string") length += value.length;
    else if (typeof value === "object" && value !== null) {
      for (const part of Object.values(value)) pending.push(part);
    }
    if (length * BYTES_PER_CHARACTER > limits.memory) throw limitError("memory", limits, "while printing the result");
  }
}
