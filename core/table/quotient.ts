/**
 * `A = #avg{…}` asks for thousands of averages of one set, and a weight rule for each would repeat all its tuples.
 * So the average is computed once, in binary, by long division, and each value is a conjunction of those digits.
 */
import { cached } from "../base/mod.ts";
import type { WeightProgram } from "./weight_program.ts";

/** A literal and its weight, which may be negative. */
type Addend = readonly [literal: number, weight: number];

/** Computes the average of a set as binary digits. Every tuple is read in the candidate, and need not be derived. */
export class Quotient {
  /** The digits of the average minus the least weight, rounded down. The most significant comes first. */
  readonly #digits: number[];
  readonly #isWhole: number;
  /** The literal for each sequence of leading digits. The key is that sequence as a number, with a 1 put before it. */
  readonly #prefixes = new Map<number, number>();

  /** The weights must be in ascending order. */
  constructor(readonly program: WeightProgram, tuples: readonly number[], readonly weights: Float64Array) {
    const held = tuples.map((tuple) => program.not(program.not(tuple)));
    const count = this.#divide(held.map((tuple) => [tuple, 1]), [[program.true, 1]], tuples.length).digits;
    const { digits, remainder } = this.#divide(
      held.map((tuple, i) => [tuple, weights[i] - weights[0]]),
      count.map((digit, i) => [digit, 2 ** (count.length - 1 - i)]),
      weights[weights.length - 1] - weights[0],
    );
    this.#digits = digits;
    this.#isWhole = program.not(this.#atLeast(remainder, 1));
  }

  /** Whether the numbers of the division stay exact, and within what other solvers read. */
  static fits(weights: Float64Array): boolean {
    return 8 * weights.length * (weights[weights.length - 1] - weights[0]) < 2 ** 31;
  }

  /** Whether the average is the value, if the set is not empty. The value must lie within the weights. */
  equals(value: number): number {
    const { program } = this;
    const number = 2 ** this.#digits.length + value - this.weights[0];
    let literal = this.#isWhole;
    this.#digits.forEach((digit, i) => {
      const prefix = number >> (this.#digits.length - 1 - i);
      literal = cached(this.#prefixes, prefix, () => program.and([literal, prefix & 1 ? digit : program.not(digit)]));
    });
    return literal;
  }

  /**
   * Long division. Each digit says whether the remainder is at least the divisor times that digit's place value, and if
   * so subtracts it.
   */
  #divide(dividend: Addend[], divisor: readonly Addend[], most: number): { digits: number[]; remainder: Addend[] } {
    const { program } = this;
    const digits: number[] = [];
    const remainder = [...dividend];
    for (let place = 31 - Math.clz32(most); place >= 0; place--) {
      const taken = divisor.map(([literal, weight]): Addend => [literal, -weight * 2 ** place]);
      const digit = this.#atLeast([...remainder, ...taken], 0);
      digits.push(digit);
      for (const [literal, weight] of taken) remainder.push([program.and([digit, literal]), weight]);
    }
    return { digits, remainder };
  }

  #atLeast(addends: readonly Addend[], bound: number): number {
    const sum = this.program.sumOf(addends.map(([literal]) => literal), (i) => addends[i][1]);
    return this.program.atLeast(sum, bound);
  }
}
