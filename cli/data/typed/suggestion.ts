/** Works out the declaration that would read an undeclared table's dates, times and amounts. */
import { isName, Term, type Value } from "../../../core/term/value.ts";
import { hintForNumber, INTEGER } from "../cells.ts";
import { scaleOf } from "./amounts.ts";
import { isDate, minutesOf } from "./dates.ts";

const MOST_ROWS = 2000;

/** `rows` are as they are read without a declaration. */
export function suggestedTypes(rows: Iterable<readonly Value[]>): string[] {
  const columns: Set<Value>[] = [];
  let count = 0;
  for (const row of rows) {
    row.forEach((cell, i) => (columns[i] ??= new Set()).add(cell));
    if (++count === MOST_ROWS) break;
  }
  return columns.map((cells) => typeOf([...cells].filter((cell) => cell !== "")));
}

function typeOf(cells: readonly Value[]): string {
  if (cells.length > 0 && cells.every((cell) => cell instanceof Term)) return "symbol";
  const texts = cells.filter((cell) => typeof cell !== "number").map(String);
  if (texts.length === 0) return cells.length > 0 ? "integer" : "string";
  // Postcodes and long numbers such as those of cards are names, not amounts.
  if (texts.some((text) => /^0\d+$/.test(text) || INTEGER.test(text))) return "string";
  if (texts.length === cells.length && texts.every(isDate)) return "date";
  if (texts.length === cells.length && texts.every((text) => minutesOf(text) !== undefined)) return "time";
  const scale = Math.max(...texts.map((text) => scaleOf(text) ?? Infinity));
  return scale === 0 ? "integer" : scale <= 9 ? `decimal(${scale})` : "string";
}

export function declarationText(predicate: string, names: readonly string[], types: readonly string[]): string {
  const columns = types.map((type, i) => {
    const word = names[i].toLowerCase().replace(/[\s-]+/g, "_");
    return `${isName(word) ? word : JSON.stringify(names[i])}: ${type}`;
  });
  return `#table ${predicate}(${columns.join(", ")}).`;
}

/** The hint for a cell that looks like a number or a date and has stayed a string. */
export function hintForString(
  cell: string,
  column: number,
  table: { readonly predicate: string; readonly names: readonly string[]; readonly types: readonly string[] },
): string {
  const { predicate, names, types } = table;
  if (types[column] === "string" || !isName(predicate) || names.length !== types.length) return hintForNumber(cell);
  return `to compute with it, add ${declarationText(predicate, names, types)}`;
}
