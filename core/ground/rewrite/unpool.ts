/** Expands pools, as clingo does: to several rules at the top, and to several elements inside braces. */
import {
  type Aggregate,
  argumentsOf,
  type BodyItem,
  type Conditional,
  type Element,
  type Guard,
  type Literal,
  type Term,
  withArguments,
} from "../../syntax/tree.ts";
import { Sign } from "../../term/literal.ts";

export class Unpooler {
  /** `allow` throws if a product of that size is too large to build. */
  constructor(readonly allow: (size: number) => void) {}

  /** Every way to pick one alternative of each item. */
  product<T, U>(items: readonly T[], alternativesOf: (item: T) => readonly U[]): U[][] {
    let results: U[][] = [[]];
    for (const item of items) {
      const alternatives = alternativesOf(item);
      if (alternatives.length === 1) { for (const result of results) result.push(alternatives[0]); }
      else {
        this.allow(results.length * alternatives.length);
        results = results.flatMap((result) => alternatives.map((alternative) => [...result, alternative]));
      }
    }
    return results;
  }

  term(term: Term): Term[] {
    if (term.kind === "pool") return term.args.flatMap((alternative) => this.term(alternative));
    return hasPool(term) ? this.terms(argumentsOf(term)).map((args) => withArguments(term, args)) : [term];
  }

  terms(terms: readonly Term[]): Term[][] {
    return this.product(terms, (term) => this.term(term));
  }

  /** A negated chain of comparisons is a disjunction, so its links are alternatives too. */
  literal(literal: Literal): Literal[] {
    return this.pools(literal).flatMap((item) =>
      item.kind === "comparison" && item.sign === Sign.Not
        ? item.guards.map((_, onlyLink): Literal => ({ ...item, onlyLink }))
        : item
    );
  }

  pools(literal: Literal): Literal[] {
    if (literal.kind === "truth") return [literal];
    if (literal.kind === "atom") {
      return hasPool(literal.atom) ? this.term(literal.atom).map((atom) => ({ ...literal, atom })) : [literal];
    }
    const guardLists = this.#guards(literal.guards);
    return this.term(literal.left).flatMap((left) => guardLists.map((guards) => ({ ...literal, left, guards })));
  }

  /** One conditional per alternative of the condition. Pools in its literal are left to the caller. */
  conditional(item: Conditional): Conditional[] {
    return this.#conjunction(item.condition).map((condition) => ({ ...item, condition }));
  }

  aggregate(aggregate: Aggregate): Aggregate[] {
    const elements = aggregate.elements.flatMap((element) => this.#element(element));
    return this.#guards(aggregate.guards).map((guards) => ({ ...aggregate, elements, guards }));
  }

  body(body: readonly BodyItem[]): BodyItem[][] {
    const items = body.flatMap((item): BodyItem[] => item.kind === "conditional" ? this.conditional(item) : [item]);
    return this.product(items, (item): BodyItem[] => {
      if (item.kind === "conditional") return [item];
      return item.kind === "aggregate" ? this.aggregate(item) : this.literal(item);
    });
  }

  #conjunction(literals: readonly Literal[]): Literal[][] {
    return this.product(literals, (literal) => this.literal(literal));
  }

  #guards(guards: readonly Guard[]): Guard[][] {
    return this.product(guards, ({ relation, term }) => this.term(term).map((term) => ({ relation, term })));
  }

  #element(element: Element): Element[] {
    const tuples = this.terms(element.terms);
    const literals = element.literal ? this.pools(element.literal) : [undefined];
    const conditions = this.#conjunction(element.condition);
    this.allow(tuples.length * literals.length * conditions.length);
    return tuples.flatMap((terms) =>
      literals.flatMap((literal) => conditions.map((condition) => ({ terms, literal, condition })))
    );
  }
}

function hasPool(term: Term): boolean {
  return term.kind === "pool" || argumentsOf(term).some(hasPool);
}
