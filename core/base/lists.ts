/** Integer containers over typed arrays, so that no stage needs an object per atom or rule. */

/**
 * The next length of a growing array. The steps are large, because memory pages that are never written cost nothing.
 * The first length is 64 bytes, the largest typed array that V8 keeps on its heap and so creates cheaply.
 */
function longerLength(length: number): number {
  return Math.max(16, length * (length < 2 ** 24 ? 4 : 2));
}

/**
 * A typed array of more than 64 bytes takes microseconds to allocate, so those of up to this many items are views into
 * a shared block.
 */
const MOST_SHARED = 256;
const BLOCK_BYTES = 1 << 14;
let block = new ArrayBuffer(0);
let blockUsed = 0;

function newInts(length: number): Int32Array {
  if (length <= 16 || length > MOST_SHARED) return new Int32Array(length);
  if (blockUsed + 4 * length > block.byteLength) {
    block = new ArrayBuffer(BLOCK_BYTES);
    blockUsed = 0;
  }
  blockUsed += 4 * length;
  return new Int32Array(block, blockUsed - 4 * length, length);
}

/** A longer array with the first `used` items. */
export function grown(items: Int32Array, used: number, needed: number): Int32Array {
  const longer = newInts(Math.max(needed, longerLength(items.length)));
  if (used > 0) longer.set(used < items.length ? items.subarray(0, used) : items);
  return longer;
}

/**
 * Frees large arrays that nothing will read again. The garbage collector would free them too late to lower the peak
 * memory.
 */
export function discard(...arrays: readonly (Int32Array | Float64Array)[]): void {
  for (const array of arrays) {
    if (array.byteLength >= 1 << 16) (array.buffer as { transfer?(length: number): unknown }).transfer?.(0);
  }
}

export function discardRows(...all: readonly Rows[]): void {
  for (const { starts, items } of all) discard(starts, items);
}

/** Shared, since most lists of a small program stay empty. */
const NO_ITEMS = new Int32Array(0);

/** A growable list of 32-bit integers. `items` is replaced on growth: do not hold it across a `push`. */
export class IntList {
  items: Int32Array = NO_ITEMS;
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  pushAll(values: ArrayLike<number>, start = 0, end: number = values.length): void {
    this.reserve(end - start);
    for (let i = start; i < end; i++) this.items[this.length++] = values[i];
  }

  /** Makes room for `count` more items. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    this.items = grown(this.items, this.length, this.length + count);
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** A growable list of 64-bit floats. It holds weights, which need up to 53 bits. */
export class FloatList {
  items: Float64Array = new Float64Array(8);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) {
      const longer = new Float64Array(longerLength(this.length));
      longer.set(this.items);
      this.items = longer;
    }
    this.items[this.length++] = value;
  }

  view(): Float64Array {
    return this.items.subarray(0, this.length);
  }
}

/** A list of integer lists: row `i` is `items[starts[i]]` up to, not including, `items[starts[i + 1]]`. */
export interface Rows {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

export function rowCount(rows: Rows): number {
  return rows.starts.length - 1;
}

export function rowSize(rows: Rows, index: number): number {
  return rows.starts[index + 1] - rows.starts[index];
}

export function mapRow<T>({ starts, items }: Rows, index: number, convert: (item: number) => T): T[] {
  const results: T[] = [];
  for (let i = starts[index]; i < starts[index + 1]; i++) results.push(convert(items[i]));
  return results;
}

/** A view of one row. It allocates, so inner loops walk `starts` themselves. */
export function row(rows: Rows, index: number): Int32Array {
  return rows.items.subarray(rows.starts[index], rows.starts[index + 1]);
}

export class RowsBuilder {
  readonly starts: IntList = new IntList();
  readonly items: IntList = new IntList();

  constructor() {
    this.starts.push(0);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Closes the row made of the items pushed since the last one. */
  endRow(): void {
    this.starts.push(this.items.length);
  }

  /** Forgets the items pushed since the last row. */
  discardRow(): void {
    this.items.length = this.starts.items[this.count];
  }

  addRow(values: ArrayLike<number>, start = 0, end: number = values.length): void {
    this.items.pushAll(values, start, end);
    this.endRow();
  }

  addRows({ starts, items }: Rows): void {
    const offset = this.items.length;
    this.items.reserve(items.length);
    this.items.items.set(items, offset);
    this.items.length += items.length;
    this.starts.reserve(starts.length);
    for (let i = 1; i < starts.length; i++) this.starts.push(offset + starts[i]);
  }

  build(): Rows {
    return { starts: this.starts.view(), items: this.items.view() };
  }
}

/** Collects key–value pairs in any order and groups them into one row per key. */
export class Grouping {
  readonly #pairs = new IntList();

  add(key: number, value: number): void {
    this.#pairs.push(key);
    this.#pairs.push(value);
  }

  /** Groups the pairs. Call it only once. Each row keeps its values in the order in which they were added. */
  build(keyCount: number): Rows {
    const { items: pairs, length } = this.#pairs;
    const starts = new Int32Array(keyCount + 1);
    const items = new Int32Array(length / 2);
    for (let i = 0; i < length; i += 2) starts[pairs[i]]++;
    for (let key = 1; key <= keyCount; key++) starts[key] += starts[key - 1];
    for (let i = length - 2; i >= 0; i -= 2) items[--starts[pairs[i]]] = pairs[i + 1];
    discard(pairs);
    return { starts, items };
  }
}

export const HASH_SEED = 0x2545f491;

/** Folds one more integer into a hash. */
export function mixHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** The integers from `start` up to, not including, `end`. */
export function range(start: number, end: number): number[] {
  const values: number[] = [];
  for (let value = start; value < end; value++) values.push(value);
  return values;
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function occursOnce<Item>(items: readonly Item[], item: Item): boolean {
  return items.indexOf(item) === items.lastIndexOf(item);
}

/** Adds an item to the list of a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  cached(lists, key, () => []).push(item);
}

/** The value of a key, made and stored on first use. */
export function cached<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): void },
  key: K,
  make: () => V,
): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, value = make());
  return value;
}

/** Counts the leading items for which `holds` is true, by binary search. They must all come before the other items. */
export function countWhile<T>(sorted: ArrayLike<T>, holds: (value: T) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A list of integers for each key, newest first. Items may be added while any of the lists is being traversed. */
export class LinkedLists {
  readonly #firsts = new IntList();
  /**
   * The nodes of all lists, each an item and a link to the next node. A link is the offset just after a node, so zero
   * can mean the end of a list.
   */
  readonly #links = new IntList();

  add(key: number, item: number): void {
    while (this.#firsts.length <= key) this.#firsts.push(0);
    this.#links.push(item);
    this.#links.push(this.#firsts.items[key]);
    this.#firsts.items[key] = this.#links.length;
  }

  first(key: number): number {
    return key < this.#firsts.length ? this.#firsts.items[key] : 0;
  }

  next(link: number): number {
    return this.#links.items[link - 1];
  }

  item(link: number): number {
    return this.#links.items[link - 2];
  }
}
