/** JSON as facts: an object of rows by predicate, as the module's `facts`, or the rows of one predicate. */
import { isName } from "../../core/term/value.ts";
import type { FactTable, Row, Value } from "../../mod.ts";
import { type DataFile, WHOLE_NUMBERS } from "./text.ts";

const TOKEN = /"(?:[^"\\]|\\.)*"|[[\]{},\n]|[^\s"[\]{},:]+/g;

/** With a `predicate`, the file is the list of its rows. */
export function readJson(file: DataFile, predicate: string | undefined): FactTable[] {
  const content = parse(file);
  if (Array.isArray(content) !== (predicate !== undefined) || typeof content !== "object" || content === null) {
    const form = predicate ? "a list of rows" : 'an object of predicates, as in {"edge": [[1,2]]}';
    throw file.fault(
      1,
      `this file must hold ${form}`,
      predicate ? undefined : "for a list of rows, write --facts=NAME=FILE",
    );
  }
  const lines = linesOfRows(file, predicate);
  return Object.entries(predicate ? { [predicate]: content } : content).map(([name, rows]) => {
    const { line, rowLines } = lines.get(name)!;
    if (!isName(name.replace(/^-/, ""))) {
      throw file.fault(line, `${JSON.stringify(name)} is no name for a predicate`, "start it in lower case");
    }
    if (!Array.isArray(rows)) throw file.fault(line, `the facts of ${name} must be a list`);
    return { predicate: name, file: file.name, rows: checkedRows(file, name, rows, rowLines), lines: rowLines };
  });
}

function parse(file: DataFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    const { message } = error as Error;
    throw file.fault(
      file.lineAt(offsetOfError(file.text, message)),
      `this is not JSON: ${message.replace(/ (in JSON )?at position.*|, (\.\.\.)?".*/s, "")}`,
    );
  }
}

/** The runtime gives the position of some errors, and only an excerpt of others. */
function offsetOfError(text: string, message: string): number {
  const position = /position (\d+)/.exec(message)?.[1];
  if (position) return Number(position);
  const excerpt = /\.\.\."(.*)"(\.\.\.)? is not/s.exec(message)?.[1];
  if (excerpt) return text.indexOf(excerpt) + 10;
  return /end of/.test(message) ? Infinity : 0;
}

/** Where each predicate and each of its rows begins, which `JSON.parse` does not tell. */
function linesOfRows(file: DataFile, predicate: string | undefined): Map<string, { line: number; rowLines: number[] }> {
  const lines = new Map<string, { line: number; rowLines: number[] }>();
  let rowLines: number[] = [];
  if (predicate) lines.set(predicate, { line: 1, rowLines });
  let [line, depth, isFirst] = [1, predicate ? 1 : 0, false];
  for (const [token] of file.text.matchAll(TOKEN)) {
    if (token === "\n") {
      line++;
      continue;
    }
    if (isFirst && depth === 2 && token !== "]") rowLines.push(line);
    if (isFirst && depth === 1 && token !== "}") {
      if (lines.has(JSON.parse(token))) {
        throw file.fault(line, `${token} is given twice, and JSON would drop the first`);
      }
      lines.set(JSON.parse(token), { line, rowLines: rowLines = [] });
    }
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    isFirst = token === "," || token === "[" || token === "{";
  }
  return lines;
}

function checkedRows(file: DataFile, predicate: string, rows: readonly unknown[], lines: readonly number[]): Row[] {
  let keys: string[] | undefined;
  const noted = new Set<string | number>();
  return rows.map((row, i) => {
    const valueOf = (value: unknown, column: string | number): Value => {
      if (typeof value === "string" || Number.isSafeInteger(value)) return value as Value;
      const where = `row ${i + 1} of ${predicate}, column ${column},`;
      if (typeof value !== "number") {
        throw file.fault(
          lines[i],
          `${where} is ${JSON.stringify(value)?.slice(0, 40) ?? "missing"}`,
          "a value is an integer or a string",
        );
      }
      if (!noted.has(column)) file.note(lines[i], `${value} in ${where} stays a string, as do its like`, WHOLE_NUMBERS);
      noted.add(column);
      return String(value);
    };
    if (Array.isArray(row)) return row.map((value, column) => valueOf(value, column + 1));
    if (typeof row !== "object" || row === null) return valueOf(row, 1);
    const own = Object.keys(row);
    const extra = own.find((key) => !(keys ??= own).includes(key));
    if (extra !== undefined) {
      throw file.fault(lines[i], `row ${i + 1} of ${predicate} has the key ${extra}, which the first row lacks`);
    }
    return (keys ??= own).map((key) => valueOf((row as Record<string, unknown>)[key], key));
  });
}
