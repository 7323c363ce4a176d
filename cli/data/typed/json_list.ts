/** Reads the rows of a declared table from JSON. Objects give the columns by name, and lists give them in order. */
import type { Budget, Task } from "../../../core/base/budget.ts";
import type { ReadTable } from "../../../core/input/facts.ts";
import type { Column } from "../../../core/term/columns.ts";
import type { JsonScanner } from "../json_scanner.ts";
import { EXACT } from "./amounts.ts";
import { type DeclaredTable, TypedRows } from "./typed_rows.ts";

/** A value as it is written. Only a string, a number or a boolean can be a cell. */
interface Item {
  readonly kind: "text" | "number" | "null" | "a list or an object";
  readonly text: string;
}

/** No amount of a table has more zeros than this. */
const LARGEST_EXPONENT = 30;

/** Starts after the opening bracket. */
export function* readTypedList(scanner: JsonScanner, table: DeclaredTable, budget: Budget): Task<ReadTable> {
  const { file } = scanner;
  const rows = new TypedRows(file, table);
  const { given } = rows;
  let known = { keys: "", places: [] as number[] };
  while (scanner.hasItem("]", rows.count === 0)) {
    scanner.peek();
    const { line } = scanner;
    let items: Item[] = [];
    if (scanner.accept("{")) {
      const keys: string[] = [];
      while (scanner.hasItem("}", keys.length === 0)) {
        keys.push(scanner.key());
        items.push(itemOf(scanner));
      }
      if (JSON.stringify(keys) !== known.keys) known = { keys: JSON.stringify(keys), places: rows.locate(keys, line) };
      items = known.places.map((place) => items[place]);
    } else if (scanner.accept("[")) { while (scanner.hasItem("]", items.length === 0)) items.push(itemOf(scanner)); }
    else items.push(itemOf(scanner));
    const row = `row ${rows.count + 1} of ${table.predicate}`;
    if (items.length !== given.length) {
      throw file.fault(line, `${row} must have one value for each of ${given.map(({ name }) => name).join(", ")}`);
    }
    const odd = items.findIndex(({ kind }) => kind !== "text" && kind !== "number");
    if (odd >= 0) throw file.fault(line, `${row}, column ${given[odd].name}, is ${items[odd].kind}`);
    rows.add(items.map((item, i) => cellOf(item, given[i])), line);
    if (budget.tick(1 + items.length)) yield;
  }
  return yield* rows.finish(budget);
}

function itemOf(scanner: JsonScanner): Item {
  const start = scanner.peek();
  if (start === '"') return { kind: "text", text: scanner.string().trim() };
  if (start === "[" || start === "{") {
    scanner.skipNested();
    return { kind: "a list or an object", text: "" };
  }
  const number = scanner.number();
  const text = number ?? scanner.word();
  if (text === undefined) throw scanner.unexpected("a value");
  return { kind: number ? "number" : text === "null" ? "null" : "text", text };
}

function cellOf({ kind, text }: Item, { type }: Column): string {
  return kind === "number" && (type === "integer" || type === "decimal") ? EXACT + withoutExponent(text) : text;
}

/** Moves the point instead of computing, so that no digit is lost. */
function withoutExponent(number: string): string {
  const [, sign, whole, fraction = "", exponent] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(number)!;
  if (exponent === undefined || Math.abs(+exponent) > LARGEST_EXPONENT) return number;
  const zeros = "0".repeat(LARGEST_EXPONENT);
  const digits = zeros + whole + fraction + zeros;
  const point = zeros.length + whole.length + Number(exponent);
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`.replace(/(?<=^-?)0+(?=\d)|\.?0*$/g, "");
}
