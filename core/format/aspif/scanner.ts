/** The numbers and strings of aspif, in which each statement is a line. */
import { type Place, type ProgramError, programError } from "../../base/mod.ts";

const enum Character {
  Tab = 9,
  Newline = 10,
  Return = 13,
  Space = 32,
  Minus = 45,
  Zero = 48,
}
export const MOST_INTEGER = 2 ** 31 - 1;

export class Scanner {
  readonly bytes: Uint8Array;
  readonly #name: string;
  line = 1;
  #offset = 0;
  #lineStart = 0;
  #tokenStart = 0;
  /** The byte that ends a line: a line feed, unless the first line ends in a carriage return alone. */
  readonly #lineEnd: number;

  constructor(bytes: Uint8Array, name: string) {
    this.bytes = bytes;
    this.#name = name;
    let end = bytes.findIndex((byte) => byte === Character.Newline || byte === Character.Return);
    while (bytes[end] === Character.Return) end++;
    this.#lineEnd = bytes[end] === Character.Newline ? Character.Newline : Character.Return;
  }

  get place(): Place {
    return { location: { file: this.#name, line: this.line, column: this.#tokenStart - this.#lineStart + 1 } };
  }

  /** An error at the last token. */
  fault(message: string, hint?: string): ProgramError {
    return programError(message, this.place, hint);
  }

  /** Skips empty lines, and says whether anything follows. */
  hasStatement(): boolean {
    while (this.#skipSpaces() === this.#lineEnd) this.skipLine();
    return this.#offset < this.bytes.length;
  }

  integer(what: string, least: number = -MOST_INTEGER - 1, most: number = MOST_INTEGER): number {
    const { bytes } = this;
    const isNegative = this.#skipSpaces() === Character.Minus;
    const start = this.#offset += Number(isNegative);
    let value = 0;
    for (let digit; (digit = bytes[this.#offset] - Character.Zero) >= 0 && digit <= 9; this.#offset++) {
      value = 10 * value + digit;
    }
    if (isNegative) value = 0 - value;
    if (this.#offset > start && value >= least && value <= most) return value;
    throw this.fault(`expected ${what}`, this.#offset >= bytes.length ? "the input is cut short" : undefined);
  }

  /** Reads a count, and then that many items. */
  list<T>(item: () => T): T[] {
    const items: T[] = [];
    for (let count = this.integer("a count", 0); count > 0; count--) items.push(item());
    return items;
  }

  /** Reads a string, which is written as its length in bytes, a space, and the text. */
  string(): string {
    const length = this.integer("the length of a string", 0, this.bytes.length - this.#offset);
    const start = this.#tokenStart = this.#offset + 1;
    return new TextDecoder().decode(this.bytes.subarray(start, this.#offset = start + length));
  }

  endLine(): void {
    const next = this.#skipSpaces();
    if (next !== this.#lineEnd && next !== undefined) throw this.fault("expected the end of the line");
    this.skipLine();
  }

  skipLine(): void {
    const end = this.bytes.indexOf(this.#lineEnd, this.#offset);
    this.#lineStart = this.#offset = end < 0 ? this.bytes.length : end + 1;
    this.line++;
  }

  /** Returns the next byte. */
  #skipSpaces(): number | undefined {
    let byte;
    const otherEnd = this.#lineEnd === Character.Newline ? Character.Return : Character.Newline;
    while ((byte = this.bytes[this.#offset]) === Character.Space || byte === Character.Tab || byte === otherEnd) {
      this.#offset++;
    }
    this.#tokenStart = this.#offset;
    return byte;
  }
}
