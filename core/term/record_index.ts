/** The hash table over a term store's records, with open addressing. */
import { HASH_SEED, mixHash } from "../base/mod.ts";

/** The offset of a record's first argument. */
export const ARGUMENTS = 2;

/**
 * A slot holds a record's offset in the bits of `offsetMask`, and part of the record's hash in the bits above.
 * Comparing those bits rules out most other records without reading them.
 */
export class RecordIndex {
  readonly slots: Int32Array;
  readonly offsetMask: number;

  /**
   * `length` is the number of slots, and `size` that of the store's words. The offsets have room for the store to grow
   * fourfold.
   */
  constructor(length: number, size: number) {
    this.slots = new Int32Array(length);
    this.offsetMask = -1 >>> Math.max(2, Math.clz32(size) - 2);
  }

  /** The offset of the record with this functor and `arity` arguments from `values[start]` on, or 0. */
  find(
    words: Int32Array,
    hash: number,
    functor: number,
    values: ArrayLike<number>,
    arity: number,
    start: number,
  ): number {
    const { slots, offsetMask } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask;; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return 0;
      const offset = entry & offsetMask;
      if (((entry ^ hash) & ~offsetMask) !== 0 || words[offset] !== functor) continue;
      let i = 0;
      while (i < arity && words[offset + ARGUMENTS + i] === values[start + i]) i++;
      if (i === arity) return offset;
    }
  }

  add(hash: number, offset: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = offset | (hash & ~this.offsetMask);
  }
}

export function hashRecord(functor: number, values: ArrayLike<number>, arity: number, start: number): number {
  let hash = mixHash(HASH_SEED, functor);
  for (let i = 0; i < arity; i++) hash = mixHash(hash, values[start + i]);
  return hash;
}
