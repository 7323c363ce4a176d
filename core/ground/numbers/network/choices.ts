/** Choices of at most one value for each key, such as `1 { start(J,T) : T = 0..H } 1`, as chosen quantities. */
import { append, cached } from "../../../base/mod.ts";
import type { TermId } from "../../../term/mod.ts";
import { Obstacle, type Origin } from "../obstacle.ts";
import * as Why from "../why.ts";
import { FALSE, type Gates, not } from "./gates.ts";
import type { Quantities } from "./quantities.ts";
import type { Range } from "./quantity.ts";

/** One instance of a choice rule, as far as it matters for one of its values. */
export interface Offer {
  /** The head, with a blank for each value. */
  readonly key: TermId;
  /** The places of the values in the head, and the one that is to be chosen. */
  readonly places: readonly number[];
  readonly place: number;
  /** Instances with the same key are bounded together only if they agree on this. See rewrite/limits.ts. */
  readonly identity: TermId;
  /** The atom which says that the constraint that bounds the choice applies. */
  readonly limit: TermId;
  readonly ranges: readonly Range[];
}

export class Choices {
  readonly quantities: Quantities;
  readonly gates: Gates;
  readonly #chosen = new Map<string, { identity: TermId; value: TermId | undefined }>();
  /**
   * For each predicate, the places of its values, and the keys that have atoms already before any choice is grounded.
   */
  readonly #predicates = new Map<number, { places: readonly number[]; origin: Origin; fixedKeys: Set<TermId> }>();
  readonly #limits = new Map<TermId, Origin>();

  constructor(quantities: Quantities, gates: Gates) {
    this.quantities = quantities;
    this.gates = gates;
  }

  /**
   * Returns nothing if the instance must choose among plain atoms. That is so if a fact has its key, because an answer
   * set could not tell whether a number that equals the fact had been chosen.
   */
  choose({ key, places, place, identity, limit, ranges }: Offer): TermId | undefined {
    const { quantities, gates: { origin } } = this;
    const chosen = cached(this.#chosen, `${key} ${place}`, () => {
      const hasSeveral = ranges.length > 1 || (ranges.length === 1 && ranges[0][0] < ranges[0][1]);
      const isPlain = this.#isFixed(key, places) || !hasSeveral;
      return { identity, value: isPlain ? undefined : quantities.termOf(quantities.addChosen(ranges)) };
    });
    if (chosen.identity !== identity) {
      throw new Obstacle(origin, Why.SeveralChoices);
    }
    this.#limits.set(limit, origin);
    return chosen.value;
  }

  /** Returns the chosen quantities, each with the literal which says that no atom has it. */
  finish(): Map<number, number> {
    const { quantities, gates, gates: { state } } = this;
    for (const [limit, origin] of this.#limits) {
      if (state.isFact(limit)) continue;
      throw new Obstacle(origin, Why.UnlimitedKey);
    }
    const users = new Map<number, number[]>();
    for (const [functor, { places, origin }] of this.#predicates) {
      // The atoms of earlier steps have no quantity of this one.
      const { rows, settled } = state.relation(functor);
      for (const atom of rows.view().subarray(settled)) {
        for (const place of places) {
          const found = this.#quantitiesIn(state.terms.argument(atom, place));
          const { value } = this.#chosen.get(`${this.#keyOf(atom, places)} ${place}`) ?? {};
          // Another goal may have given the head its value. The chosen quantity would then seem unused and be held at
          // one value, and a foreign one could make two chosen atoms equal.
          if (value ? !found.includes(this.#quantitiesIn(value)[0]) : found.length > 0) {
            throw new Obstacle(origin, Why.FixedChoice);
          }
          for (const quantity of found) append(users, quantity, gates.literalOf(atom));
        }
      }
    }
    return new Map(quantities.all.flatMap(({ ranges, origin }, quantity) => {
      gates.origin = origin;
      return ranges ? [[quantity, not(gates.or(users.get(quantity) ?? [FALSE]))]] : [];
    }));
  }

  #quantitiesIn(term: TermId): number[] {
    return this.quantities.numbersIn(term).flatMap((number) => this.quantities.sumOf(number).variables);
  }

  #isFixed(key: TermId, places: readonly number[]): boolean {
    const { state, origin } = this.gates;
    const functor = state.terms.functorOf(key);
    const fixedKeys = () => new Set(state.relation(functor).rows.view().map((atom) => this.#keyOf(atom, places)));
    return cached(this.#predicates, functor, () => ({ places, origin, fixedKeys: fixedKeys() })).fixedKeys.has(key);
  }

  #keyOf(atom: TermId, places: readonly number[]): TermId {
    const { terms } = this.gates.state;
    const args = terms.arguments(atom).map((argument, i) => places.includes(i) ? terms.symbol("#blank") : argument);
    return terms.intern(terms.functorOf(atom), args, args.length);
  }
}
