import { blockCommentEnd } from "../../syntax/lexer.ts";
import type { Span } from "./text.ts";

export interface Comment extends Span {
  /** Whether it is written `%* … *%`. Any other comment runs to the end of its line. */
  readonly isBlock: boolean;
}

/** The comments between two tokens, where the lexer has found nothing but comments and white space. */
export function commentsBetween(source: string, from: number, to: number): Comment[] {
  const comments: Comment[] = [];
  for (let start = from; start < to; start++) {
    if (source[start] !== "%" && source[start] !== "#") continue;
    const isBlock = source.startsWith("%*", start);
    const found = isBlock ? blockCommentEnd(source, start) : source.indexOf("\n", start);
    const end = found < 0 ? source.length : found;
    comments.push({ start, end, isBlock });
    start = end - 1;
  }
  return comments;
}

export function lineBreaksBetween(source: string, from: number, to: number): number {
  let count = 0;
  for (let offset = from; offset < to; offset++) if (source[offset] === "\n") count++;
  return count;
}
