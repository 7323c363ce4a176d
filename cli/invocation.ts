/** What all commands share: the sources, and the options for the module. */
import type { Limits, ProgramOptions, SourceText } from "../mod.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { Status } from "./commands.ts";
import { importFunctions, readIncluded, readSource } from "./files.ts";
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
  const limits: Partial<Limits> = {
    seconds: args.number("time-limit", true) || undefined,
    groundSize: args.number("max-ground"),
    memory: args.number("max-memory"),
    sourceSize: args.number("max-source"),
    nesting: args.number("max-nesting"),
    subsetSumWork: args.number("max-subset-sum"),
    expansion: args.number("max-expansion"),
    work: args.number("max-work"),
  };
  const readLimit = limits.sourceSize ?? LONGEST_FILE;
  const isWanted = wantedNotes(args);
  const semantics = args.choice("semantics", ["fixpoint", "flp", "naive"]);
  const constants = constantSources(args.all("const"));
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
  const sources = [...constants, ...read.values()];
  const options: ProgramOptions = {
    limits,
    semantics,
    herbrand: args.has("herbrand"),
    include: (path, from) => readIncluded(path, from, readLimit, note),
    functions: args.has("functions") ? await importFunctions(args.text("functions")!) : undefined,
    onNote: (note) => {
      if (isWanted(note.message)) printError(String(note));
    },
    onProgress: showProgress,
    signal: interruptSignal(),
  };
  return { args, files, sources, options, note };
}

/** `--const` is a `#const` that overrides, so its term may use arithmetic and other constants. */
function constantSources(definitions: readonly string[]): SourceText[] {
  return definitions.map((definition) => {
    if (!/^\s*[_']*[a-z][\w']*\s*=\s*\S/.test(definition)) {
      throw new UsageError(`--const takes NAME=TERM with a name in lower case, not "${definition}"`);
    }
    return { name: "<--const>", text: `#const ${definition}. [override]` };
  });
}

/** The first interrupt stops the run and keeps its results; a second one ends the process at once. */
function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    // A launcher may pass on the terminal's signal, so that one keystroke arrives twice.
    if (controller.signal.aborted && performance.now() - controller.signal.reason > 500) exit(Status.Stopped);
    controller.abort(performance.now());
  };
  Deno.addSignalListener("SIGINT", stop);
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", stop);
  return controller.signal;
}
