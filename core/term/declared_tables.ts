/** The tables that `#table` declares, and the standard spelling of their dates, times and amounts. */
import type { Column, ColumnType } from "./columns.ts";
import { printTerm } from "./print.ts";
import type { TermId, TermStore } from "./store.ts";

export const MILLISECONDS_PER_DAY = 86_400_000;

/** Whether the program has an integer for a value of this type. */
export function isQuantity({ type }: ColumnType): boolean {
  return type !== "boolean" && type !== "string" && type !== "symbol";
}

/** Column names are compared in this form, so that `Start Date` is `start_date`. */
export function columnKey(name: string): string {
  return name.normalize().toLowerCase().replace(/[\s_-]/g, "");
}

/** Writes an integer of the program as `2026-11-15`, `09:30` or `37.90`. */
export function quantityText(value: number, { type, scale = 0 }: ColumnType): string {
  if (type === "date") return new Date(value * MILLISECONDS_PER_DAY).toJSON()?.split("T")[0] ?? String(value);
  const [sign, size] = [value < 0 ? "-" : "", Math.abs(value)];
  const padded = (part: number, digits: number) => String(part).padStart(digits, "0");
  if (type === "time") return `${sign}${padded(Math.floor(size / 60), 2)}:${padded(size % 60, 2)}`;
  const digits = padded(size, scale + 1);
  return scale === 0 ? sign + digits : `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The opposite of `quantityText`. It never rounds, so a text with too many digits gives nothing. */
export function readQuantity(text: string, column: ColumnType): number | undefined {
  const { type, scale = 0 } = column;
  let value: number;
  if (type === "date") {
    value = Date.parse(text) / MILLISECONDS_PER_DAY;
    if (quantityText(value, column) !== text) return undefined;
  } else {
    const form = type === "time" ? /^(-?)(\d+):([0-5]\d)$/ : /^(-?)(\d+)(?:\.(\d*?)0*)?$/;
    const [, sign, whole, part = ""] = form.exec(text) ?? [];
    if (type !== "time" && part.length > scale) return undefined;
    const size = type === "time" ? 60 * Number(whole) + Number(part) : Number(whole + part.padEnd(scale, "0"));
    value = sign ? 0 - size : size;
  }
  return Number.isSafeInteger(value) ? value : undefined;
}

/** As in `decimal(2)`. */
export function typeText({ type, scale }: ColumnType): string {
  return scale === undefined ? type : `${type}(${scale})`;
}

/** The columns of a predicate, if it is a declared table. */
export function columnsOf(terms: TermStore, name: string, arity: number): readonly Column[] | undefined {
  const columns = terms.tables.get(name);
  return columns?.length === arity ? columns : undefined;
}

/** The text of a value for people, if it stands in this column. */
export function printCell(terms: TermStore, value: TermId, column: Column | undefined): string {
  return column && terms.isInteger(value) ? quantityText(terms.integerValue(value), column) : printTerm(terms, value);
}

/** The text of a row of a declared table for people, such as `leave("Ann",2026-11-15)`. Other terms give nothing. */
export function printRow(terms: TermStore, atom: TermId): string | undefined {
  const columns = terms.isCompound(atom) ? columnsOf(terms, terms.name(atom), terms.arity(atom)) : undefined;
  const cells = columns?.map((column, i) => printCell(terms, terms.argument(atom, i), column));
  return cells && `${terms.isNegated(atom) ? "-" : ""}${terms.name(atom)}(${cells})`;
}

/** The text of any term for people. */
export function printAsWritten(terms: TermStore, term: TermId): string {
  return printRow(terms, term) ?? printTerm(terms, term);
}
