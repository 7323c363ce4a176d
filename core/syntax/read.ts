import { AspaError, type Budget, type Diagnostic, limitError } from "../base/mod.ts";
import { Reporter } from "../term/reporter.ts";
import { Sources, TermStore } from "../term/mod.ts";
import { decodeSource } from "./decode.ts";
import { FactScanner } from "./facts.ts";
import { type FileContext, parseFile } from "./parser.ts";
import { NO_HEADER_NEEDED, THEORY_HEADER } from "./theory.ts";
import type { Include, Part, Statement } from "./tree.ts";

/** A named piece of a program. */
export interface SourceText {
  /** The name that diagnostics use. A name that was read already is not included again. */
  readonly name: string;
  /** The program, or a file's bytes in UTF-8, UTF-16 or Windows-1252. */
  readonly text: string | Uint8Array;
}

/** A program: one text, or several that are read in order. */
export type Source = string | SourceText | readonly (string | SourceText)[];

/** Answers `#include "path".` in the source named `from`; `undefined` means that there is no such file. */
export type IncludeResolver = (
  path: string,
  from: string,
) => SourceText | string | undefined | Promise<SourceText | string | undefined>;

/** A program after parsing, with the stores that its later stages share. */
export interface ParsedProgram extends FileContext {
  readonly facts: FactScanner;
  readonly statements: Statement[];
}

export function emptyProgram(budget: Budget, onNote?: (note: Diagnostic) => void): ParsedProgram {
  const terms = new TermStore();
  const sources = new Sources();
  const reporter = new Reporter((position) => sources.place(position), onNote);
  const facts = new FactScanner(terms, sources);
  return { terms, sources, reporter, budget, limits: budget.limits, facts, statements: [] };
}

/** Parses sources, and all that they include, into `program`. */
export async function readSources(program: ParsedProgram, source: Source, resolve?: IncludeResolver): Promise<void> {
  const given: readonly (string | SourceText)[] = Array.isArray(source) ? source : [source];
  const queue = given.map((item) => typeof item === "string" ? { name: "<input>", text: item } : item);
  const names = new Set(queue.map((item) => item?.name));
  const parts = new Map<SourceText, Part | undefined>();
  for (const item of queue) {
    for (const statement of await parseText(program, item, parts.get(item))) {
      if (statement.kind !== "include") program.statements.push(statement);
      else {
        const included = await resolveInclude(program, statement, item.name, resolve);
        if (included === undefined || names.has(included.name)) continue;
        names.add(included.name);
        queue.push(included);
        parts.set(included, statement.part);
      }
    }
  }
  program.reporter.throwIfErrors();
}

export function parseText(context: FileContext, item: SourceText, part?: Part): Promise<Statement[]> {
  const { sources, limits, reporter, budget } = context;
  if (typeof item?.text !== "string" && !ArrayBuffer.isView(item?.text)) {
    throw new TypeError("a program is a string, a { name, text } object, or an array of these");
  }
  if (sources.size + item.text.length > limits.sourceSize) {
    throw limitError("sourceSize", limits, `in ${item.name}`);
  }
  const { text, guessed } = decodeSource(item.name, item.text);
  const file = sources.add(item.name, text);
  if (guessed) {
    const first = file.start + text.search(/[^\0-\x7f]/);
    reporter.note(first, "this file is not UTF-8 and was read as Windows-1252", "save it as UTF-8");
  }
  return budget.run(parseFile(file, context, part));
}

async function resolveInclude(
  { reporter, budget }: ParsedProgram,
  { at, path }: Include,
  from: string,
  resolve?: IncludeResolver,
): Promise<SourceText | undefined> {
  let cause = resolve ? "no such file" : "no include resolver was given";
  try {
    const found = await budget.unlessStopped(resolve?.(path, from));
    if (found !== undefined) return typeof found === "string" ? { name: path, text: found } : found;
  } catch (error) {
    if (error instanceof AspaError && error.name === "LimitError") throw error;
    cause = error instanceof Error ? error.message : String(error);
  }
  const hint = THEORY_HEADER.test(path) ? NO_HEADER_NEEDED : undefined;
  reporter.error(at, `cannot include ${JSON.stringify(path)}: ${cause}`, hint);
  return undefined;
}
