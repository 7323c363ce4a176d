/** The tuples that one aggregate has for one key, and the value that follows from them. */
import { overflow } from "../ground/arithmetic.ts";
import type { SetDefinition } from "../ground/clause.ts";
import * as SetFunction from "../table/set_function.ts";
import { isExtremum } from "../table/mod.ts";
import { compareTerms, INFIMUM, NO_TERM, printAbridged, SUPREMUM, type TermId } from "../term/mod.ts";
import type { AtomStore } from "./atom_store.ts";

/** The value of an empty #min or #max. */
export function worstOf(setFunction: SetFunction.Type): TermId {
  return setFunction === SetFunction.Min ? SUPREMUM : INFIMUM;
}

export class TupleGroup {
  readonly atoms: AtomStore;
  readonly set: SetDefinition;
  readonly key: TermId;
  readonly #valueFunctor: number;
  readonly tuples = new Set<TermId>();
  /** The value atom that is true, if there is one. */
  result: TermId = NO_TERM;
  /** Whether it is in a list of groups to review. */
  isQueued = false;
  /** Positive and negative weights are totalled apart, as the grounder does. */
  readonly #totals = [0, 0];
  /** The value of a #min or #max, or `NO_TERM` if it has to be looked for. */
  #best: TermId = NO_TERM;

  constructor(atoms: AtomStore, set: SetDefinition, key: TermId, valueFunctor: number) {
    this.atoms = atoms;
    this.set = set;
    this.key = key;
    this.#valueFunctor = valueFunctor;
  }

  /** Counts a tuple that comes, or discounts one that goes. */
  change(tuple: TermId, isTrue: boolean): void {
    const { set, set: { key: { at } }, atoms: { state: { terms, reporter } } } = this;
    const weight = this.weightOf(tuple);
    if (weight !== NO_TERM && isExtremum(set.function)) {
      if (isTrue) this.#best &&= this.bestOf([tuple], this.#best);
      else if (weight === this.#best) this.#best = NO_TERM;
    } else if (terms.isInteger(weight)) {
      const value = terms.integerValue(weight);
      if (value < 0 && set.positiveOnly) return;
      const total = this.#totals[Number(value < 0)] + (isTrue ? value : -value);
      if (!Number.isSafeInteger(total)) throw overflow(reporter, at, "the sum of these weights");
      this.#totals[Number(value < 0)] = total;
    } else {
      const text = () => printAbridged(terms, terms.compound("", terms.arguments(tuple).slice(1)));
      if (reporter.wantsNote(at)) reporter.note(at, `the tuple ${text()} has no weight and is ignored`);
      return;
    }
    if (isTrue) this.tuples.add(tuple);
    else this.tuples.delete(tuple);
  }

  /** The value of the aggregate. An average is the pair of its floor and its ceiling, or `#inf` if it has no tuple. */
  get value(): TermId {
    const { set, tuples, atoms: { state: { terms } } } = this;
    if (isExtremum(set.function)) return this.#best ||= this.bestOf(tuples);
    const total = this.#totals[0] + this.#totals[1];
    if (set.function !== SetFunction.Avg) return terms.integer(total);
    if (tuples.size === 0) return INFIMUM;
    const rest = total % tuples.size;
    const quotient = (total - rest) / tuples.size;
    return terms.compound("", [terms.integer(quotient - Number(rest < 0)), terms.integer(quotient + Number(rest > 0))]);
  }

  /** The value atom that ought to be true for a value, or `NO_TERM` if none ought. */
  resultFor(value: TermId): TermId {
    const { atoms, key } = this;
    return atoms.isTrue(key) ? atoms.state.terms.intern(this.#valueFunctor, [key, value], 2) : NO_TERM;
  }

  /** Whether it has a result that is still right, and still follows from atoms that are older than itself. */
  get isFounded(): boolean {
    const { atoms, result } = this;
    return atoms.stampOf(this.key) < atoms.stampOf(result) && this.resultFor(this.value) === result;
  }

  weightOf(tuple: TermId): TermId {
    const { terms } = this.atoms.state;
    if (this.set.function === SetFunction.Count) return terms.integer(1);
    return terms.arity(tuple) > 1 ? terms.argument(tuple, 1) : NO_TERM;
  }

  /** The best of a weight and the weights of some tuples. */
  bestOf(tuples: Iterable<TermId>, best: TermId = worstOf(this.set.function)): TermId {
    const { terms } = this.atoms.state;
    for (const tuple of tuples) {
      const weight = this.weightOf(tuple);
      if (compareTerms(terms, weight, best) < 0 === (this.set.function === SetFunction.Min)) best = weight;
    }
    return best;
  }
}
