/** The values of a written rule's variables, and what its terms come to under them. */
import { range } from "../../base/mod.ts";
import { OPERATIONS } from "../../ground/arithmetic.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import { NumberTerms } from "../../table/theory/valued_terms.ts";
import type { TermId, TermStore } from "../../term/mod.ts";
import type { FactIndex } from "./fact_index.ts";

export type Bindings = ReadonlyMap<string, TermId>;

/** An interval with more values than this counts as unknown. */
const MOST_VALUES = 100_000;

export class Evaluator {
  readonly numbers: NumberTerms;

  constructor(readonly terms: TermStore, readonly facts: FactIndex) {
    this.numbers = new NumberTerms(terms);
  }

  /** The name by which a term is bound. The value of a constant is not kept, so it is found like that of a variable. */
  nameOf(term: Term): string | undefined {
    if (term.kind === "variable") return term.name;
    const isSymbol = term.kind === "compound" && term.args.length === 0 && term.name !== "" && !term.negated;
    return isSymbol && !this.facts.hasSymbol(term.name) ? term.name : undefined;
  }

  /** Nothing if the value is not known. */
  valueOf(term: Term, bindings: Bindings): TermId | undefined {
    const { terms } = this;
    const name = this.nameOf(term);
    if (name !== undefined) return bindings.get(name);
    if (term.kind === "constant") return term.id;
    if (term.kind === "compound") return this.atomOf(term, bindings);
    if (!("operator" in term) || term.operator === "..") return undefined;
    const [left, right = left] = term.args.map((part) => this.#integerOf(part, bindings));
    const result = term.kind === "unary" && term.operator === "-" ? 0 - left : OPERATIONS[term.operator](left, right);
    return [left, right, result].every(Number.isSafeInteger) ? terms.integer(result) : undefined;
  }

  atomOf({ name, args, negated }: Compound, bindings: Bindings): TermId | undefined {
    const values = args.flatMap((part) => this.valueOf(part, bindings) ?? []);
    return values.length === args.length ? this.terms.compound(name, values, negated) : undefined;
  }

  /** As `valueOf`, but the term may be an interval. */
  valuesOf(term: Term, bindings: Bindings): TermId[] | undefined {
    if (term.kind !== "binary" || term.operator !== "..") {
      const value = this.valueOf(term, bindings);
      return value === undefined ? undefined : [value];
    }
    const [low, high] = term.args.map((part) => this.#integerOf(part, bindings));
    return high - low < MOST_VALUES ? range(low, high + 1).map((value) => this.terms.integer(value)) : undefined;
  }

  #integerOf(term: Term, bindings: Bindings): number {
    const value = this.valueOf(term, bindings);
    return value !== undefined && this.terms.isInteger(value) ? this.terms.integerValue(value) : NaN;
  }
}
