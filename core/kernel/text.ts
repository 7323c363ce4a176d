/**
 * The kernel's bytes as printable text that compresses well, where base 64 would lose a third. The most frequent bytes
 * are one character each, and the others have a prefix. The indexes of locals and of globals are kept apart from the
 * instructions, in streams of their own, because the instructions then repeat far more. The names of imports and
 * exports stay as they are, since the code around the text has them too.
 */
import { groupBy } from "../base/mod.ts";

/** In the order of their frequency in minified JavaScript, so that gzip can use one code for that and for this text. */
const DIGITS = "tesi.)(rn,a=olhucdf;m:{}gp#[]>&w0bvy?!k|1+x$SMA*OCL-E`<2NITqPRjFzB/DWVU3G_KHZJQ4XY658'^%97~@";
/** The three digits from this one on are the prefixes, which add it to the next digit not at all, once or twice. */
const BASE = 88;
/** This digit stands for the next name, with its length before it. */
const NAME = 91;

/**
 * An index goes on while its bytes have the top bit. Other data that looks like an opcode is split too, which does no
 * harm.
 */
function streamAfter(byte: number, stream: number): number {
  /** The opcodes from `local.get` to `local.tee` take the index of a local, and the next two that of a global. */
  const LOCAL_GET = 0x20;
  const GLOBAL_GET = 0x23;
  if (stream > 0) return byte >= 128 ? stream : 0;
  return byte < LOCAL_GET || byte > GLOBAL_GET + 1 ? 0 : byte < GLOBAL_GET ? 1 : 2;
}

/** The text has the three streams, the frequent bytes of the first, and the names, with spaces between them. */
export function bytesToText(bytes: Uint8Array): string {
  const prefixed = (byte: number) => DIGITS[BASE + Math.floor(byte / BASE)] + DIGITS[byte % BASE];
  const streams: (number | "name")[][] = [[], [], []];
  const names: string[] = [];
  for (let at = 0, stream = 0; at < bytes.length;) {
    const byte = bytes[at++];
    const following = String.fromCharCode(...bytes.subarray(at, at + byte));
    if (stream === 0 && /^[a-z][a-zA-Z]{4,}$/.test(following) && following.length === byte) {
      streams[0].push("name");
      names.push(following);
      at += byte;
    } else {
      streams[stream].push(byte);
      stream = streamAfter(byte, stream);
    }
  }
  const groups = groupBy(streams[0].filter((item) => item !== "name"), (byte) => byte);
  const frequent = [...groups].sort(([, a], [, b]) => b.length - a.length).slice(0, BASE).map(([byte]) => byte);
  const texts = [...streams, frequent].map((items, stream) =>
    items.map((item) => {
      if (item === "name") return DIGITS[NAME];
      const digit = stream === 0 ? frequent.indexOf(item) : item;
      return digit >= 0 && digit < BASE ? DIGITS[digit] : prefixed(item);
    }).join("")
  );
  return [...texts, ...names].join(" ");
}

export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  const texts = text.split(" ");
  const names = texts.splice(4);
  const places = [0, 0, 0, 0];
  const bytes = new Uint8Array(text.length);
  const digitOf = new Uint8Array(128).map((_, code) => DIGITS.indexOf(String.fromCharCode(code)));
  let size = 0;
  // The frequent bytes are read first, and stay at the start of `bytes` to be looked up.
  for (let stream = 3; places[stream] < texts[stream].length;) {
    const digit = digitOf[texts[stream].charCodeAt(places[stream]++)];
    if (digit === NAME) {
      bytes[size++] = names[0].length;
      for (const letter of names.shift()!) bytes[size++] = letter.charCodeAt(0);
      continue;
    }
    const byte = bytes[size++] = digit < BASE
      ? (stream === 0 ? bytes[digit] : digit)
      : (digit - BASE) * BASE + digitOf[texts[stream].charCodeAt(places[stream]++)];
    if (size >= BASE) stream = size === BASE ? 0 : streamAfter(byte, stream);
  }
  return bytes.slice(BASE, size);
}
