/** Formats the bytes of a file, and gives them back in the encoding that they came in. */
import { ProgramError, programError } from "../../base/mod.ts";
import { decodeBytes } from "../../syntax/decode.ts";
import { format } from "./format.ts";

function utf16(text: string, isLittleEndian: boolean): Uint8Array {
  const units = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) units.setUint16(2 * i, text.charCodeAt(i), isLittleEndian);
  return new Uint8Array(units.buffer);
}

const UNICODE_ENCODERS: readonly ((text: string) => Uint8Array)[] = [
  (text) => new TextEncoder().encode(text),
  (text) => utf16(text, true),
  (text) => utf16(text, false),
];

export function isSameBytes(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, i) => byte === other[i]);
}

/** Throws a `ProgramError` if the file has syntax errors, or is no text. */
export function formatBytes(name: string, bytes: Uint8Array): Uint8Array {
  const { text } = decodeBytes(name, bytes, "program");
  for (const encode of UNICODE_ENCODERS) {
    // Decoding has dropped any byte order mark.
    const marked = [text, `\ufeff${text}`].find((candidate) => isSameBytes(encode(candidate), bytes));
    if (marked !== undefined) return encode(format(name, marked));
  }
  // Errors are reported as the solver would read the file.
  format(name, text);
  try {
    // Taking each byte for a character keeps the strings and comments of any encoding that extends ASCII.
    const formatted = format(name, new TextDecoder("utf-16le").decode(Uint16Array.from(bytes)));
    return Uint8Array.from(formatted, (char) => char.charCodeAt(0));
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    throw programError(`${name} has a comment in another encoding than the rest`, {}, "save the program as UTF-8 text");
  }
}
