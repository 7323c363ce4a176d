/** The tuples that one aggregate has for one key, and the value that follows from them. */
import { overflow } from "../ground/arithmetic.ts";
import * as SetFunction from "../table/set_function.ts";
import { isExtremum } from "../table/table.ts";
import { compareTerms, outcomeOf } from "../term/order.ts";
import { printAbridged } from "../term/print.ts";
import type { Position } from "../term/sources.ts";
import { INFIMUM, NO_TERM, type TermId } from "../term/store.ts";
import type { AtomStore } from "./atom_store.ts";
import type { Aggregation } from "./plain_rules.ts";
import { worstOf } from "./recursion/kinds.ts";

/** Is thrown when the data leaves a recursion through an aggregate without one sure outcome. */
export class Unsettled {
  constructor(readonly at: Position) {}
}

export class TupleGroup {
  readonly tuples = new Set<TermId>();
  /** The value atom that is true, if there is one. */
  result: TermId = NO_TERM;
  /** Whether any tuple has come or gone since the result was last accepted, and whether that may have undermined it. */
  isTouched = false;
  isUndermined = false;
  /** The most tuples that it has had since then. While it has fewer, others are likely to come back. */
  peak = 0;
  /** The maintainer's notes: the stamp and the pass in which it last got a result, and whether it awaits a review. */
  lastStamp = 0;
  pass = 0;
  isQueued = false;
  /** Positive and negative weights are totalled apart, as the grounder does. */
  #gain = 0;
  #loss = 0;
  /** The value of a #min or #max, or `NO_TERM` if it has to be looked for. */
  #best: TermId = NO_TERM;

  constructor(
    readonly atoms: AtomStore,
    readonly aggregation: Aggregation,
    readonly key: TermId,
    readonly valueFunctor: number,
    readonly at: Position,
  ) {}

  /** Counts a tuple that comes, or discounts one that goes. */
  change(tuple: TermId, isTrue: boolean): void {
    const { aggregation, atoms: { state: { terms, reporter } } } = this;
    const { function: setFunction, recursion, threshold } = aggregation;
    const weight = this.#weightOf(tuple);
    this.isTouched = true;
    if (weight === NO_TERM || !(isExtremum(setFunction) || terms.isInteger(weight))) {
      if (!reporter.wantsNote(this.at)) return;
      const written = printAbridged(terms, terms.compound("", terms.arguments(tuple).slice(1)));
      return reporter.note(this.at, `the tuple ${written} has no weight and is ignored`);
    }
    if (isExtremum(setFunction)) {
      const isOdd = recursion?.needsIntegers && !terms.isInteger(weight) && weight !== worstOf(setFunction);
      if (isOdd) throw new Unsettled(this.at);
      if (isTrue) this.#best &&= this.#better(this.#best, weight);
      else if (weight === this.#best) this.#best = NO_TERM;
      this.isUndermined ||= !isTrue && this.result !== NO_TERM &&
        (threshold !== undefined || weight === terms.argument(this.result, 1));
    } else {
      const value = terms.integerValue(weight);
      if (value < 0 && aggregation.positiveOnly) return;
      if (value < 0 && threshold && setFunction === SetFunction.Sum) throw new Unsettled(this.at);
      const total = (value < 0 ? this.#loss : this.#gain) + (isTrue ? value : -value);
      if (!Number.isSafeInteger(total)) throw overflow(reporter, this.at, "the sum of these weights");
      if (value < 0) this.#loss = total;
      else this.#gain = total;
      this.isUndermined ||= isTrue === value < 0;
    }
    if (isTrue) this.peak = Math.max(this.peak, this.tuples.add(tuple).size);
    else this.tuples.delete(tuple);
  }

  /** The value of the aggregate. An average is the pair of its floor and its ceiling, or `#inf` if it has no tuple. */
  get value(): TermId {
    const { terms } = this.atoms.state;
    const setFunction = this.aggregation.function;
    if (isExtremum(setFunction)) return this.#best ||= this.#valueBefore(Infinity);
    const [total, count] = [this.#gain + this.#loss, this.tuples.size];
    if (setFunction !== SetFunction.Avg) return terms.integer(total);
    if (count === 0) return INFIMUM;
    const rest = total % count;
    const quotient = (total - rest) / count;
    return terms.compound(
      "",
      [quotient - Number(rest < 0), quotient + Number(rest > 0)].map((end) => terms.integer(end)),
    );
  }

  /** The value atom that ought to be true, or `NO_TERM` if none ought. */
  resultFor(value: TermId): TermId {
    const { key, aggregation: { threshold }, atoms, atoms: { state: { terms } } } = this;
    const bound = threshold ? terms.argument(key, terms.arity(key) - 1) : value;
    if (!atoms.isTrue(key) || (threshold && !(threshold & outcomeOf(compareTerms(terms, value, bound))))) {
      return NO_TERM;
    }
    return terms.intern(this.valueFunctor, [key, bound], 2);
  }

  /** Whether the result is still right, and still follows from atoms that are older than itself. */
  get isResultFounded(): boolean {
    const { atoms, result } = this;
    const stamp = atoms.stampOf(result);
    if (this.resultFor(this.value) !== result || atoms.stampOf(this.key) > stamp) return false;
    return !(this.isUndermined && this.aggregation.recursion) || this.resultFor(this.#valueBefore(stamp)) === result;
  }

  /** Records that the result is right for the present tuples. */
  accept(): void {
    this.isTouched = this.isUndermined = false;
    this.peak = this.tuples.size;
  }

  /** The value on the tuples that are older than a stamp. A negative weight counts whatever its age. */
  #valueBefore(stamp: number): TermId {
    const { atoms, atoms: { state: { terms, budget } }, aggregation: { function: setFunction } } = this;
    let [best, total] = [worstOf(setFunction), this.#loss];
    for (const tuple of this.tuples) {
      if (atoms.stampOf(tuple) > stamp) continue;
      if (isExtremum(setFunction)) best = this.#better(best, this.#weightOf(tuple));
      else total += Math.max(0, terms.integerValue(this.#weightOf(tuple)));
    }
    budget.tick(this.tuples.size);
    return isExtremum(setFunction) ? best : terms.integer(total);
  }

  #weightOf(tuple: TermId): TermId {
    const { terms } = this.atoms.state;
    if (this.aggregation.function === SetFunction.Count) return terms.integer(1);
    return terms.arity(tuple) > 1 ? terms.argument(tuple, 1) : NO_TERM;
  }

  #better(a: TermId, b: TermId): TermId {
    return compareTerms(this.atoms.state.terms, a, b) < 0 === (this.aggregation.function === SetFunction.Min) ? a : b;
  }
}
