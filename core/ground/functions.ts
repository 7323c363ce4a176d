import type { Call } from "../syntax/tree.ts";
import type { TermId } from "../term/store.ts";
import { loadValue, storeValue, type Value } from "../term/value.ts";
import type { Evaluation } from "./arithmetic.ts";

/** Called for `@name(…)`. An array is several results, like a pool; `undefined` is none. */
export type ExternalFunction = { call(...args: Value[]): Value | readonly Value[] | undefined }["call"];

/** The functions that a program may call, by name. */
export type ExternalFunctions = Readonly<Record<string, ExternalFunction>>;

export function callFunction(
  { terms, reporter }: Evaluation,
  functions: ExternalFunctions,
  { at, name }: Call,
  args: readonly TermId[],
): TermId[] {
  if (!Object.hasOwn(functions, name)) {
    reporter.note(
      at,
      `there is no function @${name}, so this is undefined`,
      "pass it with --functions, or in the functions option",
    );
    return [];
  }
  try {
    const result = functions[name](...args.map((argument) => loadValue(terms, argument))) ?? [];
    return (Array.isArray(result) ? result : [result]).map((value) => storeValue(terms, value));
  } catch (cause) {
    const error = reporter.fatal(at, `@${name} failed: ${cause instanceof Error ? cause.message : cause}`);
    throw Object.assign(error, { cause });
  }
}
