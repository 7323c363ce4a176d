/** What `rows` and `records` of an answer set need to know about the program's predicates. */
import { type Diagnostic, diagnostic, programError } from "../base/errors.ts";
import type { Column } from "../term/columns.ts";
import { isQuantity, MILLISECONDS_PER_DAY, quantityText, typeText } from "../term/declared_tables.ts";
import { nearest } from "../term/spelling.ts";
import type { TermStore } from "../term/store.ts";

/** Says so if no answer set of the program can show the predicate. A loaded program no longer knows. */
export function remarkIfNeverShown(terms: TermStore, predicate: string): Diagnostic | undefined {
  const shown = terms.shownPredicates;
  if (!shown || shown.has(predicate)) return undefined;
  const near = nearest(predicate, shown);
  const hint = near ? `did you mean ${near}?` : "if the program has it, add a #show for it";
  return diagnostic("note", `the program does not show ${predicate}, so it has no rows`, {}, hint);
}

/** The columns of a table that is declared and shown. */
export function shownColumns(terms: TermStore, table: string): readonly Column[] {
  const tables = terms.tables;
  const columns = tables.get(table);
  if (columns === undefined) {
    const near = nearest(table, tables.keys());
    throw programError(`there is no #table ${table}`, {}, near && `did you mean ${near}?`);
  }
  const remark = remarkIfNeverShown(terms, `${table}/${columns.length}`);
  if (remark) throw programError(remark.message, {}, remark.hint);
  return columns;
}

export function recordOf(row: readonly (number | string)[], columns: readonly Column[], table: string): object {
  return Object.fromEntries(columns.map((column, i) => {
    const value = valueOf(row[i], column);
    if (value !== undefined) return [column.name, value];
    throw programError(`${row[i]} in column ${column.name} of ${table} is no ${typeText(column)}`);
  }));
}

function valueOf(cell: number | string, column: Column): number | string | boolean | Date | undefined {
  const { type } = column;
  if (type === "boolean") return [true, false].find((truth) => String(truth) === cell);
  if (!isQuantity(column)) return String(cell);
  if (typeof cell !== "number" || !Number.isFinite(cell)) return undefined;
  if (type === "date") return new Date(cell * MILLISECONDS_PER_DAY);
  return type === "time" ? quantityText(cell, column) : Number(quantityText(cell, column));
}
