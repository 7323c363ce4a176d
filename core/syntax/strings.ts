/**
 * Finds and reads the strings in a program's text. This uses loops instead of a regular expression, which would need
 * stack space in proportion to a string's length, and would be retried from every quote on a line where none is closed.
 */

const [QUOTE, BACKSLASH, NEWLINE] = Array.from('"\\\n', (char) => char.charCodeAt(0));
const UNKNOWN_ESCAPE = /\\[^nr"\\]/;
const CONTROL_CHARACTER = /[^ -\uffff]/g;

/** The offset of the quote that closes the string opened at `start`, or else of the end of its line. */
export function stringEnd(text: string, start: number): number {
  let offset = start + 1;
  for (let code; offset < text.length && (code = text.charCodeAt(offset)) !== QUOTE && code !== NEWLINE; offset++) {
    if (code === BACKSLASH && text.charCodeAt(offset + 1) !== NEWLINE) offset++;
  }
  return Math.min(offset, text.length);
}

/** The first escape that ASP does not have, in what is written between two quotes. */
export function unknownEscape(written: string): string | undefined {
  if (!UNKNOWN_ESCAPE.test(written)) return undefined;
  for (let offset = 0; offset < written.length; offset++) {
    if (written.charCodeAt(offset) !== BACKSLASH) continue;
    if (!'nr"\\'.includes(written[++offset])) return written.slice(offset - 1, offset + 1).trim();
  }
}

/**
 * The value of what is written between two quotes. ASP's escapes are JSON's, but JSON forbids raw control characters.
 */
export function unescaped(written: string): string {
  if (!written.includes("\\")) return written;
  return JSON.parse(`"${written.replace(CONTROL_CHARACTER, (char) => JSON.stringify(char).slice(1, -1))}"`);
}

/** Replaces the matches of a pattern that do not begin inside a string. */
export function replaceOutsideStrings(text: string, pattern: RegExp, replace: (match: string) => string): string {
  const search = new RegExp(`"|${pattern.source}`, "g");
  const parts: string[] = [];
  let copied = 0;
  // No quote before this offset opens a string that is closed.
  let unclosedEnd = 0;
  for (let match; (match = search.exec(text));) {
    if (match[0] !== '"') {
      parts.push(text.slice(copied, match.index), replace(match[0]));
      copied = search.lastIndex;
    } else if (match.index >= unclosedEnd) {
      const end = stringEnd(text, match.index);
      if (text[end] === '"') search.lastIndex = end + 1;
      else unclosedEnd = end;
    }
  }
  return parts.join("") + text.slice(copied);
}
