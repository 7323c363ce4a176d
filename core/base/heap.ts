/** A binary heap of distinct integers below a capacity. An item can be moved up when its priority rises. */
export class Heap {
  readonly #precedes: (first: number, second: number) => boolean;
  size = 0;
  readonly #items: Int32Array;
  /** Each item's index plus one, or zero if it is not in the heap. */
  readonly #places: Int32Array;

  constructor(capacity: number, precedes: (first: number, second: number) => boolean) {
    this.#precedes = precedes;
    this.#items = new Int32Array(capacity);
    this.#places = new Int32Array(capacity);
  }

  /** Adds an item. If it is already in the heap, moves it up to match its higher priority. */
  raise(item: number): void {
    let index = (this.#places[item] || ++this.size) - 1;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (!this.#precedes(item, this.#items[parent])) break;
      this.#put(this.#items[parent], index);
      index = parent;
    }
    this.#put(item, index);
  }

  take(): number {
    const items = this.#items;
    const first = items[0];
    const last = items[--this.size];
    let index = 0;
    for (let child = 1; child < this.size; child = 2 * index + 1) {
      if (child + 1 < this.size && this.#precedes(items[child + 1], items[child])) child++;
      if (!this.#precedes(items[child], last)) break;
      this.#put(items[child], index);
      index = child;
    }
    this.#put(last, index);
    this.#places[first] = 0;
    return first;
  }

  clear(): void {
    while (this.size > 0) this.#places[this.#items[--this.size]] = 0;
  }

  #put(item: number, index: number): void {
    this.#items[index] = item;
    this.#places[item] = index + 1;
  }
}
