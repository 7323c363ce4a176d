/**
 * aspif may show any text, but an answer set holds only terms. A text that is no term becomes `_text("…")`, and the
 * command line prints it as it was written.
 */
import { AspaError } from "../../base/mod.ts";
import { readValues } from "../../term/read_terms.ts";
import { Term, type Value } from "../../term/mod.ts";

const WRAPPER = "_text";

/**
 * The term that represents a shown text. A text that itself looks like `_text(…)` is wrapped too, so that unwrapping is
 * unambiguous. Returns `undefined` for a text of several lines that is not a term.
 */
export function shownValue(text: string): Value | undefined {
  const value = termOf(text);
  if (value !== undefined && !(value instanceof Term && value.name === WRAPPER)) return value;
  return text.includes("\n") ? undefined : new Term(WRAPPER, [text]);
}

/** The inverse of `shownValue`: given a printed atom of an answer set, returns the text that the aspif input showed. */
export function shownText(atom: string): string {
  if (!atom.startsWith(`${WRAPPER}(`)) return atom;
  return (readValues(atom, "")[0] as Term).arguments[0] as string;
}

function termOf(text: string): Value | undefined {
  // `readValues` would skip these as separators, and so take "a." for "a".
  if (/^\s*[,.]|[,.]\s*$/.test(text)) return undefined;
  try {
    const values = readValues(text, "");
    return values.length === 1 ? values[0] : undefined;
  } catch (error) {
    if (error instanceof AspaError) return undefined;
    throw error;
  }
}
