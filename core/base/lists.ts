/** Integer containers over typed arrays, so that no stage needs an object per atom or rule. */

/** A growable list of 32-bit integers. `items` is replaced on growth: do not hold it across a `push`. */
export class IntList {
  items: Int32Array;
  length = 0;

  // Arrays of up to 64 bytes live on the JavaScript heap and are far cheaper to create.
  constructor(capacity = 16) {
    this.items = new Int32Array(capacity);
  }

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
    const grown = new Int32Array(Math.max(this.length + count, this.items.length * 2));
    grown.set(this.items);
    this.items = grown;
  }

  view(): Int32Array {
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

  /** Each row keeps its values in the order in which they were added. */
  build(keyCount: number): Rows {
    const { items: pairs, length } = this.#pairs;
    const starts = new Int32Array(keyCount + 1);
    const items = new Int32Array(length / 2);
    for (let i = 0; i < length; i += 2) starts[pairs[i]]++;
    for (let key = 1; key <= keyCount; key++) starts[key] += starts[key - 1];
    for (let i = length - 2; i >= 0; i -= 2) items[--starts[pairs[i]]] = pairs[i + 1];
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
  return Array.from({ length: Math.max(0, end - start) }, (_, i) => start + i);
}

/** The value of a key, made and stored on first use. */
export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, value = make());
  return value;
}
