import type { Call } from "../syntax/tree.ts";
import { loadValue, storeValue, Term, type TermId, type Value } from "../term/mod.ts";
import type { Evaluation } from "./arithmetic.ts";

/** Called for `@name(…)`. An array is several results, like a pool; `undefined` is none. It cannot be async. */
export type ExternalFunction = { call(...args: Value[]): Value | readonly Value[] | undefined }["call"];

/** The functions that a program may call, by name. */
export type ExternalFunctions = Readonly<Record<string, ExternalFunction>>;

export function callFunction(
  { terms, reporter, budget }: Evaluation,
  functions: ExternalFunctions,
  { at, name }: Call,
  args: readonly TermId[],
): TermId[] {
  if (!Object.hasOwn(functions, name)) {
    const hint = "pass it with --functions, or in the functions option";
    reporter.note(at, `there is no function @${name}, so this is undefined`, hint);
    return [];
  }
  let result: unknown;
  let results: TermId[];
  try {
    result = functions[name](...args.map((argument) => loadValue(terms, argument))) ?? [];
    results = (Array.isArray(result) ? result : [result]).map((value) => storeValue(terms, value));
  } catch (cause) {
    const promises = promisesIn(result);
    // A rejection that nothing handles would end the host's process.
    for (const promise of promises) Promise.resolve(promise).catch(() => {});
    if (promises.length > 0) {
      const hint = "await what it needs before solving, and return plain values";
      throw reporter.fatal(at, `@${name} returned a promise, but a function cannot be async`, hint);
    }
    const error = reporter.fatal(at, `@${name} failed: ${cause instanceof Error ? cause.message : String(cause)}`);
    throw Object.assign(error, { cause });
  }
  budget.checkClock();
  return results;
}

/** The promises in what a function has returned, at any depth of arrays and terms. */
function promisesIn(result: unknown): unknown[] {
  // The set grows while it is walked.
  const parts = new Set([result]);
  for (const part of parts) {
    const inner = part instanceof Term ? part.arguments : part;
    if (Array.isArray(inner)) inner.forEach((item) => parts.add(item));
  }
  return [...parts].filter((part) => typeof (part as PromiseLike<unknown> | undefined)?.then === "function");
}
