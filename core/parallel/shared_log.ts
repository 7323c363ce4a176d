/**
 * Shared memory in which each thread has a ring of packets that all the others read. A writer never waits: a reader
 * that has fallen a whole ring behind loses those packets, and it notices because a writer reserves room before it
 * writes.
 */
const RING_WORDS = 1 << 16;
/** Before each ring: how many words have been reserved, and how many written. Both wrap at 32 bits. */
const enum Header {
  Reserved = 0,
  Written = 1,
  Words = 2,
}

export const MOST_PACKET_WORDS = RING_WORDS / 4;

export class SharedLog {
  readonly #thread: number;
  readonly #rings: Int32Array[];
  /** How far this thread has read in each ring. */
  readonly #cursors: number[];

  constructor(readonly memory: SharedArrayBuffer, thread: number) {
    this.#thread = thread;
    const size = Header.Words + RING_WORDS;
    const length = memory.byteLength / (4 * size);
    this.#rings = Array.from({ length }, (_, i) => new Int32Array(memory, 4 * size * i, size));
    this.#cursors = this.#rings.map(() => 0);
  }

  static allocate(threads: number): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (Header.Words + RING_WORDS) * threads);
  }

  write(packet: Int32Array): void {
    const ring = this.#rings[this.#thread];
    const start = Atomics.add(ring, Header.Reserved, packet.length + 1);
    Atomics.store(ring, slotOf(start), packet.length);
    packet.forEach((word, i) => Atomics.store(ring, slotOf(start + 1 + i), word));
    Atomics.add(ring, Header.Written, packet.length + 1);
  }

  /** The packets that other threads have written since last time. */
  read(): Int32Array[] {
    return this.#rings.flatMap((ring, writer) => {
      const [start, end] = [this.#cursors[writer], Atomics.load(ring, Header.Written)];
      this.#cursors[writer] = end;
      const length = (end - start) >>> 0;
      if (writer === this.#thread || length > RING_WORDS) return [];
      const words = new Int32Array(length).map((_, i) => Atomics.load(ring, slotOf(start + i)));
      if ((Atomics.load(ring, Header.Reserved) - start) >>> 0 > RING_WORDS) return [];
      const packets: Int32Array[] = [];
      for (let at = 0; at < length; at += words[at] + 1) packets.push(words.subarray(at + 1, at + 1 + words[at]));
      return packets;
    });
  }
}

function slotOf(position: number): number {
  return Header.Words + (position & (RING_WORDS - 1));
}
