/**
 * Gives the atoms that rules derive for one key a single number, if no two of them can be true together. Outside a
 * recursion that is an optimisation, since a key may as well keep several atoms. Inside one it is what makes grounding
 * end, so there it is done on trust, and checked afterwards.
 */
import { cached, range, type Task } from "../../../base/mod.ts";
import type { TermId } from "../../../term/mod.ts";
import { type Origin, SeveralValues } from "../obstacle.ts";
import * as Why from "../why.ts";
import type { Exclusion } from "./exclusion.ts";
import type { Gates } from "./gates.ts";
import type { Quantities } from "./quantities.ts";
import * as QuantityKind from "./quantity_kind.ts";
import { RowGroups } from "./row_groups.ts";

export class Merging {
  readonly quantities: Quantities;
  readonly #exclusion: Exclusion;
  readonly gates: Gates;
  readonly #groups = new Map<number, RowGroups>();
  /** By key: the merged atom, or nothing if the atoms stay apart. */
  readonly #merged = new Map<TermId, TermId | undefined>();
  readonly #onTrust: { key: TermId; origin: Origin }[] = [];

  constructor(quantities: Quantities, exclusion: Exclusion, gates: Gates) {
    this.quantities = quantities;
    this.#exclusion = exclusion;
    this.gates = gates;
  }

  /** `places` are the arguments of the atom's predicate that hold values. */
  merge(atom: TermId, places: readonly number[]): TermId {
    const { quantities, quantities: { terms }, gates, gates: { state } } = this;
    const functor = terms.functorOf(atom);
    const blank = terms.symbol("#blank");
    const byKey = () => new RowGroups(state.relation(functor), (it) => this.#mapValues(it, places, () => blank));
    const groups = cached(this.#groups, functor, byKey);
    const key = groups.keyOf(atom);
    if (key === atom) return atom;
    return cached(this.#merged, key, () => {
      if (state.recursion.length > 0) this.#onTrust.push({ key, origin: gates.origin });
      else if (!this.#isWorthMerging(groups.get(key))) return undefined;
      const merged = range(0, this.#valuesOf(atom, places).length).map((index) =>
        quantities.add(QuantityKind.Cases, () =>
          groups.get(key).map((it) => ({
            literal: gates.literalOf(it),
            sum: quantities.sumOf(this.#valuesOf(it, places)[index]),
          })))
      );
      return this.#mapValues(atom, places, () => quantities.termOf(merged.shift()!));
    }) ?? atom;
  }

  /** Checks what was merged on trust. */
  *finish(): Task<void> {
    const { terms } = this.quantities;
    for (const { key, origin } of this.#onTrust) {
      if (this.gates.state.budget.tick()) yield;
      if (this.#exclusion.areExclusive(this.#groups.get(terms.functorOf(key))!.get(key))) continue;
      throw new SeveralValues(origin, Why.SeveralValues);
    }
  }

  #isWorthMerging(atoms: readonly TermId[]): boolean {
    return atoms.length > 1 && atoms.some((it) => this.quantities.hasNumbers(it)) &&
      this.#exclusion.areExclusive(atoms);
  }

  #valuesOf(atom: TermId, places: readonly number[]): TermId[] {
    const values: TermId[] = [];
    this.#mapValues(atom, places, (value) => (values.push(value), value));
    return values;
  }

  /**
   * The values are the integers at the places, and the numbers anywhere. An integer inside a term is part of the key.
   */
  #mapValues(term: TermId, places: readonly number[], change: (value: TermId) => TermId): TermId {
    const { quantities, quantities: { terms } } = this;
    const args = terms.arguments(term).map((argument, place) => {
      if (quantities.isNumber(argument) || (places.includes(place) && terms.isInteger(argument))) {
        return change(argument);
      }
      return quantities.hasNumbers(argument) ? this.#mapValues(argument, [], change) : argument;
    });
    return terms.intern(terms.functorOf(term), args, args.length);
  }
}
