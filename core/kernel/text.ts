/**
 * The kernel's bytes as printable text that compresses well, where base 64 would lose a third. The most frequent bytes
 * are one character each, and the others have a prefix. The indexes of locals and of globals are kept apart from the
 * instructions, in streams of their own, because the instructions then repeat far more.
 */
import { groupBy } from "../base/lists.ts";

const FIRST_DIGIT = "#".charCodeAt(0);
/** The characters after this many digits are the prefixes, which add it to the next digit not at all, once or twice. */
const BASE = 88;
/** The opcodes from `local.get` to `local.tee` take the index of a local, and the next two that of a global. */
const LOCAL_GET = 0x20;
const GLOBAL_GET = 0x23;

/**
 * An index goes on while its bytes have the top bit. Other data that looks like an opcode is split too, which does no
 * harm.
 */
function streamAfter(byte: number, stream: number): number {
  if (stream > 0) return byte >= 128 ? stream : 0;
  return byte < LOCAL_GET || byte > GLOBAL_GET + 1 ? 0 : byte < GLOBAL_GET ? 1 : 2;
}

/** The text has the three streams and then the frequent bytes, with spaces between them. */
export function bytesToText(bytes: Uint8Array): string {
  const character = (digit: number) => String.fromCharCode(FIRST_DIGIT + digit);
  const prefixed = (byte: number) => character(BASE + Math.floor(byte / BASE)) + character(byte % BASE);
  const groups = [...groupBy(bytes, (byte) => byte)].sort(([, a], [, b]) => b.length - a.length);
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
  const places = [0, 0, 0, 0];
  const bytes = new Uint8Array(text.length);
  let size = 0;
  // The frequent bytes are read first, and stay at the start of `bytes` to be looked up.
  for (let stream = 3; places[stream] < texts[stream].length;) {
    const digit = texts[stream].charCodeAt(places[stream]++) - FIRST_DIGIT;
    const byte = bytes[size++] = digit < BASE
      ? bytes[digit]
      : (digit - BASE) * BASE + texts[stream].charCodeAt(places[stream]++) - FIRST_DIGIT;
    if (size >= BASE) stream = size === BASE ? 0 : streamAfter(byte, stream);
  }
  return bytes.slice(BASE, size);
}
