/**
 * What theory atoms mean, by evaluating them on a model with exact integers. This shares nothing with the solver's
 * propagators, so it can confirm what they find.
 */
import { Attached, type Bitset, cached } from "../../base/mod.ts";
import * as Relation from "../../term/relation.ts";
import type { TermId, TermStore } from "../../term/mod.ts";
import { conditionHolds, elementsOf, isConstraining, objectivesAt, operatorOf, type Theory } from "../mod.ts";
import { valuesIn } from "./assignment.ts";
import * as TheoryKind from "./kind.ts";

const OPERATIONS: Readonly<Record<string, (left: bigint, right?: bigint) => bigint>> = {
  "+": (left, right) => left + right!,
  "-": (left, right) => right === undefined ? -left : left - right,
  "*": (left, right) => left * right!,
  "/": (left, right) => right ? left / right : 0n,
  "\\": (left, right) => left % right!,
  "**": (left, right) => left ** right!,
  "|": (value) => value < 0n ? -value : value,
};

const placesOfVariables = new Attached<Theory, Map<TermId, number>>();

export class Evaluation {
  readonly #values: Float64Array;
  readonly #places: ReadonlyMap<TermId, number>;

  constructor(readonly terms: TermStore, readonly theory: Theory, readonly model: Bitset) {
    this.#values = valuesIn(model, theory);
    this.#places = cached(
      placesOfVariables,
      theory,
      () => new Map(Array.from(theory.variables, (term, i) => [term, i])),
    );
  }

  /** The index of a theory atom that the model violates, or -1. */
  firstViolated(): number {
    return this.theory.kinds.findIndex((kind, index) => {
      if (!isConstraining(kind)) return false;
      const isTrue = conditionHolds(this.model, this.theory.atoms[index]);
      return this.theory.inBody[index] ? isTrue !== this.holds(index) : isTrue && !this.holds(index);
    });
  }

  /** What the objectives add to the costs of a priority. */
  cost(priority: number): number {
    const costOf = (index: number) => (this.theory.kinds[index] === TheoryKind.Minimize ? 1n : -1n) * this.#sum(index);
    return Number(objectivesAt(this.theory, priority).reduce((sum, index) => sum + costOf(index), 0n));
  }

  /** Whether the constraint of a theory atom holds, whatever its own atom's value is. */
  holds(index: number): boolean {
    const { kinds, relations, rightSides } = this.theory;
    const right = this.valueOf(rightSides[index]);
    switch (kinds[index]) {
      case TheoryKind.Dom:
        return this.#elements(index).some((range) => {
          const [low, high = low] = this.#parts(range, "..");
          return low <= right && right <= high;
        });
      case TheoryKind.Maximum:
        return this.#elements(index).map((term) => this.valueOf(term)).reduce((a, b) => a > b ? a : b) === right;
      case TheoryKind.Distinct:
      case TheoryKind.Disjoint: {
        const intervals = this.#elements(index).map((interval) => this.#parts(interval, "@"))
          .map(([start, length = 1n]) => [start, start + length])
          .filter(([start, end]) => start < end)
          .sort(([first], [second]) => Number(first - second));
        return intervals.every(([start], i) => i === 0 || intervals[i - 1][1] <= start);
      }
      default: {
        const left = this.#sum(index);
        return (relations[index] &
          (left < right ? Relation.Less : left > right ? Relation.Greater : Relation.Equal)) !== 0;
      }
    }
  }

  valueOf(term: TermId): bigint {
    const { terms } = this;
    if (terms.isInteger(term)) return BigInt(terms.integerValue(term));
    const operator = operatorOf(terms, term);
    if (operator === undefined) return BigInt(this.#values[this.#places.get(term)!]);
    const [left, right] = terms.arguments(term).map((operand) => this.valueOf(operand));
    return OPERATIONS[operator](left, right);
  }

  /** The terms of the elements whose conditions hold. */
  #elements(index: number): TermId[] {
    const { elementAtoms, elementTerms } = this.theory;
    const present = elementsOf(this.theory, index).filter((i) => conditionHolds(this.model, elementAtoms[i]));
    return present.map((i) => elementTerms[i]);
  }

  #sum(index: number): bigint {
    return this.#elements(index).reduce((sum, term) => sum + this.valueOf(term), 0n);
  }

  /** The values of the two sides of a term if it has the separator, and otherwise its own. */
  #parts(term: TermId, separator: string): bigint[] {
    const parts = operatorOf(this.terms, term) === separator ? this.terms.arguments(term) : [term];
    return parts.map((part) => this.valueOf(part));
  }
}
