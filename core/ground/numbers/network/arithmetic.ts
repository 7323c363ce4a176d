/** Evaluates terms whose variables may be bound to numbers. */
import { cached } from "../../../base/mod.ts";
import { argumentsOf, type Binary, type Term, type Unary } from "../../../syntax/tree.ts";
import { constantSum, difference, plus, type Sum, times, total } from "../../../table/theory/sums.ts";
import * as Relation from "../../../term/relation.ts";
import { INFIMUM, NO_TERM, SUPREMUM, type TermId, type TermStore } from "../../../term/mod.ts";
import { integerOf, operate } from "../../arithmetic.ts";
import { functorOf } from "../../clause.ts";
import type { Evaluator, Frame } from "../../join/frame.ts";
import type { Comparisons } from "./comparisons.ts";
import { TRUE } from "./gates.ts";
import type { Quantities } from "./quantities.ts";
import * as QuantityKind from "./quantity_kind.ts";

/** Whether the solver can carry out an operation on numbers. It has no bitwise ones, and only small constant powers. */
export function takesNumbers(terms: TermStore, { operator, args }: Unary | Binary): boolean {
  const MOST_EXPONENT = 8;
  if (operator !== "**") return !["&", "?", "^", ".."].includes(operator);
  return integerOf(terms, args[1]!) >= 0 && integerOf(terms, args[1]!) <= MOST_EXPONENT;
}

export class Arithmetic {
  readonly quantities: Quantities;
  readonly #comparisons: Comparisons;
  /** What must hold for the terms that have been evaluated to be defined. The caller takes the literals out. */
  readonly conditions: number[] = [];
  /** The results of the operations that are not linear, so that equal ones share their quantity. */
  readonly #results = new Map<string, Sum>();

  constructor(quantities: Quantities, comparisons: Comparisons) {
    this.quantities = quantities;
    this.#comparisons = comparisons;
  }

  evaluator(frame: Frame, term: Term): Evaluator {
    const { terms } = this.quantities;
    if (term.kind === "variable" || term.kind === "constant") return frame.evaluator(term);
    const parts = argumentsOf(term).map((part) => this.evaluator(frame, part));
    const functor = term.kind === "compound" ? functorOf(terms, term) : undefined;
    return () => {
      const operands = parts.map((evaluate) => evaluate());
      if (operands.includes(NO_TERM)) return NO_TERM;
      if (functor !== undefined) return terms.intern(functor, operands, operands.length);
      return this.#operate(frame, term as Unary | Binary, operands);
    };
  }

  #operate(frame: Frame, term: Unary | Binary, operands: readonly TermId[]): TermId {
    const { quantities, quantities: { gates: { state } } } = this;
    const areIntegers = operands.every((operand) => quantities.isInteger(operand));
    const isPlain = !operands.some((operand) => quantities.isNumber(operand));
    const isByZero = (term.operator === "/" || term.operator === "\\") && operands[1] === state.terms.integer(0);
    if (!isPlain && areIntegers && !isByZero) {
      return quantities.termOf(this.#calculate(term, operands.map((operand) => quantities.sumOf(operand))));
    }
    const result = isPlain ? operate(state, term, operands[0], operands[1]) : NO_TERM;
    // After a recursion, the case of an empty set is grounded without knowing whether the set can be empty.
    const isPremature = (state.recursion.length > 0 || quantities.hasRecursion) &&
      operands.some((it) => it === INFIMUM || it === SUPREMUM);
    if (result !== NO_TERM || isPremature) return result;
    return frame.undefinedOperation(term, operands.map((it) => quantities.hasNumbers(it) ? this.#example(it) : it));
  }

  /** A term for a message: a number is replaced by a value that it may have. */
  #example(term: TermId): TermId {
    const { quantities, quantities: { terms } } = this;
    return quantities.mapLeaves(term, (leaf) => {
      const [low] = quantities.rangeOf(quantities.sumOf(leaf));
      return terms.integer(Number.isFinite(low) ? low : 0);
    });
  }

  #calculate({ operator }: Unary | Binary, [left, right]: readonly Sum[]): Sum {
    switch (operator) {
      case "+":
        return total([left, right]);
      case "-":
        return right ? difference(left, right) : times(left, -1);
      case "~":
        return plus(times(left, -1), -1);
      case "|":
        return this.#magnitude(left);
      case "*":
        return this.product(left, right);
      case "**":
        return Array.from({ length: right.constant }).reduce<Sum>((power) => this.product(power, left), constantSum(1));
      default: {
        this.conditions.push(this.#comparisons.withZero(Relation.Unequal, right));
        const quotient = this.#define(QuantityKind.Quotient, [left, right]);
        return operator === "/" ? quotient : difference(left, this.product(quotient, right));
      }
    }
  }

  product(left: Sum, right: Sum): Sum {
    const [factor, other] = left.variables.length === 0 ? [left, right] : [right, left];
    if (factor.variables.length > 0) return this.#define(QuantityKind.Product, [left, right]);
    return factor.constant === 0 ? constantSum(0) : times(other, factor.constant);
  }

  #magnitude(sum: Sum): Sum {
    const [low, high] = this.quantities.rangeOf(sum);
    if (low >= 0 || high <= 0) return low >= 0 ? sum : times(sum, -1);
    return this.#define(QuantityKind.Magnitude, [sum]);
  }

  #define(kind: QuantityKind.Type, operands: readonly Sum[]): Sum {
    const { quantities } = this;
    const key = `${kind} ${operands.map((operand) => quantities.termOf(operand))}`;
    return cached(
      this.#results,
      key,
      () => quantities.add(kind, () => operands.map((sum) => ({ literal: TRUE, sum }))),
    );
  }
}
