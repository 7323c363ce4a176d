/** One guard of an aggregate under three-valued tuples, kept current in constant time per change. */
import * as SetFunction from "../table/set_function.ts";
import { isExtremum } from "../table/mod.ts";
import { outcomeOf, UNDEFINED } from "../term/mod.ts";
import * as Relation from "../term/relation.ts";
import * as TupleState from "./tuple_state.ts";

const ONLY_SUBSET_SUM_KNOWS = Relation.Less | Relation.Greater;

/** Whether some of the open tuples, each less `shift`, add up to a target; with `isNonEmpty`, at least one. */
export type Reaches = (shift: number, target: number, isNonEmpty: boolean) => boolean;

export class GuardTally {
  readonly #setFunction: SetFunction.Type;
  readonly #relation: Relation.Type;
  readonly bound: number;
  /** How many certain and how many open tuples weigh less than, as much as and more than the bound. */
  readonly #certain = [0, 0, 0, 0, 0];
  readonly #open = [0, 0, 0, 0, 0];
  #certainCount = 0;
  #certainSum = 0;
  #openGain = 0;
  #openLoss = 0;
  /** An average is compared by the sum of its weights' distances to the bound. */
  readonly #shift: number;

  constructor(setFunction: SetFunction.Type, relation: Relation.Type, bound: number) {
    this.#setFunction = setFunction;
    this.#relation = relation;
    this.bound = bound;
    this.#shift = setFunction === SetFunction.Avg ? bound : 0;
  }

  count(weight: number, state: TupleState.Type, direction: 1 | -1): void {
    this.countAlike(weight, state, direction, direction * weight);
  }

  /** Counts tuples whose weights add up to `total`, and lie on the same side of the bound and of zero as `weight`. */
  countAlike(weight: number, state: TupleState.Type, count: number, total: number): void {
    if (state === TupleState.Impossible) return;
    (state === TupleState.Certain ? this.#certain : this.#open)[this.#side(weight)] += count;
    if (this.#isExtremum) return;
    const change = total - count * this.#shift;
    if (state === TupleState.Certain) {
      this.#certainCount += count;
      this.#certainSum += change;
    } else if (weight > this.#shift) this.#openGain += change;
    else this.#openLoss += change;
  }

  /** Whether the guard holds on every set between the certain and the possible tuples. */
  always(reaches: Reaches): boolean {
    const outcomes = this.#plainOutcomes();
    if ((outcomes & ~this.#relation) !== 0) return false;
    return outcomes !== ONLY_SUBSET_SUM_KNOWS || !this.#reachesBound(reaches);
  }

  /** Whether the guard holds on some set between the certain and the possible tuples. */
  sometimes(reaches: Reaches): boolean {
    const outcomes = this.#plainOutcomes();
    if ((outcomes & this.#relation) !== 0) return true;
    return (outcomes & ~UNDEFINED) === ONLY_SUBSET_SUM_KNOWS && this.#reachesBound(reaches);
  }

  /** Whether moving a tuple from open to a state can ever make `always` true. */
  mayHelp(weight: number, state: TupleState.Type): boolean {
    const refused = ~this.#relation;
    const isCertain = state === TupleState.Certain;
    if (this.#isExtremum) {
      const better = this.#setFunction === SetFunction.Min ? Relation.Less : Relation.Greater;
      const side = this.#side(weight);
      return side !== (better ^ ONLY_SUBSET_SUM_KNOWS) && ((side & refused) === 0) === isCertain;
    }
    if (isCertain && this.#setFunction === SetFunction.Avg) return true;
    const narrowed = weight > this.#shift === isCertain ? Relation.Less : Relation.Greater;
    return weight !== this.#shift && (this.#relation === Relation.Unequal || (refused & narrowed) !== 0);
  }

  get #isExtremum(): boolean {
    return isExtremum(this.#setFunction);
  }

  #side(weight: number): Relation.Type {
    return weight === this.bound ? Relation.Equal : outcomeOf(weight - this.bound);
  }

  /** The outcomes that are reachable, except an equality that only subset sum would find. */
  #plainOutcomes(): number {
    const certain = this.#certain;
    const open = this.#open;
    if (this.#isExtremum) {
      const isMin = this.#setFunction === SetFunction.Min;
      const [better, worse] = isMin ? [Relation.Less, Relation.Greater] : [Relation.Greater, Relation.Less];
      if (certain[better] > 0) return better;
      const isEqual = certain[Relation.Equal] > 0 || this.bound === (isMin ? Infinity : -Infinity);
      return (isEqual ? Relation.Equal : worse) | (open[Relation.Equal] > 0 ? Relation.Equal : 0) |
        (open[better] > 0 ? better : 0);
    }
    if (this.#setFunction === SetFunction.Avg && this.#certainCount === 0) {
      const sides = [Relation.Less, Relation.Equal, Relation.Greater].filter((side) => open[side] > 0);
      return sides.reduce((all, side) => all | side, UNDEFINED);
    }
    const distance = this.#certainSum - (this.bound - this.#shift);
    return outcomeOf(distance + this.#openLoss) | outcomeOf(distance + this.#openGain);
  }

  #reachesBound(reaches: Reaches): boolean {
    const isEmptyAverage = this.#setFunction === SetFunction.Avg && this.#certainCount === 0;
    return !this.#isExtremum &&
      reaches(this.#shift, this.bound - this.#shift - this.#certainSum, isEmptyAverage);
  }
}
