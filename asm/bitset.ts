import { allocate, Span } from "./memory";

@unmanaged
export class Bitset {
  @inline
  has(index: i32): bool {
    return (changetype<Span<u8>>(this)[index >> 3] >> <u8> (index & 7) & 1) != 0;
  }

  @inline
  add(index: i32): void {
    changetype<Span<u8>>(this)[index >> 3] |= <u8> 1 << <u8> (index & 7);
  }

  @inline
  remove(index: i32): void {
    changetype<Span<u8>>(this)[index >> 3] &= ~(<u8> 1 << <u8> (index & 7));
  }

  @inline
  toggle(index: i32): void {
    changetype<Span<u8>>(this)[index >> 3] ^= <u8> 1 << <u8> (index & 7);
  }

  clear(capacity: i32): void {
    changetype<Span<u8>>(this).clear((capacity + 7) >> 3);
  }
}

export function newBitset(capacity: i32): Bitset {
  return changetype<Bitset>(allocate(<f64> ((capacity + 7) >> 3)));
}
