/** Interval arithmetic, which bounds the values of a term and tells whether computing it can fail. */
import type { Binary, Unary } from "../../syntax/tree.ts";
import type { TermId, TermStore } from "../../term/mod.ts";

/** A set of values: the integers from `low` to `high`, and perhaps terms that are no integers. */
export interface Range {
  readonly low: number;
  readonly high: number;
  readonly hasOthers: boolean;
}

export const LARGEST = Number.MAX_SAFE_INTEGER;
export const NOTHING: Range = { low: Infinity, high: -Infinity, hasOthers: false };
export const NO_INTEGER: Range = { ...NOTHING, hasOthers: true };
export const ANYTHING: Range = { low: -LARGEST, high: LARGEST, hasOthers: true };

export function integers(low: number, high: number): Range {
  return low <= high ? { low, high, hasOthers: false } : NOTHING;
}

export function rangeOfValue(terms: TermStore, value: TermId): Range {
  return terms.isInteger(value) ? integers(terms.integerValue(value), terms.integerValue(value)) : NO_INTEGER;
}

export function union(a: Range, b: Range): Range {
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), hasOthers: a.hasOthers || b.hasOthers };
}

export function intersection(a: Range, b: Range): Range {
  return { ...integers(Math.max(a.low, b.low), Math.min(a.high, b.high)), hasOthers: a.hasOthers && b.hasOthers };
}

export function isSame(a: Range, b: Range): boolean {
  return a.low === b.low && a.high === b.high && a.hasOthers === b.hasOthers;
}

export function magnitude({ low, high }: Range): number {
  return Math.max(0, -low, high);
}

export function negation({ low, high, hasOthers }: Range): Range {
  return { low: -high, high: -low, hasOthers };
}

type Operator = (Unary | Binary)["operator"];

/** The results of a binary operator, or of `|` or `~`, on the integers of two ranges. They may be past `LARGEST`. */
export function resultOf(operator: Operator, a: Range, b: Range): Range {
  if (a.low > a.high || b.low > b.high) return NOTHING;
  const upTo = (most: number) => integers(a.low >= 0 && b.low >= 0 ? 0 : -most, most);
  switch (operator) {
    case "..":
      return integers(a.low, b.high);
    case "+":
      return integers(a.low + b.low, a.high + b.high);
    case "-":
      return integers(a.low - b.high, a.high - b.low);
    case "*": {
      const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
      return integers(Math.min(...corners), Math.max(...corners));
    }
    case "/":
      return upTo(magnitude(a));
    case "\\":
      return upTo(Math.min(magnitude(a), magnitude(b)));
    case "**":
      return upTo(Math.max(1, magnitude(a) ** magnitude(b)));
    case "|":
      return integers(0, magnitude(a));
    default:
      // A bitwise operation needs no more bits than its larger operand.
      return operator === "~" ? integers(-a.high - 1, -a.low - 1) : upTo(2 * Math.max(magnitude(a), magnitude(b)) + 1);
  }
}

/** Whether an operation can be undefined or overflow. */
export function mayFail(operator: Operator, a: Range, b: Range): boolean {
  const hasZero = ({ low, high }: Range) => low <= 0 && high >= 0;
  const dividesByZero = operator === "**" ? hasZero(a) && b.low < 0 : "/\\".includes(operator) && hasZero(b);
  return a.hasOthers || b.hasOthers || dividesByZero || magnitude(resultOf(operator, a, b)) > LARGEST;
}
