/** Estimates of how large a step's expressions can be, from which its variables get their first bounds. */
import { range, row, rowCount } from "../../base/mod.ts";
import * as Definition from "../../table/theory/definition.ts";
import { CONSTANT, type LinearTheory } from "../../table/theory/linear.ts";

/** This leaves room below what the kernel can compute, for the difference of two expressions. */
const MOST_MAGNITUDE = 2 ** 60.5;

/** How large the expressions and the auxiliary variables can be, given how large the program's variables can be. */
export class Magnitudes {
  readonly #linear: LinearTheory;
  readonly #spans: ArrayLike<number>;
  readonly #ofExpressions: number[];
  readonly #ofVariables: number[];

  constructor(linear: LinearTheory, spans: ArrayLike<number>) {
    this.#linear = linear;
    this.#spans = spans;
    this.#ofVariables = Array.from(spans);
    for (let index = 0; index < rowCount(linear.definitions); index++) {
      const [definition, first, second] = row(linear.definitions, index);
      this.#ofVariables.push(
        this.#ofExpression(first) * (definition === Definition.Product ? this.#ofExpression(second) : 1),
      );
    }
    this.#ofExpressions = range(0, rowCount(linear.expressions)).map((expression) => this.#ofExpression(expression));
  }

  get total(): number {
    return this.#ofExpressions.reduce((sum, magnitude) => sum + magnitude, 0);
  }

  /** The variables that can shrink and that contribute most to an expression that is too large. */
  oversized(canShrink: (variable: number) => boolean): number[] {
    const { expressions: { items }, definitions } = this.#linear;
    const found = new Set<number>();
    const pending = new Set(
      range(0, this.#ofExpressions.length).filter((it) => this.#ofExpressions[it] > MOST_MAGNITUDE),
    );
    for (const expression of pending) {
      const terms = this.#termsOf(expression);
      for (const term of terms) {
        const variable = items[term];
        if (variable === CONSTANT || 2 * terms.length * this.#ofTerm(term) < this.#ofExpressions[expression]) continue;
        if (variable < this.#spans.length) found.add(variable);
        else for (const operand of row(definitions, variable - this.#spans.length).subarray(1, 3)) pending.add(operand);
      }
    }
    return [...found].filter(canShrink);
  }

  #termsOf(expression: number): number[] {
    const { starts } = this.#linear.expressions;
    return range(starts[expression], starts[expression + 1]);
  }

  #ofTerm(term: number): number {
    const variable = this.#linear.expressions.items[term];
    return Math.abs(this.#linear.coefficients[term]) * (variable === CONSTANT ? 1 : this.#ofVariables[variable]);
  }

  #ofExpression(expression: number): number {
    return this.#termsOf(expression).reduce((sum, term) => sum + this.#ofTerm(term), 0);
  }
}
