import { type Comment, commentsBetween, lineBreaksBetween } from "../reading/comments.ts";
import type { WrittenStatement } from "../reading/statements.ts";
import { ProgramText, type Span } from "../reading/text.ts";
import { mentionsInConditions } from "./conditions.ts";
import { Contents } from "./contents.ts";
import { type Mention, mentionsIn } from "./mentions.ts";

/** A span of a document's original text. Editors are given these, and they ask with offsets of that text too. */
export interface Place extends Span {
  readonly document: Document;
}

/** The text that takes the place of a span. */
export interface Edit extends Place {
  readonly text: string;
}

/** One version of one file. It is read when it is first asked about. */
export class Document {
  #text: ProgramText | undefined;
  #contents: Contents | undefined;

  constructor(readonly name: string, readonly original: string) {}

  get text(): ProgramText {
    return this.#text ??= new ProgramText(this.name, this.original);
  }

  /** The last part of its name, for messages. */
  get label(): string {
    return this.name.replace(/^.*[/\\]/, "");
  }

  get contents(): Contents {
    return this.#contents ??= new Contents(this.text);
  }

  get includes(): Contents["includes"] {
    return this.original.includes("#include") ? this.contents.includes : [];
  }

  placeOf(span: Span): Place {
    return { document: this, ...this.text.inOriginal(span) };
  }

  /** The mention at a cursor, which may also stand just after it. */
  mentionAt(cursor: number): Mention | undefined {
    const offset = this.text.inSource(cursor);
    const statement = this.contents.statementAt(offset);
    const mentions = statement && offset <= statement.end
      ? mentionsIn(this.text, statement)
      : mentionsInConditions(this.text);
    return mentions.find(({ start, end }) => start <= offset && offset <= end);
  }

  /** The mentions that are spelled like a word. */
  *mentionsOf(word: string): Generator<Mention> {
    const isWanted = ({ name }: Mention) => name === word;
    for (const statement of this.statementsWith(word)) yield* mentionsIn(this.text, statement).filter(isWanted);
    yield* mentionsInConditions(this.text).filter(isWanted);
  }

  /** The statements whose text has a word. */
  *statementsWith(word: string): Generator<WrittenStatement> {
    const pattern = new RegExp(`(?<![\\w'])${word}(?![\\w'])`, "g");
    for (let match; (match = pattern.exec(this.text.source));) {
      const span = this.contents.spanOf(this.contents.indexAt(match.index));
      if (span === undefined || match.index >= span.end) continue;
      yield this.contents.statementAt(match.index)!;
      pattern.lastIndex = span.end;
    }
  }

  /** The comments on the lines just above a statement, and any that follow it on its last line. */
  commentsOn({ start, end }: Span): Comment[] {
    const { source } = this.text;
    const index = this.contents.indexAt(start);
    const previousEnd = this.contents.spanOf(index - 1)?.end;
    const above: Comment[] = [];
    for (const comment of commentsBetween(source, previousEnd ?? 0, start).reverse()) {
      const isTrailing = previousEnd !== undefined && lineBreaksBetween(source, previousEnd, comment.start) === 0;
      if (isTrailing || lineBreaksBetween(source, comment.end, above.at(-1)?.start ?? start) > 1) break;
      above.push(comment);
    }
    const after = commentsBetween(source, end, this.contents.spanOf(index + 1)?.start ?? source.length);
    return [...above.reverse(), ...after.filter((comment) => lineBreaksBetween(source, end, comment.start) === 0)];
  }

  /** Where the messages of a rule name a variable, as `%! {Part} is missing` does. */
  placeholdersOf(statement: Span, variable: string): Span[] {
    return this.commentsOn(statement).filter(({ start }) => this.text.source.startsWith("%!", start)).flatMap((
      comment,
    ) =>
      Array.from(this.text.read(comment).matchAll(new RegExp(`(?<=\\{)${variable}(?=\\})`, "g")), ({ index }) => (
        { start: comment.start + index, end: comment.start + index + variable.length }
      ))
    );
  }
}
