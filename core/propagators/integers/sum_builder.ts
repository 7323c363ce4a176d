/** Turns what is stated about sums into the kernel's constraints, counters and clauses. */
import { cached, range } from "../../base/mod.ts";
import { type LinearForm, linearForm } from "../../encode/linear.ts";
import { FALSE, type Literal, negate, TRUE, variableOf, withValue } from "../../kernel/literals.ts";
import type { SolverAccess } from "../../solver/propagator.ts";
import { negateRelation } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { Opposites } from "./opposites.ts";
import { Precedences } from "./precedences.ts";
import {
  constantSum,
  difference,
  isOneVariable,
  plus,
  stepOf,
  type Sum,
  sumOf,
  times,
  total,
} from "../../table/theory/sums.ts";

/** The kernel computes in 64 bits, and needs room for the difference of two sums. */
const MOST_MAGNITUDE = 2 ** 62 * (1 - 2 ** -40);

/** States constraints about sums. Each compares its sum with zero. */
export class SumBuilder {
  readonly solver: SolverAccess;
  readonly #overflow: () => Error;
  /** False once a clause has turned out to be a conflict. */
  isConsistent = true;
  readonly precedences = new Precedences();
  readonly #indicators = new Map<Literal, number>();
  readonly #indicatorVariables = new Set<number>();
  /** The results of `when`. Sharing them lets equal sums with conditional terms be seen to be equal. */
  readonly #conditionals = new Map<string, Sum>();
  readonly #opposites = new Opposites();

  /** `overflow` makes the error for a sum that may be too large. */
  constructor(solver: SolverAccess, overflow: () => Error) {
    this.solver = solver;
    this.#overflow = overflow;
  }

  addClause(literals: readonly Literal[]): void {
    this.isConsistent &&= this.solver.addClause(literals);
  }

  /** A new literal that is true exactly if all the given ones are. */
  addConjunction(parts: readonly Literal[]): Literal {
    const all = this.solver.addVariable();
    for (const part of parts) this.addClause([negate(all), part]);
    this.addClause([all, ...parts.map(negate)]);
    return all;
  }

  /** The least and the greatest value of a sum at level zero. Beyond 2^53 they are only approximate. */
  rangeOf({ variables, coefficients, constant }: Sum): [low: number, high: number] {
    const { integers } = this.solver;
    let [low, high, magnitude] = [constant, constant, Math.abs(constant)];
    variables.forEach((variable, i) => {
      const [first, last] = [coefficients[i] * integers.lowest(variable), coefficients[i] * integers.highest(variable)];
      low += Math.min(first, last);
      high += Math.max(first, last);
      magnitude += Math.max(Math.abs(first), Math.abs(last));
    });
    const isExact = [constant, ...coefficients].every((number) => Math.abs(number) <= 2 ** 53);
    if (magnitude > MOST_MAGNITUDE || !isExact) throw this.#overflow();
    // Widening by far more than the rounding errors keeps the true range inside.
    const margin = magnitude > Number.MAX_SAFE_INTEGER ? magnitude * 2 ** -40 : 0;
    return [low - margin, high + margin];
  }

  addVariable(low: number, high: number): number {
    if (Math.max(-low, high) > MOST_MAGNITUDE) throw this.#overflow();
    return this.solver.integers.addVariable(Math.floor(low), Math.ceil(high));
  }

  /** A variable that always has the value of a sum. */
  variableFor(sum: Sum): number {
    if (isOneVariable(sum)) return sum.variables[0];
    const variable = this.addVariable(...this.rangeOf(sum));
    this.require(TRUE, difference(sum, sumOf(variable)), Relation.Equal);
    return variable;
  }

  /** A sum of at most one variable that always has the value of another. */
  asOneTerm(sum: Sum): Sum {
    if (sum.variables.length <= 1) return sum;
    const step = stepOf(sum);
    const steps = this.variableFor({ ...sum, coefficients: sum.coefficients.map((it) => it / step), constant: 0 });
    return plus(times(sumOf(steps), step), sum.constant);
  }

  /** At level zero: a sum as one of literals, if it has several variables and none of them has over `mostValues`. */
  asLiterals(sum: Sum, mostValues = 2): LinearForm | undefined {
    const { integers, trail, setup: { tuning } } = this.solver;
    const { variables, coefficients } = sum;
    const isSmall = (variable: number) => integers.highest(variable) - integers.lowest(variable) < mostValues;
    if (variables.length < tuning.leastCountedTerms || trail.level() > 0 || !variables.every(isSmall)) {
      return undefined;
    }
    const lows = variables.map((variable, i) => coefficients[i] * integers.lowest(variable));
    const steps = variables.map((variable) => range(integers.lowest(variable), integers.highest(variable)));
    const weights = steps.flatMap((values, i) => values.map(() => coefficients[i]));
    const magnitude = [sum.constant, ...lows, ...weights].reduce((total, it) => total + Math.abs(it), 0);
    if (!Number.isSafeInteger(magnitude)) return undefined;
    return linearForm(
      [...steps.flatMap((values, i) => values.map((value) => negate(integers.atMost(variables[i], value)))), TRUE],
      [...weights, lows.reduce((total, low) => total + low, sum.constant)],
    );
  }

  /** Whether a sum is one of constants that count if literals are true. */
  isOfLiterals({ variables }: Sum): boolean {
    return variables.every((variable) => this.#indicatorVariables.has(variable));
  }

  /** At level zero: new Boolean variables for the binary digits of a sum, counted from its least value. */
  addDigits(sum: Sum): Literal[] {
    const { solver, solver: { decisions } } = this;
    const [low, high] = this.rangeOf(sum);
    const digits: Literal[] = [];
    while (2 ** digits.length <= high - low) digits.push(solver.addVariable());
    digits.forEach((digit, place) => {
      // They are decided after the atoms, the highest first, so that each halves the domain.
      decisions.setTier(variableOf(digit), place - digits.length);
      decisions.prefer(negate(digit));
    });
    const value = total(digits.map((digit, place) => this.when(digit, constantSum(2 ** place))));
    this.require(TRUE, difference(plus(value, low), sum), Relation.Equal);
    return digits;
  }

  /** A sum that has the value of another if a literal is true, and else is zero. */
  when(literal: Literal, sum: Sum): Sum {
    const { trail, integers } = this.solver;
    if (!trail.isOpen(literal)) return trail.isTrue(literal) ? sum : constantSum(0);
    if (sum.variables.length === 0) {
      const indicator = cached(this.#indicators, literal, () => {
        const variable = integers.addVariable(0, 1);
        integers.tie(negate(literal), variable, 0);
        this.#indicatorVariables.add(variable);
        return variable;
      });
      return times(sumOf(indicator), sum.constant);
    }
    return cached(this.#conditionals, `${literal} ${sum.variables} ${sum.coefficients} ${sum.constant}`, () => {
      const [low, high] = this.rangeOf(sum);
      const result = sumOf(this.addVariable(Math.min(0, low), Math.max(0, high)));
      this.require(literal, difference(result, sum), Relation.Equal);
      this.require(negate(literal), result, Relation.Equal);
      return result;
    });
  }

  /** Requires that a sum stands in a relation to zero if a condition is true. */
  require(condition: Literal, written: Sum, relation: Relation.Type): void {
    if (this.solver.trail.isFalse(condition) && this.solver.trail.levelOf(condition) === 0) return;
    const sum = this.#shortened(written);
    if (relation === Relation.Unequal) {
      return this.addClause([
        negate(condition),
        this.literalOf(sum, Relation.Less),
        this.literalOf(sum, Relation.Greater),
      ]);
    }
    if (!(relation & Relation.Greater)) this.#requireAtMost(condition, plus(sum, Number(!(relation & Relation.Equal))));
    if (!(relation & Relation.Less)) {
      this.#requireAtMost(condition, plus(times(sum, -1), Number(!(relation & Relation.Equal))));
    }
  }

  /** Makes a literal true exactly if a sum stands in a relation to zero. */
  equate(literal: Literal, written: Sum, relation: Relation.Type): void {
    const sum = this.#shortened(written);
    this.require(literal, sum, relation);
    this.require(negate(literal), sum, negateRelation(relation));
  }

  /** A literal that is true exactly if a sum stands in a relation to zero. */
  literalOf(sum: Sum, relation: Relation.Type): Literal {
    const { trail, integers } = this.solver;
    const [low, high] = this.rangeOf(sum);
    const outcomes = (low < 0 ? Relation.Less : 0) | (low <= 0 && high >= 0 ? Relation.Equal : 0) |
      (high > 0 ? Relation.Greater : 0);
    if ((outcomes & relation) === 0 || (outcomes & ~relation) === 0) return outcomes & relation ? TRUE : FALSE;
    const isBound = sum.variables.length === 1 && Math.abs(sum.coefficients[0]) === 1 &&
      relation !== Relation.Equal && relation !== Relation.Unequal;
    if (isBound && trail.level() === 0) {
      // With the coefficient 1, the variable is compared with minus the constant. With -1, the relation is mirrored
      // too.
      const isBelow = (relation & Relation.Less) !== 0 === sum.coefficients[0] > 0;
      const includesValue = (relation & Relation.Equal) !== 0;
      const value = -sum.constant * sum.coefficients[0] - Number(isBelow !== includesValue);
      return withValue(integers.atMost(sum.variables[0], value), isBelow);
    }
    const literal = this.solver.addVariable();
    this.equate(literal, sum, relation);
    return literal;
  }

  /**
   * A sum of conditional constants is better off as a counter, which keeps its total up to date. The program's own
   * variables stay out of counters, because the search does better if they get literals only where needed.
   */
  #asCounted(sum: Sum): LinearForm | undefined {
    return this.isOfLiterals(sum) ? this.asLiterals(sum) : undefined;
  }

  /** Every change of a term has the kernel read the whole sum, so a long one becomes a tree of subtotals. */
  #shortened(sum: Sum): Sum {
    const { trail, setup: { tuning: { mostTerms, termsPerSubtotal } } } = this.solver;
    if (sum.variables.length <= mostTerms || trail.level() > 0 || this.#asCounted(sum)) return sum;
    const subtotals = range(0, Math.ceil(sum.variables.length / termsPerSubtotal)).map((index) => {
      const part = (list: number[]) => list.slice(index * termsPerSubtotal, (index + 1) * termsPerSubtotal);
      return this.asOneTerm({ variables: part(sum.variables), coefficients: part(sum.coefficients), constant: 0 });
    });
    return this.#shortened(plus(total(subtotals), sum.constant));
  }

  #requireAtMost(condition: Literal, sum: Sum): void {
    const [low, high] = this.rangeOf(sum);
    if (low > 0) return this.addClause([negate(condition)]);
    if (high <= 0) return;
    const { variables, coefficients, constant } = sum;
    const form = this.#asCounted(sum);
    if (form === undefined || form.offset > 0 || form.literals.some((it) => variableOf(it) === variableOf(condition))) {
      this.solver.integers.addLinear(condition, variables, coefficients, -constant);
    } else if (this.isConsistent) {
      const counter = this.solver.constraints.addCounter(form.literals, form.weights);
      this.isConsistent = counter.addThreshold(1 - form.offset, negate(condition));
    }
    if (condition !== TRUE && constant > 0 && variables.length === 2 && coefficients[0] === -coefficients[1]) {
      const [earlier, later] = coefficients[0] > 0 ? variables : variables.toReversed();
      this.precedences.all.push({ condition, earlier, later, gap: constant / Math.abs(coefficients[0]) });
    }
    const step = stepOf(sum);
    // If the quotient is rounded, that can only raise its floor, which is safe.
    const [reduced, bound] = [coefficients.map((it) => it / step), Math.floor(-constant / step)];
    for (const other of this.#opposites.add(condition, variables, reduced, bound)) {
      this.addClause([negate(condition), negate(other)]);
    }
  }
}
