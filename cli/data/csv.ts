/** Tables as spreadsheets save them: finds the separator and the header, and gives each cell its value. */
import { IntList } from "../../core/base/lists.ts";
import { isName } from "../../core/term/value.ts";
import { type FactTable, symbol, type Value } from "../../mod.ts";
import { type DataFile, WHOLE_NUMBERS } from "./text.ts";

interface Parsed {
  readonly data: string[][];
  readonly errors: readonly { readonly type: string; readonly row?: number }[];
}

interface ParseOptions {
  readonly delimiter: string;
  readonly newline: "\n";
  readonly preview?: number;
  readonly chunkSize?: number;
  chunk?(parsed: Parsed): void;
}

/** What is used of Papa Parse. */
export interface CsvLibrary {
  parse(text: string, options: ParseOptions): Parsed;
}

const SEPARATORS = new Map([[",", "commas"], [";", "semicolons"], ["\t", "tabs"], ["|", "bars"]]);
const SAMPLE_ROWS = 200;
const CHUNK_CHARACTERS = 1 << 16;
/** Beyond these many distinct cells, remembering them costs more than it saves. */
const MOST_REMEMBERED = 1 << 16;
/** A leading zero would be lost, as of a postcode. */
const INTEGER = /^[-+]?(0|[1-9]\d*)$/;
const NUMBER_LIKE = /^[-+−(]?[$€£]? ?\d[\d.,'’ \u00a0\u202f]*([eE][-+]?\d+)? ?[%€)]?$|^[-+]?[.,]\d+$/;
const DATE_LIKE = /^\d{1,4}([-/.])\w{1,3}\1\d{1,4}|^\d\d?:\d\d/;

const filled = (row: readonly string[]) => row.filter((cell) => cell.trim() !== "").length;

export function readCsv(file: DataFile, predicate: string, library: CsvLibrary): FactTable {
  // Excel reads this line, so some tools write it.
  const declared = /^"?sep=(.)"?\n/.exec(file.text);
  const text = file.text.slice(declared?.[0].length ?? 0);
  const sampleOf = (delimiter: string) =>
    library.parse(text.slice(0, 1 << 20), { delimiter, newline: "\n", preview: SAMPLE_ROWS }).data;
  const delimiter = declared?.[1] ?? findSeparator(file, sampleOf);
  const reader = new Reader(file, headerOf(sampleOf(delimiter)), declared ? 2 : 1, text.includes('"'));
  library.parse(text, {
    delimiter,
    newline: "\n",
    chunkSize: chunkSizeFor(text),
    chunk: (parsed) => reader.take(parsed),
  });
  reader.noteMixedColumns();
  return { predicate, file: file.name, rows: reader.rows(), lines: reader.lines.view() };
}

/** The library takes one frame of the stack for each chunk. */
function chunkSizeFor(text: string): number {
  return Math.max(CHUNK_CHARACTERS, Math.ceil(text.length / 500));
}

/** The index of the header. What stands above it, such as a title, is narrower than the rows below. */
function headerOf(sample: readonly string[][]): number {
  const widths = sample.map(filled);
  const first = widths.findIndex((width) => width > 0);
  const wide = widths.findIndex((width) => width > 1);
  if (wide < 0) return first;
  // A title is padded to the table's width or set off from it. Otherwise this is a header whose rows are too long.
  const rest = widths.slice(first + 1).filter((width) => width > 0);
  const isTitle = sample[first].length > 1 || widths.slice(first, wide).includes(0) || !rest.includes(1);
  return isTitle ? wide : first;
}

/** The one under which the header has several cells, and most rows have as many. */
function findSeparator(file: DataFile, sampleOf: (delimiter: string) => string[][]): string {
  const candidates = [...SEPARATORS.keys()].flatMap((separator) => {
    const sample = sampleOf(separator);
    const rows = sample.slice(headerOf(sample)).filter(filled);
    const fit = rows.filter(({ length }) => length === rows[0].length).length;
    return rows[0]?.length > 1 ? { separator, fit, line: headerOf(sample) + 1 } : [];
  }).sort((a, b) => b.fit - a.fit);
  const [best, next] = candidates;
  const usual = /\.tsv$/i.test(file.name) ? "\t" : ",";
  if (best === undefined) return usual;
  if (next?.fit !== best.fit) return best.separator;
  // No one puts a tab into a cell.
  if (candidates.some(({ separator, fit }) => separator === "\t" && fit === best.fit)) return "\t";
  const names = [best, next].map(({ separator }) => SEPARATORS.get(separator)).join(" or by ");
  throw file.fault(
    best.line,
    `the cells could be separated by ${names}`,
    `say which in a first line such as sep=${best.separator}`,
  );
}

class Reader {
  readonly lines = new IntList();
  /** The cells of each chunk. One list of millions would be copied over and over as it grows. */
  readonly #chunks: Value[][] = [];
  readonly #known = new Map<string, Value>();
  #header: string[] = [];
  /** The columns with a name. Spreadsheets also save empty ones beside the table. */
  #columns: number[] = [];
  readonly #noted = new Set<number>();
  /** By column: how many cells are no integers, and the first of them. */
  readonly #others: { count: number; readonly cell: string; readonly line: number }[] = [];
  #index = 0;

  constructor(
    readonly file: DataFile,
    readonly headerIndex: number,
    public line: number,
    readonly hasQuotes: boolean,
  ) {}

  take({ data, errors }: Parsed): void {
    // An error in the row that a chunk cuts off is none, since that row comes again.
    const faulty = errors.find(({ type, row }) => type === "Quotes" && row! < data.length)?.row;
    this.#chunks.push([]);
    data.forEach((row, i) => {
      if (i === faulty) {
        throw this.file.fault(this.line, "a quoted cell is not closed", 'write a quote inside a cell as ""');
      }
      if (this.#index === this.headerIndex) this.#takeHeader(row);
      else if (this.#index > this.headerIndex && row.some((cell) => cell.trim() !== "")) this.#takeRow(row);
      this.#index++;
      this.line += 1 + (this.hasQuotes ? row.reduce((count, cell) => count + lineBreaksIn(cell), 0) : 0);
    });
  }

  /** A gap or an "n/a" among integers is greater than every number, and drops out of sums. */
  noteMixedColumns(): void {
    this.#others.forEach(({ count, cell, line }, column) => {
      if (this.#noted.has(column) || 2 * count > this.lines.length) return;
      const what = cell === "" ? "an empty cell" : JSON.stringify(cell);
      const message = `${what} is no integer, as most of the column ${this.#header[column]} are`;
      this.file.note(line, message, "it counts as greater than every number, and sums leave it out");
    });
  }

  *rows(): Iterable<Value[]> {
    const width = this.#columns.length;
    for (const cells of this.#chunks) {
      for (let at = 0; at < cells.length; at += width) yield cells.slice(at, at + width);
    }
  }

  #takeHeader(row: readonly string[]): void {
    this.#header = row.map((cell) => cell.trim());
    this.#columns = this.#header.flatMap((name, column) => name === "" ? [] : column);
    if (!this.#header.some((name) => INTEGER.test(name))) return;
    this.file.note(
      this.line,
      "this row is taken as the header, so it gives no fact",
      "if it is data, add a row of names above it",
    );
  }

  #takeRow(row: readonly string[]): void {
    const header = this.#header;
    const columns = this.#columns;
    if (row.length !== columns.length || header.length !== columns.length) {
      const stray = row.findIndex((cell, column) => !header[column] && cell.trim() !== "");
      if (stray >= header.length || row.length <= columns[columns.length - 1]) {
        const message = `this row has ${row.length} ${
          row.length === 1 ? "cell" : "cells"
        }, and the header has ${header.length}`;
        throw this.file.fault(
          this.line,
          message,
          stray >= 0 ? "put a cell that holds the separator in double quotes" : undefined,
        );
      }
      if (stray >= 0) throw this.file.fault(this.line, `column ${stray + 1} has a value but no name in the header`);
    }
    const cells = this.#chunks[this.#chunks.length - 1];
    for (const column of columns) {
      const value = plainInteger(row[column]) ?? this.#known.get(row[column]) ?? this.#valueOf(row[column], column);
      cells.push(value);
      if (typeof value === "number") continue;
      (this.#others[column] ??= { count: 0, cell: row[column].trim(), line: this.line }).count++;
    }
    this.lines.push(this.line);
  }

  #valueOf(written: string, column: number): Value {
    const cell = written.trim();
    if (INTEGER.test(cell) && Number.isSafeInteger(Number(cell))) return Number(cell) + 0;
    const isQuantity = NUMBER_LIKE.test(cell) || DATE_LIKE.test(cell);
    if (isQuantity && !this.#noted.has(column)) {
      this.#noted.add(column);
      this.file.note(
        this.line,
        `${JSON.stringify(cell)} in the column ${this.#header[column]} stays a string, as do its like`,
        WHOLE_NUMBERS,
      );
    }
    const value = isName(cell) ? symbol(cell) : cell;
    if (!isQuantity && this.#known.size < MOST_REMEMBERED) this.#known.set(written, value);
    return value;
  }
}

/** The quick way for the commonest cell: digits alone, without a leading zero. */
function plainInteger(cell: string): number | undefined {
  if (cell.length === 0 || cell.length > 9 || (cell.length > 1 && cell[0] === "0")) return undefined;
  let value = 0;
  for (let i = 0; i < cell.length; i++) {
    const digit = cell.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = 10 * value + digit;
  }
  return value;
}

function lineBreaksIn(cell: string): number {
  return cell.includes("\n") ? cell.split("\n").length - 1 : 0;
}
