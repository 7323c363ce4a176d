/** The atoms derived so far for one predicate, and hash indexes over them. */
import { cached, HASH_SEED, IntList, mixHash } from "../../base/mod.ts";
import { ARGUMENTS, isNegative, isSmall, NO_TERM, type TermId, type TermStore } from "../../term/mod.ts";
import { ROW_SHIFT } from "./marks.ts";

export * from "./marks.ts";

/**
 * A path leads to a subterm. It is a list of pairs: the functor that the term must have, and the index of the argument
 * to take.
 */
export type Path = readonly number[];

export class AtomRelation {
  readonly terms: TermStore;
  readonly rows: IntList = new IntList();
  /** In a program that grows: how many of the rows earlier steps have derived. */
  settled = 0;
  #indexes: Map<string, RowIndex> | undefined;
  #statistics: Map<string, number> | undefined;
  #sizeWhenMeasured = 0;
  /** For each column, how many of the first rows are known not to be negative there. */
  #nonNegativeRows: number[] | undefined;

  constructor(terms: TermStore) {
    this.terms = terms;
  }

  get bytes(): number {
    let bytes = 4 * this.rows.length;
    for (const index of this.#indexes?.values() ?? []) bytes += index.bytes;
    return bytes;
  }

  /**
   * Returns the relation without some atoms, which then count as never derived. It may be called only between two
   * steps.
   */
  without(isForgotten: (atom: TermId) => boolean): AtomRelation {
    const { terms } = this;
    const rest = new AtomRelation(terms);
    for (const atom of this.rows.view()) {
      if (isForgotten(atom)) terms.setMark(atom, 0);
      else {
        rest.rows.push(atom);
        terms.setMark(atom, rest.rows.length << ROW_SHIFT | terms.mark(atom) & (1 << ROW_SHIFT) - 1);
      }
    }
    rest.settled = rest.rows.length;
    return rest.settled === this.rows.length ? this : rest;
  }

  index(paths: readonly Path[]): RowIndex {
    return cached(this.#indexes ??= new Map(), paths.join(";"), () => new RowIndex(this, paths));
  }

  /**
   * Whether some row has a negative integer in the column. Each row is read only once, because every step of a program
   * that grows asks again.
   */
  hasNegativeIn(column: number): boolean {
    const { rows, terms } = this;
    const known = this.#nonNegativeRows ??= [];
    let row = known[column] ?? 0;
    while (row < rows.length && !isNegative(terms, terms.argument(rows.items[row], column))) row++;
    known[column] = row;
    return row < rows.length;
  }

  /** Caches a measurement of the rows. It is taken again once their number has grown by half. */
  statistic(name: string, measure: () => number): number {
    if (this.#statistics === undefined || this.rows.length > 1.5 * this.#sizeWhenMeasured) {
      this.#statistics = new Map();
      this.#sizeWhenMeasured = this.rows.length;
    }
    return cached(this.#statistics, name, measure);
  }
}

const enum Slot {
  Hash = 0,
  First = 1,
  Last = 2,
  Size = 3,
}

/**
 * A hash index on the subterms at some paths. Rows with the same hash are chained in ascending order. The index stores
 * no keys, because the scan that follows a chain matches each row anyway.
 */
export class RowIndex {
  readonly #relation: AtomRelation;
  readonly #paths: readonly Path[];
  /** The row after each row in its chain, or -1. */
  readonly successors: IntList = new IntList();
  /** A hash table with open addressing. A slot holds a hash, the first row of its chain plus one, and the last row. */
  #slots = new Int32Array(4 * Slot.Size);
  #mask = 3;
  #chains = 0;

  constructor(relation: AtomRelation, paths: readonly Path[]) {
    this.#relation = relation;
    this.#paths = paths;
  }

  get bytes(): number {
    return this.#slots.byteLength + 4 * this.successors.length;
  }

  /** How many rows are not indexed yet. */
  get backlog(): number {
    return this.#relation.rows.length - this.successors.length;
  }

  /** Indexes up to `count` more rows. */
  extend(count: number): void {
    const { rows, terms } = this.#relation;
    const end = Math.min(rows.length, this.successors.length + count);
    nextRow: for (let row = this.successors.length; row < end; row++) {
      this.successors.push(-1);
      let hash = HASH_SEED;
      for (let i = 0; i < this.#paths.length; i++) {
        const key = follow(terms.words, rows.items[row], this.#paths[i]);
        if (key === NO_TERM) continue nextRow;
        hash = mixHash(hash, key);
      }
      this.#append(hash, row);
    }
  }

  /** The first row of a hash's chain, or -1. */
  first(hash: number): number {
    return this.#slots[this.#slotOf(hash) + Slot.First] - 1;
  }

  #slotOf(hash: number): number {
    const slots = this.#slots;
    for (let index = hash & this.#mask;; index = (index + 1) & this.#mask) {
      const slot = index * Slot.Size;
      if (slots[slot + Slot.First] === 0 || slots[slot + Slot.Hash] === hash) return slot;
    }
  }

  #append(hash: number, row: number): void {
    const slots = this.#slots;
    const slot = this.#slotOf(hash);
    const isNew = slots[slot + Slot.First] === 0;
    if (isNew) slots[slot + Slot.First] = row + 1;
    else this.successors.items[slots[slot + Slot.Last]] = row;
    slots[slot + Slot.Hash] = hash;
    slots[slot + Slot.Last] = row;
    // The table doubles when it is three quarters full.
    if (isNew && ++this.#chains * 4 > this.#mask * 3) this.#grow();
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#slots = new Int32Array(old.length * 2);
    this.#mask = this.#mask * 2 + 1;
    for (let from = 0; from < old.length; from += Slot.Size) {
      if (old[from + Slot.First] === 0) continue;
      const to = this.#slotOf(old[from + Slot.Hash]);
      for (let i = 0; i < Slot.Size; i++) slots[to + i] = old[from + i];
    }
  }
}

/** The subterm at a path, or `NO_TERM` if the atom has another form. */
export function follow(words: Int32Array, atom: TermId, path: Path): TermId {
  let term = atom;
  for (let i = 0; i < path.length; i += 2) {
    if (isSmall(term) || words[term >> 1] !== path[i]) return NO_TERM;
    term = words[(term >> 1) + ARGUMENTS + path[i + 1]];
  }
  return term;
}
