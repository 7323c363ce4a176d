/**
 * The kernel's bytes as printable text that compresses well, where base 64 would lose a third. The most frequent bytes
 * are one character each, and the others have a prefix. The indexes of locals and of globals are kept apart from the
 * instructions, in streams of their own, because the instructions then repeat far more.
 */

const FIRST_DIGIT = "#".charCodeAt(0);
/** The characters after this many digits are the prefixes, which add it to the next digit not at all, once or twice. */
const BASE = 88;
/** The stream for the index after each of these opcodes: `local.get`, `.set` and `.tee`, `global.get` and `.set`. */
const STREAMS: Readonly<Record<number, number>> = { 0x20: 1, 0x21: 1, 0x22: 1, 0x23: 2, 0x24: 2 };

/**
 * An index goes on while its bytes have the top bit. Other data that looks like an opcode is split too, which does no
 * harm.
 */
function streamAfter(byte: number, stream: number): number {
  return stream === 0 ? STREAMS[byte] ?? 0 : byte >= 128 ? stream : 0;
}

/** The text has the three streams and then the frequent bytes, with spaces between them. */
export function bytesToText(bytes: Uint8Array): string {
  const character = (digit: number) => String.fromCharCode(FIRST_DIGIT + digit);
  const prefixed = (byte: number) => character(BASE + Math.floor(byte / BASE)) + character(byte % BASE);
  const groups = [...Map.groupBy(bytes, (byte) => byte)].sort(([, a], [, b]) => b.length - a.length);
  const frequent = groups.slice(0, BASE).map(([byte]) => byte).sort((a, b) => a - b);
  const texts = ["", "", "", frequent.map(prefixed).join("")];
  let stream = 0;
  for (const byte of bytes) {
    texts[stream] += frequent.includes(byte) ? character(frequent.indexOf(byte)) : prefixed(byte);
    stream = streamAfter(byte, stream);
  }
  return texts.join(" ");
}

export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  const texts = text.split(" ");
  const places = texts.map(() => 0);
  const frequent: number[] = [];
  const hasMore = (stream: number) => places[stream] < texts[stream].length;
  const digit = (stream: number) => texts[stream].charCodeAt(places[stream]++) - FIRST_DIGIT;
  const next = (stream: number): number => {
    const first = digit(stream);
    return first < BASE ? frequent[first] : (first - BASE) * BASE + digit(stream);
  };
  while (hasMore(3)) frequent.push(next(3));
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let stream = 0; hasMore(stream);) stream = streamAfter(bytes[size++] = next(stream), stream);
  return bytes.slice(0, size);
}
