/**
 * Splits a file into tests. All that makes it a file of tests stands in comments that start with `%?`, so it is an
 * ordinary program to every other tool.
 */
import { type Diagnostic, diagnostic, type Place, ProgramError } from "../../core/base/errors.ts";
import { decodeSource } from "../../core/syntax/decode.ts";
import { Lexer } from "../../core/syntax/lexer.ts";
import { didYouMean, type SourceFile, Sources } from "../../core/term/mod.ts";
import type { SourceText } from "../../mod.ts";
import { besideFile } from "../files.ts";
import type { Expectation } from "./expectation.ts";

export interface NamedTable {
  readonly path: string;
  readonly predicate?: string;
  /** Where the test names it. A table from `--facts` has no place. */
  readonly place?: Place;
}

export interface Test {
  readonly name: string;
  readonly file: string;
  /** The line of its heading. */
  readonly line: number;
  /** The file with the other tests emptied, so that each line keeps its number. */
  source(): SourceText;
  readonly tables: readonly NamedTable[];
  readonly expectations: readonly Expectation[];
  /** The mistakes in its `%?` comments. A test that has any is not run. */
  readonly faults: readonly Diagnostic[];
}

/** A test, or the shared text above the first. */
interface Section {
  readonly name: string;
  readonly start: number;
  readonly tables: NamedTable[];
  readonly expectations: Expectation[];
  readonly faults: Diagnostic[];
}

const KEYWORDS = ["test", "table", "every", "some", "none", "answers", "optimum"];
const MARKED = /^%\?\s*(\w*)\s*:?\s*/;
/**
 * Ordinary comments that were most likely meant to start with `%?`, such as `% ? none p`, `% none: p` and
 * `% none p(1)`. If they were ignored, a test could pass unchecked.
 */
const MISMARKED = [
  new RegExp(`^%\\s+\\?\\s*(${KEYWORDS.join("|")})\\b`),
  new RegExp(`^%[^\\w%]*(${KEYWORDS.join("|")})\\s*:`),
  /^%[^\w%]*(every|some|none)\s+-?[a-z]\w*\(.*\)\.?\s*$/,
];

/** Throws a `ProgramError` for a mistake that concerns all tests of the file, or if it has none. */
export function readTests({ name: file, text: content }: SourceText): Test[] {
  const { text } = decodeSource(file, content);
  const reader = new SectionReader(file, text);
  const [shared, ...sections] = reader.read();
  if (sections.length === 0 && shared.faults.length === 0) {
    shared.faults.push(diagnostic("error", `${file} has no test`, {}, "start each with a line %? test: NAME"));
  }
  if (shared.faults.length > 0) throw new ProgramError(shared.faults);
  const sharedEnd = sections[0].start;
  return sections.map(({ name, start, tables, expectations, faults }, index) => {
    const place = reader.place(start);
    if (expectations.length === 0 && faults.length === 0) {
      faults.push(diagnostic("error", "this test expects nothing", place, "add a line such as %? every: ATOM"));
    }
    const source = () => {
      const gap = text.slice(sharedEnd, start).replace(/[^\n]+/g, "");
      return { name: file, text: text.slice(0, sharedEnd) + gap + text.slice(start, sections[index + 1]?.start) };
    };
    const { line } = place.location!;
    return { name, file, line, source, tables: [...shared.tables, ...tables], expectations, faults };
  });
}

class SectionReader {
  readonly #sources = new Sources();
  readonly #file: SourceFile;
  readonly #sections: Section[] = [];

  constructor(name: string, text: string) {
    this.#file = this.#sources.add(name, text);
  }

  place(offset: number): Place {
    return this.#sources.place(offset);
  }

  /** The lexer finds the gaps between tokens, so a `%?` inside a string is not taken for a comment. */
  read(): Section[] {
    this.#begin("", 0);
    for (const lexer = new Lexer(this.#file);; lexer.advance()) {
      if (lexer.offset > lexer.previousEnd) this.#readGap(lexer.previousEnd, lexer.offset);
      if (lexer.type === "end") return this.#sections;
      // A block comment that never ends would hide all later tests.
      if (lexer.type === "invalid" && lexer.text.startsWith("%*")) {
        throw new ProgramError([diagnostic("error", lexer.fault!.message, this.place(lexer.at), lexer.fault!.hint)]);
      }
    }
  }

  #readGap(start: number, end: number): void {
    let blockDepth = 0;
    for (const { 0: mark, index } of this.#file.text.slice(start, end).matchAll(/%\*|\*%|%.*/g)) {
      if (mark === "%*") blockDepth++;
      else if (mark === "*%") blockDepth--;
      else if (blockDepth === 0) this.#readComment(mark, start + index);
    }
  }

  #readComment(comment: string, start: number): void {
    const [opening, keyword] = MARKED.exec(comment) ?? [];
    if (opening === undefined) {
      const hint = "if it is just a comment, start it with %%";
      const isMismarked = MISMARKED.some((pattern) => pattern.test(comment));
      if (isMismarked) this.#refuse(start, "this comment looks like part of a test, but lacks the mark %?", hint);
      return;
    }
    const [value, at] = [comment.slice(opening.length).trim(), start + opening.length];
    if (keyword === "test") this.#begin(value, start);
    if (!KEYWORDS.includes(keyword)) {
      const hint = didYouMean(keyword, KEYWORDS);
      const words = `${KEYWORDS.slice(0, -1).join(", ")} or ${KEYWORDS.at(-1)}`;
      this.#refuse(start, `%? must be followed by ${words}`, keyword === "no" ? "write %? answers: none" : hint);
    } else if (value === "") this.#refuse(at, `nothing follows "${keyword}"`);
    else if (/%\?/.test(value.replace(/"(?:[^"\\]|\\.)*"/g, ""))) this.#refuse(at, "each %? needs a line of its own");
    else if (keyword === "table") this.#addTable(value, at);
    else if (keyword !== "test") this.#addExpectation(keyword, value, at);
  }

  #begin(name: string, start: number): void {
    this.#sections.push({ name, start, tables: [], expectations: [], faults: [] });
  }

  #addTable(value: string, at: number): void {
    const [, predicate, written] = /^(?:(-?[_']*[a-z][\w']*)\s*=\s*)?"?(.*?)"?\.?(?:\s+%.*)?$/.exec(value)!;
    if (predicate === undefined && !/\.(csv|tsv|json)$/i.test(written)) {
      return this.#refuse(at, "a table is FILE.csv, FILE.tsv, FILE.json or NAME=FILE", "for a program, use #include");
    }
    this.#sections.at(-1)!.tables.push({
      predicate,
      path: besideFile(written, this.#file.name),
      place: this.place(at),
    });
  }

  #addExpectation(keyword: string, value: string, at: number): void {
    if (this.#sections.length === 1) {
      return this.#refuse(at, "this expectation belongs to no test", "put a line %? test: NAME above it");
    }
    const { text } = this.#file;
    const location = this.place(at).location!;
    const line = text.slice(at - location.column + 1, at) + value;
    const { expectations } = this.#sections.at(-1)!;
    const plain = value.replace(/\.?\s*(%.*)?$/, "");
    if (keyword === "every" || keyword === "some" || keyword === "none") {
      expectations.push({ kind: keyword, location, line });
    } else if (keyword === "answers") {
      if (!/^(\d{1,15}|some|none)$/.test(plain)) return this.#refuse(at, "expected a number, some or none");
      const count = plain === "some" ? plain : plain === "none" ? 0 : Number(plain);
      expectations.push({ kind: "answers", count, location, line });
    } else {
      const costs = plain.split(/\s*,\s*|\s+/).map((cost) => /^-?\d+$/.test(cost) ? Number(cost) : NaN);
      if (costs.every(Number.isSafeInteger)) expectations.push({ kind: "optimum", costs, location, line });
      else this.#refuse(at, "expected an integer for each priority", "write the costs as aspa solve prints them");
    }
  }

  #refuse(offset: number, message: string, hint?: string): void {
    this.#sections.at(-1)!.faults.push(diagnostic("error", message, this.place(offset), hint));
  }
}
