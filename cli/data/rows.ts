/** The rows of one predicate, as a reader collects them. */
import { IntList } from "../../core/base/lists.ts";
import type { ReadTable } from "../../core/input/facts.ts";
import type { Value } from "../../mod.ts";
import type { DataFile } from "./text.ts";

const ROWS_PER_CHUNK = 4096;
/** A row of totals may be followed by a few others, such as an average. */
const FOOT_ROWS = 4;
const TOTAL_LABEL =
  /^(grand |sub-?)?(totals?|totale|totaal|totalt|sum|summa|summe|somme|suma|gesamt(summe)?|insgesamt)\b|\stotal:?$/i;

export class Rows {
  readonly #lines = new IntList();
  readonly #widths = new IntList();
  /** The cells are kept in chunks, because one array of millions would be copied again and again as it grows. */
  readonly #chunks: Value[][] = [];
  /** For each column, the sum of its integers. */
  readonly #sums: number[] = [];

  constructor(readonly file: DataFile, readonly predicate: string) {}

  get count(): number {
    return this.#lines.length;
  }

  /** Copies the cells, so the caller may use its list again. */
  add(cells: readonly Value[], line: number): void {
    if (this.count % ROWS_PER_CHUNK === 0) this.#chunks.push([]);
    const chunk = this.#chunks[this.#chunks.length - 1];
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      chunk.push(cell);
      this.#sums[column] = (this.#sums[column] ?? 0) + (typeof cell === "number" ? cell : 0);
    }
    this.#widths.push(cells.length);
    this.#lines.push(line);
  }

  finish(): ReadTable {
    this.#noteTotals();
    return { predicate: this.predicate, file: this.file.name, rows: this, lines: this.#lines.view(), isTyped: true };
  }

  [Symbol.iterator](): Iterator<Value[]> {
    return this.#from(0);
  }

  *#from(firstChunk: number): Generator<Value[]> {
    const widths = this.#widths.view();
    for (let row = firstChunk * ROWS_PER_CHUNK, at = 0; row < widths.length; row++) {
      if (row % ROWS_PER_CHUNK === 0) at = 0;
      yield this.#chunks[Math.floor(row / ROWS_PER_CHUNK)].slice(at, at += widths[row]);
    }
  }

  /** Notes a row near the end that looks like totals. The row stays a fact, since it may be data after all. */
  #noteTotals(): void {
    const foot = [...this.#from(Math.max(0, this.#chunks.length - 2))].slice(1).slice(-FOOT_ROWS);
    const index = foot.findIndex((row, i) => isLabelledTotal(row) || (i === foot.length - 1 && this.#addsUp(row)));
    if (index < 0) return;
    this.file.note(
      this.#lines.items[this.count - foot.length + index],
      `this looks like a row of totals, and is a fact of ${this.predicate} like the others`,
      "if it is one, delete it, or a sum counts everything twice",
    );
  }

  /**
   * Whether the last row holds the sums of the rows above it. Small tables add up by chance, as 1, 2, 3 does, so they
   * need more evidence.
   */
  #addsUp(row: readonly Value[]): boolean {
    const numbers = row.filter((cell) => typeof cell === "number");
    const sums = numbers.length === row.length ? [] : row.filter((cell, i) => cell && cell === this.#sums[i] / 2);
    if (this.count < 3 || sums.length === 0) return false;
    return row.includes("") || (this.count > 3 && sums.length === numbers.length && Math.max(...numbers) >= 10);
  }
}

function isLabelledTotal(row: readonly Value[]): boolean {
  const texts = row.map((cell) => String(cell).trim()).filter((text) => text !== "");
  return TOTAL_LABEL.test(texts[0] ?? "") && texts.slice(1).some((text) => /\d|^=/.test(text));
}
