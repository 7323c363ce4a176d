/**
 * The groups of values that wait for a result, in the order that is least likely to give one a result that must be
 * withdrawn again. The order decides only how long the work takes.
 */
import { Heap } from "../../base/mod.ts";
import * as SetFunction from "../../table/set_function.ts";
import { isExtremum } from "../../table/mod.ts";
import { compareTerms, isSmall, NO_TERM, type TermId, type TermStore } from "../../term/mod.ts";
import type { RecursiveGroup } from "./recursive_group.ts";

/**
 * With "best", the best value goes first, as in Dijkstra's algorithm. With "complete", a group waits until it has as
 * many tuples as it had before, so that it follows the groups that it reads. With "known", groups go in the order that
 * the last such pass gave them.
 */
export type Order = "best" | "complete" | "known";

/** A priority is one of these plus a place or a value, which is far smaller. The least priority goes first. */
const [COMPLETE, INCOMPLETE, EMPTY] = [0, 2 ** 40, 2 ** 41];

export class GroupQueue {
  order: Order = "best";
  readonly #terms: TermStore;
  /** For each entry: its group, its priority, and the value that breaks a tie if that is no small integer. */
  readonly #groups: RecursiveGroup[] = [];
  readonly #priorities: number[] = [];
  readonly #values: TermId[] = [];
  #capacity = 0;
  #heap = new Heap(0, () => false);

  constructor(terms: TermStore) {
    this.#terms = terms;
  }

  /** A group must be added again whenever its tuples have changed. Its earlier entries then no longer count. */
  add(group: RecursiveGroup): void {
    const { set, tuples: { size }, peak, place, entry } = group;
    const value = this.order === "best" ? group.value : NO_TERM;
    const direction = set.function === SetFunction.Min ? 1 : -1;
    let priority = isSmall(value) ? direction * this.#terms.integerValue(value) : value ? 0 : place;
    // An empty #min or #max comes last, since arithmetic on its value would give a note that later proves untrue.
    if (size === 0 && isExtremum(set.function)) priority += EMPTY;
    else priority += this.order === "complete" && size < peak ? INCOMPLETE : COMPLETE;
    if (this.#groups[entry] === group && this.#priorities[entry] === priority && this.#values[entry] === value) return;
    if (this.#groups.length === this.#capacity) this.#grow();
    this.#priorities.push(priority);
    this.#values.push(value);
    this.#heap.raise(group.entry = this.#groups.push(group) - 1);
  }

  take(): RecursiveGroup | undefined {
    while (this.#heap.size > 0) {
      const entry = this.#heap.take();
      const group = this.#groups[entry];
      if (group.entry !== entry) continue;
      group.entry = -1;
      return group;
    }
    this.clear();
  }

  clear(): void {
    this.#heap.clear();
    this.#groups.length = this.#priorities.length = this.#values.length = 0;
  }

  #grow(): void {
    const [old, priorities, values] = [this.#heap, this.#priorities, this.#values];
    const precedes = (a: number, b: number): boolean => {
      if (priorities[a] !== priorities[b] || values[a] === values[b]) return priorities[a] < priorities[b];
      return compareTerms(this.#terms, values[a], values[b]) < 0 === (this.#groups[a].set.function === SetFunction.Min);
    };
    this.#heap = new Heap(this.#capacity = 2 * this.#capacity + 64, precedes);
    while (old.size > 0) this.#heap.raise(old.take());
  }
}
