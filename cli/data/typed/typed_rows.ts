/** Collects the rows of a declared table as text, and then gives each column its type. */
import type { Budget, Task } from "../../../core/base/budget.ts";
import { IntList } from "../../../core/base/lists.ts";
import { symbolOf } from "../../../core/input/declared_rows.ts";
import type { ReadTable } from "../../../core/input/facts.ts";
import type { Column } from "../../../core/term/columns.ts";
import { columnKey, typeText } from "../../../core/term/declared_tables.ts";
import { nearest } from "../../../core/term/spelling.ts";
import { symbol, type Value } from "../../../core/term/value.ts";
import { Rows } from "../rows.ts";
import { type DataFile, quoted } from "../text.ts";
import { EXACT, readAmounts } from "./amounts.ts";
import { CellFault, plainText, visibleText } from "./column.ts";
import { minutesOf, readDates } from "./dates.ts";

const TRUE = /^(true|t|yes|y|1|on|x|wahr|ja|vrai|oui|verdadero|s[ií]|✓|✔)$/i;
const FALSE = /^(false|f|no|n|0|off|falsch|nein|nee|faux|non|falso)$/i;
/** A header may end with a unit, as in "Rate (€)". */
const UNIT = /\s*[([].*[)\]]$|\s*[:*]$/;
const MOST_NAMES_LISTED = 12;

export interface DeclaredTable {
  readonly predicate: string;
  readonly columns: readonly Column[];
  /** How many of its rows earlier files have given, so that row numbers go on. */
  rowCount: number;
}

/** The places in a header of the cells that name a column. */
export function placesOf({ name }: Column, header: readonly string[]): number[] {
  const matching = (names: readonly string[]) => names.flatMap((it, i) => columnKey(it) === columnKey(name) ? i : []);
  const exact = matching(header);
  return exact.length > 0 ? exact : matching(header.map((cell) => cell.replace(UNIT, "")));
}

export class TypedRows {
  /** The columns that the file has to give, which are all but those of row numbers. */
  readonly given: readonly Column[];
  /** For each of those: its distinct cells with their indexes, and the index of each row's cell. */
  readonly #columns: readonly { readonly distinct: Map<string, number>; readonly cells: IntList }[];
  readonly #lines = new IntList();

  constructor(readonly file: DataFile, readonly table: DeclaredTable, readonly separator = ",") {
    this.given = table.columns.filter(({ type }) => type !== "row");
    this.#columns = this.given.map(() => ({ distinct: new Map(), cells: new IntList() }));
  }

  get count(): number {
    return this.#lines.length;
  }

  /** The place of each given column among the names of a header, or of an object's keys. */
  locate(header: readonly string[], line: number): number[] {
    return this.given.map((column) => {
      const places = placesOf(column, header);
      if (places.length === 1) return places[0];
      const subject = `${column.name}, which the table ${this.table.predicate} needs`;
      if (places.length > 1) throw this.file.fault(line, `two columns are named ${subject}`);
      const names = header.filter(Boolean);
      const near = nearest(column.name, names);
      const listed = names.slice(0, MOST_NAMES_LISTED).map(quoted).join(", ");
      const hint = near ? `is it ${quoted(near)}?` : `the names here are ${listed}`;
      throw this.file.fault(line, `there is no column ${subject}`, hint);
    });
  }

  /** Takes one cell for each given column. */
  add(row: readonly string[], line: number): void {
    this.#columns.forEach(({ distinct, cells }, i) => {
      let index = distinct.get(row[i]);
      if (index === undefined) distinct.set(row[i], index = distinct.size);
      cells.push(index);
    });
    this.#lines.push(line);
  }

  *finish(budget: Budget): Task<ReadTable> {
    const { file, table, given } = this;
    const values: Value[][] = [];
    for (let i = 0; i < given.length; i++) {
      values.push(this.#valuesOf(i));
      if (budget.tick(8 * values[i].length)) yield;
    }
    const places = table.columns.map((column) => given.indexOf(column));
    const rows = new Rows(file, table.predicate);
    yield* budget.each(this.count, (row) => {
      table.rowCount++;
      const cells = places.map((i) => i < 0 ? table.rowCount : values[i][this.#columns[i].cells.items[row]]);
      rows.add(cells, this.#lines.items[row]);
    });
    return rows.finish();
  }

  #valuesOf(i: number): Value[] {
    const [column, { distinct, cells }] = [this.given[i], this.#columns[i]];
    const texts = [...distinct.keys()];
    try {
      if (distinct.has("") && column.type !== "string") {
        throw new CellFault(distinct.get("")!, `is no ${typeText(column)}`, "fill it in, or delete the row");
      }
      return readColumn(texts, column, this.separator);
    } catch (fault) {
      if (!(fault instanceof CellFault)) throw fault;
      const text = texts[fault.index].replace(EXACT, "");
      const line = this.#lines.items[cells.view().indexOf(fault.index)];
      const subject = text === "" ? "an empty cell" : quoted(text);
      throw this.file.fault(line, `${subject} in the column ${column.name} ${fault.cause}`, fault.hint);
    }
  }
}

function readColumn(cells: readonly string[], column: Column, separator: string): Value[] {
  const each = (read: (cell: string) => Value | undefined, hint: string): Value[] =>
    cells.map((cell, index) => {
      const value = read(cell);
      if (value === undefined) throw new CellFault(index, `is no ${column.type}`, hint);
      return value;
    });
  switch (column.type) {
    case "integer":
    case "decimal":
      return readAmounts(cells, column, separator);
    case "date":
      return readDates(cells, column);
    case "time":
      return each(minutesOf, "write whole minutes, such as 17:15 or 5:15 PM");
    case "boolean":
      return each(truthOf, "write yes or no");
    case "symbol":
      return each(
        (cell) => symbolOf(plainText(cell)),
        "a symbol is one word of ASCII letters: declare other text as a string",
      );
    default:
      return cells.map(visibleText);
  }
}

function truthOf(cell: string): Value | undefined {
  const word = plainText(cell);
  return TRUE.test(word) ? symbol("true") : FALSE.test(word) ? symbol("false") : undefined;
}
