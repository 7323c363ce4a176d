/** Which integer variables an answer set shows, and their values. */
import { range } from "../base/mod.ts";
import type { Found } from "../modes/question.ts";
import { conditionHolds, elementsOf, operatorOf, type Outline } from "../table/mod.ts";
import { valuesIn } from "../table/theory/assignment.ts";
import * as TheoryKind from "../table/theory/kind.ts";
import { compareTerms, type TermId } from "../term/mod.ts";

export class ShownValues {
  /** The places of the variables in the theory's list, in term order. */
  #order: number[] | undefined;
  /** The elements of `&show`. Without any such atom, all variables are shown. */
  #patterns: number[] | undefined;

  constructor(readonly outline: Outline) {}

  /** In term order. Consequences are about atoms, and have no values. */
  of({ model, consequences }: Found): [variable: TermId, value: number][] {
    const { terms, theory } = this.outline;
    if (theory === undefined || consequences) return [];
    const { variables, kinds, elementTerms, elementAtoms } = theory;
    this.#order ??= range(0, variables.length).sort((a, b) => compareTerms(terms, variables[a], variables[b]));
    this.#patterns ??= Array.from(kinds).flatMap((kind, i) => kind === TheoryKind.Show ? elementsOf(theory, i) : []);
    const patterns = this.#patterns.filter((i) => conditionHolds(model, elementAtoms[i]))
      .map((element) => elementTerms[element]);
    const named = new Set(patterns);
    const functors = new Set(
      patterns.filter((pattern) => operatorOf(terms, pattern) === "/").map((pattern) => terms.arguments(pattern))
        .map(([name, arity]) => terms.findFunctor(terms.name(name), terms.integerValue(arity))),
    );
    const showsAll = !kinds.includes(TheoryKind.Show);
    const values = valuesIn(model, theory);
    return this.#order.map((place): [TermId, number] => [variables[place], values[place]])
      .filter(([variable]) => showsAll || named.has(variable) || functors.has(terms.functorOf(variable)));
  }
}
