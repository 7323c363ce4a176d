/** What all commands share: the sources, and the options for the module. */
import { plugins } from "../core/api/plugins.ts";
import { diagnostic, LimitError, type Limits } from "../core/base/errors.ts";
import { limitError, resolveLimits } from "../core/base/limits.ts";
import { type DataOptions, READ_TABLES, type ReadTable } from "../core/input/facts.ts";
import type { ReviewingPlugins } from "../core/input/front_end.ts";
import { lint } from "../core/lint/lint.ts";
import type { ParsedProgram } from "../core/syntax/read.ts";
import type { DeclaredTables } from "../core/term/columns.ts";
import type { FactTable, ProgramOptions, SourceText } from "../mod.ts";
import type { Arguments } from "./arguments.ts";
import type { DataSource } from "./data/tables.ts";
import { importCsvLibrary, importFunctions, readIncluded, readSource } from "./files.ts";
import { constantSources, limitsOf, namedFacts } from "./program_flags.ts";
import { interruptSignal, secondsLeft } from "./stop.ts";
import { showProgress } from "./terminal.ts";
import { Warnings } from "./warnings.ts";

export interface Invocation {
  readonly args: Arguments;
  readonly files: readonly string[];
  readonly sources: readonly SourceText[];
  readonly options: ProgramOptions & Pick<DataOptions, typeof READ_TABLES>;
  readonly warnings: Warnings;
  /** Prints a note that has no place in the program, unless such notes are turned off. */
  note(message: string): void;
}

/** The most bytes that are read from a file if `--max-source` is not given. The runtime cannot hold a longer string. */
export const LONGEST_FILE = 2 ** 29;

/** What a command wants done once the program has been parsed. */
export interface Inspection {
  /** Whether to give every note on likely mistakes. */
  readonly isThorough?: boolean;
  inspect?(program: ParsedProgram): void;
}

export async function invoke(
  args: Arguments,
  paths: readonly string[],
  { isThorough, inspect }: Inspection = {},
): Promise<Invocation> {
  const limits = limitsOf(args);
  const readLimit = limits.sourceSize ?? LONGEST_FILE;
  const warnings = new Warnings(args);
  const files = paths.length > 0 ? paths : ["-"];
  const note = (message: string) => warnings.report(diagnostic("note", message));
  const review: ReviewingPlugins["review"] = async (program) => {
    if (warnings.wantsAny) await program.budget.run(lint(program, { isThorough }));
    warnings.stopHolding();
    inspect?.(program);
  };
  const shared: ProgramOptions = {
    semantics: args.choice("semantics", ["fixpoint", "flp", "naive"]),
    numbers: args.choice("numbers", ["auto", "solve", "ground"]),
    constraints: args.choice("constraints", ["auto", "lazy", "ground"]),
    herbrand: args.has("herbrand"),
    include: (path, from) => readIncluded(path, from, readLimit, note),
    plugins: { ...plugins, review },
    onNote: (note) => warnings.report(note),
    onProgress: showProgress,
    signal: interruptSignal,
  };
  try {
    const { sources, data } = await readFiles(args, files, readLimit, note);
    const functions = args.has("functions") ? await importFunctions(args.text("functions")!) : undefined;
    let tables: Promise<ReadTable[]> | undefined;
    const options: Invocation["options"] = {
      ...shared,
      functions,
      limits: { ...limits, seconds: secondsLeft() },
      ...data.length > 0 && { [READ_TABLES]: (declared) => tables ??= tablesOf(data, declared, shared.onNote) },
    };
    return { args, files, sources, options, warnings, note };
  } catch (error) {
    // A limit is reported by running the command with no sources. --mode=clasp would then complain that its input is
    // not aspif, so there the limit is thrown directly.
    if (!(error instanceof LimitError) || args.text("mode")?.toLowerCase() === "clasp") throw error;
    return { args, files, sources: [], options: { tables: [stoppedTable(error)] }, warnings, note };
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

export async function tablesOf(
  data: readonly DataSource[],
  declared: DeclaredTables | undefined,
  onNote: ProgramOptions["onNote"],
): Promise<ReadTable[]> {
  const { readAllTables } = await import("./data/tables.ts");
  const run = { limits: { seconds: secondsLeft() }, signal: interruptSignal, onProgress: showProgress };
  return await readAllTables(data, { ...run, declared, onNote, loadLibrary: importCsvLibrary });
}
