/** Decodes a file in any supported encoding, and normalises its line ends and invisible characters for the lexer. */
import { programError } from "../base/mod.ts";
import { replaceOutsideStrings } from "./strings.ts";

export interface Decoded {
  readonly text: string;
  /** Set when the bytes were not Unicode and were read as Windows-1252. */
  readonly guessed: boolean;
}

const ZERO_WIDTH = /[\u200b-\u200f\u2060\ufeff\u00ad]/;
const COMMENT_OR_ZERO_WIDTH = new RegExp(`%(?!\\*).*|${ZERO_WIDTH.source}`);
const COMMENT = /%\*[^]*?(?:\*%|$)|(?:%|#!).*/;
const COMMENT_OR_RETURNS = /%.*|\r+\n?/;
/** Windows-1252 from 0x80 to 0x9F. Not every runtime's decoder has it right. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function decodeSource(name: string, content: string | Uint8Array): Decoded {
  let { text, guessed } = typeof content === "string"
    ? { text: content, guessed: false }
    : decodeBytes(name, content, "program");
  // clingo has no escape for a carriage return, so one in a string stays.
  if (text.includes("\r")) text = replaceOutsideStrings(text, COMMENT_OR_RETURNS, withLineFeeds);
  if (ZERO_WIDTH.test(text)) {
    text = replaceOutsideStrings(text, COMMENT_OR_ZERO_WIDTH, (match) => match[0] === "%" ? match : "");
  }
  // DOS tools end a file with Ctrl-Z.
  return { text: text.endsWith("\x1a") ? text.slice(0, -1) : text, guessed };
}

function withLineFeeds(commentOrReturns: string): string {
  if (commentOrReturns[0] === "%") return commentOrReturns;
  return commentOrReturns.endsWith("\n") ? "\n" : "\n".repeat(commentOrReturns.length);
}

export function decodeBytes(name: string, bytes: Uint8Array, kind: "program" | "table"): Decoded {
  const refuse = (cause: string) => programError(`${name} ${cause}`, {}, `save the ${kind} as UTF-8 text`);
  const encoding = detectUtf16(bytes) ?? "utf-8";
  const text = tryDecode(bytes, encoding);
  if (text !== undefined && !text.includes("\0")) return { text, guessed: false };
  // A comment may hold any bytes, so only the text outside comments has to be valid.
  const lossy = text ?? new TextDecoder().decode(bytes);
  const code = kind === "table"
    ? lossy
    : replaceOutsideStrings(lossy, COMMENT, (comment) => comment.includes("\n") ? comment.replace(/.+/g, "") : "");
  if (code.includes("\0")) {
    const isUtf32 = /^(255,254,0,0|0,0,254,255)$/.test(bytes.subarray(0, 4).join());
    if (isUtf32) throw refuse("is UTF-32, which is not supported");
    throw refuse(`is a binary file, not a ${kind}: line ${lineOf(code, "\0")} has a NUL byte`);
  }
  if (!code.includes("\ufffd")) return { text: lossy, guessed: false };
  if (encoding !== "utf-8" || /[^\0-\x7f\ufffd]/.test(code) || (bytes[0] === 0xef && bytes[1] === 0xbb)) {
    const line = lineOf(code, "\ufffd");
    throw refuse(`has an ambiguous encoding: it looks like ${encoding.toUpperCase()}, but line ${line} is not`);
  }
  return { text: decodeWindows1252(bytes), guessed: true };
}

/** The number of the first line that holds a character. */
function lineOf(text: string, char: string): number {
  return text.slice(0, text.indexOf(char)).split("\n").length;
}

/** Widens the bytes to UTF-16, which the runtime decodes without making a string for each character. */
function decodeWindows1252(bytes: Uint8Array): string {
  const units = new DataView(new ArrayBuffer(2 * bytes.length));
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i];
    units.setUint16(2 * i, byte >= 0x80 && byte <= 0x9f ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, true);
  }
  return new TextDecoder("utf-16le").decode(units);
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Recognises UTF-16 by its byte-order mark, or else by the zero byte that each ASCII character has on one side. */
function detectUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (let i = sample.indexOf(0); i >= 0; i = sample.indexOf(0, i + 1)) zeros[i & 1]++;
  const asciiCount = Math.max(...zeros);
  if (asciiCount * 16 < sample.length || bytes.length % 2 === 1) return undefined;
  // A short 8-bit file with stray NULs gets this far too. So if at most half of the characters would be ASCII, there
  // must be several, and the other bytes must not make sense as UTF-8.
  if (asciiCount * 4 <= sample.length && (asciiCount < 2 || isPlainText(sample))) return undefined;
  if (zeros[1] > 4 * zeros[0]) return "utf-16le";
  return zeros[0] > 4 * zeros[1] ? "utf-16be" : undefined;
}

/** Whether the bytes are UTF-8 with no control codes other than white space and NUL. */
function isPlainText(bytes: Uint8Array): boolean {
  return !/[^\0\t\n\r -\ufffc]/.test(new TextDecoder().decode(bytes, { stream: true }));
}
