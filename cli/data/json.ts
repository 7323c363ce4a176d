/**
 * Reads JSON as facts. A file is an object that maps predicates to rows, like the module's `facts`, or a list of rows.
 */
import type { Budget, Task } from "../../core/base/budget.ts";
import type { ReadTable } from "../../core/input/facts.ts";
import { isName } from "../../core/term/value.ts";
import type { Value } from "../../mod.ts";
import { INTEGER, plainInteger } from "./cells.ts";
import { JsonScanner } from "./json_scanner.ts";
import { Rows } from "./rows.ts";
import { type DataFile, quoted } from "./text.ts";
import { readTypedList } from "./typed/json_list.ts";
import { hintForString, suggestedTypes } from "./typed/suggestion.ts";
import type { DeclaredTable } from "./typed/typed_rows.ts";

/** Gives the declared table of a predicate, or else its name. */
type Declarations = (predicate: string) => string | DeclaredTable;

const VALUES = "a value is an integer or a string";
const BOOLEANS = `${VALUES}, unless #table declares its column as a boolean`;

/** With a `predicate`, the file is the list of its rows. */
export function* readJson(
  file: DataFile,
  predicate: string | undefined,
  tableOf: Declarations,
  budget: Budget,
): Task<ReadTable[]> {
  const scanner = new JsonScanner(file);
  if (!scanner.accept(predicate ? "[" : "{")) {
    if (!["[", "{"].includes(scanner.peek())) throw scanner.unexpected(predicate ? "a list" : "an object");
    const form = predicate ? "a list of rows" : 'an object of predicates, as in {"edge": [[1,2]]}';
    const hint = predicate ? undefined : "for a list of rows, write --facts=NAME=FILE";
    throw file.fault(scanner.line, `this file must hold ${form}`, hint);
  }
  const tables = predicate
    ? [yield* readList(scanner, tableOf(predicate), budget)]
    : yield* readPredicates(scanner, tableOf, budget);
  if (scanner.peek() !== "") throw scanner.unexpected("the end of the file");
  return tables;
}

function readList(scanner: JsonScanner, table: string | DeclaredTable, budget: Budget): Task<ReadTable> {
  return typeof table === "string"
    ? new ListReader(scanner, table).read(budget)
    : readTypedList(scanner, table, budget);
}

function* readPredicates(scanner: JsonScanner, tableOf: Declarations, budget: Budget): Task<ReadTable[]> {
  const tables = new Map<string, ReadTable>();
  while (scanner.hasItem("}", tables.size === 0)) {
    const name = scanner.key();
    const { file, line } = scanner;
    if (tables.has(name)) throw file.fault(line, `${quoted(name)} is given twice, and JSON would drop the first`);
    if (!isName(name.replace(/^-/, ""))) {
      throw file.fault(line, `${quoted(name)} is no name for a predicate`, "start it in lower case");
    }
    if (!scanner.accept("[")) throw file.fault(line, `the facts of ${name} must be a list`);
    tables.set(name, yield* readList(scanner, tableOf(name), budget));
    if (budget.tick(8)) yield;
  }
  return [...tables.values()];
}

/** Reads the rows of one predicate, from after the opening bracket. */
class ListReader {
  readonly #rows: Rows;
  /** The column of each key, in the order in which the first object writes them. */
  #columns: Map<string, number> | undefined;
  /** For each column, the first number that stays a string. */
  readonly #inexact = new Map<string | number, { message: string; value: string; line: number }>();

  constructor(readonly scanner: JsonScanner, predicate: string) {
    this.#rows = new Rows(scanner.file, predicate);
  }

  *read(budget: Budget): Task<ReadTable> {
    const { scanner } = this;
    while (scanner.hasItem("]", this.#rows.count === 0)) {
      scanner.peek();
      const { line } = scanner;
      const cells = scanner.accept("[") ? this.#list() : scanner.accept("{") ? this.#object(line) : [this.#value(1)];
      this.#rows.add(cells, line);
      if (budget.tick(1 + cells.length)) yield;
    }
    if (this.#inexact.size > 0) this.#noteInexact();
    return this.#rows.finish();
  }

  #noteInexact(): void {
    const types = suggestedTypes(this.#rows);
    const names = this.#columns ? [...this.#columns.keys()] : types.map((_, i) => `column${i + 1}`);
    for (const [column, { message, value, line }] of this.#inexact) {
      const index = typeof column === "number" ? column - 1 : names.indexOf(column);
      this.scanner.file.note(
        line,
        message,
        hintForString(value, index, { predicate: this.#rows.predicate, names, types }),
      );
    }
  }

  get #row(): string {
    return `row ${this.#rows.count + 1} of ${this.#rows.predicate}`;
  }

  #list(): Value[] {
    const cells: Value[] = [];
    while (this.scanner.hasItem("]", cells.length === 0)) cells.push(this.#value(cells.length + 1));
    return cells;
  }

  #object(line: number): Value[] {
    const { scanner, scanner: { file } } = this;
    const isFirst = this.#columns === undefined;
    const columns = this.#columns ??= new Map<string, number>();
    const cells: Value[] = [];
    let count = 0;
    for (; scanner.hasItem("}", count === 0); count++) {
      const key = scanner.key();
      if (isFirst && !columns.has(key)) columns.set(key, count);
      const column = columns.get(key);
      if (column === undefined) throw file.fault(line, `${this.#row} has the key ${key}, which the first row lacks`);
      if (cells[column] !== undefined) throw file.fault(line, `${this.#row} has the key ${key} twice`);
      cells[column] = this.#value(key);
    }
    if (count === columns.size) return cells;
    const missing = [...columns.keys()].find((_, column) => cells[column] === undefined);
    throw file.fault(line, `${this.#row}, column ${missing}, is missing`, VALUES);
  }

  #value(column: string | number): Value {
    const { scanner, scanner: { file } } = this;
    if (scanner.peek() === '"') return scanner.string();
    const written = scanner.number();
    if (written === undefined) {
      const other = scanner.otherValue();
      if (other === undefined) throw scanner.unexpected("a value");
      throw file.fault(
        scanner.line,
        `${this.#row}, column ${column}, is ${other}`,
        /^(true|false)$/.test(other) ? BOOLEANS : VALUES,
      );
    }
    const value = plainInteger(written) ?? numberOf(written);
    if (typeof value === "string" && !this.#inexact.has(column)) {
      const message = `${value.slice(0, 40)} in ${this.#row}, column ${column}, stays a string, as do its like`;
      this.#inexact.set(column, { message, value, line: scanner.line });
    }
    return value;
  }
}

/**
 * Returns an integer if the number is exactly one, as `2.0` and `1e3` are, and otherwise a string, so that no digit is
 * lost.
 */
function numberOf(written: string): number | string {
  const number = Number(written);
  if (INTEGER.test(written)) return Number.isSafeInteger(number) ? number + 0 : written;
  const digitsOf = (text: string) => /[1-9](\d*[1-9])?/.exec(text.replace(/e.*|\./gi, ""))?.[0];
  if (digitsOf(String(number)) !== digitsOf(written)) return written;
  return Number.isSafeInteger(number) ? number + 0 : String(number);
}
