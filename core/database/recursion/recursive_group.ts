/** The tuples of an aggregate that reads its own recursion. Its result must follow from tuples that are older. */
import { ProgramError } from "../../base/mod.ts";
import type { SetDefinition } from "../../ground/clause.ts";
import * as SetFunction from "../../table/set_function.ts";
import { isExtremum } from "../../table/mod.ts";
import { compareTerms, NO_TERM, outcomeOf, type Position, type TermId } from "../../term/mod.ts";
import type * as Relation from "../../term/relation.ts";
import { TupleGroup, worstOf } from "../tuple_group.ts";
import type { Recursion } from "./kinds.ts";

/** Is thrown when the data leaves a recursion through an aggregate without one sure outcome. */
export class Unsettled extends ProgramError {
  constructor(readonly at: Position) {
    super([]);
  }
}

export interface RecursiveSet extends SetDefinition {
  readonly recursion: Recursion;
  /** For a test: how the value must compare with the key's last argument. The result then has that as its value. */
  readonly threshold: Relation.Type | undefined;
  /** The places of the key's arguments that its elements look up in atoms. The others only enter their arithmetic. */
  readonly selectors: readonly number[];
}

export class RecursiveGroup extends TupleGroup {
  declare readonly set: RecursiveSet;
  /** Whether any tuple has come or gone since the result was last accepted. */
  isTouched = false;
  /** The most tuples that it has had since then. While it has fewer, others are likely to come back. */
  peak = 0;
  /** The pass in which it last got a result, and its place in the order of results. */
  pass = 0;
  place = 0;
  /** Its latest entry in the queue of groups that wait for a result, or -1. */
  entry = -1;
  /** Whether a tuple that the result may rest on has gone since then. */
  #isUndermined = false;

  override change(tuple: TermId, isTrue: boolean): void {
    const { set, set: { recursion, threshold }, result, atoms: { state: { terms } } } = this;
    const weight = this.weightOf(tuple);
    const isNegative = terms.isInteger(weight) && terms.integerValue(weight) < 0;
    const isHarmful = isExtremum(set.function)
      ? recursion.needsIntegers && !terms.isInteger(weight) && weight !== worstOf(set.function)
      : isNegative && threshold && set.function === SetFunction.Sum && !set.positiveOnly;
    if (isHarmful) throw new Unsettled(set.key.at);
    super.change(tuple, isTrue);
    this.isTouched = true;
    this.peak = Math.max(this.peak, this.tuples.size);
    if (!isExtremum(set.function)) this.#isUndermined ||= isTrue === isNegative;
    else if (!isTrue && result) this.#isUndermined ||= threshold !== undefined || weight === terms.argument(result, 1);
  }

  override resultFor(value: TermId): TermId {
    const { key, set: { threshold }, atoms: { state: { terms } } } = this;
    if (threshold === undefined) return super.resultFor(value);
    const bound = terms.argument(key, terms.arity(key) - 1);
    return threshold & outcomeOf(compareTerms(terms, value, bound)) ? super.resultFor(bound) : NO_TERM;
  }

  override get isFounded(): boolean {
    return super.isFounded && (!this.#isUndermined || this.resultFor(this.#valueOnOlderTuples()) === this.result);
  }

  /** Records that the result is right for the present tuples. */
  accept(): void {
    this.isTouched = this.#isUndermined = false;
    this.peak = this.tuples.size;
  }

  /** A negative weight counts whatever its age. */
  #valueOnOlderTuples(): TermId {
    const { atoms, atoms: { state: { terms, budget } }, tuples } = this;
    const stamp = atoms.stampOf(this.result);
    const isOlder = (tuple: TermId) => atoms.stampOf(tuple) < stamp;
    budget.tick(tuples.size);
    if (isExtremum(this.set.function)) return this.bestOf([...tuples].filter(isOlder));
    let total = 0;
    for (const tuple of tuples) {
      const weight = terms.integerValue(this.weightOf(tuple));
      if (weight < 0 || isOlder(tuple)) total += weight;
    }
    return terms.integer(total);
  }
}
