/** Converts between offsets and the protocol's positions. Both count UTF-16 code units, as JavaScript's strings do. */
import { cached, countWhile } from "../../core/base/lists.ts";
import type { Document, Place } from "../../core/tools/language/document.ts";
import type { Change, Position, Range } from "./protocol.ts";

const LINE_END = /\r\n?|\n/g;

class Lines {
  readonly #starts = [0];

  constructor(readonly text: string) {
    while (LINE_END.test(text)) this.#starts.push(LINE_END.lastIndex);
  }

  /** A position beyond the end of its line, or of the text, stands for that end. */
  offsetOf({ line, character }: Position): number {
    const start = this.#starts[line] ?? this.text.length;
    let end = this.#starts[line + 1] ?? this.text.length;
    while (end > start && /[\r\n]/.test(this.text[end - 1])) end--;
    return Math.min(start + character, end);
  }

  positionOf(offset: number): Position {
    const line = countWhile(this.#starts, (start) => start <= offset) - 1;
    return { line, character: offset - this.#starts[line] };
  }
}

const knownLines = new WeakMap<Document, Lines>();

function linesOf(document: Document): Lines {
  return cached(knownLines, document, () => new Lines(document.original));
}

export function offsetOf(document: Document, position: Position): number {
  return linesOf(document).offsetOf(position);
}

export function rangeOf({ document, start, end }: Place): Range {
  const lines = linesOf(document);
  return { start: lines.positionOf(start), end: lines.positionOf(end) };
}

export function withChange(text: string, { range, text: inserted }: Change): string {
  if (range === undefined) return inserted;
  const lines = new Lines(text);
  return text.slice(0, lines.offsetOf(range.start)) + inserted + text.slice(lines.offsetOf(range.end));
}
