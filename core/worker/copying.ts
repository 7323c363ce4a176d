/**
 * Copies arguments and results between threads. The platform's own copying would strip terms, answer sets, diagnostics
 * and aspa's errors of their methods, and would refuse an iterator.
 */
import { AspaError, type Diagnostic, diagnostic, LimitError, ProgramError } from "../base/mod.ts";
import { type AnswerSet, sourceOf } from "../control/answer_set.ts";
import { Term } from "../term/mod.ts";
import { type AnswerOptions, type AnswerSetData, CopiedAnswerSet } from "./copied_answer_set.ts";
import { type TermList, TermReader, TermWriter } from "./term_list.ts";

/** A value in a form that the platform can copy. */
export interface Packed {
  readonly root: Item;
  readonly terms: TermList;
}

/** Lists and primitive values stay as they are. All else is wrapped, so nothing can be taken for another kind. */
type Item = string | number | boolean | bigint | null | undefined | Item[] | Wrapped;

type Wrapped =
  | { readonly kind: "term"; readonly index: number }
  | { readonly kind: "terms"; readonly indexes: Int32Array }
  | { readonly kind: "object"; readonly fields: Record<string, Item> }
  | { readonly kind: "set" | "map"; readonly items: Item[] }
  | { readonly kind: "native"; readonly value: object }
  | { readonly kind: "diagnostic"; readonly fields: Diagnostic }
  | { readonly kind: "answer set"; readonly data: AnswerSetData }
  | { readonly kind: "error"; readonly fields: Item };

/** The fields of any error that aspa throws. */
type ErrorFields = Pick<LimitError, "name" | "message" | "stack" | "cause" | "diagnostics" | "limit">;

/** No argument or result is nested this deeply, apart from terms, unless it contains itself. */
const DEEPEST = 200;

/** Throws a `TypeError` for a value that cannot be copied. */
export function pack(value: unknown): Packed {
  const terms = new TermWriter();
  return { root: toItem(value, terms, 0), terms: terms.finish() };
}

export function unpack({ root, terms }: Packed, options: AnswerOptions = {}): unknown {
  return fromItem(root, new TermReader(terms), options);
}

function toItem(value: unknown, terms: TermWriter, depth: number): Item {
  if (typeof value === "function" || typeof value === "symbol") {
    throw new TypeError(`a ${typeof value} in the data cannot be sent to a worker`);
  }
  if (typeof value !== "object" || value === null) return value as Item;
  if (value instanceof Term) return { kind: "term", index: terms.add(value) };
  if (depth > DEEPEST) throw new TypeError("an object that contains itself cannot be sent to a worker");
  const inner = (part: unknown) => toItem(part, terms, depth + 1);
  if (Array.isArray(value)) {
    const hasOnlyTerms = value.length > 0 && value.findIndex((part) => !(part instanceof Term)) < 0;
    return hasOnlyTerms ? { kind: "terms", indexes: indexesOf(value, terms) } : value.map(inner);
  }
  if (ArrayBuffer.isView(value)) return { kind: "native", value };
  if (value instanceof Set) return { kind: "set", items: Array.from(value, inner) };
  if (value instanceof Map) return { kind: "map", items: Array.from(value, inner) };
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, inner);
  if (value instanceof Error) return { kind: "error", fields: inner(errorFields(value)) };
  // These are dates and compiled kernels, and otherwise objects that aspa or the platform will refuse.
  if (Object.prototype.toString.call(value) !== "[object Object]") return { kind: "native", value };
  if (isAnswerSet(value)) return { kind: "answer set", data: answerSetData(value, terms) };
  if (isDiagnostic(value)) return { kind: "diagnostic", fields: value };
  return { kind: "object", fields: mapFields(value as Record<string, unknown>, inner) };
}

function fromItem(item: Item, terms: TermReader, options: AnswerOptions): unknown {
  if (typeof item !== "object" || item === null) return item;
  const inner = (part: Item) => fromItem(part, terms, options);
  if (Array.isArray(item)) return item.map(inner);
  switch (item.kind) {
    case "term":
      return terms.get(item.index);
    case "terms":
      return Array.from(item.indexes, (index) => terms.get(index));
    case "object":
      return mapFields(item.fields, inner);
    case "set":
      return new Set(item.items.map(inner));
    case "map":
      return new Map(item.items.map(inner) as [unknown, unknown][]);
    case "native":
      return item.value;
    case "diagnostic":
      return diagnostic(item.fields.severity, item.fields.message, item.fields, item.fields.hint);
    case "answer set":
      return new CopiedAnswerSet(item.data, terms, options);
    case "error":
      return errorFrom(inner(item.fields) as ErrorFields);
  }
}

function mapFields<From, To>(fields: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, change(value)]));
}

function indexesOf(list: readonly Term[], terms: TermWriter): Int32Array {
  return new Int32Array(list.map((term) => terms.add(term)));
}

function isAnswerSet(value: object): value is AnswerSet {
  return "atoms" in value && "rows" in value && typeof value.rows === "function";
}

function isDiagnostic(value: object): value is Diagnostic {
  return "severity" in value && Object.hasOwn(value, "toString");
}

/** A copy that goes back to the worker is a candidate, and that needs no predicates. */
function answerSetData(answerSet: AnswerSet, terms: TermWriter): AnswerSetData {
  const { atoms, assignment, costs, optimal, undecided } = answerSet;
  const { tables = new Map(), shownPredicates } = sourceOf(answerSet)?.table.terms ?? {};
  const predicates = { tables, shownPredicates };
  return { atoms: indexesOf(atoms, terms), assignment, costs, optimal, undecided, predicates };
}

function errorFields(error: Error): ErrorFields {
  const { name, message, stack, cause, diagnostics, limit } = error as LimitError;
  // The cause is whatever the user's code has thrown, which need not be fit for copying.
  return { name, message, stack, diagnostics, limit, cause: cause instanceof Error ? cause : cause && String(cause) };
}

function errorFrom({ name, message, stack, cause, diagnostics, limit }: ErrorFields): Error {
  const makers: Record<string, () => Error> = {
    LimitError: () => new LimitError(limit, diagnostics),
    ProgramError: () => new ProgramError(diagnostics),
    AspaError: () => new AspaError(diagnostics),
    TypeError: () => new TypeError(message),
    RangeError: () => new RangeError(message),
  };
  const error = Object.hasOwn(makers, name) ? makers[name]() : Object.assign(new Error(message), { name });
  return Object.assign(error, { stack }, cause !== undefined && { cause });
}
