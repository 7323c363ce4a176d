/** A set of small integers, one bit each, in the layout that the kernel uses. */
export type Bitset = Uint8Array;

export function emptyBitset(capacity: number): Bitset {
  return new Uint8Array((capacity + 7) >> 3);
}

export function hasBit(bits: Bitset, index: number): boolean {
  return (bits[index >> 3] & (1 << (index & 7))) !== 0;
}

export function setBit(bits: Bitset, index: number): void {
  bits[index >> 3] |= 1 << (index & 7);
}

/** The members below `end`, ascending. */
export function membersOf(bits: Bitset, end: number): number[] {
  const members: number[] = [];
  for (let index = 0; index < end; index++) if (hasBit(bits, index)) members.push(index);
  return members;
}
