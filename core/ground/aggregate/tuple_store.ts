import { discard, IntList } from "../../base/mod.ts";
import type { TermId, TermStore } from "../../term/mod.ts";

/** The fields of a tuple's record. `Owner` is twice its set's id, plus one if the tuple is a fact. */
const enum TupleField {
  Term,
  Owner,
  Previous,
  LastCondition,
  End,
}

/** Stands for a missing tuple or condition. */
export const NONE = -1;
/** A conditional literal stores each conclusion right after its premise, at this distance. */
export const TO_CONCLUSION: number = TupleField.End;

/** The tuples of all sets with their conditions, as linked records. A tuple is known by its record's offset. */
export class TupleStore {
  readonly #tuples = new IntList();
  /** Each record has the offset of the same tuple's previous condition, the number of literals, and the literals. */
  readonly conditions: IntList = new IntList();
  /** How many sets have been made, and how many of those have been condensed to their value. */
  sets = 0;
  condensedSets = 0;

  get bytes(): number {
    return 4 * (this.#tuples.length + this.conditions.length);
  }

  /**
   * The mark of a tuple's term points to its record. This clears those marks, so that a later step does not take them
   * for its own.
   */
  clearMarks(terms: TermStore): void {
    for (let tuple = 0; tuple < this.#tuples.length; tuple += TupleField.End) terms.setMark(this.term(tuple), 0);
  }

  discard(): void {
    discard(this.#tuples.items, this.conditions.items);
  }

  add(term: TermId, set: number, previous: number): number {
    const tuples = this.#tuples;
    tuples.push(term);
    tuples.push(2 * set);
    tuples.push(previous);
    tuples.push(NONE);
    return tuples.length - TupleField.End;
  }

  term(tuple: number): TermId {
    return this.#tuples.items[tuple + TupleField.Term];
  }

  owner(tuple: number): number {
    return this.#tuples.items[tuple + TupleField.Owner] >> 1;
  }

  /** The tuple that was added to its set before it. */
  previous(tuple: number): number {
    return this.#tuples.items[tuple + TupleField.Previous];
  }

  isFact(tuple: number): boolean {
    return (this.#tuples.items[tuple + TupleField.Owner] & 1) === 1;
  }

  makeFact(tuple: number): void {
    this.#tuples.items[tuple + TupleField.Owner] |= 1;
  }

  /** The offset of its newest condition in `conditions`. */
  lastCondition(tuple: number): number {
    return this.#tuples.items[tuple + TupleField.LastCondition];
  }

  addCondition(tuple: number, literals: Int32Array, size: number): void {
    const { conditions } = this;
    conditions.push(this.lastCondition(tuple));
    this.#tuples.items[tuple + TupleField.LastCondition] = conditions.length - 1;
    conditions.push(size);
    conditions.pushAll(literals, 0, size);
  }
}
