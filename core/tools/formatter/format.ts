/** The formatter. It changes only the white space between tokens, so it keeps the program and its comments. */
import { type Diagnostic, ProgramError } from "../../base/mod.ts";
import { silencingComments } from "../../lint/silencing.ts";
import { commentsBetween, lineBreaksBetween } from "../reading/comments.ts";
import { isFact, StatementReader, type WrittenStatement } from "../reading/statements.ts";
import { ProgramText, type Span } from "../reading/text.ts";
import { StatementLayout, writeComment } from "./layout.ts";
import { Output } from "./output.ts";

const MOST_ERRORS = 20;
const BYTE_ORDER_MARK = "\ufeff";
const IGNORING_COMMENT = /^%+\s*aspa-fmt-ignore(-file)?(?![\w-])/;
const BLANK_LINE = /\n[^\S\n]*\n/g;

/** Returns the formatted text, with the file's own line ends. Throws a `ProgramError` if it has syntax errors. */
export function format(name: string, original: string): string {
  const text = new ProgramText(name, original);
  const reader = new StatementReader(text);
  const header = commentsBetween(text.source, 0, reader.lexer.offset);
  if (header.some((comment) => IGNORING_COMMENT.exec(text.read(comment))?.[1])) return original;
  const layout = new FileLayout(text);
  const errors: Diagnostic[] = [];
  while (!reader.isAtEnd && errors.length < MOST_ERRORS) {
    const statement = reader.next();
    if (statement.error && !isForClingo(text, statement)) errors.push(statement.error);
    else if (errors.length === 0) layout.add(statement);
  }
  if (errors.length > 0) throw new ProgramError(errors);
  return (original.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "") + layout.finish();
}

/** aspa does not run `#script` and `#theory`, but they are no mistakes in a program that is also meant for clingo. */
function isForClingo({ source }: ProgramText, { start, end, tokens }: WrittenStatement): boolean {
  const closing = tokens.at(-1)?.type === "." ? tokens.at(-2) : undefined;
  if (source.startsWith("#theory", start)) return closing?.type === "}";
  return source.startsWith("#script", start) && closing !== undefined &&
    /^#end\s*\.$/.test(source.slice(closing.start, end));
}

/** The lines whose notes are silenced by a comment, last first. */
function silencedLines(source: string): Span[] {
  const lineAround = (offset: number): Span => {
    const end = source.indexOf("\n", offset);
    return { start: source.lastIndexOf("\n", offset - 1) + 1, end: end < 0 ? source.length : end };
  };
  return [...silencingComments(source)].filter(({ reach }) => reach !== "program").map(({ offset, reach }) => {
    const own = lineAround(offset);
    return reach === "line" ? own : { start: own.start, end: lineAround(own.end + 1).end };
  }).reverse();
}

/** Puts statements and the comments between them on lines. */
class FileLayout {
  readonly #output = new Output();
  readonly #silenced: Span[];
  /** The offset up to which the source has been written. */
  #done = 0;
  /** What starts before this offset is copied, because a comment asks for that. */
  #copiedUntil = 0;
  /** What the current line holds, comments aside. Only a row of facts takes further statements. */
  #line: "nothing" | "facts" | "other" = "nothing";
  /** Whether the latest statement has its line breaks where the author put them. */
  #keptLines = false;

  constructor(readonly text: ProgramText) {
    this.#silenced = silencedLines(text.source);
  }

  add(statement: WrittenStatement): void {
    this.#addComments(statement.start);
    if (statement.start < this.#copiedUntil) this.#copyUpTo(statement.end);
    else this.#addStatement(statement);
  }

  finish(): string {
    this.#addComments(this.text.source.length);
    return this.#output.finish(this.text.lineEnd);
  }

  #addStatement(statement: WrittenStatement): void {
    const output = this.#output;
    const layout = statement.error ? undefined : new StatementLayout(this.text, statement);
    const keepsLines = this.#isSilenced(statement);
    const breaks = lineBreaksBetween(this.text.source, this.#done, statement.start);
    const fitsRow = (column: number) => isFact(statement) && layout!.fitsFrom(column);
    const staysOnLine = this.#line === "nothing" || (keepsLines && this.#keptLines) ||
      (this.#line === "facts" && fitsRow(output.column + 1));
    if (breaks > 0 || !staysOnLine) output.newLine(0, breaks > 1);
    else if (output.column > 0) output.write(" ");
    output.indent = 0;
    this.#line = fitsRow(output.column) ? "facts" : "other";
    this.#keptLines = keepsLines;
    if (layout) layout.write(output, keepsLines);
    else output.writeLines(this.text.verbatim(statement));
    this.#done = statement.end;
  }

  #addComments(until: number): void {
    const { source } = this.text;
    for (const comment of commentsBetween(source, this.#done, until)) {
      if (lineBreaksBetween(source, this.#done, comment.end) > 0) this.#line = "nothing";
      if (comment.start < this.#copiedUntil) this.#copyUpTo(comment.end);
      else writeComment(this.#output, this.text, comment, this.#done, 0);
      this.#done = comment.end;
      const startsLine = this.#line === "nothing";
      if (startsLine && IGNORING_COMMENT.test(this.text.read(comment))) {
        BLANK_LINE.lastIndex = comment.end;
        this.#copiedUntil = BLANK_LINE.exec(source)?.index ?? source.length;
      }
    }
  }

  #copyUpTo(end: number): void {
    this.#output.writeLines(this.text.verbatim({ start: this.#done, end }));
    this.#done = end;
    this.#line = "other";
    this.#keptLines = true;
  }

  /** A silencing comment holds for one line, so a statement on that line must neither gain nor lose a line break. */
  #isSilenced({ start, end }: Span): boolean {
    while (this.#silenced.length > 0 && this.#silenced.at(-1)!.end < start) this.#silenced.pop();
    return this.#silenced.length > 0 && this.#silenced.at(-1)!.start < end;
  }
}
