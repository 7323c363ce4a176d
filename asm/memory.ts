// The kernel's memory: a bump allocator with free lists, and typed views that hide the addresses.

/** The host provides these, and both throw: the first at the memory limit, the second when the system has no more. */
declare function memoryExhausted(): void;
declare function memoryRefused(): void;

const PAGE_BITS = 16;
/** Each block is preceded by its size in bytes. Eight keeps the blocks aligned for floats. */
const HEADER: usize = 8;
const CACHE_LINE: usize = 64;
/** The first free block of each size class; class `k` holds blocks of at least `2^k` bytes. */
const freeLists = memory.data(32 * 4);

let top: usize = (__heap_base + 7) & ~7;
let limit: f64 = 2147483648;

/** Addresses must stay positive as 32-bit integers, so 2 GiB is the most. */
export function setMemoryLimit(bytes: f64): void {
  limit = min(bytes, limit);
}

/** No byte from here on has been written. */
export function usedBytes(): usize {
  return top;
}

function sizeOf(block: usize): usize {
  return load<usize>(block - HEADER);
}

/** A zeroed block. */
export function allocate(bytes: f64): usize {
  if (bytes >= limit) memoryExhausted();
  const size = max<usize>(8, (<usize> bytes + 7) & ~7);
  const list = freeLists + (<usize> (32 - clz<u32>(<u32> size - 1)) << 2);
  let block = load<usize>(list);
  if (block) {
    store<usize>(list, load<usize>(block));
    memory.fill(block, 0, sizeOf(block));
    return block;
  }
  if (<f64> top + <f64> (CACHE_LINE + HEADER + size) >= limit) memoryExhausted();
  // The records of a large array must not straddle cache lines.
  block = size < 4096 ? top + HEADER : (top + HEADER + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
  top = block + size;
  const missing = <i32> (top >> PAGE_BITS) + 1 - memory.size();
  // Growing is slow and untouched pages are free, so ask for more than is needed first.
  if (missing > 0 && memory.grow(max(missing, memory.size())) < 0 && memory.grow(missing) < 0) {
    memoryRefused();
  }
  store<usize>(block - HEADER, size);
  return block;
}

export function release(block: usize): void {
  if (!block) return;
  const list = freeLists + (<usize> (31 - clz<u32>(<u32> sizeOf(block))) << 2);
  store<usize>(block, load<usize>(list));
  store<usize>(list, block);
}

/** A zeroed record of an unmanaged class. */
export function create<T>(): T {
  return changetype<T>(allocate(<f64> offsetof<T>()));
}

/** An array that is just its address. The checked build tests every index against the block's size. */
@unmanaged
export class Span<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    if (!ASC_NO_ASSERT) assert(<usize> index < sizeOf(changetype<usize>(this)) / sizeof<T>());
    return changetype<usize>(this) + (<usize> index << alignof<T>());
  }

  /** Sets the first `count` items to zero. */
  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, <usize> count << alignof<T>());
  }
}

export function noSpan<T>(): Span<T> {
  return changetype<Span<T>>(0);
}

export function newSpan<T>(count: i32): Span<T> {
  return changetype<Span<T>>(allocate(<f64> count * <f64> sizeof<T>()));
}

function reallocate(block: usize, bytes: f64): usize {
  const grown = allocate(bytes);
  if (block) memory.copy(grown, block, min(sizeOf(block), sizeOf(grown)));
  release(block);
  return grown;
}

/** The same items in a longer span, padded with zeros. */
export function resized<T>(span: Span<T>, count: i32): Span<T> {
  return changetype<Span<T>>(reallocate(changetype<usize>(span), <f64> count * <f64> sizeof<T>()));
}

/** The same, if it has no room for `count` items. It then grows by half, so that appending stays linear. */
export function withRoom<T>(span: Span<T>, count: i32): Span<T> {
  const block = changetype<usize>(span);
  if (block && <usize> count <= sizeOf(block) / sizeof<T>()) return span;
  return resized(span, block ? count + (count >> 1) : count);
}

/** The first `used` items of a span and then those of another, which it frees or takes over. */
export function joined<T>(span: Span<T>, used: i32, added: Span<T>, count: i32): Span<T> {
  if (used == 0) return added;
  const longer = withRoom(span, used + count + 1);
  memory.copy(longer.address(used), changetype<usize>(added), <usize> count << alignof<T>());
  release(changetype<usize>(added));
  return longer;
}

/** An array of records of an unmanaged class, laid out in place. */
@unmanaged
export class Records<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    if (!ASC_NO_ASSERT) assert(<usize> index < sizeOf(changetype<usize>(this)) / offsetof<T>());
    return changetype<T>(changetype<usize>(this) + <usize> index * offsetof<T>());
  }
}

export function noRecords<T>(): Records<T> {
  return changetype<Records<T>>(0);
}

export function resizedRecords<T>(records: Records<T>, count: i32): Records<T> {
  return changetype<Records<T>>(reallocate(changetype<usize>(records), <f64> count * <f64> offsetof<T>()));
}

/** A growable list of integers. All zeros is a valid empty one. */
@unmanaged
export class Vector {
  items: Span<i32>;
  size: i32;
  capacity: i32;

  @inline
  @operator("[]")
  get(index: i32): i32 {
    if (!ASC_NO_ASSERT) assert(index < this.size);
    return this.items[index];
  }

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    if (!ASC_NO_ASSERT) assert(index < this.size);
    this.items[index] = value;
  }

  push(value: i32): void {
    if (this.size == this.capacity) this.reserve(1);
    this.items[this.size++] = value;
  }

  pushPair(first: i32, second: i32): void {
    const size = this.size;
    if (size + 2 > this.capacity) this.reserve(2);
    const items = this.items;
    items[size] = first;
    items[size + 1] = second;
    this.size = size + 2;
  }

  @inline
  pop(): i32 {
    return this.items[--this.size];
  }

  /** Appends zeros up to a size. */
  padTo(size: i32): void {
    while (this.size < size) this.push(0);
  }

  free(): void {
    release(changetype<usize>(this.items));
    this.items = noSpan<i32>();
    this.size = this.capacity = 0;
  }

  reserve(count: i32): void {
    if (this.size + count <= this.capacity) return;
    this.capacity = max(4, 1 << (32 - clz(this.size + count - 1)));
    this.items = resized(this.items, this.capacity);
  }
}

/** A run of integers inside some other block. */
@unmanaged
export class Slice {
  @inline
  @operator("[]")
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (<usize> index << 2));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (<usize> index << 2), value);
  }
}
