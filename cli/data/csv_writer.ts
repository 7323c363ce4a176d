/** Writes atoms as a table that a spreadsheet opens as it is, and that reads back as the same facts. */
import type { Column } from "../../core/term/columns.ts";
import { isQuantity, quantityText, typeText } from "../../core/term/declared_tables.ts";
import { isName, Term, type Value } from "../../core/term/value.ts";
import { INTEGER } from "./cells.ts";
import { visibleText } from "./typed/column.ts";
import { guarded } from "./typed/guard.ts";
import { declarationText, suggestedTypes } from "./typed/suggestion.ts";

export interface WrittenTable {
  readonly text: string;
  /** Present if the table would not read back as the same facts, and says why. */
  readonly remark?: string;
}

/** The atoms are those of one predicate, in term order. */
export function writeCsv(
  predicate: string,
  atoms: readonly Term[],
  columns: readonly Column[] | undefined,
  separator = ",",
): WrittenTable {
  const names = columns?.map(({ name }) => name) ?? (atoms[0]?.arguments ?? [0]).map((_, i) => `column${i + 1}`);
  const rows = atoms.map((atom) => atom.arguments);
  // Row numbers have no column. They come back from the order of the rows.
  const numbered = columns?.findIndex(({ type }) => type === "row") ?? -1;
  if (numbered >= 0) rows.sort((a, b) => Number(a[numbered]) - Number(b[numbered]));
  const written = names.flatMap((_, i) => columns?.[i].type === "row" ? [] : i);
  const lineOf = (cells: readonly string[]): string => {
    // A row of empty cells would be skipped, so it keeps the guards that empty cells otherwise go without.
    const isEmpty = cells.every((cell) => cell === "'");
    return cells.map((cell) => cell === "'" && !isEmpty ? "" : enclosed(cell)).join(separator) + "\n";
  };
  const text = lineOf(written.map((i) => guarded(names[i]))) +
    rows.map((row) => lineOf(written.map((i) => cellOf(row[i], columns?.[i])))).join("");
  return {
    // Excel reads a file as UTF-8 only if it starts with a byte order mark.
    text: /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text,
    remark: remarkOn(predicate, rows, names, columns),
  };
}

function cellOf(value: Value, column: Column | undefined): string {
  if (Number.isSafeInteger(value)) return quantityText(value as number, column ?? { type: "integer" });
  return guarded(typeof value === "number" ? (value > 0 ? "#sup" : "#inf") : String(value));
}

/** Every mark that a reader might take for the separator is put in quotes. */
function enclosed(cell: string): string {
  return /[",;|\t\n\r]|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

function remarkOn(
  predicate: string,
  rows: readonly (readonly Value[])[],
  names: readonly string[],
  columns: readonly Column[] | undefined,
): string | undefined {
  for (const [index, row] of rows.entries()) {
    const i = row.findIndex((value, i) => !readsBack(value, columns?.[i], index + 1));
    if (i < 0) continue;
    const value = row[i];
    const start = `${typeof value === "string" ? JSON.stringify(value) : value} in ${names[i]} of ${predicate}`;
    if (columns) return `${start} will not read back as it is, since that column has the type ${typeText(columns[i])}`;
    if (typeof value !== "string") return `${start} will read back as a string`;
    const types = suggestedTypes(rows).map((type, i) =>
      rows.some((row) => typeof row[i] === "string") ? "string" : type
    );
    return `${start} will read back as this string only with ${declarationText(predicate, names, types)}`;
  }
}

function readsBack(value: Value, column: Column | undefined, rowNumber: number): boolean {
  const isSymbol = value instanceof Term && isName(String(value));
  if (column === undefined) {
    if (typeof value !== "string") return isSymbol || Number.isSafeInteger(value);
    return !isName(value) && !INTEGER.test(value) && (value === "" || guarded(value) === value);
  }
  if (column.type === "row") return value === rowNumber;
  if (isQuantity(column)) return Number.isSafeInteger(value);
  if (column.type === "string") {
    return typeof value === "string" && visibleText(value) === value && !value.includes("\r");
  }
  return isSymbol && (column.type === "symbol" || /^(true|false)$/.test(String(value)));
}
