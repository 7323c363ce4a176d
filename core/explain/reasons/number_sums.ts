/**
 * Reads the terms of a program with numbers as linear sums, so that a written comparison can be found in its theory.
 */
import type { Term } from "../../syntax/tree.ts";
import { ALWAYS, elementsOf, operatorOf, type Outline } from "../../table/mod.ts";
import * as TheoryKind from "../../table/theory/kind.ts";
import { constantSum, type Sum, sumOf, times, total } from "../../table/theory/sums.ts";
import type { TermId, TermStore } from "../../term/mod.ts";

/** The variables of its sums are places in the theory's list. None of them is itself defined as a plain sum. */
export class NumberSums {
  readonly #terms: TermStore;
  readonly #places = new Map<TermId, number>();
  /** The elements of each number that is a plain sum, and of each atom that tests whether a sum reaches a threshold. */
  readonly #elements = new Map<TermId, TermId[]>();

  constructor({ terms, atoms, theory }: Outline) {
    this.#terms = terms;
    theory?.variables.forEach((variable, place) => this.#places.set(variable, place));
    theory?.kinds.forEach((kind, index) => {
      const elements = elementsOf(theory, index);
      if (elements.some((element) => theory.elementAtoms[element] !== ALWAYS)) return;
      const parts = elements.map((element) => theory.elementTerms[element]);
      if (kind === TheoryKind.Define && parts.every((part) => this.#isLinear(part))) {
        this.#elements.set(theory.rightSides[index], parts);
      } else if (kind === TheoryKind.Sum && theory.inBody[index]) this.#elements.set(atoms[theory.atoms[index]], parts);
    });
  }

  /** For an integer, a number or the atom of a test. */
  ofValue(value: TermId): Sum | undefined {
    const terms = this.#terms;
    if (terms.isInteger(value)) return constantSum(terms.integerValue(value));
    const [elements, operator] = [this.#elements.get(value), operatorOf(terms, value)];
    if (elements) return combine("+", elements.map((element) => this.ofValue(element)));
    if (operator) return combine(operator, terms.arguments(value).map((part) => this.ofValue(part)));
    return this.#places.has(value) ? sumOf(this.#places.get(value)!) : undefined;
  }

  ofTerm(term: Term, valueOf: (term: Term) => TermId | undefined): Sum | undefined {
    const value = valueOf(term);
    if (value !== undefined) return this.ofValue(value);
    return "operator" in term ? combine(term.operator, term.args.map((part) => this.ofTerm(part, valueOf))) : undefined;
  }

  #isLinear(term: TermId): boolean {
    const terms = this.#terms;
    const [operator, parts] = [operatorOf(terms, term), terms.isCompound(term) ? terms.arguments(term) : []];
    if (operator === undefined) return true;
    const isScaled = operator === "*" && parts.some((part) => terms.isInteger(part));
    return (isScaled || operator === "+" || operator === "-") && parts.every((part) => this.#isLinear(part));
  }
}

/** Whether two sums have variables, and differ only by a factor and a constant. */
export function areParallel(first: Sum, second: Sum): boolean {
  const factor = second.coefficients[second.variables.indexOf(first.variables[0])];
  if (factor === undefined) return false;
  return total([times(first, factor), times(second, -first.coefficients[0])]).variables.length === 0;
}

function combine(operator: string, given: readonly (Sum | undefined)[]): Sum | undefined {
  const sums = given.filter((sum) => sum !== undefined);
  if (sums.length < given.length) return undefined;
  if (operator === "+") return total(sums);
  if (operator === "-") return total([...sums.slice(0, -1), times(sums.at(-1)!, -1)]);
  const [factor, other] = sums.toSorted((a, b) => a.variables.length - b.variables.length);
  return operator === "*" && factor.variables.length === 0 ? times(other, factor.constant) : undefined;
}
