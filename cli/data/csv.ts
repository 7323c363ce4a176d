/** Tables as spreadsheets save them: splits them into rows and cells. */
import type { Budget, Task } from "../../core/base/budget.ts";
import type { ReadTable } from "../../core/input/facts.ts";
import { isFilled, trimmed } from "./cells.ts";
import { findDeclaredLayout, findLayout } from "./layout.ts";
import { PlainRows } from "./plain_rows.ts";
import type { DataFile } from "./text.ts";
import { unguarded } from "./typed/guard.ts";
import { type DeclaredTable, TypedRows } from "./typed/typed_rows.ts";

interface Parsed {
  readonly data: string[][];
  readonly errors: readonly { readonly code: string; readonly row?: number }[];
}

/** The part of Papa Parse's interface that aspa uses. */
export interface CsvLibrary {
  parse(text: string, options: { readonly delimiter: string; readonly newline: "\n" }): Parsed;
}

const PIECE_CHARACTERS = 1 << 16;
const DOUBLE_QUOTES = 'write a quote inside a cell as ""';

/** `table` is the name of the predicate, unless that is declared. */
export function* readCsv(
  file: DataFile,
  table: string | DeclaredTable,
  library: CsvLibrary,
  budget: Budget,
): Task<ReadTable> {
  // Excel reads this line, so some tools write it.
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(file.text);
  const text = file.text.slice(declared?.[0].length ?? 0);
  const firstLine = declared ? 2 : 1;
  const layout =
    (typeof table !== "string" && findDeclaredLayout(file, text, firstLine, table.columns, declared?.[1])) ||
    findLayout(file, text, firstLine, declared?.[1]);
  const rows = typeof table === "string" ? new PlainRows(file, table) : new TypedRows(file, table, layout.separator);
  const reader = new Splitter(file, rows, layout.headerLine);
  let start = 0;
  for (let line = firstLine; line < layout.headerLine; line++) start = text.indexOf("\n", start) + 1;
  // The library gets a few whole lines at a time, so that a limit or a signal can end the reading in between.
  for (let size = PIECE_CHARACTERS; start < text.length;) {
    const end = (text.indexOf("\n", start + size) + 1 || text.length + 1) - 1;
    const piece = text.slice(start, end);
    const parsed = library.parse(piece, { delimiter: layout.separator, newline: "\n" });
    const endsInQuotes = parsed.errors[0]?.code === "MissingQuotes" && end < text.length;
    if (endsInQuotes && parsed.data.length === 1) size *= 2;
    else {
      // The row that was cut off begins the next piece.
      const cutOff = endsInQuotes ? parsed.data.pop()! : undefined;
      reader.take(parsed, piece.includes('"'));
      start = cutOff ? startOfLastRow(text, end, cutOff) : end + 1;
      size = PIECE_CHARACTERS;
    }
    if (budget.tick(piece.length)) yield;
  }
  return rows instanceof TypedRows ? yield* rows.finish(budget) : rows.finish();
}

/** The offset at which `row` starts in the text, given that it ends at `end`. */
function startOfLastRow(text: string, end: number, row: readonly string[]): number {
  for (let lines = linesOf(row); lines > 0; lines--) end = text.lastIndexOf("\n", end - 1);
  return end + 1;
}

function linesOf(row: readonly string[]): number {
  let count = 1;
  for (const cell of row) for (let at = cell.indexOf("\n"); at >= 0; at = cell.indexOf("\n", at + 1)) count++;
  return count;
}

/** Hands the cells of the wanted columns to a collector. The first row that is not empty is the header. */
class Splitter {
  #header: string[] = [];
  /** The places of the wanted columns. */
  #columns: number[] = [];
  /** The least number of cells that a row may have, and whether a row with no more needs no check. */
  #width = 0;
  #isDense = false;
  readonly #cells: string[] = [];
  #hasRepeatedHeader = false;

  constructor(readonly file: DataFile, readonly rows: PlainRows | TypedRows, public line: number) {}

  take({ data, errors: [error] }: Parsed, hasQuotes: boolean): void {
    // The library finds no row in one empty line.
    if (data.length === 0) this.line++;
    data.forEach((row, i) => {
      if (i === error?.row) {
        const fault = error.code === "MissingQuotes" ? "is not closed" : "is not closed, or has text after its quotes";
        throw this.file.fault(this.line, `a quoted cell ${fault}`, DOUBLE_QUOTES);
      }
      if (row.some(isFilled)) {
        if (this.#header.length > 0) this.#takeRow(row);
        else this.#takeHeader(row);
      }
      this.line += hasQuotes ? linesOf(row) : 1;
    });
  }

  #takeHeader(row: readonly string[]): void {
    const header = this.#header = row.map((cell) => trimmed(cell, this.file, this.line));
    this.#columns = this.rows.locate(header, this.line);
    this.#width = header.findLastIndex(Boolean) + 1;
    this.#isDense = header.every(Boolean);
  }

  #takeRow(row: readonly string[]): void {
    const { file, line, rows } = this;
    const columns = this.#columns;
    if (row.length !== this.#width || !this.#isDense) this.#checkWidth(row);
    if (row[columns[0]] === this.#header[columns[0]]) this.#noteIfHeader(row);
    for (let i = 0; i < columns.length; i++) {
      const cell = row[columns[i]];
      this.#cells[i] = rows instanceof TypedRows ? unguarded(cell) ?? trimmed(cell, file, line) : cell;
    }
    rows.add(this.#cells, line);
  }

  /** A declared table ignores other columns, and so also those without a name, such as the index that pandas saves. */
  #checkWidth(row: readonly string[]): void {
    const header = this.#header;
    const first = this.rows instanceof TypedRows ? this.#width : 0;
    const stray = row.findIndex((cell, column) => column >= first && !header[column] && isFilled(cell));
    if (stray >= header.length || row.length < this.#width) {
      const cells = row.length === 1 ? "1 cell" : `${row.length} cells`;
      const hint = stray >= 0
        ? "put a cell that holds the separator in double quotes, and delete any title above the header"
        : undefined;
      throw this.file.fault(this.line, `this row has ${cells}, and the header has ${header.length}`, hint);
    }
    if (stray < 0) return;
    const hint = "give the column a name, and delete any title above the header";
    throw this.file.fault(this.line, `column ${stray + 1} has a value but no name in the header`, hint);
  }

  /** Files that were joined end to end have their header several times. */
  #noteIfHeader(row: readonly string[]): void {
    if (this.#hasRepeatedHeader || this.#columns.some((column) => row[column].trim() !== this.#header[column])) return;
    this.#hasRepeatedHeader = true;
    const hint = "if it is no data, delete it";
    this.file.note(this.line, "this row repeats the header, and is a fact like the others", hint);
  }
}
