import { format } from "../formatter/format.ts";
import type { Document, Edit } from "./document.ts";

/** Beyond this many edits, an editor is quicker with one that replaces everything. */
const MOST_EDITS = 5000;
/** The formatter adds and removes only these: white space, and the invisible characters that the lexer skips. */
// deno-lint-ignore no-control-regex
const BLANKS = /[\s\x85\xad\x1a\u200b-\u200f\u2060]*/y;

/**
 * Formats a document by edits that touch no token, so that cursors and marks stay where they are. Throws a
 * `ProgramError` if it has syntax errors.
 */
export function formattingEdits(document: Document): Edit[] {
  const { original } = document;
  const formatted = format(document.label, original);
  const blanksEnd = (text: string, start: number): number => {
    BLANKS.lastIndex = start;
    BLANKS.test(text);
    return BLANKS.lastIndex;
  };
  const edits: Edit[] = [];
  for (let start = 0, from = 0; start <= original.length;) {
    const [end, to] = [blanksEnd(original, start), blanksEnd(formatted, from)];
    if (edits.length > MOST_EDITS) return [{ document, start: 0, end: original.length, text: formatted }];
    const text = formatted.slice(from, to);
    if (text !== original.slice(start, end)) edits.push({ document, start, end, text });
    [start, from] = [end + 1, to + 1];
  }
  return edits;
}
