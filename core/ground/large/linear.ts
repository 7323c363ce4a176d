/** Reads a term as a sum, so that a comparison such as `R - S = C - D` can be rearranged. */
import { argumentsOf, constant, type Term } from "../../syntax/tree.ts";
import type { Position, TermStore } from "../../term/mod.ts";
import { integerOf } from "../arithmetic.ts";
import type { CompareGoal } from "../clause.ts";

/** A multiple of a variable, or of a term that is no sum, such as `X / 3`. */
export interface Summand {
  readonly term: Term;
  readonly factor: number;
}

/** No two summands have the same term, and none has the factor zero. */
export interface Sum {
  readonly summands: readonly Summand[];
  readonly offset: number;
}

/** A text that two terms share exactly if they are the same, once their variables have been renamed. */
export function textOf(term: Term, rename: (name: string) => string = (name) => name): string {
  if (term.kind === "constant") return String(term.id);
  if (term.kind === "variable") return `$${rename(term.name)}`;
  const label = "operator" in term ? term.operator : term.kind === "compound" ? [term.negated, term.name] : term.kind;
  return `${label}(${argumentsOf(term).map((argument) => textOf(argument, rename))})`;
}

/** This only looks at the form. The result means the same as the term if all its parts are integers. */
export function sumOf(terms: TermStore, term: Term): Sum {
  const value = integerOf(terms, term);
  if (!Number.isNaN(value)) return { summands: [], offset: value };
  if (term.kind === "unary" && term.operator === "-") return scaled(sumOf(terms, term.args[0]), -1);
  if (term.kind === "binary") {
    const [left, right] = term.args.map((argument) => sumOf(terms, argument));
    if (term.operator === "+") return added(left, right);
    if (term.operator === "-") return added(left, scaled(right, -1));
    if (term.operator === "*" && left.summands.length === 0) return scaled(right, left.offset);
    if (term.operator === "*" && right.summands.length === 0) return scaled(left, right.offset);
  }
  return { summands: [{ term, factor: 1 }], offset: 0 };
}

/** The left side minus the right one. */
export function differenceOf(terms: TermStore, { left, right }: Pick<CompareGoal, "left" | "right">): Sum {
  return added(sumOf(terms, left), scaled(sumOf(terms, right), -1));
}

export function scaled({ summands, offset }: Sum, by: number): Sum {
  // Adding zero turns a negative zero into a plain one.
  return {
    summands: by === 0 ? [] : summands.map(({ term, factor }) => ({ term, factor: factor * by })),
    offset: offset * by + 0,
  };
}

export function added(first: Sum, second: Sum): Sum {
  const merged = new Map<string, Summand>();
  for (const { term, factor } of [...first.summands, ...second.summands]) {
    const text = textOf(term);
    merged.set(text, { term, factor: factor + (merged.get(text)?.factor ?? 0) });
  }
  return { summands: [...merged.values()].filter(({ factor }) => factor !== 0), offset: first.offset + second.offset };
}

export function without(sum: Sum, summand: Summand): Sum {
  return { ...sum, summands: sum.summands.filter((other) => other !== summand) };
}

/** The summand that is a variable of this name, if the variable occurs nowhere else in the sum. */
export function summandFor({ summands }: Sum, name: string): Summand | undefined {
  const mentions = (term: Term): boolean =>
    term.kind === "variable" ? term.name === name : argumentsOf(term).some(mentions);
  const [first, second] = summands.filter(({ term }) => mentions(term));
  return second === undefined && first?.term.kind === "variable" ? first : undefined;
}

/**
 * The value of a variable for which the sum is zero, if the variable's factor is 1 or -1. With the factor -1, the sum
 * is positive where the variable is below that value.
 */
export function solvedFor(sum: Sum, name: string): { readonly value: Sum; readonly factor: number } | undefined {
  const summand = summandFor(sum, name);
  if (summand === undefined || Math.abs(summand.factor) !== 1) return undefined;
  return { value: scaled(without(sum, summand), -summand.factor), factor: summand.factor };
}

export function termOf(terms: TermStore, at: Position, { summands, offset }: Sum): Term {
  const number = (value: number) => constant(at, terms.integer(value));
  const apply = (operator: "+" | "-" | "*", left: Term, right: Term): Term => ({
    kind: "binary",
    at,
    operator,
    args: [left, right],
  });
  const parts = summands.map(({ term, factor }) => factor === 1 ? term : apply("*", number(factor), term));
  if (offset !== 0 || parts.length === 0) parts.push(number(offset));
  return parts.reduce((sum, part) => apply("+", sum, part));
}
