/** Carries the end of a function, be it a value or an error, to another thread. */
import type { AnswerOptions } from "./copied_answer_set.ts";
import { pack, unpack } from "./copying.ts";
import type { Outcome } from "./messages.ts";

export async function outcomeOf(run: () => unknown): Promise<Outcome> {
  try {
    return { hasFailed: false, value: pack(await run()) };
  } catch (error) {
    return { hasFailed: true, value: pack(error instanceof Error ? error : String(error)) };
  }
}

/** Returns the value, or throws the error. */
export function replay({ hasFailed, value }: Outcome, options?: AnswerOptions): unknown {
  if (hasFailed) throw unpack(value);
  return unpack(value, options);
}
