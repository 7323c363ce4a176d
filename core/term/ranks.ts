import { countWhile, IntList } from "../base/mod.ts";
import { ARGUMENTS } from "./record_index.ts";
import { isSmall, type TermId, type TermStore } from "./store.ts";

/** A run of terms that are next to each other in the order. */
interface Block {
  readonly terms: TermId[];
  /** Its index among the blocks in their order. */
  rank: number;
}

const MOST_IN_BLOCK = 512;

/**
 * The oldest terms of a store in sorted order, so that any two of them compare in constant time. Terms are added as
 * they were stored, which is each after its arguments. The list is kept in blocks, so that adding renumbers few terms.
 */
export class TermRanks {
  readonly terms: TermStore;
  readonly #order: (left: TermId, right: TermId) => number;
  /** The first term that has no rank yet. */
  #next: TermId;
  readonly #blocks: Block[] = [];
  readonly #sortedBlocks = new IntList();
  /** Indexed by `slotOf(term)`: the number of the term's block, and the term's index in that block. */
  readonly #blockOf = new IntList();
  readonly #indexOf = new IntList();

  /** `order` compares two terms whose arguments have ranks. `first` is the oldest term of the store. */
  constructor(terms: TermStore, first: TermId, order: (left: TermId, right: TermId) => number) {
    this.terms = terms;
    this.#order = order;
    this.#next = first;
    this.#blocks.push({ terms: [], rank: 0 });
    this.#sortedBlocks.push(0);
  }

  has(term: TermId): boolean {
    return !isSmall(term) && term < this.#next;
  }

  /** Compares two terms that have ranks. */
  compare(left: TermId, right: TermId): number {
    const [blockOf, indexOf] = [this.#blockOf.items, this.#indexOf.items];
    const byBlock = this.#blocks[blockOf[slotOf(left)]].rank - this.#blocks[blockOf[slotOf(right)]].rank;
    return byBlock || indexOf[slotOf(left)] - indexOf[slotOf(right)];
  }

  /** Ranks up to `count` more terms. */
  extend(count: number): void {
    for (; count > 0 && this.#next >> 1 < this.terms.size; count--) {
      this.#add(this.#next);
      this.#next += 2 * (ARGUMENTS + this.terms.arity(this.#next));
    }
  }

  #add(term: TermId): void {
    while (this.#blockOf.length <= slotOf(term)) {
      this.#blockOf.push(0);
      this.#indexOf.push(0);
    }
    const isBefore = (other: TermId) => this.#order(other, term) < 0;
    const later = this.#sortedBlocks.view().subarray(1);
    const number = this.#sortedBlocks.items[countWhile(later, (block) => isBefore(this.#blocks[block].terms[0]))];
    const { terms } = this.#blocks[number];
    const index = countWhile(terms, isBefore);
    terms.splice(index, 0, term);
    this.#renumber(number, index);
    if (terms.length > MOST_IN_BLOCK) this.#split(this.#blocks[number]);
  }

  #split({ terms, rank }: Block): void {
    const number = this.#blocks.push({ terms: terms.splice(MOST_IN_BLOCK / 2), rank: rank + 1 }) - 1;
    this.#renumber(number, 0);
    const sorted = this.#sortedBlocks;
    sorted.push(number);
    sorted.items.copyWithin(rank + 2, rank + 1, sorted.length - 1);
    sorted.items[rank + 1] = number;
    for (let later = rank + 2; later < sorted.length; later++) this.#blocks[sorted.items[later]].rank = later;
  }

  #renumber(block: number, from: number): void {
    const { terms } = this.#blocks[block];
    for (let index = from; index < terms.length; index++) {
      this.#blockOf.items[slotOf(terms[index])] = block;
      this.#indexOf.items[slotOf(terms[index])] = index;
    }
  }
}

/** A small number for each stored term. A record has at least two words, so no two terms share one. */
function slotOf(term: TermId): number {
  return term >> 2;
}
