/**
 * Writes one statement within the line width. It goes from left to right, and breaks an outer group before an inner
 * one: a line ends at a gap if the text up to the next gap that is as far out would not fit.
 */
import { type Comment, lineBreaksBetween } from "../reading/comments.ts";
import type { WrittenStatement } from "../reading/statements.ts";
import type { ProgramText } from "../reading/text.ts";
import { type Gap, gapsOf } from "./gaps.ts";
import { breaksAsOne, type Group } from "./groups.ts";
import { LINE_WIDTH, type Output } from "./output.ts";

const INDENT = 4;

/** How a group is laid out. This is settled at its first token. */
interface Placement {
  /** The indentation of its closing bracket, and that of its items. */
  readonly outer: number;
  readonly inner: number;
  readonly isBroken: boolean;
}

/** Writes a comment that follows the offset `after`. It stays on a line of its own, or at the end of one. */
export function writeComment(output: Output, text: ProgramText, comment: Comment, after: number, indent: number): void {
  const breaks = lineBreaksBetween(text.source, after, comment.start);
  const startsLine = breaks > 0 || output.column === 0;
  if (startsLine) output.newLine(indent, breaks > 1);
  const written = text.verbatim(comment);
  if (comment.isBlock) output.writeLines(startsLine ? written : ` ${written}`);
  else if (startsLine) output.write(withoutTrailingBlanks(written));
  else output.writeTrailing(withoutTrailingBlanks(written));
}

/** `trimEnd` would also take off bytes that only look like white space, in a comment of an unknown encoding. */
function withoutTrailingBlanks(line: string): string {
  let end = line.length;
  while (line[end - 1] === " " || line[end - 1] === "\t") end--;
  return line.slice(0, end);
}

export class StatementLayout {
  readonly #gaps: readonly Gap[];
  readonly #words: readonly string[];
  readonly #placements = new Map<Group, Placement>();

  constructor(readonly text: ProgramText, readonly statement: WrittenStatement) {
    this.#gaps = gapsOf(text, statement);
    // A literal such as `#date(2027-01-09)` is one token, but may have been written on several lines.
    this.#words = statement.tokens.map((token) =>
      token.type === "number" && text.source[token.start] === "#"
        ? text.read(token).replace(/\s*\n\s*/g, " ")
        : text.read(token)
    );
  }

  /** Whether the statement fits on the rest of a line. */
  fitsFrom(column: number): boolean {
    return this.#fits(0, column, () => false);
  }

  /** With `keepsLines`, lines end exactly where the author ended them. */
  write(output: Output, keepsLines: boolean): void {
    const isShort = !keepsLines && this.fitsFrom(output.column);
    this.#gaps.forEach((gap, i) => {
      if (gap.comments.length > 0) this.#writeComments(output, i);
      if (!isShort && this.#breaksAt(i, output.column, keepsLines)) {
        output.newLine(this.#indentAt(gap), this.#breaksAfterComments(i) > 1);
      } else if (isSpaced(gap)) output.write(" ");
      if (!isShort) this.#placeGroupsFrom(i, output);
      output.write(this.#words[i]);
    });
  }

  #writeComments(output: Output, index: number): void {
    const gap = this.#gaps[index];
    const indent = gap.wasBroken ? this.#indentAt(gap.opens === "closer" ? { ...gap, opens: "item" } : gap) : 0;
    let after = this.statement.tokens[index - 1].end;
    for (const comment of gap.comments) {
      writeComment(output, this.text, comment, after, indent);
      after = comment.end;
    }
  }

  /** The line breaks around a comment in a statement are kept, and so is a blank line there. */
  #breaksAfterComments(index: number): number {
    const last = this.#gaps[index].comments.at(-1);
    return last ? lineBreaksBetween(this.text.source, last.end, this.statement.tokens[index].start) : 0;
  }

  #breaksAt(index: number, column: number, keepsLines: boolean): boolean {
    const gap = this.#gaps[index];
    if (gap.wasBroken && gap.comments.length > 0) return this.#breaksAfterComments(index) > 0;
    if (keepsLines) return gap.wasBroken;
    if (gap.isForced || gap.opens === undefined) return gap.isForced;
    if ((gap.opens === "item" || gap.opens === "closer") && breaksAsOne(gap.group)) {
      return this.#placements.get(gap.group)!.isBroken;
    }
    // A tuple is not broken to keep its condition in one piece.
    const isInCondition = ({ group }: Gap) => group.kind === "condition" && group.parent === gap.group;
    const endsPiece = (other: Gap) =>
      other.opens !== undefined && (depthOf(other) <= depthOf(gap) || isInCondition(other));
    return !this.#fits(index, column + Number(isSpaced(gap)), endsPiece);
  }

  #indentAt({ group, opens }: Gap): number {
    const { outer, inner } = this.#placements.get(group)!;
    if (opens === "closer") return outer;
    return opens === "item" || !breaksAsOne(group) ? inner : inner + INDENT;
  }

  /** Settles the groups that start with a token. */
  #placeGroupsFrom(index: number, output: Output): void {
    for (let group: Group | undefined = this.#gaps[index + 1]?.group; group?.from === index; group = group.parent) {
      const { kind, to } = group;
      const isBroken = breaksAsOne(group) &&
        !this.#fits(index, output.column, (gap, i) => i >= to && gap.opens !== undefined);
      // The literals of a constraint line up under the first one.
      if (kind === "body") output.indent = index === 1 && !this.#gaps[1].isForced ? ":- ".length : INDENT;
      const outer = output.indent;
      this.#placements.set(group, {
        outer,
        inner: kind === "head" || kind === "body" ? outer : outer + INDENT,
        isBroken,
      });
    }
  }

  /** Whether the tokens from one index up to the first gap that `isEnd` accepts fit on the line without a break. */
  #fits(from: number, column: number, isEnd: (gap: Gap, index: number) => boolean): boolean {
    let width = column + this.#words[from].length;
    for (let i = from + 1; i < this.#gaps.length && width <= LINE_WIDTH && !isEnd(this.#gaps[i], i); i++) {
      const gap = this.#gaps[i];
      if (gap.isForced) return false;
      for (const { start, end } of gap.comments) width += 1 + end - start;
      width += Number(isSpaced(gap)) + this.#words[i].length;
    }
    return width <= LINE_WIDTH;
  }
}

function isSpaced({ hasSpace, comments }: Gap): boolean {
  return hasSpace || comments.length > 0;
}

/** A break within an item comes after those between the items, and before those of the groups in it. */
function depthOf({ group, opens }: Gap): number {
  return 3 * group.depth + (opens === "factor" ? 2 : opens === "rest" ? 1 : 0);
}
