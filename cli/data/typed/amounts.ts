/** Reads a column of integers or decimals, with currency signs, grouping and either decimal mark. It never rounds. */
import type { ColumnType } from "../../../core/term/columns.ts";
import { readQuantity, typeText } from "../../../core/term/declared_tables.ts";
import { quoted } from "../text.ts";
import { CellFault, plainText } from "./column.ts";

type Mark = "." | ",";

/** Stands before a number from JSON, whose point is certain to be a decimal point. */
export const EXACT = "\0";

const CURRENCY =
  /[A-Z]{0,2}\p{Sc}|\b(?:AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|INR|JPY|NOK|PLN|SEK|USD)|\bkr\b\.?|zł|Kč|円/u;
const SIGNED = /^(?:\((.*)\)|- ?(.*)|(.*[^.,])-|\+?(.*))$/;
const FORMS = { ".": formOf("\\.", ","), ",": formOf(",", "\\.") };
const MARKS = [".", ","] as const;
const MARK_NAMES = { ".": "point", ",": "comma" };

/** Groups have three digits, except that India writes two in all but the last. */
function formOf(mark: string, grouping: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${grouping} '’])(?:(?:\\d{3}\\2)*|(?:\\d\\d\\2)*)\\d{3}`;
  return new RegExp(`^(?=.*\\d)(\\d*|${grouped})(?:${mark}(\\d*))?$`);
}

interface Amount {
  readonly currency?: string;
  /** Its standard spelling under each decimal mark that it allows. */
  readonly readings: Partial<Record<Mark, string>>;
}

function amountOf(cell: string): Amount {
  if (cell[0] === EXACT) return { readings: { ".": cell.slice(1), ",": cell.slice(1) } };
  const text = plainText(cell);
  const currency = /^[\d.,]*$/.test(text) ? undefined : CURRENCY.exec(text)?.[0];
  const [, ...parts] = SIGNED.exec(currency ? text.replace(currency, "").trim() : text) ?? [];
  const form = parts.findIndex((part) => part !== undefined);
  const readings: Amount["readings"] = {};
  for (const mark of MARKS) {
    const [, whole, , fraction] = FORMS[mark].exec(parts[form]?.trim() ?? "") ?? [];
    if (whole === undefined) continue;
    readings[mark] = `${form < 3 ? "-" : ""}${whole.replace(/\D/g, "") || 0}${fraction ? `.${fraction}` : ""}`;
  }
  return { currency, readings };
}

/** The digits after the decimal mark, if the cell is an amount at all. */
export function scaleOf(cell: string): number | undefined {
  const texts = Object.values(amountOf(cell).readings);
  return texts.length === 0 ? undefined : Math.min(...texts.map((text) => text.split(".")[1]?.length ?? 0));
}

/** `separator` is that of the file's cells. A file with semicolons most likely has decimal commas. */
export function readAmounts(cells: readonly string[], column: ColumnType, separator: string): number[] {
  const amounts = cells.map(amountOf);
  const unreadable = amounts.findIndex(({ readings }) => !readings["."] && !readings[","]);
  if (unreadable >= 0) throw new CellFault(unreadable, `is no ${typeText(column)}`, hintFor(cells[unreadable]));
  requireOneCurrency(cells, amounts);
  const mark = markOf(cells, amounts, column, separator);
  return amounts.map(({ readings }, index) => {
    const value = readQuantity(readings[mark]!, column);
    if (value !== undefined) return value;
    const scale = /\.(\d*?)0*$/.exec(readings[mark]!)?.[1].length ?? 0;
    if (scale <= (column.scale ?? 0)) throw new CellFault(index, "is too large to be exact", "declare it as a string");
    const hint = scale > 9 ? "round it in the sheet" : `round it in the sheet, or declare decimal(${scale})`;
    throw new CellFault(index, `has more decimals than ${typeText(column)} allows, and is never rounded`, hint);
  });
}

function hintFor(cell: string): string | undefined {
  if (/\de[-+]?\d/i.test(cell)) return "this notation may have lost digits: format the column as a plain number";
  if (cell.endsWith("%")) return "format the column as a plain number, and put the % in its header";
  return cell.startsWith("=") ? "save the values, not the formulas" : undefined;
}

function requireOneCurrency(cells: readonly string[], amounts: readonly Amount[]): void {
  const first = amounts.findIndex(({ currency }) => currency);
  const other = amounts.findIndex(({ currency }) => currency && currency !== amounts[first].currency);
  if (other < 0) return;
  throw new CellFault(other, `is in another currency than ${quoted(cells[first])}`, "write all amounts in one");
}

function markOf(cells: readonly string[], amounts: readonly Amount[], column: ColumnType, separator: string): Mark {
  const witnesses = MARKS.map((mark, i) =>
    amounts.findIndex(({ readings }) => !readings[MARKS[1 - i]] && readings[mark])
  );
  if (witnesses.every((index) => index >= 0)) {
    const later = Number(witnesses[1] > witnesses[0]);
    const cause = `has a decimal ${MARK_NAMES[MARKS[later]]}, but ${quoted(cells[witnesses[1 - later]])} has not`;
    throw new CellFault(witnesses[later], cause, "write all amounts of a column alike");
  }
  if (witnesses.some((index) => index >= 0)) return witnesses[0] >= 0 ? "." : ",";
  // What is left has one mark before three digits. The file's usual mark is taken only if the type agrees with it.
  const usual = separator === ";" ? "," : ".";
  const isDecimal = (column.scale ?? 0) >= 3;
  const doubtful = amounts.findIndex(({ readings }) =>
    readings["."] !== readings[","] && readings[usual]!.includes(".") !== isDecimal
  );
  if (doubtful < 0) return usual;
  const [low, high] = Object.values(amounts[doubtful].readings).sort((a, b) => Math.abs(+a) - Math.abs(+b));
  const hint = `write it without grouping, or if it is ${low}, declare decimal(3)`;
  throw new CellFault(doubtful, `may be ${low} or ${high}, and no other cell of its column says which`, hint);
}
