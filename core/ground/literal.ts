import * as Sign from "../term/sign.ts";
import type { TermId } from "../term/mod.ts";

/** While grounding, a literal is an atom's term and a sign. Zero is a literal that is known to be true. */
export function termLiteral(atom: TermId, sign: Sign.Type = Sign.Positive): number {
  return (atom << 1) | sign;
}

export function atomOfLiteral(literal: number): TermId {
  return (literal >> 2) << 1;
}

/**
 * The body literals of a join's current solution. There is one slot per goal, which is zero if the goal is known to be
 * true.
 */
export class BodyLiterals {
  readonly slots: Int32Array;
  /** `gather` copies the slots that are not zero here, and returns their number. */
  readonly literals: Int32Array;

  constructor(size: number) {
    this.slots = new Int32Array(size);
    this.literals = new Int32Array(size);
  }

  gather(): number {
    const { slots, literals } = this;
    let size = 0;
    for (let i = 0; i < slots.length; i++) if (slots[i] !== 0) literals[size++] = slots[i];
    return size;
  }
}
