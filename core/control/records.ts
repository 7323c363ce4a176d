/** What `rows`, `records` and `options` need to know about the program's predicates. */
import { type Diagnostic, diagnostic, programError } from "../base/mod.ts";
import type { Column } from "../term/columns.ts";
import {
  didYouMean,
  isQuantity,
  MILLISECONDS_PER_DAY,
  quantityText,
  type TermId,
  type TermStore,
  typeText,
} from "../term/mod.ts";

/** What a program's terms know about its predicates. */
export type Predicates = Pick<TermStore, "tables" | "shownPredicates">;

/** Whether a term belongs to a predicate that is given as `"works"`, `"works/3"` or `"-works"`. */
export function isOfPredicate(terms: TermStore, term: TermId, predicate: string): boolean {
  if (!terms.isCompound(term)) return false;
  const signed = terms.isNegated(term) ? `-${terms.name(term)}` : terms.name(term);
  return predicate === signed || predicate === `${signed}/${terms.arity(term)}`;
}

/** Says so if no answer set of the program can show the predicate. A loaded program no longer knows. */
export function remarkIfNeverShown(
  terms: Pick<Predicates, "shownPredicates">,
  predicate: string,
): Diagnostic | undefined {
  const shown = terms.shownPredicates;
  if (!shown || shown.has(predicate)) return undefined;
  const hint = didYouMean(predicate, shown) ?? "if the program has it, add a #show for it";
  return diagnostic("note", `the program does not show ${predicate}, so it has no rows`, {}, hint);
}

export function requireShown(terms: Pick<Predicates, "shownPredicates">, predicate: string): void {
  const remark = remarkIfNeverShown(terms, predicate);
  if (remark) throw programError(remark.message, {}, remark.hint);
}

/** The columns of a table that is declared and shown. */
export function shownColumns(terms: Predicates, table: string): readonly Column[] {
  const tables = terms.tables;
  const columns = tables.get(table);
  if (columns === undefined) {
    const hint = didYouMean(table, tables.keys());
    throw programError(`there is no #table ${table}`, {}, hint);
  }
  requireShown(terms, `${table}/${columns.length}`);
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
