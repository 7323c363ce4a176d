/** Reads a column of dates, or of times, in the usual spellings. */
import type { ColumnType } from "../../../core/term/columns.ts";
import { readQuantity } from "../../../core/term/declared_tables.ts";
import { quoted } from "../text.ts";
import { CellFault, plainText } from "./column.ts";

/** The ways to read one cell, as days since 1970. They differ only if its day and its month are both numbers. */
interface Readings {
  readonly dmy?: number;
  readonly mdy?: number;
}

const ORDERS = ["dmy", "mdy"] as const;
const MIDNIGHT = /(?:T|,? )(?:0?0:00(?::00(?:\.0+)?)?(?:Z|[-+]\d\d:?\d\d)?|12:00(?::00)? ?am)$/i;
const MONTH_LANGUAGES = ["en", "de", "fr", "es", "it", "nl", "pt"];
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |^\p{L}+\.?, (?=\d+\D+\d+\D+\d|\d+\.? \p{L})/iu;
/** As in spreadsheets, a year of two digits lies between 1930 and 2029. */
const FIRST_SHORT_YEAR = 1930;

let monthNames: [name: string, month: number][] | undefined;

/** The month whose name starts with a word of at least three letters, if there is just one. */
function monthOf(word: string): number | undefined {
  monthNames ??= MONTH_LANGUAGES.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
    return Array.from(
      { length: 12 },
      (_, i): [string, number] => [format.format(Date.UTC(2000, i)).toLowerCase(), i + 1],
    );
  });
  const months = new Set(monthNames.filter(([name]) => name.startsWith(word.toLowerCase())).map(([, month]) => month));
  return word.length >= 3 && months.size === 1 ? [...months][0] : undefined;
}

function dayOf(year: string, month: string | number | undefined, day: string): number | undefined {
  if (!/^(\d\d){1,2}$/.test(year)) return undefined;
  const full = year.length === 4 ? year : FIRST_SHORT_YEAR + (Number(year) + 100 - FIRST_SHORT_YEAR % 100) % 100;
  return readQuantity(`${full}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`, { type: "date" });
}

function readingsOf(cell: string): Readings {
  const text = plainText(cell).replace(MIDNIGHT, "").replace(WEEKDAY, "").replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  const parts = text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b| (?:of|de)(?= )/g, "").split(/[-/., 年月日]+/).filter(
    Boolean,
  );
  if (parts.length !== 3) return {};
  const [first, second, third] = parts;
  const [isFirstWord, isSecondWord] = [first, second].map((part) => /^\p{L}+$/u.test(part));
  const both = (day: number | undefined): Readings => ({ dmy: day, mdy: day });
  if (/^\d{4}$/.test(first)) return both(dayOf(first, isSecondWord ? monthOf(second) : second, third));
  if (isFirstWord) return both(dayOf(third, monthOf(first), second));
  if (isSecondWord) return both(dayOf(third, monthOf(second), first));
  return { dmy: dayOf(third, second, first), mdy: dayOf(third, first, second) };
}

export function isDate(cell: string): boolean {
  return Object.values(readingsOf(cell)).some((day) => day !== undefined);
}

export function readDates(cells: readonly string[], column: ColumnType): number[] {
  const readings = cells.map(readingsOf);
  const unreadable = readings.findIndex(({ dmy, mdy }) => dmy === undefined && mdy === undefined);
  if (unreadable >= 0) throw new CellFault(unreadable, "is no date", hintFor(cells[unreadable]));
  const order = column.order ?? orderOf(cells, readings);
  return readings.map(({ [order]: day }, index) => {
    if (day === undefined) throw new CellFault(index, `is no date in the order ${order}`);
    return day;
  });
}

function hintFor(cell: string): string {
  if (/^\d{5}$/.test(cell)) return "this may be a spreadsheet's number for a day: format the column as dates";
  return /\d:\d\d/.test(cell) ? "give the time a column of its own" : "write a day of the calendar, such as 2026-11-15";
}

function orderOf(cells: readonly string[], readings: readonly Readings[]): typeof ORDERS[number] {
  const [dayFirst, monthFirst] = ["mdy", "dmy"].map((other) =>
    readings.findIndex((reading) => reading[other as keyof Readings] === undefined)
  );
  if (dayFirst >= 0 && monthFirst >= 0) {
    const [later, earlier] = [Math.max(dayFirst, monthFirst), Math.min(dayFirst, monthFirst)];
    const cause = `has the ${later === dayFirst ? "day" : "month"} first, but ${quoted(cells[earlier])} has not`;
    throw new CellFault(later, cause, "write all dates of a column alike");
  }
  const doubtful = dayFirst < 0 && monthFirst < 0 ? readings.findIndex(({ dmy, mdy }) => dmy !== mdy) : -1;
  if (doubtful < 0) return ORDERS[Number(monthFirst >= 0)];
  const cause = "may have the day or the month first, and no other cell of its column says which";
  throw new CellFault(doubtful, cause, "declare the column as date(dmy) or date(mdy)");
}

const TIME = /^(-?)(\d+)(?:[:h](\d\d)(?::00(?:\.0+)?)?)? ?(?:([ap])\.?m\.?|(h|uhr))?$/i;

/** Minutes since midnight. A time may lie beyond the day, as the end of a night shift or a duration does. */
export function minutesOf(cell: string): number | undefined {
  const [, sign, hours, minutes, half, unit] = TIME.exec(plainText(cell)) ?? [];
  if (!(minutes ?? half ?? unit) || (half && (sign || +hours < 1 || +hours > 12))) return undefined;
  const hour = half ? +hours % 12 + (half.toLowerCase() === "p" ? 12 : 0) : hours;
  return readQuantity(`${sign}${hour}:${minutes ?? "00"}`, { type: "time" });
}
