/** Writes the aggregates that the ground rules use, and their sets, in the table's form. */
import { countWhile } from "../../base/mod.ts";
import { AggregatesBuilder } from "../../table/aggregates_builder.ts";
import * as SetFunction from "../../table/set_function.ts";
import { compareTerms, INFIMUM, SUPREMUM, type TermId } from "../../term/mod.ts";
import type { Aggregator } from "../aggregate/aggregator.ts";
import { overflow } from "../arithmetic.ts";
import type { Numbering } from "./numbering.ts";
import { numericBound, type TupleSet } from "../aggregate/tuple_set.ts";
import { NONE, TO_CONCLUSION } from "../aggregate/tuple_store.ts";

export class AggregateWriter {
  readonly #numbering: Numbering;
  readonly #numbers = new Map<TermId, number>();
  readonly lists: AggregatesBuilder = new AggregatesBuilder();
  /** For each min or max: its distinct weights in term order. */
  readonly #scales = new Map<TupleSet, TermId[]>();

  constructor(numbering: Numbering) {
    this.#numbering = numbering;
  }

  /** Returns the index of an aggregate in the table, and writes the aggregate if it is new. */
  numberOf(aggregator: Aggregator, atom: TermId): number {
    const known = this.#numbers.get(atom);
    if (known !== undefined) return known;
    const { terms, reporter } = aggregator.state;
    const [key, ...bounds] = terms.arguments(atom);
    const set = aggregator.demand(key);
    if (set.number < 0) this.#writeSet(set);
    this.lists.guardRelations.addRow(aggregator.forms.get(terms.functorOf(atom))!);
    for (const bound of bounds) {
      if (!this.#writeGuard(set, bound)) {
        throw overflow(reporter, aggregator.definition.key.at, "a sum in this aggregate");
      }
    }
    this.lists.aggregateSets.push(set.number);
    this.#numbers.set(atom, this.#numbers.size);
    return this.#numbers.size - 1;
  }

  /**
   * Whether the tuples that are facts are left out of the set, and their total is subtracted from the bounds instead.
   */
  #foldsFacts({ setFunction }: TupleSet): boolean {
    return setFunction <= SetFunction.Sum && this.#numbering.policy.simplifies;
  }

  #writeSet(set: TupleSet): void {
    const { state: { terms, tuples: store }, policy: { simplifies } } = this.#numbering;
    const { setFunction } = set;
    const isConditional = setFunction === SetFunction.All;
    let tuples = set.tuples();
    if (this.#foldsFacts(set)) {
      tuples = set.factCount === 0 ? tuples : tuples.filter((tuple) => !store.isFact(tuple));
    } else if (isConditional && simplifies) {
      tuples = tuples.filter((premise) => !store.isFact(premise + TO_CONCLUSION));
    } else if (set.isExtremum && simplifies) {
      tuples = tuples.filter((tuple) => set.improves(set.weightOf(tuple)));
      if (set.factCount > 0) {
        store.makeFact(tuples[tuples.length] = set.add(terms.compound("", [set.factBest])));
      }
    }
    if (set.isExtremum || setFunction === SetFunction.Avg) {
      tuples.sort((a, b) => compareTerms(terms, set.weightOf(a), set.weightOf(b)));
    }
    if (set.isExtremum) this.#scales.set(set, [...new Set(tuples.map((tuple) => set.weightOf(tuple)))]);
    for (const tuple of tuples) {
      this.#writeTuple(tuple, isConditional ? 0 : this.#onScale(set, set.weightOf(tuple)));
      if (isConditional) this.#writeTuple(tuple + TO_CONCLUSION, 0);
    }
    this.lists.tupleTerms.endRow();
    set.number = this.lists.setFunctions.length;
    this.lists.setFunctions.push(setFunction);
  }

  #writeTuple(tuple: number, weight: number): void {
    const { state: { tuples: store }, policy: { simplifies } } = this.#numbering;
    const records = store.conditions.items;
    if (simplifies && store.isFact(tuple)) this.lists.conditions.endRow();
    else {
      for (let at = store.lastCondition(tuple); at !== NONE; at = records[at]) {
        this.#writeCondition(records, at + 2, records[at + 1]);
      }
    }
    this.lists.conditionStarts.push(this.lists.conditions.count);
    this.lists.tupleTerms.items.push(store.term(tuple));
    this.lists.tupleWeights.push(weight);
  }

  #writeCondition(literals: Int32Array, start: number, size: number): void {
    for (let i = start; i < start + size; i++) {
      if (!this.#numbering.addLiteral(this.lists.conditions, literals[i])) return this.lists.conditions.discardRow();
    }
    this.lists.conditions.endRow();
  }

  /**
   * Returns the number that stands for a weight or a bound. In a #min or #max, the weights are ranked by odd numbers,
   * which leaves the even ones for bounds that lie between them.
   */
  #onScale(set: TupleSet, term: TermId): number {
    const { terms } = set;
    if (!set.isExtremum || term === INFIMUM || term === SUPREMUM) return numericBound(terms, term);
    const scale = this.#scales.get(set)!;
    const below = countWhile(scale, (weight) => compareTerms(terms, weight, term) < 0);
    return 2 * below + Number(scale[below] === term);
  }

  /** Returns false if later stages could not compute with the guard exactly. */
  #writeGuard(set: TupleSet, term: TermId): boolean {
    const { terms } = set;
    let bound = this.#onScale(set, term);
    let isExact = true;
    const clamp = (low: number, high: number) => bound = Math.max(low - 1, Math.min(high + 1, bound));
    if (this.#foldsFacts(set)) {
      bound -= set.factTotal;
      clamp(set.openLoss, set.openGain);
      isExact = Number.isSafeInteger(bound);
      if (isExact && set.factTotal !== 0) term = terms.integer(bound);
    } else if (set.setFunction <= SetFunction.Sum) {
      clamp(set.factLoss + set.openLoss, set.factGain + set.openGain);
    } else if (set.setFunction === SetFunction.Avg) {
      const starts = this.lists.tupleTerms.starts.items;
      const weights = this.lists.tupleWeights.items.subarray(starts[set.number], starts[set.number + 1]);
      clamp(weights[0] ?? 0, weights.at(-1) ?? 0);
      const magnitude = set.factGain - set.factLoss + set.openGain - set.openLoss;
      isExact = Number.isSafeInteger(magnitude + weights.length * Math.abs(bound));
    }
    this.lists.guardBounds.push(bound);
    this.lists.guardTerms.push(term);
    return isExact;
  }
}
