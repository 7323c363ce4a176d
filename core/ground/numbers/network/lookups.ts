/**
 * Decides whether an atom holds when numbers are involved, as in `not closed(T)` or `not load(M,0)`. No single atom can
 * stand for that, since any atom with the same key may turn out to be equal to it.
 */
import { cached, range, type Task } from "../../../base/mod.ts";
import * as Relation from "../../../term/relation.ts";
import type { TermId } from "../../../term/mod.ts";
import { termLiteral } from "../../literal.ts";
import type { Origin } from "../obstacle.ts";
import type { Comparisons } from "./comparisons.ts";
import { FALSE, type Gates } from "./gates.ts";
import type { Quantities } from "./quantities.ts";
import type { Range } from "./quantity.ts";
import { RowGroups } from "./row_groups.ts";

/** The arguments of an atom that do not belong to its key. Those that are `ignored` may be anything at all. */
export interface Places {
  readonly compared: readonly number[];
  readonly ignored: readonly number[];
}

/** The atoms with one key. The facts that have an integer at the one compared place are given by their ranges. */
export interface Column {
  readonly ranges: readonly Range[];
  readonly others: readonly TermId[];
}

export class Lookups {
  readonly quantities: Quantities;
  readonly comparisons: Comparisons;
  readonly gates: Gates;
  readonly #groups = new Map<string, RowGroups>();
  readonly #columns = new Map<readonly TermId[], Column>();
  readonly #postponed: { standIn: TermId; places: Places; origin: Origin }[] = [];

  constructor(quantities: Quantities, comparisons: Comparisons, gates: Gates) {
    this.quantities = quantities;
    this.comparisons = comparisons;
    this.gates = gates;
  }

  /** The predicate must be complete. */
  literalOf(atom: TermId, places: Places): number {
    const { quantities, quantities: { terms }, comparisons, gates } = this;
    const { ranges, others } = this.columnOf(atom, places);
    const wanted = places.compared.map((place) => terms.argument(atom, place));
    const matches = (other: TermId) =>
      places.compared.map((place, i) => comparisons.compare(Relation.Equal, wanted[i], terms.argument(other, place)));
    gates.state.budget.tick(others.length);
    return gates.or([
      ranges.length > 0 && quantities.isInteger(wanted[0]) ? comparisons.isInRanges(wanted[0], ranges) : FALSE,
      ...others.map((other) => gates.and([gates.literalOf(other), ...matches(other)])),
    ]);
  }

  /** For a predicate that may still grow. The literal gets its rule from `finish`. */
  postponedLiteralOf(atom: TermId, places: Places): number {
    const { gates, quantities: { terms } } = this;
    const standIn = terms.compound("#holds", [atom, terms.integer(gates.state.earlier?.size ?? 0)]);
    if (gates.declare(standIn)) this.#postponed.push({ standIn, places, origin: gates.origin });
    return termLiteral(standIn);
  }

  *finish(): Task<void> {
    const { gates, quantities: { terms } } = this;
    for (const { standIn, places, origin } of this.#postponed) {
      gates.origin = origin;
      gates.addRule([standIn], [this.literalOf(terms.argument(standIn, 0), places)]);
      if (gates.state.budget.tick(4)) yield;
    }
  }

  /** The predicate must be complete. */
  columnOf(atom: TermId, { compared, ignored }: Places): Column {
    const { gates: { state }, quantities: { terms } } = this;
    const functor = terms.functorOf(atom);
    const index = cached(this.#groups, `${functor} ${compared} ${ignored}`, () => {
      const kept = range(0, terms.arity(atom)).filter((it) => !compared.includes(it) && !ignored.includes(it));
      const tuple = terms.functor("", kept.length);
      const keyOf = (row: TermId) => terms.intern(tuple, kept.map((place) => terms.argument(row, place)), kept.length);
      return new RowGroups(state.relation(functor), keyOf);
    });
    const rows = index.get(index.keyOf(atom));
    return cached(this.#columns, rows, () => {
      const isInRange = (row: TermId) =>
        compared.length === 1 && state.isFact(row) && terms.isInteger(terms.argument(row, compared[0]));
      const values = rows.filter(isInRange).map((row) => terms.integerValue(terms.argument(row, compared[0])));
      return { ranges: rangesOf(values), others: rows.filter((row) => !isInRange(row)) };
    });
  }
}

function rangesOf(values: readonly number[]): Range[] {
  const ranges: [number, number][] = [];
  for (const value of Float64Array.from(values).sort()) {
    const last = ranges.at(-1);
    if (last && value <= last[1] + 1) last[1] = value;
    else ranges.push([value, value]);
  }
  return ranges;
}
