/** Classifies the text of a table's cells. */
import type { DataFile } from "./text.ts";

/** Digits with a leading zero are not an integer, because converting a postcode such as 01234 would lose the zero. */
export const INTEGER = /^[-+]?(0|[1-9]\d*)$/;
const NUMBER_LIKE = /^[-+−(]?[$€£]? ?\d[\d.,'’ \u00a0\u202f]*([eE][-+]?\d+)? ?[-%€)]?$|^[-+]?[.,]\d+$/;
const WIDE_DIGITS = /^[-－]?[０-９][０-９.,．]*$/;
const DATE_LIKE = /^\d{1,4}([-/.])\w{1,3}\1\d{1,4}|^\d\d?:\d\d/;

/** Whether it is a number, a date or a time, in any spelling. */
export function isQuantity(cell: string): boolean {
  return NUMBER_LIKE.test(cell) || WIDE_DIGITS.test(cell) || DATE_LIKE.test(cell);
}

export function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}

/**
 * Trims a cell and removes its quotes. The library recognises a quote only directly after a separator, but people also
 * type a space before it.
 */
export function trimmed(written: string, file: DataFile, line: number): string {
  const cell = written.trim();
  if (cell[0] !== '"' || written[0] === '"') return cell;
  if (cell.length > 1 && cell.endsWith('"')) return cell.slice(1, -1).replaceAll('""', '"').trim();
  if (cell.includes('"', 1)) return cell;
  throw file.fault(line, "a space stands before a quoted cell", "delete the space");
}

/** A fast path for the most common cell: up to nine digits without a leading zero. Other cells give `undefined`. */
export function plainInteger(cell: string): number | undefined {
  if (cell.length === 0 || cell.length > 9 || (cell.length > 1 && cell[0] === "0")) return undefined;
  let value = 0;
  for (let i = 0; i < cell.length; i++) {
    const digit = cell.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = 10 * value + digit;
  }
  return value;
}

/** The hint that tells the user why a cell that looks like a number or a date is read as a string. */
export function hintForNumber(cell: string): string {
  if (INTEGER.test(cell)) return `integers reach up to ${Number.MAX_SAFE_INTEGER}; as a string it keeps every digit`;
  return "ASP computes with integers only: give such values in a smaller unit, as cents or days";
}
