/**
 * `&distinct` over few values, as in a puzzle or a timetable. Each element gets a literal for each of its values, and
 * at most one element takes a value. That finds far more than keeping pairs apart does, such as a value that only one
 * element can still take.
 */
import { append, cached, groupBy, range } from "../../base/mod.ts";
import { FALSE, type Literal, negate, TRUE } from "../../kernel/literals.ts";
import type { SumBuilder } from "./sum_builder.ts";
import { stepOf, type Sum } from "../../table/theory/sums.ts";

export class ValueLiterals {
  /** For each variable, the literals which say that it has a value. Groups that share a variable share these. */
  readonly #literals = new Map<number, Map<number, Literal>>();

  constructor(readonly builder: SumBuilder) {}

  /** Whether a group has so few values that their literals cost about as much as literals for its pairs would. */
  suits(sums: readonly Sum[]): boolean {
    const { mostValuesPerElement, mostValueLiterals } = this.builder.solver.setup.tuning;
    const count = sums.reduce((count, sum) => {
      const [low, high] = this.builder.rangeOf(sum);
      return count + (Number.isSafeInteger(Math.abs(low) + Math.abs(high)) ? (high - low) / stepOf(sum) + 1 : Infinity);
    }, 0);
    return sums.length > 2 && count <= Math.min(mostValuesPerElement * sums.length ** 2, mostValueLiterals);
  }

  /** At level zero: requires that the sums all differ if a condition is true. */
  requireDistinct(condition: Literal, sums: readonly Sum[]): void {
    const { builder, builder: { solver } } = this;
    const takers = new Map<number, Literal[]>();
    for (const sum of sums) {
      for (const [value, literal] of this.#valuesOf(sum)) append(takers, value, literal);
    }
    if (takers.size < sums.length) return builder.addClause([negate(condition)]);
    for (const literals of takers.values()) {
      // With as many values as elements, each value is taken.
      if (takers.size === sums.length) builder.addClause([negate(condition), ...literals]);
      if (literals.length < 2 || !builder.isConsistent) continue;
      // Two elements on one variable can have the same literal, which then counts twice.
      const equal = [...groupBy(literals, (literal) => literal)];
      const counter = solver.constraints.addCounter(equal.map(([it]) => it), equal.map(([, all]) => all.length));
      builder.isConsistent = counter.addThreshold(2, negate(condition));
    }
  }

  #valuesOf(sum: Sum): [value: number, literal: Literal][] {
    const { builder, builder: { solver: { integers } } } = this;
    if (sum.variables.length === 0) return [[sum.constant, TRUE]];
    const { variables: [variable], coefficients: [factor] } = builder.asOneTerm(sum);
    const low = integers.lowest(variable);
    return range(0, integers.highest(variable) - low + 1)
      .map((i): [number, Literal] => [factor * (low + i) + sum.constant, this.#literalOf(variable, low + i)])
      .filter(([, literal]) => literal !== FALSE);
  }

  #literalOf(variable: number, value: number): Literal {
    const { builder, builder: { solver: { integers, trail } } } = this;
    return cached(cached(this.#literals, variable, () => new Map<number, Literal>()), value, () => {
      const parts = [integers.atMost(variable, value), negate(integers.atMost(variable, value - 1))];
      if (parts.some(trail.isFalse)) return FALSE;
      return builder.addConjunction(parts);
    });
  }
}
