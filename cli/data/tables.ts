/** Reads a CSV, TSV or JSON file as tables of facts, and decides which predicate they belong to. */
import { Budget, type RunOptions } from "../../core/base/budget.ts";
import { programError } from "../../core/base/errors.ts";
import { cached } from "../../core/base/lists.ts";
import type { ReadTable } from "../../core/input/facts.ts";
import type { DeclaredTables } from "../../core/term/columns.ts";
import { columnKey } from "../../core/term/declared_tables.ts";
import { isName } from "../../core/term/value.ts";
import type { Diagnostic, SourceText } from "../../mod.ts";
import { type CsvLibrary, readCsv } from "./csv.ts";
import { isSolverOutput, readEarlierAnswer } from "./earlier_answer.ts";
import { readJson } from "./json.ts";
import { openDataFile } from "./text.ts";
import type { DeclaredTable } from "./typed/typed_rows.ts";

export interface TableOptions extends RunOptions {
  /** The predicate of the facts. By default, a CSV or TSV file gives its name to the predicate. */
  readonly predicate?: string;
  readonly onNote?: (note: Diagnostic) => void;
  readonly declared?: DeclaredTables;
  loadLibrary(): Promise<CsvLibrary>;
}

export interface DataSource {
  readonly source: SourceText;
  readonly predicate?: string;
}

/** Reads several files. Those of one declared table share its row numbers. */
export async function readAllTables(data: readonly DataSource[], options: TableOptions): Promise<ReadTable[]> {
  const tables: ReadTable[][] = [];
  const begun = new Map<string, DeclaredTable>();
  for (const { source, predicate } of data) tables.push(await readTables(source, { ...options, predicate }, begun));
  return tables.flat();
}

export async function readTables(
  source: SourceText,
  { predicate, onNote, declared, loadLibrary, ...run }: TableOptions,
  begun: Map<string, DeclaredTable> = new Map(),
): Promise<ReadTable[]> {
  const tableOf = (name: string): string | DeclaredTable => {
    const columns = declared?.get(name);
    return columns ? cached(begun, name, () => ({ predicate: name, columns, rowCount: 0 })) : name;
  };
  const budget = new Budget(run);
  const file = await budget.run(openDataFile(source, budget, onNote));
  if (/^\s*```/.test(file.text)) {
    throw file.fault(1, "this file begins with a code fence of Markdown", "delete the lines with ```");
  }
  if (isSolverOutput(file)) return readEarlierAnswer(file, predicate, declared);
  const stem = source.name.replace(/^.*[/\\]|\.\w+$/g, "");
  const namesake = [...declared?.keys() ?? []].find((name) => columnKey(name) === columnKey(stem));
  if (/\.json$/i.test(source.name)) {
    const isList = /^\s*\[/.test(file.text);
    return await budget.run(readJson(file, predicate ?? (isList ? namesake : undefined), tableOf, budget));
  }
  const name = predicate ?? (declared?.has(stem) ? stem : namesake ?? stem);
  if (!isName(name.replace(/^-/, ""))) {
    const hint = "a name starts in lower case and has no spaces: rename the file, or write --facts=NAME=FILE";
    throw programError(`${source.name} cannot give its name to a predicate`, {}, hint);
  }
  return [await budget.run(readCsv(file, tableOf(name), await loadLibrary(), budget))];
}
