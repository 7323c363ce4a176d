/** Gives the cells of an undeclared table their values, and notes likely mistakes. */
import { cached } from "../../core/base/lists.ts";
import type { ReadTable } from "../../core/input/facts.ts";
import { isName, symbol, type Value } from "../../core/term/value.ts";
import { INTEGER, isQuantity, plainInteger, trimmed } from "./cells.ts";
import { Rows } from "./rows.ts";
import { type DataFile, quoted } from "./text.ts";
import { hintForString, suggestedTypes } from "./typed/suggestion.ts";

/** The values of distinct cells are cached, up to this many. A larger cache costs more than it saves. */
const MOST_REMEMBERED = 1 << 16;
const MOST_SPELLINGS = 1000;

export class PlainRows {
  readonly #rows: Rows;
  readonly #known = new Map<string, Value>();
  readonly #cells: Value[] = [];
  #names: readonly string[] = [];
  /** For each column, the first cell that looks like a number or a date and stays a string. */
  readonly #quantities = new Map<number, { readonly cell: string; readonly line: number }>();
  /**
   * For each column, the first spelling of each word, to detect "Day" beside "day". A column is full, and no longer
   * checked, once it has many words or has caused a note.
   */
  readonly #spellings: { readonly first: Map<string, string>; isFull: boolean }[] = [];
  /** For each column, how many cells are not integers, and the first such cell. */
  readonly #others: { count: number; readonly cell: string; readonly line: number }[] = [];

  constructor(readonly file: DataFile, readonly predicate: string) {
    this.#rows = new Rows(file, predicate);
  }

  /** Takes the columns with a name. Spreadsheets also save empty ones beside the table. */
  locate(header: readonly string[], line: number): number[] {
    this.#names = header.filter(Boolean);
    if (header.some(isQuantity)) {
      const hint = "if it is data, add a row of names above it";
      this.file.note(line, "this row is taken as the header, so it gives no fact", hint);
    }
    return header.flatMap((name, column) => name === "" ? [] : column);
  }

  add(row: readonly string[], line: number): void {
    for (let column = 0; column < row.length; column++) {
      const written = row[column];
      const value = plainInteger(written) ?? this.#known.get(written) ?? this.#valueOf(written, column, line);
      this.#cells[column] = value;
      if (typeof value !== "number") (this.#others[column] ??= { count: 0, cell: written.trim(), line }).count++;
    }
    this.#rows.add(this.#cells, line);
  }

  finish(): ReadTable {
    const { file, predicate } = this;
    if (this.#names.length === 0) file.note(1, `this file is empty, so there is no fact of ${predicate}`);
    this.#noteQuantities();
    this.#noteMixedColumns();
    return this.#rows.finish();
  }

  #noteQuantities(): void {
    if (this.#quantities.size === 0) return;
    const table = { predicate: this.predicate, names: this.#names, types: suggestedTypes(this.#rows) };
    for (const [column, { cell, line }] of this.#quantities) {
      const message = `${quoted(cell)} in the column ${this.#names[column]} stays a string, as do its like`;
      this.file.note(line, message, hintForString(cell, column, table));
    }
  }

  /**
   * Notes a column that is mostly integers but has an empty cell or an "n/a". Such a cell silently compares as greater
   * than every number, and sums leave it out.
   */
  #noteMixedColumns(): void {
    this.#others.forEach(({ count, cell, line }, column) => {
      if (this.#quantities.has(column) || 2 * count > this.#rows.count) return;
      const what = cell === "" ? "an empty cell" : quoted(cell);
      const message = `${what} is no integer, as most of the column ${this.#names[column]} are`;
      this.file.note(line, message, "it counts as greater than every number, and sums leave it out");
    });
  }

  /** Notes two spellings of one word. "Day" and "day." are not the symbol `day`, so rules about it would miss them. */
  #noteOtherSpelling(cell: string, column: number, line: number): void {
    const spellings = this.#spellings[column] ??= { first: new Map(), isFull: false };
    if (spellings.isFull || cell.length < 2) return;
    const word = cell.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const first = cached(spellings.first, word, () => cell);
    spellings.isFull = first !== cell || spellings.first.size === MOST_SPELLINGS;
    if (first === cell) return;
    const message = `${quoted(cell)} and ${quoted(first)} in the column ${this.#names[column]} are different values`;
    this.file.note(line, message, "if they mean the same, spell them alike");
  }

  #valueOf(written: string, column: number, line: number): Value {
    const cell = trimmed(written, this.file, line);
    if (INTEGER.test(cell) && Number.isSafeInteger(Number(cell))) return Number(cell) + 0;
    const staysString = isQuantity(cell);
    if (staysString) cached(this.#quantities, column, () => ({ cell, line }));
    else this.#noteOtherSpelling(cell, column, line);
    const value = isName(cell) ? symbol(cell) : cell;
    if (!staysString && this.#known.size < MOST_REMEMBERED) this.#known.set(written, value);
    return value;
  }
}
