/** Exact integer operations with clingo's meanings. */
import type { Budget } from "../base/mod.ts";
import type { BinaryOperator, Term, UnaryOperator } from "../syntax/tree.ts";
import type { Reporter } from "../term/reporter.ts";
import { INFIMUM, NO_TERM, type Position, SUPREMUM, type TermId, type TermStore } from "../term/mod.ts";

/** The result is NaN where the operation is undefined, and not a safe integer where it overflows. */
type Operation = (left: number, right: number) => number;

function bitwise(narrow: Operation, wide: (left: bigint, right: bigint) => bigint): Operation {
  return (a, b) => (a | 0) === a && (b | 0) === b ? narrow(a, b) : Number(wide(BigInt(a), BigInt(b)));
}

function power(base: number, exponent: number): number {
  if (exponent < 0) return base === 0 ? NaN : 0;
  if (exponent === 0) return 1;
  if (Math.abs(base) <= 1) return exponent % 2 === 0 ? base * base : base;
  // Repeated multiplication is exact where `**` on floats may round.
  let result = 1;
  for (let i = 0; i < exponent && Number.isSafeInteger(result); i++) result *= base;
  return result;
}

export const OPERATIONS: Record<Exclude<UnaryOperator | BinaryOperator, "..">, Operation> = {
  "|": (a) => Math.abs(a),
  "~": (a) => -a - 1,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => b === 0 ? NaN : (a - a % b) / b,
  "\\": (a, b) => a % b,
  "**": power,
  "&": bitwise((a, b) => a & b, (a, b) => a & b),
  "?": bitwise((a, b) => a | b, (a, b) => a | b),
  "^": bitwise((a, b) => a ^ b, (a, b) => a ^ b),
};

export interface Evaluation {
  readonly terms: TermStore;
  readonly reporter: Reporter;
  readonly budget: Budget;
}

/** The value of a term that is an integer constant, and NaN for any other term. */
export function integerOf(terms: TermStore, term: Term): number {
  return term.kind === "constant" && terms.isInteger(term.id) ? terms.integerValue(term.id) : NaN;
}

export function overflow(reporter: Reporter, at: Position, subject: string): Error {
  return reporter.fatal(at, `integer overflow: ${subject} is beyond ±(2^53-1)`, "scale the numbers down");
}

/** A hint for an operand that is no integer. */
export function whyNoNumber(terms: TermStore, operand: TermId): string | undefined {
  if (terms.isInteger(operand)) return undefined;
  if (operand === SUPREMUM) return "#sup is the #min of an empty set; rule that out with a test such as X < #sup";
  if (operand === INFIMUM) return "#inf is the #max of an empty set; rule that out with a test such as X > #inf";
  if (terms.isString(operand)) return "arithmetic takes integers, and a string is none even if it holds digits";
  return `arithmetic takes integers${terms.arity(operand) === 0 ? "; is a #const missing?" : ""}`;
}

/** Applies the operator of a unary or binary term. The result is `NO_TERM` where it is undefined. */
export function operate(
  { terms, reporter }: Evaluation,
  term: Term & { readonly operator: UnaryOperator | BinaryOperator },
  left: TermId,
  right: TermId = left,
): TermId {
  if (term.kind === "unary" && term.operator === "-") return terms.negate(left);
  if (!terms.isInteger(left) || !terms.isInteger(right) || term.operator === "..") return NO_TERM;
  const result = OPERATIONS[term.operator](terms.integerValue(left), terms.integerValue(right));
  if (Number.isNaN(result)) return NO_TERM;
  if (!Number.isSafeInteger(result)) throw overflow(reporter, term.at, "this result");
  return terms.integer(result);
}
