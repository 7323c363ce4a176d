// Clauses. Binary ones live only in their literals' lists; longer ones lie in one arena, watched twice.
import { create, noRecords, resizedRecords, Slice, Vector } from "../memory";

@unmanaged
export class Clause {
  size: i32;
  /** Where the last search for a new watch ended. */
  searchFrom: i32;
  /** The number of levels among its literals when it was last useful; zero unless it was learnt. */
  glue: u16;
  /** Reductions that it will still survive without being used. */
  life: u8;
  flags: u8;

  /** The first two are watched. If the clause is a reason, the first is the literal that it implied. */
  @inline
  get literals(): Slice {
    return changetype<Slice>(changetype<usize>(this) + offsetof<Clause>());
  }
}

export const GARBAGE: u8 = 1;
export const VIVIFIED: u8 = 2;
export const HEADER_WORDS = <i32> (offsetof<Clause>() >> 2);

/** Everything to visit when a literal becomes false, together so that it shares a cache line. */
@unmanaged
export class Watchers {
  /** Lists of counter entries and of ternary clauses, or zero. */
  counters: Vector;
  ternaries: Vector;
  private binaryItems: usize;
  private binarySize: i32;
  private binaryCapacity: i32;
  private watchItems: usize;
  private watchSize: i32;
  private watchCapacity: i32;

  /** The literals that then must be true. */
  @inline
  get binaries(): Vector {
    return changetype<Vector>(changetype<usize>(this) + offsetof<Watchers>("binaryItems"));
  }

  /** Pairs of a blocker, whose truth makes the visit needless, and a clause's reference. */
  @inline
  get watches(): Vector {
    return changetype<Vector>(changetype<usize>(this) + offsetof<Watchers>("watchItems"));
  }
}

/** A clause's reference is its byte offset here. The first word is unused, so that no reference is zero. */
export const arena = create<Vector>();
arena.push(0);
export let watchers = noRecords<Watchers>();

export const FIRST_REFERENCE = 4;

export function resizeWatchers(capacity: i32): void {
  watchers = resizedRecords(watchers, 2 * capacity);
}

export function clauseAt(reference: i32): Clause {
  assert(reference >= FIRST_REFERENCE && reference < endReference());
  return changetype<Clause>(changetype<usize>(arena.items) + reference);
}

export function nextReference(reference: i32): i32 {
  return reference + ((HEADER_WORDS + clauseAt(reference).size) << 2);
}

export function endReference(): i32 {
  return arena.size << 2;
}

export function attachBinary(first: i32, second: i32): void {
  watchers[first].binaries.push(second);
  watchers[second].binaries.push(first);
}

export function watchClause(reference: i32): void {
  const literals = clauseAt(reference).literals;
  watchers[literals[0]].watches.pushPair(literals[1], reference);
  watchers[literals[1]].watches.pushPair(literals[0], reference);
}

/** Stores and watches a clause of three literals or more. */
export function attachClause(literals: Vector, glue: i32): i32 {
  const reference = endReference();
  arena.reserve(HEADER_WORDS + literals.size);
  arena.size += HEADER_WORDS + literals.size;
  const clause = clauseAt(reference);
  clause.size = literals.size;
  clause.searchFrom = 2;
  clause.glue = <u16> min(glue, 0xffff);
  clause.life = 1;
  clause.flags = 0;
  for (let i = 0; i < literals.size; i++) clause.literals[i] = literals[i];
  watchClause(reference);
  return reference;
}
