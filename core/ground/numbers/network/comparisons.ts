/**
 * Turns comparisons of numbers into literals. Each comes down to tests, which are internal atoms that say that a sum is
 * at least a threshold. A test is chosen freely, and the theory makes it true exactly if it holds.
 */
import { countWhile } from "../../../base/mod.ts";
import { difference, isOneVariable, plus, stepOf, type Sum, sumOf, times, total } from "../../../table/theory/sums.ts";
import { compareTerms, outcomeOf, type TermId } from "../../../term/mod.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import { termLiteral } from "../../literal.ts";
import { Obstacle, type Origin } from "../obstacle.ts";
import * as Why from "../why.ts";
import { FALSE, type Gates, not, TRUE } from "./gates.ts";
import type { Quantities } from "./quantities.ts";
import type { Range } from "./quantity.ts";
import * as QuantityKind from "./quantity_kind.ts";

/** The subject is a sum without a constant, in lowest terms, and with a positive first coefficient. */
export interface Test {
  readonly subject: TermId;
  readonly threshold: number;
  readonly origin: Origin;
}

export class Comparisons {
  /** The tests by their atoms. */
  readonly tests: Map<TermId, Test> = new Map();
  readonly #functor: number;

  constructor(readonly quantities: Quantities, readonly gates: Gates) {
    this.#functor = quantities.terms.functor("#test", 2);
  }

  /** Compares any two terms, in which numbers may stand for integers. */
  compare(relation: Relation.Type, left: TermId, right: TermId): number {
    const { quantities, quantities: { terms } } = this;
    if (!quantities.hasNumbers(left) && !quantities.hasNumbers(right)) {
      return relation & outcomeOf(compareTerms(terms, left, right)) ? TRUE : FALSE;
    }
    if (quantities.isInteger(left) && quantities.isInteger(right)) {
      return this.withZero(relation, difference(quantities.sumOf(left), quantities.sumOf(right)));
    }
    const [first, second] = [left, right].map((term) => quantities.isNumber(term) ? terms.integer(0) : term);
    if (terms.isInteger(first) || terms.isInteger(second) || terms.functorOf(first) !== terms.functorOf(second)) {
      return relation & outcomeOf(compareTerms(terms, first, second)) ? TRUE : FALSE;
    }
    return this.#compareArguments(relation, terms.arguments(left), terms.arguments(right));
  }

  /** The literal which says that a sum stands in a relation to zero. */
  withZero(relation: Relation.Type, sum: Sum): number {
    if (relation === Relation.Unequal) return not(this.withZero(Relation.Equal, sum));
    if (relation === Relation.Equal) return this.#isWithin(sum, [0, 0]);
    const isStrict = !(relation & Relation.Equal);
    return this.#isNatural(plus(relation & Relation.Less ? times(sum, -1) : sum, -Number(isStrict)));
  }

  #isWithin(sum: Sum, [low, high]: Range): number {
    const [least, most] = this.quantities.rangeOf(sum);
    const step = stepOf(sum);
    if (most < low || least > high || (low === high && (low - sum.constant) % step !== 0)) return FALSE;
    return this.gates.and([this.#isNatural(plus(sum, -low)), this.#isNatural(plus(times(sum, -1), high))]);
  }

  /** The ranges must be ascending. */
  isInRanges(term: TermId, ranges: readonly Range[]): number {
    const { quantities } = this;
    const sum = quantities.sumOf(term);
    if (isOneVariable(sum) && quantities.all[sum.variables[0]].ranges === ranges) return TRUE;
    const [least, most] = quantities.rangeOf(sum);
    const near = ranges.slice(
      countWhile(ranges, ([, high]) => high < least),
      countWhile(ranges, ([low]) => low <= most),
    );
    return this.gates.or(near.map((range) => this.#isWithin(sum, range)));
  }

  /** Terms with the same functor are ordered by the first pair of their arguments that differ. */
  #compareArguments(relation: Relation.Type, left: readonly TermId[], right: readonly TermId[]): number {
    const { gates } = this;
    const strict = relation & ~Relation.Equal;
    const ways: number[] = [];
    let areEqual = TRUE;
    for (let i = 0; i < left.length && areEqual !== FALSE; i++) {
      if (strict === Relation.Less || strict === Relation.Greater) {
        ways.push(gates.and([areEqual, this.compare(strict, left[i], right[i])]));
      }
      areEqual = gates.and([areEqual, this.compare(Relation.Equal, left[i], right[i])]);
    }
    if (relation === Relation.Unequal) return not(areEqual);
    return gates.or([...ways, relation & Relation.Equal ? areEqual : FALSE]);
  }

  /** `|X| <= R` is `X <= R` and `-X <= R`, which the solver may take as differences or as counters. */
  #withoutMagnitude(sum: Sum): number | undefined {
    const { quantities: { all }, gates } = this;
    const [magnitude, other] = sum.variables.filter((it) => all[it].kind === QuantityKind.Magnitude);
    if (magnitude === undefined || other !== undefined) return undefined;
    const [factor, [{ sum: operand }]] = [
      sum.coefficients[sum.variables.indexOf(magnitude)],
      all[magnitude].findParts(),
    ];
    const rest = difference(sum, times(sumOf(magnitude), factor));
    const cases = [factor, -factor].map((it) => this.#isNatural(total([rest, times(operand, it)])));
    return factor > 0 ? gates.or(cases) : gates.and(cases);
  }

  /** The literal which says that a sum is not negative. A comparison and its opposite share their test. */
  #isNatural(sum: Sum): number {
    const { quantities, quantities: { terms }, gates } = this;
    const [low, high] = quantities.rangeOf(sum);
    if (low >= 0 || high < 0) return low >= 0 ? TRUE : FALSE;
    const cases = this.#withoutMagnitude(sum);
    if (cases !== undefined) return cases;
    const isMirrored = sum.coefficients[sum.variables.indexOf(sum.variables.reduce((a, b) => Math.min(a, b)))] < 0;
    const step = isMirrored ? -stepOf(sum) : stepOf(sum);
    const subject = quantities.termOf({ ...sum, coefficients: sum.coefficients.map((it) => it / step), constant: 0 });
    const threshold = quotientUp(isMirrored ? sum.constant + 1 : -sum.constant, Math.abs(step));
    if (!Number.isSafeInteger(threshold)) throw new Obstacle(gates.origin, Why.LargeComparison);
    const atom = terms.intern(this.#functor, [subject, terms.integer(threshold)], 2);
    if (gates.declare(atom)) {
      this.tests.set(atom, { subject, threshold, origin: gates.origin });
      gates.addRule([atom], [], true);
    }
    return termLiteral(atom, isMirrored ? Sign.Not : Sign.Positive);
  }
}

/** Divides by a positive integer and rounds up. It is exact for all safe integers, as a division of floats is not. */
function quotientUp(dividend: number, divisor: number): number {
  const remainder = dividend % divisor;
  return (dividend - remainder) / divisor + Number(remainder > 0) + 0;
}
