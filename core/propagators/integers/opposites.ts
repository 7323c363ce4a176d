/**
 * Finds constraints that bound one sum from both sides and cannot both hold, such as `x+y+z < 5` and `x+y+z >= 5`.
 * The bounds of single variables would show that only value by value. With two variables, the kernel finds it as a
 * cycle.
 */
import { append, range } from "../../base/mod.ts";
import { type Literal, negate } from "../../kernel/literals.ts";

export class Opposites {
  /** The constraints so far, by the text of their terms. */
  readonly #known = new Map<string, { condition: Literal; bound: number }[]>();

  /**
   * Takes note that a sum is at most a bound if a condition is true, and returns the conditions that rule this out. The
   * coefficients have no common divisor.
   */
  add(condition: Literal, variables: readonly number[], coefficients: readonly number[], bound: number): Literal[] {
    /** A constraint is compared with at most this many others, which keeps the number of clauses linear. */
    const MOST_COMPARED = 32;
    if (variables.length < 3) return [];
    const order = range(0, variables.length).sort((a, b) => variables[a] - variables[b]);
    const textOf = (sign: number) => order.map((i) => `${sign * coefficients[i]}*${variables[i]}`).join();
    append(this.#known, textOf(1), { condition, bound });
    return (this.#known.get(textOf(-1)) ?? []).slice(-MOST_COMPARED)
      .filter((other) => bound + other.bound < 0 && other.condition !== negate(condition))
      .map((other) => other.condition);
  }
}
