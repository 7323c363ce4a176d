import { countWhile, IntList, type Location, type Place } from "../base/mod.ts";
import { NOWHERE, type Position } from "./position.ts";

export * from "./position.ts";

/** A statement of the program, as it was written. */
export interface Origin extends Location {
  /** Its text, on one line. */
  readonly text: string;
  /** The text of the comment `%! …` that follows it on its last line, or else stands alone on the line above it. */
  readonly message?: string;
  /** For a fact that was passed as a value: which of its predicate's rows it is, counted from 1. */
  readonly row?: number;
}

export interface SourceFile {
  readonly name: string;
  readonly text: string;
  readonly start: Position;
  lineStarts?: Int32Array;
  /**
   * Set for a data file. It has no text here, but one position for each row, and this gives each row's line in the
   * file.
   */
  readonly rowLines?: ArrayLike<number>;
}

export class Sources {
  /** Characters so far, with one extra per file so that a file's end has a position of its own. */
  size = 0;
  readonly files: SourceFile[] = [];
  readonly #statementStarts = new IntList();
  readonly #statementEnds = new IntList();

  add(name: string, text: string): SourceFile {
    const file = { name, text, start: this.size };
    this.files.push(file);
    this.size += text.length + 1;
    return file;
  }

  /** Returns the position of the first row. */
  addRows(name: string, rowLines: ArrayLike<number>): Position {
    const start = this.size;
    this.files.push({ name, text: "", start, rowLines });
    this.size += rowLines.length + 1;
    return start;
  }

  /** Whether the program's text has this name anywhere. */
  mentions(name: string): boolean {
    const word = new RegExp(`(?<![\\w'])${name}(?![\\w'])`);
    return this.files.some(({ text }) => word.test(text));
  }

  /** Statements must be recorded in order of position. */
  recordStatement(start: Position, end: Position): void {
    this.#statementStarts.push(start);
    this.#statementEnds.push(end);
  }

  /** The number of the statement around a position. */
  statementAt(position: Position): number {
    return lastAtMost(this.#statementStarts.view(), position);
  }

  /** The statement around a position. */
  origin(position: Position): Origin {
    if (position <= NOWHERE) {
      return { file: "<facts>", line: 1, column: 1, text: "", ...position < NOWHERE && { row: NOWHERE - position } };
    }
    const file = this.#fileAt(position);
    if (file.rowLines) return { ...this.#locate(file, position), text: "" };
    const index = this.statementAt(position);
    const start = this.#statementStarts.items[index];
    const end = this.#statementEnds.items[index] - file.start;
    const written = file.text.slice(start - file.start, end);
    const stringOrGap = /("(?:[^"\\]|\\.)*")|(?:\s|%\*[^]*?\*%|%.*|#!.*)+/g;
    const text = written.replace(stringOrGap, (_, string) => string ?? " ");
    const location = this.#locate(file, start);
    const above = file.text.slice(file.lineStarts![location.line - 2], start - file.start);
    const message = (/^[ \t]*%!(.*)/.exec(file.text.slice(end)) ?? /^[ \t]*%!(.*)\s*$/.exec(above))?.[1].trim();
    return { ...location, text, ...message && { message } };
  }

  place(position: Position): Place {
    const EXCERPT_WIDTH = 120;
    if (position <= NOWHERE) return {};
    const file = this.#fileAt(position);
    const location = this.#locate(file, position);
    if (file.rowLines) return { location };
    const offset = position - file.start;
    const lineStart = offset - location.column + 1;
    const lineEnd = (file.lineStarts![location.line] ?? file.text.length + 1) - 1;
    const from = Math.max(lineStart, offset - EXCERPT_WIDTH + 40);
    const to = Math.min(lineEnd, from + EXCERPT_WIDTH);
    const before = (from > lineStart ? "…" : "") + file.text.slice(from, offset);
    const line = before + file.text.slice(offset, to) + (to < lineEnd ? "…" : "");
    // Control characters in someone else's text must not reach a terminal.
    const excerpt = `  ${line.replace(/[^\t\P{Cc}]/gu, "\ufffd")}\n  ${before.replace(/[^\t]/gu, " ")}^`;
    return { location, excerpt };
  }

  #fileAt(position: Position): SourceFile {
    return this.files.findLast((file) => file.start <= position)!;
  }

  #locate(file: SourceFile, position: Position): Location {
    if (file.rowLines) return { file: file.name, line: file.rowLines[position - file.start], column: 1 };
    file.lineStarts ??= findLineStarts(file.text);
    const line = lastAtMost(file.lineStarts, position - file.start);
    return { file: file.name, line: line + 1, column: position - file.start - file.lineStarts[line] + 1 };
  }
}

function findLineStarts(text: string): Int32Array {
  const starts = new IntList();
  let start = 0;
  do starts.push(start); while ((start = text.indexOf("\n", start) + 1) > 0);
  return starts.view();
}

function lastAtMost(ascending: Int32Array, value: number): number {
  return countWhile(ascending, (item) => item <= value) - 1;
}
