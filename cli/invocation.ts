/** What all commands share: the sources, and the options for the module. */
import type { Diagnostic, FactTable, ProgramOptions, SourceText } from "../mod.ts";
import type { Arguments } from "./arguments.ts";
import { Status } from "./commands.ts";
import { FileError, importCsvLibrary, importFunctions, readIncluded, readSource } from "./files.ts";
import { constantSources, limitsOf, namedFacts } from "./program_flags.ts";
import { system } from "./system/system.ts";
import { exit, printError, showProgress } from "./terminal.ts";
import { wantedNotes } from "./warnings.ts";

export interface Invocation {
  readonly args: Arguments;
  readonly files: readonly string[];
  readonly sources: readonly SourceText[];
  readonly options: ProgramOptions;
  /** Prints a note that has no place in the program, unless such notes are turned off. */
  note(message: string): void;
}

/** Where reading gives up unless `--max-source` is given: beyond any text that the runtime can hold. */
export const LONGEST_FILE = 2 ** 29;

export async function invoke(args: Arguments, paths: readonly string[]): Promise<Invocation> {
  const limits = limitsOf(args);
  const readLimit = limits.sourceSize ?? LONGEST_FILE;
  const isWanted = wantedNotes(args);
  const semantics = args.choice("semantics", ["fixpoint", "flp", "naive"]);
  const constants = constantSources(args);
  const named = namedFacts(args);
  const files = paths.length > 0 ? paths : ["-"];
  const note = (message: string): void => {
    if (isWanted(message)) printError(`note: ${message}`);
  };
  const read = new Map<string, SourceText>();
  for (const path of files) {
    const source = readSource(path, readLimit);
    if (read.has(source.name)) note(`${path} is named twice, and read once`);
    else read.set(source.name, source);
  }
  const onNote = (note: Diagnostic): void => {
    if (isWanted(note.message)) printError(String(note));
  };
  const isData = ({ name }: SourceText) => /\.(csv|tsv|json)$/i.test(name);
  const sources = [...constants, ...[...read.values()].filter((source) => !isData(source))];
  const data = [
    ...[...read.values()].filter(isData).map((source) => ({ source })),
    ...named.map(({ path, predicate }) => ({ source: readSource(path, readLimit), predicate })),
  ];
  const options: ProgramOptions = {
    limits,
    semantics,
    herbrand: args.has("herbrand"),
    include: (path, from) => readIncluded(path, from, readLimit, note),
    functions: args.has("functions") ? await importFunctions(args.text("functions")!) : undefined,
    tables: await tablesOf(data, readLimit, onNote),
    onNote,
    onProgress: showProgress,
    signal: interruptSignal(),
  };
  return { args, files, sources, options, note };
}

async function tablesOf(
  data: readonly { source: SourceText; predicate?: string }[],
  limit: number,
  onNote: (note: Diagnostic) => void,
): Promise<FactTable[]> {
  const tables: FactTable[] = [];
  for (const { source, predicate } of data) {
    if (source.text.length > limit) throw new FileError(`${source.name} is larger than --max-source allows`);
    const { readTables } = await import("./data/tables.ts");
    tables.push(...await readTables(source, { predicate, onNote, loadLibrary: importCsvLibrary }));
  }
  return tables;
}

/** The first interrupt stops the run and keeps its results; a second one ends the process at once. */
function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    // A launcher may pass on the terminal's signal, so that one keystroke arrives twice.
    if (controller.signal.aborted && performance.now() - controller.signal.reason > 500) exit(Status.Stopped);
    controller.abort(performance.now());
  };
  system.onSignal("SIGINT", stop);
  if (!system.isWindows) system.onSignal("SIGTERM", stop);
  return controller.signal;
}
