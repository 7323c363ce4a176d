/** What all commands share: the sources, and the options for the module. */
import { type Diagnostic, LimitError, type Limits } from "../core/base/errors.ts";
import { limitError, resolveLimits } from "../core/base/limits.ts";
import type { FactTable, ProgramOptions, SourceText } from "../mod.ts";
import type { Arguments } from "./arguments.ts";
import { importCsvLibrary, importFunctions, readIncluded, readSource } from "./files.ts";
import { constantSources, limitsOf, namedFacts } from "./program_flags.ts";
import { interruptSignal, secondsLeft } from "./stop.ts";
import { printError, showProgress } from "./terminal.ts";
import { wantedNotes } from "./warnings.ts";

export interface Invocation {
  readonly args: Arguments;
  readonly files: readonly string[];
  readonly sources: readonly SourceText[];
  readonly options: ProgramOptions;
  /** Prints a note that has no place in the program, unless such notes are turned off. */
  note(message: string): void;
}

/** The most bytes that are read from a file if `--max-source` is not given. The runtime cannot hold a longer string. */
export const LONGEST_FILE = 2 ** 29;

interface DataSource {
  readonly source: SourceText;
  readonly predicate?: string;
}

export async function invoke(args: Arguments, paths: readonly string[]): Promise<Invocation> {
  const limits = limitsOf(args);
  const readLimit = limits.sourceSize ?? LONGEST_FILE;
  const isWanted = wantedNotes(args);
  const files = paths.length > 0 ? paths : ["-"];
  const note = (message: string): void => {
    if (isWanted(message)) printError(`note: ${message}`);
  };
  const shared: ProgramOptions = {
    semantics: args.choice("semantics", ["fixpoint", "flp", "naive"]),
    numbers: args.choice("numbers", ["auto", "solve", "ground"]),
    herbrand: args.has("herbrand"),
    include: (path, from) => readIncluded(path, from, readLimit, note),
    onNote: (note) => {
      if (isWanted(note.message)) printError(String(note));
    },
    onProgress: showProgress,
    signal: interruptSignal,
  };
  try {
    const { sources, data } = await readFiles(args, files, readLimit, note);
    const functions = args.has("functions") ? await importFunctions(args.text("functions")!) : undefined;
    const tables = await tablesOf(data, shared.onNote);
    const options = { ...shared, functions, tables, limits: { ...limits, seconds: secondsLeft() } };
    return { args, files, sources, options, note };
  } catch (error) {
    // A limit is reported by running the command with no sources. --mode=clasp would then complain that its input is
    // not aspif, so there the limit is thrown directly.
    if (!(error instanceof LimitError) || args.text("mode")?.toLowerCase() === "clasp") throw error;
    return { args, files, sources: [], options: { tables: [stoppedTable(error)] }, note };
  }
}

/**
 * A table that throws `stop` when it is read. This passes a limit that was reached while reading files into the module,
 * so that each command reports it in its usual way. `solve`, for example, prints UNKNOWN, also in JSON.
 */
function stoppedTable(stop: LimitError): FactTable {
  const rows = {
    [Symbol.iterator](): never {
      throw stop;
    },
  };
  return { predicate: "unread", file: "", rows, lines: [] };
}

async function readFiles(
  args: Arguments,
  paths: readonly string[],
  limit: Limits["sourceSize"],
  note: (message: string) => void,
): Promise<{ sources: SourceText[]; data: DataSource[] }> {
  const sources = constantSources(args);
  const named = namedFacts(args);
  const data: DataSource[] = [];
  const names = new Set<string>();
  let size = 0;
  for (const { path, predicate } of [...paths.map((path) => ({ path, predicate: undefined })), ...named]) {
    const source = await readSource(path, limit);
    if (predicate === undefined && names.has(source.name)) {
      note(`${path} is named twice, and read once`);
      continue;
    }
    names.add(source.name);
    if (predicate !== undefined || /\.(csv|tsv|json)$/i.test(source.name)) data.push({ source, predicate });
    else sources.push(source);
    // The module checks the size of programs, but gets data files only as rows, so their size is checked here.
    if ((size += source.text.length) > limit && data.length > 0) {
      throw limitError("sourceSize", resolveLimits({ sourceSize: limit }), `in ${source.name}`);
    }
  }
  return { sources, data };
}

async function tablesOf(data: readonly DataSource[], onNote?: (note: Diagnostic) => void): Promise<FactTable[]> {
  const tables: FactTable[][] = [];
  for (const { source, predicate } of data) {
    const { readTables } = await import("./data/tables.ts");
    const run = { limits: { seconds: secondsLeft() }, signal: interruptSignal, onProgress: showProgress };
    tables.push(await readTables(source, { ...run, predicate, onNote, loadLibrary: importCsvLibrary }));
  }
  return tables.flat();
}
