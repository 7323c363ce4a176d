/**
 * The kernel's bytes as printable text. A small byte is one character, and a large one has a prefix. Most bytes of
 * WebAssembly are small, so this compresses almost as well as the bytes do; hexadecimal and base 64 lose a tenth
 * and a third.
 */

const FIRST_DIGIT = "#".charCodeAt(0);
/** The characters after this many digits are the prefixes, which add it once or twice. */
const BASE = 88;

export function bytesToText(bytes: Uint8Array): string {
  const character = (digit: number) => String.fromCharCode(FIRST_DIGIT + digit);
  const prefix = (byte: number) => byte < BASE ? "" : character(BASE + Math.floor(byte / BASE));
  return Array.from(bytes, (byte) => prefix(byte) + character(byte % BASE)).join("");
}

export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - FIRST_DIGIT;
    if (digit < BASE) bytes[size++] += digit;
    else bytes[size] = (digit - BASE) * BASE;
  }
  return bytes.slice(0, size);
}
