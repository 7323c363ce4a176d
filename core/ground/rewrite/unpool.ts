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
import * as Sign from "../../term/sign.ts";
import type { RewritingMeter } from "./meter.ts";

export class Unpooler {
  readonly #meter: RewritingMeter;

  constructor(meter: RewritingMeter) {
    this.#meter = meter;
  }

  /** Every way to pick one alternative of each item. */
  product<T, U>(items: readonly T[], alternativesOf: (item: T) => readonly U[]): U[][] {
    let results: U[][] = [[]];
    for (const item of items) {
      const alternatives = alternativesOf(item);
      if (alternatives.length === 1) { for (const result of results) result.push(alternatives[0]); }
      else {
        this.#meter.expand(results.length, results.length * alternatives.length, items.length);
        results = results.flatMap((result) => alternatives.map((alternative) => [...result, alternative]));
      }
    }
    return results;
  }

  #term(term: Term): Term[] {
    if (term.kind === "pool") return term.args.flatMap((alternative) => this.#term(alternative));
    return hasPool(term) ? this.terms(argumentsOf(term)).map((args) => withArguments(term, args)) : [term];
  }

  terms(terms: readonly Term[]): Term[][] {
    return this.product(terms, (term) => this.#term(term));
  }

  /** A negated chain of comparisons is a disjunction, so its links are alternatives too. */
  literal(literal: Literal): Literal[] {
    return this.pools(literal).flatMap((item) =>
      item.kind === "comparison" && item.sign === Sign.Not ? this.#links(item) : item
    );
  }

  #links(chain: Literal & { kind: "comparison" }): Literal[] {
    if (chain.guards.length > 1) this.#meter.expand(1, chain.guards.length, 1);
    return chain.guards.map((_, onlyLink) => ({ ...chain, onlyLink }));
  }

  pools(literal: Literal): Literal[] {
    if (literal.kind === "truth") return [literal];
    if (literal.kind === "atom") {
      return hasPool(literal.atom) ? this.#term(literal.atom).map((atom) => ({ ...literal, atom })) : [literal];
    }
    const guardLists = this.#guards(literal.guards);
    const lefts = this.#term(literal.left);
    this.#combine(lefts.length, guardLists.length);
    return lefts.flatMap((left) => guardLists.map((guards) => ({ ...literal, left, guards })));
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

  /** Must be called before lists of these lengths, which the meter has counted already, are combined in every way. */
  #combine(...lengths: number[]): void {
    const [longest, count] = [Math.max(...lengths), lengths.reduce((product, length) => product * length)];
    if (count > longest) this.#meter.expand(longest, count, lengths.length);
  }

  #conjunction(literals: readonly Literal[]): Literal[][] {
    return this.product(literals, (literal) => this.literal(literal));
  }

  #guards(guards: readonly Guard[]): Guard[][] {
    return this.product(guards, ({ relation, term }) => this.#term(term).map((term) => ({ relation, term })));
  }

  #element(element: Element): Element[] {
    const tuples = this.terms(element.terms);
    const literals = element.literal ? this.pools(element.literal) : [undefined];
    const conditions = this.#conjunction(element.condition);
    this.#combine(tuples.length, literals.length, conditions.length);
    return tuples.flatMap((terms) =>
      literals.flatMap((literal) => conditions.map((condition) => ({ terms, literal, condition })))
    );
  }
}

function hasPool(term: Term): boolean {
  return term.kind === "pool" || argumentsOf(term).some(hasPool);
}
