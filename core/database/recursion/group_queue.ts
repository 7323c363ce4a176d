/**
 * The groups of values that wait for a result, in the order that is least likely to give one a result that must be
 * withdrawn again. The order decides only how long the work takes.
 */
import { Heap } from "../../base/mod.ts";
import * as SetFunction from "../../table/set_function.ts";
import { isExtremum } from "../../table/mod.ts";
import { compareTerms, type TermId, type TermStore } from "../../term/mod.ts";
import type { RecursiveGroup } from "./recursive_group.ts";

/** A group's place in the order: first by its rank, and then by a term, of which the smaller or the larger is first. */
interface Entry {
  readonly group: RecursiveGroup;
  readonly rank: number;
  readonly term: TermId;
  readonly direction: number;
}

/**
 * With "best", the best value goes first, as in Dijkstra's algorithm. With "complete", a group waits until it has as
 * many tuples as it had before, so that it follows the groups that it reads. With "known", groups go in the order that
 * the last such pass gave them.
 */
export type Order = "best" | "complete" | "known";

export class GroupQueue {
  order: Order = "best";
  readonly #entries: Entry[] = [];
  #capacity = 0;
  #heap = new Heap(0, () => false);

  constructor(readonly terms: TermStore) {}

  /** A group must be added again whenever its tuples have changed. */
  add(group: RecursiveGroup): void {
    const entries = this.#entries;
    if (entries.length === this.#capacity) {
      const old = this.#heap;
      this.#heap = new Heap(
        this.#capacity = 2 * this.#capacity + 64,
        (a, b) => this.#compare(entries[a], entries[b]) < 0,
      );
      while (old.size > 0) this.#heap.raise(old.take());
    }
    this.#heap.raise(entries.push(this.#entryOf(group)) - 1);
  }

  /** The next group that has no result. An entry that is out of date is skipped, since a newer one stands for it. */
  take(): RecursiveGroup | undefined {
    while (this.#heap.size > 0) {
      const entry = this.#entries[this.#heap.take()];
      if (!entry.group.result && this.#compare(entry, this.#entryOf(entry.group)) >= 0) return entry.group;
    }
    this.#entries.length = 0;
  }

  clear(): void {
    this.#heap.clear();
    this.#entries.length = 0;
  }

  #entryOf(group: RecursiveGroup): Entry {
    const { set: { function: setFunction }, tuples: { size }, peak, place } = group;
    const entry = { group, term: this.terms.integer(place), direction: 1 };
    // An empty #min or #max comes last, since arithmetic on its value would give a note that later proves untrue.
    if (size === 0 && isExtremum(setFunction)) return { ...entry, rank: 3 };
    if (this.order !== "best") return { ...entry, rank: this.order === "complete" && size < peak ? 2 : 1 };
    return { group, rank: 1, term: group.value, direction: setFunction === SetFunction.Min ? 1 : -1 };
  }

  #compare(a: Entry, b: Entry): number {
    return a.rank - b.rank || a.direction * compareTerms(this.terms, a.term, b.term);
  }
}
