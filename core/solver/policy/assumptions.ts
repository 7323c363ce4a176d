/** Literals that the search decides first, each on a level of its own, so that a refutation can name a few of them. */
import { range } from "../../base/mod.ts";
import type { Literal } from "../../kernel/literals.ts";
import type { Trail } from "../../kernel/search/trail.ts";

export class Assumptions {
  /** For each level that they opened, and level zero: how many have been dealt with. */
  readonly #done = [0];

  /** They are taken in a circle, beginning at the index `start`. */
  constructor(readonly trail: Trail, readonly literals: ArrayLike<Literal> = [], readonly start = 0) {}

  /** How many levels they have opened, of which a backjump may have left fewer. */
  get levels(): number {
    return this.#done.length - 1;
  }

  /** The index of the one that `next` gave last. */
  get index(): number {
    return (this.start + this.#done[this.#done.length - 1] - 1) % this.literals.length;
  }

  /** Those of the `count` after the last one given that are false already. */
  falseAhead(count: number): Literal[] {
    const { trail, literals, start } = this;
    const done = this.#done[this.#done.length - 1];
    return range(done, Math.min(literals.length, done + count))
      .map((i) => literals[(start + i) % literals.length])
      .filter((literal) => trail.isFalse(literal));
  }

  /** The first that is not true, or -1. It must then be decided. */
  next(): number {
    const { trail, literals, start } = this;
    const { length } = literals;
    if (length === 0) return -1;
    const done = this.#done;
    const level = trail.level();
    if (level >= done.length) return -1;
    done.length = level + 1;
    while (done[level] < length && trail.isTrue(literals[(start + done[level]) % length])) done[level]++;
    if (done[level] === length) return -1;
    done.push(done[level] + 1);
    return literals[(start + done[level]) % length];
  }
}
