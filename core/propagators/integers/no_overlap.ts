/**
 * `&disjoint` and `&distinct`, whose values are intervals of length one. Two intervals are kept apart by two literals,
 * each of which says that one of them ends before the other starts. The search can decide those and learn about them.
 * A small group gets them for all pairs at once, and a large one only for the pairs that a solution makes overlap.
 */
import { type Literal, negate } from "../../kernel/literals.ts";
import * as Relation from "../../term/relation.ts";
import type { SumBuilder } from "./sum_builder.ts";
import { difference, type Sum, total } from "../../table/theory/sums.ts";

export interface Interval {
  readonly start: Sum;
  readonly length: Sum;
  /** True if the interval counts at all. */
  readonly isPresent: Literal;
}

export class NoOverlap {
  readonly #condition: Literal;
  /** The intervals must be apart if `condition` is true. */
  constructor(condition: Literal, readonly intervals: readonly Interval[]) {
    this.#condition = condition;
  }

  separateAll(builder: SumBuilder): void {
    const { intervals } = this;
    intervals.forEach((first, i) => intervals.slice(0, i).forEach((second) => this.#separate(builder, second, first)));
  }

  /**
   * In a solution: separates neighbours that overlap. None of those has been separated before, or it would be apart.
   */
  separateOverlapping(builder: SumBuilder): void {
    const { trail, integers } = builder.solver;
    if (!trail.isTrue(this.#condition)) return;
    const valueOf = ({ variables, coefficients, constant }: Sum) =>
      variables.reduce((sum, it, i) => sum + BigInt(coefficients[i]) * BigInt(integers.valueOf(it)), BigInt(constant));
    const placed = this.intervals.filter(({ isPresent }) => trail.isTrue(isPresent))
      .map((interval) => ({ interval, start: valueOf(interval.start), length: valueOf(interval.length) }))
      .filter(({ length }) => length > 0n)
      .sort((a, b) => Number(a.start - b.start));
    for (let i = 1; i < placed.length && builder.isConsistent; i++) {
      const [before, after] = [placed[i - 1], placed[i]];
      if (before.start + before.length > after.start) this.#separate(builder, before.interval, after.interval);
    }
  }

  #separate(builder: SumBuilder, first: Interval, second: Interval): void {
    const precedes = (before: Interval, after: Interval) =>
      builder.literalOf(difference(total([before.start, before.length]), after.start), Relation.AtMost);
    const excuses = [first, second].flatMap(({ isPresent, length }) => [
      negate(isPresent),
      builder.literalOf(length, Relation.AtMost),
    ]);
    const [inOrder, reversed] = [precedes(first, second), precedes(second, first)];
    builder.addClause([negate(this.#condition), ...excuses, inOrder, reversed]);
    // Pairs that all follow one order cannot form a cycle.
    builder.solver.decisions.prefer(inOrder);
    builder.solver.decisions.prefer(negate(reversed));
  }
}
