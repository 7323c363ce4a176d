/** Applies the declarations of `#table` to data: it gives rows their types, and checks names and references. */
import { Attached, cached, type Task } from "../base/mod.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import type { TableDeclaration } from "../syntax/tree.ts";
import type { Column, DeclaredTables } from "../term/columns.ts";
import {
  columnKey,
  columnsOf,
  didYouMean,
  isName,
  isQuantity,
  MILLISECONDS_PER_DAY,
  nearest,
  NOWHERE,
  printCell,
  readQuantity,
  Term,
  type TermId,
  typeText,
  type Value,
} from "../term/mod.ts";

/** The values of each column that another refers to. They add up over the calls of a control. */
const referredValues = new Attached<Column, Set<TermId>>();

/** Adds the program's declarations to those that it has already. A reference takes the type of the column it names. */
export function declareTables({ terms, statements, reporter }: ParsedProgram): DeclaredTables {
  const tables = new Map(terms.tables);
  const added = statements.filter((statement) => statement.kind === "table");
  const find = (table: string): readonly TableDeclaration["columns"][0][] =>
    tables.get(table) ?? added.find(({ name }) => name === table)?.columns ?? [];
  for (const { at, name, columns } of added) {
    if (tables.has(name)) reporter.error(at, `the table ${name} is declared twice`);
    if (new Set(columns.map(({ name }) => columnKey(name))).size < columns.length) {
      reporter.error(at, `two columns of ${name} have the same name`);
    }
    const typed = columns.map((column) => {
      const path = new Set<typeof column | undefined>();
      let source: typeof column | undefined = column;
      while (source?.refersTo && path.size < path.add(source).size) {
        const [table, key]: readonly string[] = source.refersTo;
        source = find(table).find(({ name }) => columnKey(name) === columnKey(key));
      }
      if (!source?.type) reporter.error(at, `${column.refersTo!.join(".")} leads to no declared column with a type`);
      const type = source !== column && source?.type === "row" ? "integer" : source?.type;
      return { ...source, ...column, type } as Column;
    });
    tables.set(name, typed);
  }
  reporter.throwIfErrors();
  terms.tables = tables;
  return tables;
}

/**
 * Throws for a predicate that the program does not name anywhere. A file may be a stray one, unless it is near a table.
 */
export function requireKnown({ terms, sources, reporter }: ParsedProgram, predicate: string, file?: string): void {
  const suggestion = didYouMean(predicate, terms.tables.keys());
  if ((file ? !suggestion : terms.tables.size === 0) || sources.mentions(predicate.replace("-", ""))) return;
  const message = `${
    file ?? "the option facts"
  } gives facts of ${predicate}, which the program neither declares nor uses`;
  throw reporter.fatal(NOWHERE, message, suggestion);
}

/** Turns a row of JavaScript values into the arguments of its fact. `number` counts from 1. */
export function typedRow(row: unknown, isRecord: boolean, columns: readonly Column[], number: number, fault: Fault) {
  const named = isRecord ? Object.keys(row!) : [];
  const cells: unknown[] = isRecord ? [] : Array.isArray(row) ? [...row] : [row];
  const values = columns.map((column): Value => {
    const { name, type } = column;
    if (type === "row") return number;
    const key = named.includes(name) ? name : named.find((key) => columnKey(key) === columnKey(name));
    const cell = isRecord ? Reflect.get(row!, key ?? name) : cells.shift();
    const value = typedValue(cell, column);
    if (value !== undefined) return value;
    throw fault(name, cell == null ? "it is missing" : `${JSON.stringify(String(cell))} is no ${typeText(column)}`);
  });
  if (cells.length > 0) throw fault(columns.length + 1, "the table has no such column");
  return values;
}

type Fault = (column: string | number, cause: string) => Error;

/** The value that stands for a cell in the program, or nothing if the cell does not fit its column. */
export function typedValue(cell: unknown, column: Column): Value | undefined {
  const { type } = column;
  if (cell instanceof Date && type === "date") {
    // `new Date("2026-11-15")` is midnight in UTC, and `new Date(2026, 10, 15)` is midnight here. Both mean that day.
    const times = [cell.getTime(), cell.getTime() - 60_000 * cell.getTimezoneOffset()];
    return times.map((time) => time / MILLISECONDS_PER_DAY).find(Number.isInteger);
  }
  if (type === "boolean") return typeof cell === "boolean" ? new Term(String(cell)) : undefined;
  if (type === "symbol" && cell instanceof Term) return cell;
  if (typeof cell !== "string" && typeof cell !== "number") return undefined;
  const text = String(cell);
  if (type === "symbol") return symbolOf(text);
  return isQuantity(column) ? readQuantity(text, column) : text;
}

/** The symbol for a word in any letter case. One that is a name already, such as `earlyShift`, stays as it is. */
export function symbolOf(word: string): Term | undefined {
  const name = [word, word.toLowerCase()].find(isName);
  return name === undefined ? undefined : new Term(name);
}

/** Checks the references in the data. What they refer to may also be written as facts in the program. */
export function* checkReferences(program: ParsedProgram): Task<void> {
  const { terms, facts: { atoms, positions, firstData }, budget, reporter, sources } = program;
  const tables = terms.tables;
  const targets = new Map<Column, Set<TermId>>();
  for (const column of [...tables.values()].flat()) {
    const [table, key] = column.refersTo ?? [];
    const target = tables.get(table!)?.find(({ name }) => columnKey(name) === columnKey(key!));
    if (target) targets.set(column, cached(referredValues, target, () => new Set()));
  }
  const eachCell = (first: number, visit: (column: Column, value: TermId, fact: number) => void) =>
    budget.each(targets.size && atoms.length - first, (i) => {
      const atom = atoms.items[first + i];
      columnsOf(terms, terms.name(atom), terms.arity(atom))
        ?.forEach((column, k) => visit(column, terms.argument(atom, k), first + i));
    });
  yield* eachCell(0, (column, value) => referredValues.get(column)?.add(value));
  yield* eachCell(firstData, (column, value, fact) => {
    const allowed = targets.get(column);
    if (!allowed || allowed.has(value)) return;
    const [text, at] = [printCell(terms, value, column), positions.items[fact]];
    const near = !isQuantity(column) && nearest(text, Array.from(allowed, (it) => printCell(terms, it, column)));
    const { row } = sources.origin(at);
    const place = `${row ? `row ${row}, ` : ""}column ${column.name} of ${terms.name(atoms.items[fact])}`;
    const message = `${text} in ${place} does not occur in the facts of ${column.refersTo!.join(".")}`;
    reporter.error(at, message, near ? `did you mean ${near}?` : undefined);
  });
  reporter.throwIfErrors();
}
