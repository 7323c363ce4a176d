/**
 * Interned ground terms: two terms are equal exactly when their ids are.
 *
 * An odd id holds a small integer. An even id is twice the offset of a record `[functor, mark, ...arguments]`
 * in `words`. Records only refer to earlier ones. A functor is even, or odd under classical negation.
 */
import { discard, grown } from "../base/mod.ts";
import type { DeclaredTables } from "./columns.ts";
import { NO_TERM, STRING_ARITY, type TermId } from "./ids.ts";
import { ARGUMENTS, hashRecord, RecordIndex } from "./record_index.ts";

export * from "./ids.ts";

const SMALL_LIMIT = 2 ** 30;
/** A large integer is a record of its two digits in this base. */
const LARGE_BASE = 2 ** 27;
const LARGE_FUNCTOR = 0;
const FIRST_USER_FUNCTOR = 6;

/**
 * A hash index of this many slots is filled gradually. Filling it at once would delay a stop of the run for too long.
 */
const LARGE_INDEX = 2 ** 22;
const WORDS_MOVED_AT_ONCE = 256;

const NO_ARGUMENTS = new Int32Array(0);

export function isSmall(term: TermId): boolean {
  return (term & 1) === 1;
}

export class TermStore {
  /** The records. The array is replaced when it grows, so do not keep a reference to it while storing terms. */
  words: Int32Array = new Int32Array(256);
  /** The number of words in use. */
  size = 2;
  /** The number of records. */
  count = 0;
  /** The program's declared tables. They are kept here because every stage has the terms at hand. */
  tables: DeclaredTables = new Map();
  /**
   * The predicates that its rules may show, whatever the data, both as `works` and as `works/3`. The ground program
   * alone could not tell a misspelt predicate from an empty one. A loaded program no longer knows them.
   */
  shownPredicates: Set<string> | undefined;
  #index = new RecordIndex(128, 128);
  /**
   * The previous index, while a large new one is being filled. The records from offset `#moved` to `#movedEnd` are
   * still only in this one.
   */
  #former: RecordIndex | undefined;
  #moved = 0;
  #movedEnd = 0;
  readonly #names: string[] = [];
  readonly #arities: number[] = [];
  /**
   * The newest functor of each name. `#older` links it to the earlier functors of that name, which have other arities.
   */
  readonly #newestByName = new Map<string, number>();
  readonly #older: number[] = [];

  constructor() {
    this.functor("#large", 2);
    this.symbol("#inf");
    this.symbol("#sup");
  }

  get bytes(): number {
    return 4 * this.size + this.#index.slots.byteLength;
  }

  /** How many pairs of a name and an arity there are. Functors are below twice this. */
  get functorCount(): number {
    return this.#names.length;
  }

  /** The functor of a name and an arity, or -1 if there is none yet. Tuples have the empty name. */
  findFunctor(name: string, arity: number): number {
    let functor = this.#newestByName.get(name) ?? -1;
    while (functor >= 0 && this.#arities[functor >> 1] !== arity) functor = this.#older[functor >> 1];
    return functor;
  }

  /** The functors of a name, with any arity. */
  functorsNamed(name: string): number[] {
    const functors: number[] = [];
    for (let functor = this.#newestByName.get(name) ?? -1; functor >= 0; functor = this.#older[functor >> 1]) {
      functors.push(functor);
    }
    return functors;
  }

  functor(name: string, arity: number, negated = false): number {
    let functor = this.findFunctor(name, arity);
    if (functor < 0) {
      functor = this.#names.length * 2;
      this.#names.push(name);
      this.#arities.push(arity);
      this.#older.push(this.#newestByName.get(name) ?? -1);
      this.#newestByName.set(name, functor);
    }
    return negated ? functor | 1 : functor;
  }

  functorName(functor: number): string {
    return this.#names[functor >> 1];
  }

  functorArity(functor: number): number {
    return Math.max(0, this.#arities[functor >> 1]);
  }

  /** The term with this functor and `arity` arguments from `values[start]` on, or `NO_TERM` if it is new. */
  find(functor: number, values: ArrayLike<number>, arity: number, start = 0): TermId {
    return this.#find(hashRecord(functor, values, arity, start), functor, values, arity, start);
  }

  /** As `find`, but a new term is stored. */
  intern(functor: number, values: ArrayLike<number>, arity: number, start = 0): TermId {
    const hash = hashRecord(functor, values, arity, start);
    const known = this.#find(hash, functor, values, arity, start);
    if (known !== NO_TERM) return known;
    const offset = this.size;
    this.size += ARGUMENTS + arity;
    if (this.size > this.words.length) this.words = grown(this.words, offset, this.size);
    const words = this.words;
    words[offset] = functor;
    for (let i = 0; i < arity; i++) words[offset + ARGUMENTS + i] = values[start + i];
    const index = this.#index;
    index.add(hash, offset);
    if (++this.count * 8 > index.slots.length * 5) this.#reindex(index.slots.length * 2);
    else if (this.size > index.offsetMask) this.#reindex(index.slots.length);
    return offset << 1;
  }

  compound(name: string, args: readonly TermId[], negated = false): TermId {
    return this.intern(this.functor(name, args.length, negated), new Int32Array(args), args.length);
  }

  symbol(name: string): TermId {
    return this.intern(this.functor(name, 0), NO_ARGUMENTS, 0);
  }

  string(text: string): TermId {
    return this.intern(this.functor(text, STRING_ARITY), NO_ARGUMENTS, 0);
  }

  /** `value` must be a safe integer. */
  integer(value: number): TermId {
    if (value >= -SMALL_LIMIT && value < SMALL_LIMIT) return (value << 1) | 1;
    const high = Math.floor(value / LARGE_BASE);
    const digits = Int32Array.of(this.integer(high), this.integer(value - high * LARGE_BASE));
    return this.intern(LARGE_FUNCTOR, digits, 2);
  }

  isInteger(term: TermId): boolean {
    return isSmall(term) || (term !== NO_TERM && this.functorOf(term) === LARGE_FUNCTOR);
  }

  isString(term: TermId): boolean {
    return !isSmall(term) && this.#arities[this.functorOf(term) >> 1] === STRING_ARITY;
  }

  /** Whether the term is a symbol, a tuple or a function term. */
  isCompound(term: TermId): boolean {
    return !isSmall(term) && this.functorOf(term) >= FIRST_USER_FUNCTOR && !this.isString(term);
  }

  integerValue(term: TermId): number {
    if (isSmall(term)) return term >> 1;
    return (this.argument(term, 0) >> 1) * LARGE_BASE + (this.argument(term, 1) >> 1);
  }

  functorOf(term: TermId): number {
    return this.words[term >> 1];
  }

  /** The name of a compound term, or the text of a string. */
  name(term: TermId): string {
    return this.functorName(this.functorOf(term));
  }

  arity(term: TermId): number {
    return this.functorArity(this.functorOf(term));
  }

  isNegated(term: TermId): boolean {
    return (this.functorOf(term) & 1) === 1;
  }

  argument(term: TermId, index: number): TermId {
    return this.words[(term >> 1) + ARGUMENTS + index];
  }

  arguments(term: TermId): TermId[] {
    const list: TermId[] = [];
    for (let i = 0, arity = this.arity(term); i < arity; i++) list.push(this.argument(term, i));
    return list;
  }

  /** Unary minus: negates an integer or flips a compound's sign, and is undefined on all else. */
  negate(term: TermId): TermId {
    if (this.isInteger(term)) return this.integer(-this.integerValue(term));
    if (term === NO_TERM || !this.isCompound(term)) return NO_TERM;
    return this.intern(this.functorOf(term) ^ 1, this.words, this.arity(term), (term >> 1) + ARGUMENTS);
  }

  /**
   * An integer that the running grounder may store for each term. It lies in the term's record, so it is usually in the
   * processor's cache along with the arguments.
   */
  mark(term: TermId): number {
    return this.words[(term >> 1) + 1];
  }

  setMark(term: TermId, mark: number): void {
    this.words[(term >> 1) + 1] = mark;
  }

  /**
   * Visits the stored records, each after its arguments. Pass an earlier `size` as `since` to visit only those added
   * since then.
   */
  forEachRecord(visit: (term: TermId) => void, since = 2): void {
    const end = this.size;
    for (let offset = since; offset < end; offset += ARGUMENTS + this.functorArity(this.words[offset])) {
      visit(offset << 1);
    }
  }

  #find(hash: number, functor: number, values: ArrayLike<number>, arity: number, start: number): TermId {
    const offset = this.#index.find(this.words, hash, functor, values, arity, start);
    if (this.#former === undefined) return offset << 1;
    const found = offset || this.#former.find(this.words, hash, functor, values, arity, start);
    this.#move(WORDS_MOVED_AT_ONCE);
    return found << 1;
  }

  #reindex(length: number): void {
    if (this.#former) this.#move(this.size);
    this.#former = this.#index;
    this.#index = new RecordIndex(length, this.size);
    this.#moved = 2;
    this.#movedEnd = this.size;
    if (length < LARGE_INDEX) this.#move(this.size);
  }

  /** Adds the next records, about `count` words of them, from the former index to the current one. */
  #move(count: number): void {
    const { words } = this;
    const index = this.#index;
    let offset = this.#moved;
    const end = Math.min(offset + count, this.#movedEnd);
    if (end === this.#movedEnd) {
      discard(this.#former!.slots);
      this.#former = undefined;
    }
    while (offset < end) {
      const arity = this.functorArity(words[offset]);
      index.add(hashRecord(words[offset], words, arity, offset + ARGUMENTS), offset);
      offset += ARGUMENTS + arity;
    }
    this.#moved = offset;
  }
}
