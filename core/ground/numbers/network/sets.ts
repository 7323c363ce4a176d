/** The values of aggregates as quantities. rewrite/aggregates.ts has the rules that derive the members of a set. */
import { cached } from "../../../base/mod.ts";
import * as SetFunction from "../../../table/set_function.ts";
import { constantSum, type Sum } from "../../../table/theory/sums.ts";
import * as Relation from "../../../term/relation.ts";
import { INFIMUM, SUPREMUM, type TermId } from "../../../term/mod.ts";
import { termLiteral } from "../../literal.ts";
import { Obstacle, type Origin } from "../obstacle.ts";
import * as Why from "../why.ts";
import type { Comparisons } from "./comparisons.ts";
import { FALSE, type Gates, TRUE } from "./gates.ts";
import type { Quantities } from "./quantities.ts";
import type { Part } from "./quantity.ts";
import * as QuantityKind from "./quantity_kind.ts";
import { RowGroups } from "./row_groups.ts";
import { type CountedMember, countOnce } from "./tuples.ts";

/** What to compute of each instance of a set. */
export interface Measure {
  /** An average is measured twice: by its sum, and with `Avg` by the number of its tuples that have a weight. */
  readonly function: SetFunction.Type;
  readonly positiveOnly: boolean;
  /** The predicate of the members, whose arguments are the key of the set and a tuple. */
  readonly members: number;
}

export interface WeightedMember extends CountedMember {
  readonly weight: Sum;
}

/** The value of a set in a recursion, which must not support itself. See foundedness.ts. */
export interface RecursiveValue {
  /** The atom that stands in the rule of the value, and says that the value has a derivation. */
  readonly atom: TermId;
  readonly value: Sum;
  readonly kind: QuantityKind.Type;
  readonly origin: Origin;
  /** These are known once the quantity is closed. */
  members: readonly WeightedMember[];
}

export class Sets {
  readonly quantities: Quantities;
  readonly comparisons: Comparisons;
  readonly gates: Gates;
  readonly recursive: RecursiveValue[] = [];
  readonly #members = new Map<number, RowGroups>();
  readonly #values = new Map<string, [TermId, number]>();

  constructor(quantities: Quantities, comparisons: Comparisons, gates: Gates) {
    this.quantities = quantities;
    this.comparisons = comparisons;
    this.gates = gates;
  }

  /** The value of a set where that is an integer, and the literal that a derivation of it needs. */
  valueOf(key: TermId, measure: Measure): [value: TermId, literal: number] {
    return cached(this.#values, `${key} ${measure.function}`, () => this.#measure(key, measure));
  }

  #measure(key: TermId, measure: Measure): [value: TermId, literal: number] {
    const { quantities, quantities: { terms }, gates, gates: { origin } } = this;
    const kind = measure.function === SetFunction.Max
      ? QuantityKind.Maximum
      : measure.function === SetFunction.Min
      ? QuantityKind.Minimum
      : QuantityKind.Total;
    const partsOf = (members: readonly WeightedMember[]): Part[] =>
      members.map(({ counts, weight }) => ({ literal: counts, sum: weight })).filter(({ literal }) =>
        literal !== FALSE
      );
    if (gates.state.recursion.length === 0) {
      const parts = partsOf(this.#weigh(key, measure, kind));
      const isTrivial = parts.length === 1 && (kind !== QuantityKind.Total || parts[0].literal === TRUE);
      return [quantities.termOf(isTrivial ? parts[0].sum : quantities.add(kind, () => parts)), TRUE];
    }
    const value = quantities.add(kind, () => partsOf(entry.members = this.#weigh(key, measure, kind)));
    const term = quantities.termOf(value);
    const entry: RecursiveValue = { atom: terms.compound("#founded", [term]), value, kind, origin, members: [] };
    gates.declare(entry.atom);
    this.recursive.push(entry);
    return [term, termLiteral(entry.atom)];
  }

  /** The members that have an integer as their weight. */
  #weigh(key: TermId, measure: Measure, kind: QuantityKind.Type): WeightedMember[] {
    const { quantities, quantities: { terms }, comparisons, gates } = this;
    const isCount = measure.function === SetFunction.Count;
    const members = this.#membersOf(key, measure.members)
      .map((atom) => ({ tuple: terms.argument(atom, 1), literal: gates.literalOf(atom) }))
      .filter(({ tuple }) => isCount || this.#hasIntegerWeight(tuple, kind));
    const weightOf = (tuple: TermId) =>
      isCount || measure.function === SetFunction.Avg ? constantSum(1) : quantities.sumOf(terms.argument(tuple, 0));
    if (kind !== QuantityKind.Total) {
      return members.map((member) => ({
        ...member,
        weight: weightOf(member.tuple),
        counts: member.literal,
        twins: [],
      }));
    }
    return countOnce(members, comparisons).map((member) => {
      const weight = weightOf(member.tuple);
      const isTaken = measure.positiveOnly ? comparisons.withZero(Relation.Greater, weight) : TRUE;
      return { ...member, weight, counts: gates.and([member.counts, isTaken]) };
    });
  }

  #hasIntegerWeight(tuple: TermId, kind: QuantityKind.Type): boolean {
    const { quantities, quantities: { terms }, gates: { origin, state: { reporter } } } = this;
    const weight = terms.arity(tuple) > 0 ? terms.argument(tuple, 0) : undefined;
    if (weight !== undefined && quantities.isInteger(weight)) return true;
    // The rules of a #min or #max have cases for these two.
    if (weight === INFIMUM || weight === SUPREMUM) return false;
    if (kind === QuantityKind.Total || weight === undefined) {
      reporter.note(origin.at, "a tuple of this rule has no weight and is ignored");
      return false;
    }
    throw new Obstacle(origin, Why.OtherWeights);
  }

  #membersOf(key: TermId, functor: number): readonly TermId[] {
    const { state, state: { terms } } = this.gates;
    const byKey = () => new RowGroups(state.relation(functor), (atom) => terms.argument(atom, 0));
    return cached(this.#members, functor, byKey).get(key);
  }
}
