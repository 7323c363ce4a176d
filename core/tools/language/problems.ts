/** The errors and notes of a program, as an editor wants them: soon, with a span each, and without a search. */
import { AspaError, Budget, cached, type Diagnostic, LimitError, type RunOptions } from "../../base/mod.ts";
import { addFacts } from "../../input/facts.ts";
import { groundClauses, toClauses } from "../../input/front_end.ts";
import { lint } from "../../lint/lint.ts";
import { Lexer } from "../../syntax/lexer.ts";
import { emptyProgram, type ParsedProgram, readSources } from "../../syntax/read.ts";
import type { Span } from "../reading/text.ts";
import { hasTests } from "./conditions.ts";
import type { Document, Place } from "./document.ts";

export interface Problem extends Place, Pick<Diagnostic, "severity" | "message" | "hint"> {}

export interface CheckOptions {
  /** Finds the document that an `#include` names. */
  include(path: string, from: Document): Promise<Document | undefined>;
  /** A check that is aborted rejects with a `LimitError`. */
  readonly signal?: AbortSignal;
}

/** Expanding pools and grounding may never end. Each gets these limits, and the notes found by then are reported. */
const BRIEF = { work: 2_000_000, seconds: 2, memory: 2 ** 28 };
/** The check pauses this often, so that questions are answered meanwhile. */
const SLICE_MILLISECONDS = 15;
/** Under incmode, the steps up to this one are grounded. */
const LAST_TIME = 2;
/** These notes are about how the check is made, and not about the program. */
const ABOUT_THE_CHECK = /^(the steps up to|there is no function @)/;

/** The problems of a document and of all that it includes. One without a place is put at the start of `root`. */
export async function problemsOf(root: Document, { include, signal }: CheckOptions): Promise<Problem[]> {
  const documents = new Map([[root.name, root]]);
  const diagnostics: Diagnostic[] = [];
  const run = { signal, slice: SLICE_MILLISECONDS };
  const program = emptyProgram(new Budget(run), (note) => diagnostics.push(note));
  const sourceOf = (document: Document) => {
    documents.set(document.name, document);
    return { name: document.name, text: document.original };
  };
  try {
    await readSources(program, sourceOf(root), async (path, from) => {
      const included = await include(path, documents.get(from)!);
      return included && sourceOf(included);
    });
    // The tests of a file may contradict each other, so only `aspa test` can review them.
    if (!hasTests(root.text)) await review(program, run);
  } catch (error) {
    if (!(error instanceof AspaError) || signal?.aborted) throw error;
    if (!(error instanceof LimitError) || error.limit === "nesting") diagnostics.push(...error.diagnostics);
  }
  const locator = new Locator(documents, root);
  return diagnostics.filter(({ message }) => !ABOUT_THE_CHECK.test(message)).map((it) => locator.problemOf(it));
}

async function review(program: ParsedProgram, run: RunOptions): Promise<void> {
  const { budget } = program;
  // The rows that a column refers to may be in a data file, which only the command line names.
  await budget.run(addFacts(program, {}, false));
  await budget.run(lint(program, { isThorough: true }));
  budget.renew({ ...run, limits: BRIEF });
  const clauses = await toClauses(program, {}, true, LAST_TIME);
  budget.renew({ ...run, limits: BRIEF });
  await groundClauses(clauses, {});
}

class Locator {
  readonly #lineStarts = new Map<Document, number[]>();

  constructor(readonly documents: ReadonlyMap<string, Document>, readonly root: Document) {}

  problemOf({ severity, message, hint, location }: Diagnostic): Problem {
    const document = this.documents.get(location?.file ?? "") ?? this.root;
    const offset = location ? this.#lineStart(document, location.line) + location.column - 1 : 0;
    const place = document.placeOf(wordAt(document, offset));
    return { ...place, severity, message: this.#withLabels(message), hint: hint && this.#withLabels(hint) };
  }

  #lineStart(document: Document, line: number): number {
    const starts = cached(this.#lineStarts, document, () => [0]);
    while (starts.length < line) starts.push(document.text.source.indexOf("\n", starts.at(-1)) + 1);
    return starts[line - 1];
  }

  /** A message may cite a file, and the names of documents are whole paths. */
  #withLabels(text: string): string {
    return [...this.documents.values()].reduce((text, { name, label }) => text.split(name).join(label), text);
  }
}

/** The token at an offset, as far as it is on that line. Where there is none, it is the character before. */
function wordAt({ name, text: { source } }: Document, offset: number): Span {
  const rest = source.slice(offset, source.indexOf("\n", offset) >>> 0);
  const lexer = new Lexer({ name, text: rest, start: 0 });
  if (lexer.type === "end" || lexer.offset > 0) return { start: Math.max(0, offset - 1), end: offset };
  return { start: offset, end: offset + (/^aspa-ignore(-all)?/.exec(rest)?.[0].length ?? lexer.end) };
}
