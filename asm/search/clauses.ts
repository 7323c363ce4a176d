// Watched clauses. They lie in one arena, except that a binary one is nothing but its two watches.
import { create, noRecords, resizedRecords, Slice, Span, Vector } from "../memory";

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

/** An entry of a watch list, and a cursor over one. */
@unmanaged
export class Watch {
  /** A literal of the clause whose truth makes the visit needless. */
  blocker: i32;
  reference: i32;

  @inline
  plus(count: i32): Watch {
    return changetype<Watch>(changetype<usize>(this) + <usize> count * offsetof<Watch>());
  }

  @inline
  countFrom(first: Watch): i32 {
    return <i32> ((changetype<usize>(this) - changetype<usize>(first)) / offsetof<Watch>());
  }

  /** Returns the entry after this one. */
  @inline
  fill(blocker: i32, reference: i32): Watch {
    this.blocker = blocker;
    this.reference = reference;
    return this.plus(1);
  }
}

/** Everything to visit when a literal becomes false, together so that it shares a cache line. */
@unmanaged
export class Watchers {
  /** Where its short clauses lie. */
  shortStart: i32;
  binaryEnd: i32;
  ternaryEnd: i32;
  /** A list of counter entries, or zero. */
  counters: Vector;
  private watchItems: usize;
  private watchSize: i32;
  private watchCapacity: i32;
  private padding: i32;

  /** Each pair is a `Watch`. */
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
/** In a watch, stands for the reference of a clause whose other literal is the blocker. */
export const BINARY = 0;

export function resizeWatchers(capacity: i32): void {
  watchers = resizedRecords(watchers, 2 * capacity);
}

export function clauseAt(reference: i32): Clause {
  return clauseIn(arena.items, reference);
}

/** For a loop that keeps the arena's address at hand. */
export function clauseIn(words: Span<i32>, reference: i32): Clause {
  if (!ASC_NO_ASSERT) assert(reference >= FIRST_REFERENCE && reference < endReference());
  return changetype<Clause>(changetype<usize>(words) + reference);
}

export function nextReference(reference: i32): i32 {
  return reference + ((HEADER_WORDS + clauseAt(reference).size) << 2);
}

export function endReference(): i32 {
  return arena.size << 2;
}

export function attachBinary(first: i32, second: i32): void {
  watchers[first].watches.pushPair(second, BINARY);
  watchers[second].watches.pushPair(first, BINARY);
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
  clause.life = 0;
  clause.flags = 0;
  for (let i = 0; i < literals.size; i++) clause.literals[i] = literals[i];
  watchClause(reference);
  return reference;
}
