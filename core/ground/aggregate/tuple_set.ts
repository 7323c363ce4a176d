/** The tuples found so far for one instance of an aggregate's set, and what follows from them. */
import * as SetFunction from "../../table/set_function.ts";
import { isExtremum } from "../../table/mod.ts";
import {
  compareTerms,
  INFIMUM,
  mirrorRelation,
  outcomeOf,
  SUPREMUM,
  type TermId,
  type TermStore,
  UNDEFINED,
} from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { averageOutcomes, type AverageRange, averageRange } from "./averages.ts";
import { NONE, TO_CONCLUSION, type TupleStore } from "./tuple_store.ts";
import * as Verdict from "./verdict.ts";

/** Reads a guard's term as a number. Symbols lie above every integer, and `#inf` lies below. */
export function numericBound(terms: TermStore, term: TermId): number {
  if (terms.isInteger(term)) return terms.integerValue(term);
  return term === INFIMUM ? -Infinity : Infinity;
}

export class TupleSet {
  readonly terms: TermStore;
  readonly store: TupleStore;
  readonly setFunction: SetFunction.Type;
  readonly key: TermId;
  readonly interleaves: boolean;
  /**
   * `waiting` has the atoms of the aggregates over this set that rules wait for. `assigning` has the functors of the
   * assignments that want an atom for each value.
   */
  waiting: TermId[] | undefined;
  assigning: Set<number> | undefined;
  isUnsettled = false;
  /** The set's number in the table. */
  number = -1;
  factCount = 0;
  openCount = 0;
  /**
   * Positive and negative weights are totalled apart, so that whether a sum overflows does not depend on the order of
   * the tuples.
   */
  factGain = 0;
  factLoss = 0;
  openGain = 0;
  openLoss = 0;
  /** For min and max: the best weight among the facts, and among all tuples. */
  factBest: TermId;
  best: TermId;
  /** This is cached until the tuples change, because an assignment asks about each value in turn. */
  #averages: AverageRange | undefined;
  readonly #id: number;
  /** The newest tuple of the set. A tuple that is a fact is stored only if it must be found again or printed. */
  #last = NONE;
  readonly #byTerm: Map<TermId, number> | undefined;

  /**
   * When sets are filled one after another, the mark of a tuple's term says where the tuple is stored. A set that
   * `interleaves`, which is filled in turns with others, needs a map of its own instead.
   */
  constructor(terms: TermStore, store: TupleStore, setFunction: SetFunction.Type, key: TermId, interleaves: boolean) {
    this.terms = terms;
    this.store = store;
    this.setFunction = setFunction;
    this.key = key;
    this.interleaves = interleaves;
    this.factBest = this.best = setFunction === SetFunction.Min ? SUPREMUM : INFIMUM;
    this.#id = store.sets++;
    this.#byTerm = interleaves ? new Map() : undefined;
  }

  get isExtremum(): boolean {
    return isExtremum(this.setFunction);
  }

  get factTotal(): number {
    return this.factGain + this.factLoss;
  }

  /** The value of the set on the facts alone. It is not defined for an average or a conditional literal. */
  get factValue(): TermId {
    return this.isExtremum ? this.factBest : this.terms.integer(this.factTotal);
  }

  get overflows(): boolean {
    const { factGain, factLoss, openGain, openLoss } = this;
    return Math.max(factGain + openGain, -factLoss - openLoss, openGain - openLoss) > Number.MAX_SAFE_INTEGER;
  }

  /** Returns the stored tuples, oldest first. For a conditional literal it returns only the premises. */
  tuples(): number[] {
    const tuples: number[] = [];
    for (let tuple = this.#last; tuple !== NONE; tuple = this.store.previous(tuple)) tuples.push(tuple);
    return tuples.reverse();
  }

  find(term: TermId): number {
    if (this.#byTerm) return this.#byTerm.get(term) ?? NONE;
    const tuple = this.terms.mark(term) - 1;
    return tuple !== NONE && this.store.owner(tuple) === this.#id ? tuple : NONE;
  }

  /** Stores a new tuple without counting it. */
  add(term: TermId): number {
    const tuple = this.#last = this.store.add(term, this.#id, this.#last);
    if (this.setFunction === SetFunction.All) this.store.add(term, this.#id, NONE);
    if (this.#byTerm) this.#byTerm.set(term, tuple);
    else this.terms.setMark(term, tuple + 1);
    return tuple;
  }

  /** The weight of a stored tuple is its first term, or 1 in a count. */
  weightOf(tuple: number): TermId {
    return this.setFunction === SetFunction.Count
      ? this.terms.integer(1)
      : this.terms.argument(this.store.term(tuple), 0);
  }

  /** Adds an open tuple to the totals. With `direction` -1 it removes the tuple again, because it has become a fact. */
  countOpen(weight: TermId, direction: 1 | -1): void {
    this.openCount += direction;
    this.#averages = undefined;
    if (this.isExtremum) {
      this.best = this.#better(this.best, weight);
      return;
    }
    const value = this.terms.integerValue(weight);
    if (value > 0) this.openGain += direction * value;
    else this.openLoss += direction * value;
  }

  countFact(weight: TermId): void {
    this.factCount++;
    this.#averages = undefined;
    if (this.isExtremum) {
      this.best = this.#better(this.best, weight);
      this.factBest = this.#better(this.factBest, weight);
      return;
    }
    const value = this.terms.integerValue(weight);
    if (value > 0) this.factGain += value;
    else this.factLoss += value;
  }

  /** Whether a weight is strictly better than all facts of a min or max, and so can matter. */
  improves(weight: TermId): boolean {
    return this.#better(this.factBest, weight) !== this.factBest;
  }

  /**
   * Judges the guards on every set of tuples between the facts and the possible ones, or with `factsOnly` on the facts
   * alone.
   */
  verdict(relations: readonly Relation.Type[], bounds: ArrayLike<TermId>, factsOnly: boolean): Verdict.Type {
    if (this.setFunction === SetFunction.All) return this.#implications(factsOnly);
    let verdict = Verdict.Always;
    for (let i = 0; i < relations.length; i++) {
      const outcomes = this.#outcomes(bounds[i], factsOnly);
      if ((outcomes & relations[i]) === 0) return Verdict.Never;
      if ((outcomes & ~relations[i]) !== 0) verdict = Verdict.Open;
    }
    return verdict;
  }

  #better(a: TermId, b: TermId): TermId {
    return compareTerms(this.terms, a, b) < 0 === (this.setFunction === SetFunction.Min) ? a : b;
  }

  /** Returns the outcomes that comparing the aggregate with a bound can have, and perhaps some more. */
  #outcomes(bound: TermId, factsOnly: boolean): number {
    const { terms } = this;
    if (this.isExtremum) {
      const worst = outcomeOf(compareTerms(terms, this.factBest, bound));
      const best = factsOnly ? worst : outcomeOf(compareTerms(terms, this.best, bound));
      return worst | best | (best === mirrorRelation(worst) ? Relation.Equal : 0);
    }
    const value = numericBound(terms, bound);
    if (this.setFunction === SetFunction.Avg) return this.#averageOutcomes(value, factsOnly);
    const total = this.factTotal;
    return factsOnly ? between(total, total, value) : between(total + this.openLoss, total + this.openGain, value);
  }

  #averageOutcomes(value: number, factsOnly: boolean): number {
    const hasOpen = !factsOnly && this.openCount > 0;
    const empty = this.factCount === 0 ? UNDEFINED : 0;
    if (empty && !hasOpen) return UNDEFINED;
    if (!hasOpen) return averageOutcomes(averageRange(this.factTotal, this.factCount, []), value);
    this.#averages ??= averageRange(
      this.factTotal,
      this.factCount,
      this.tuples().filter((tuple) => !this.store.isFact(tuple)).map((tuple) =>
        this.terms.integerValue(this.weightOf(tuple))
      ),
    );
    return empty | averageOutcomes(this.#averages, value);
  }

  #implications(factsOnly: boolean): Verdict.Type {
    const { store } = this;
    let verdict = Verdict.Always;
    for (let premise = this.#last; premise !== NONE; premise = store.previous(premise)) {
      const conclusion = premise + TO_CONCLUSION;
      if (store.isFact(conclusion) || (factsOnly && !store.isFact(premise))) continue;
      if (store.isFact(premise) && (factsOnly || store.lastCondition(conclusion) === NONE)) {
        return Verdict.Never;
      }
      verdict = Verdict.Open;
    }
    return verdict;
  }
}

function between(low: number, high: number, value: number): number {
  return (low < value ? Relation.Less : 0) | (high > value ? Relation.Greater : 0) |
    (low <= value && value <= high ? Relation.Equal : 0);
}
