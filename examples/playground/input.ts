/** From the files and constants on the page to the arguments of aspa's functions. */
import Papa from "papaparse";
import { readAllTables } from "../../cli/data/tables.ts";
import { type DataOptions, READ_TABLES } from "../../core/input/facts.ts";
import type { ProgramOptions, Source, SourceText } from "../../mod.ts";
import { plugins } from "../../plugins.ts";
import { codeOf } from "./code.ts";
import { isTable, type Work, type WorkFile } from "./work.ts";

const LIMITS = { groundSize: 3_000_000, memory: 2 ** 29 };

export function inputOf(
  { files, constants }: Work,
  { onNote, signal }: Pick<ProgramOptions, "onNote" | "signal">,
): [Source, ProgramOptions & Pick<DataOptions, typeof READ_TABLES>] {
  const loadLibrary = () => Promise.resolve(Papa);
  const data = files.filter((file) => isTable(file) && !file.isOff).map((source) => ({
    source,
    predicate: source.predicate,
  }));
  const programs = files.filter((file) => !isTable(file));
  const include = (path: string): WorkFile => {
    const file = findIncluded(programs, path);
    if (file === undefined) throw new Error("no program here has that name, so add it with Add files");
    return file;
  };
  return [
    [...constantSources(constants), ...outermost(programs)],
    {
      [READ_TABLES]: (declared) => readAllTables(data, { declared, onNote, signal, loadLibrary }),
      plugins,
      include,
      onNote,
      signal,
      limits: LIMITS,
    },
  ];
}

/** Each is a `#const` that overrides the program's, so that its value may be any term. */
function constantSources(constants: string): SourceText[] {
  const definitions = constants.match(/(?:"(?:[^"\\]|\\.)*"|(?![\s,;]+[\w']+\s*=).)+/g) ?? [];
  return definitions.map((definition) => definition.replace(/^[\s,;]+|[\s,;.]+$/g, "")).filter(Boolean)
    .map((definition) => ({ name: "Constants", text: `#const ${definition}. [override]` }));
}

/** Dropped files have no folders, so only the last part of a path counts. */
function findIncluded(programs: readonly WorkFile[], path: string): WorkFile | undefined {
  return programs.find(({ name }) => name === path.replace(/^.*[/\\]/, ""));
}

/**
 * The programs that are switched on and that no other includes. An included one must be read at its `#include`, since
 * it belongs to the `#program` part in which that stands.
 */
function outermost(programs: readonly WorkFile[]): WorkFile[] {
  const direct = new Map(programs.map((file) => {
    const paths = file.text.includes("#include") ? codeOf(file.text).matchAll(/#include\s*"([^"]*)"/g) : [];
    return [file, [...paths].flatMap(([, path]) => findIncluded(programs, path) ?? [])];
  }));
  const on = programs.filter(({ isOff }) => !isOff);
  const reached = on.map((file) => {
    const all = new Set([file]);
    for (const next of all) direct.get(next)!.forEach((included) => all.add(included));
    return all;
  });
  // Of files that include each other, the first is the outermost.
  return on.filter((file, i) => !on.some((other, k) => reached[k].has(file) && (k < i || !reached[i].has(other))));
}
