/**
 * Reads statements as they were written. The syntax tree has only what grounding needs, so these subclasses of the
 * lexer and the parser also note each token, and where each term, head, body and condition ends. They add no grammar.
 */
import { AspaError, Budget, type Diagnostic, diagnostic } from "../../base/mod.ts";
import { Lexer } from "../../syntax/lexer.ts";
import { type FileContext, Parser } from "../../syntax/parser.ts";
import {
  type BodyItem,
  isDisjunction,
  type Literal,
  type Part,
  type Rule,
  type Statement,
  type Term,
} from "../../syntax/tree.ts";
import { type Position, Sources, TermStore, visible } from "../../term/mod.ts";
import { Reporter } from "../../term/reporter.ts";
import type { ProgramText, Span } from "./text.ts";

export interface Token extends Span {
  /** One of the lexer's types. */
  readonly type: string;
  /** Where it stands in an outermost term. An atom counts as a term. */
  place: "outside" | "first" | "inside";
}

/** A part of a statement, from one index of its tokens up to another. A condition starts with its colon. */
export interface Phrase {
  readonly kind: "head" | "body" | "condition";
  readonly from: number;
  readonly to: number;
}

export interface WrittenStatement extends Span {
  /** Comments are what lies between these. */
  readonly tokens: readonly Token[];
  readonly phrases: readonly Phrase[];
  /** Its syntax trees. A `#minimize` has one for each element, and a statement with an error has none. */
  readonly nodes: readonly Statement[];
  /** Its outermost terms, and those that were then taken as atoms. After an error, these are the ones before it. */
  readonly terms: readonly Term[];
  readonly atoms: readonly Term[];
  readonly error: Diagnostic | undefined;
}

/** Whether a statement is one atom. That may have pools and intervals. */
export function isFact({ nodes: [node] }: WrittenStatement): boolean {
  if (node?.kind !== "rule" || node.body.length > 0 || !isDisjunction(node.head)) return false;
  return node.head.length === 1 && node.head[0].kind === "atom" && !node.head[0].theory;
}

class RecordingLexer extends Lexer {
  tokens: Token[] = [];

  override advance(): void {
    this.tokens.push({ type: this.type, start: this.offset, end: this.end, place: "outside" });
    super.advance();
  }

  /** The parser goes back when it has tried one reading and wants another. */
  override seek(offset: number): void {
    if (offset < this.end) this.tokens = this.tokens.filter(({ start }) => start < offset);
    super.seek(offset);
  }
}

/** A plain reporter ends the run after a screenful of errors. This one lets the parser go on to the end. */
class LatestError extends Reporter {
  latest: Diagnostic | undefined;

  override error(position: Position, message: string, hint?: string): void {
    this.latest = diagnostic("error", visible(message), this.place(position), hint && visible(hint));
  }
}

/** Reads one statement at a time and keeps none, so a file of any size takes little memory. */
export class StatementReader extends Parser {
  declare readonly lexer: RecordingLexer;
  readonly store: TermStore;
  readonly #errors: LatestError;
  #phrases: Phrase[] = [];
  #terms: Term[] = [];
  #atoms: Term[] = [];
  /** The parser adds the rules that follow a `#program` to this. */
  #latestPart: Part | undefined;

  constructor({ name, source }: ProgramText) {
    const [sources, terms, budget] = [new Sources(), new TermStore(), new Budget()];
    const reporter = new LatestError((position) => sources.place(position));
    const context: FileContext = { sources, terms, budget, reporter, limits: budget.limits };
    super(new RecordingLexer(sources.add(name, source)), context);
    this.store = terms;
    this.#errors = reporter;
  }

  get isAtEnd(): boolean {
    return this.sees("end");
  }

  next(): WrittenStatement {
    const { lexer } = this;
    const start = lexer.offset;
    const nodes: Statement[] = [];
    lexer.tokens = [];
    const [phrases, terms, atoms] = [this.#phrases = [], this.#terms = [], this.#atoms = []];
    this.#errors.latest = undefined;
    try {
      this.parse(nodes);
    } catch (error) {
      // A term that is nested too deeply ends a run of the parser, but the statements after it can still be read.
      if (!(error instanceof AspaError)) throw error;
      this.#errors.latest = error.diagnostics[0];
      while (!this.isAtEnd && !this.accept(".")) lexer.advance();
    }
    for (const node of this.#latestPart?.statements.splice(0) ?? []) nodes.push(node);
    if (nodes[0]?.kind === "part") this.#latestPart = nodes[0];
    const error = this.#errors.latest;
    return { start, end: lexer.previousEnd, tokens: lexer.tokens, phrases, nodes, terms, atoms, error };
  }

  protected override term(): Term {
    const from = this.lexer.tokens.length;
    const term = super.term();
    const { tokens } = this.lexer;
    for (let i = from; i < tokens.length; i++) tokens[i].place = i === from ? "first" : "inside";
    this.#terms.push(term);
    return term;
  }

  protected override asAtom(term: Term): Term {
    const atom = super.asAtom(term);
    this.#atoms.push(atom);
    return atom;
  }

  protected override head(): Rule["head"] {
    return this.#phrase("head", () => super.head());
  }

  protected override body(): BodyItem[] {
    return this.#phrase("body", () => super.body());
  }

  protected override condition(): Literal[] {
    return this.#phrase("condition", () => super.condition());
  }

  #phrase<T>(kind: Phrase["kind"], read: () => T): T {
    const from = this.lexer.tokens.length;
    const node = read();
    const to = this.lexer.tokens.length;
    if (to > from) this.#phrases.push({ kind, from, to });
    return node;
  }
}
