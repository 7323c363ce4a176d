import { countWhile, IntList } from "../../base/mod.ts";
import { decodeSource } from "../../syntax/decode.ts";

/** A stretch of a text, in UTF-16 code units. `end` is the first offset after it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const RETURNS_BEFORE_FEED = /\r+\n/y;

/**
 * A file's text in two forms. The lexer reads it without carriage returns and invisible characters, but an editor
 * counts those, and a comment must keep them.
 */
export class ProgramText {
  /** What the lexer reads. The offsets of tokens and nodes refer to this. */
  readonly source: string;
  /** For each character that was left out, the offset in `source` of the one after it. */
  readonly #omissions = new IntList();

  constructor(readonly name: string, readonly original: string) {
    const source = this.source = decodeSource(name, original).text;
    for (let read = 0, kept = 0; read - kept < original.length - source.length; read++) {
      RETURNS_BEFORE_FEED.lastIndex = read;
      const isLoneReturn = original[read] === "\r" && !RETURNS_BEFORE_FEED.test(original);
      if (original[read] === source[kept] || isLoneReturn) kept++;
      else this.#omissions.push(kept);
    }
  }

  /** The line end that the file uses first. */
  get lineEnd(): string {
    return this.original[this.original.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
  }

  /** Where a span of `source` is in the original. */
  inOriginal({ start, end }: Span): Span {
    const shifted = (offset: number) => offset + countWhile(this.#omissions.view(), (next) => next <= offset);
    // An empty span at the end of a line must stay before that line's carriage return.
    const after = (offset: number) => offset === 0 ? 0 : shifted(offset - 1) + 1;
    return { start: start < end ? shifted(start) : after(end), end: after(end) };
  }

  /** Where an offset of the original is in `source`. */
  inSource(offset: number): number {
    let [low, high] = [0, this.#omissions.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#omissions.items[middle] + middle < offset) low = middle + 1;
      else high = middle;
    }
    return offset - low;
  }

  /** The text of a span as the lexer reads it. */
  read({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  /** The text of a span with its invisible characters, and with a line feed for each line end. */
  verbatim(span: Span): string {
    const { start, end } = this.inOriginal(span);
    const written = this.original.slice(start, end);
    return /[^\r\n -~]/.test(written) && !/\r(?!\n)/.test(written) ? written.replaceAll("\r\n", "\n") : this.read(span);
  }
}
