/**
 * Terms as text. Terms share their subterms, so a small program can derive one whose text is exponentially long.
 * Nothing here writes a long text before it knows the length, and nothing recurses, since terms can be very deep.
 */
import { diagnostic, LimitError } from "../base/mod.ts";
import { isSmall, type TermId, type TermStore } from "./store.ts";

/** A text of more characters than this is long: its length and the text itself are worked out once and kept. */
const LONG_TEXT = 200;
/** The longest text of one term, whatever the memory limit. Engines cannot hold a much longer string. */
const LONGEST_TEXT = 2 ** 28;

const NEEDS_ESCAPE = /["\\\n\r]/;
/** JSON escapes other control characters and lone surrogates too, which ASP writes as they are. */
const DIFFERS_FROM_JSON = /[^\n\r -\ud7ff\ue000-\uffff]/;

/** A string as ASP writes it. A raw carriage return would read back as a line break, so it is escaped too. */
export function quote(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  if (!DIFFERS_FROM_JSON.test(text)) return JSON.stringify(text);
  return `"${text.replaceAll("\\", "\\\\").replaceAll('"', '\\"').replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
}

/** What follows the last argument: a tuple of one keeps its comma. */
export function closer(name: string, arity: number): string {
  return name === "" && arity === 1 ? ",)" : ")";
}

/** The whole text of a term. To print many terms that may be long, use one `TermPrinter` for all. */
export function printTerm(terms: TermStore, term: TermId): string {
  const text = printStart(terms, term, LONG_TEXT);
  return text.length <= LONG_TEXT ? text : new TermPrinter(terms).print(term);
}

/** The text of a term for a message. A long one is cut, and the rest of it is never visited. */
export function printAbridged(terms: TermStore, term: TermId): string {
  const text = printStart(terms, term, LONG_TEXT);
  return text.length <= LONG_TEXT ? text : text.slice(0, LONG_TEXT) + "…";
}

/** A predicate as `name/arity`. */
export function printSignature(terms: TermStore, functor: number): string {
  return `${functor & 1 ? "-" : ""}${terms.functorName(functor)}/${terms.functorArity(functor)}`;
}

/** The text of a term if it has at most `most` characters. Otherwise a longer text, whose first `most` are right. */
function printStart(terms: TermStore, root: TermId, most: number): string {
  let text = "";
  const pending: (TermId | string)[] = [root];
  for (let term = pending.pop(); term !== undefined && text.length <= most; term = pending.pop()) {
    if (typeof term === "string") text += term;
    else if (isSmall(term) || terms.isInteger(term)) text += terms.integerValue(term);
    else if (terms.isString(term)) text += quote(terms.name(term).slice(0, most));
    else {
      const name = terms.name(term);
      const arity = terms.arity(term);
      text += terms.isNegated(term) ? "-" + name : name;
      if (arity === 0 && name !== "") continue;
      text += "(";
      pending.push(closer(name, arity));
      for (let index = Math.min(arity, most) - 1; index >= 0; index--) {
        pending.push(terms.argument(term, index));
        if (index > 0) pending.push(",");
      }
    }
  }
  return text;
}

/** The length of a term's text without the texts of its arguments. */
function ownLength(terms: TermStore, term: TermId): number {
  if (terms.isInteger(term)) return integerLength(terms.integerValue(term));
  const name = terms.name(term);
  if (terms.isString(term)) return quote(name).length;
  const arity = terms.arity(term);
  const punctuation = arity === 0 && name !== "" ? 0 : Math.max(1, arity) + closer(name, arity).length;
  return Number(terms.isNegated(term)) + name.length + punctuation;
}

function integerLength(value: number): number {
  let length = value < 0 ? 2 : 1;
  for (let power = 10; power <= Math.abs(value); power *= 10) length++;
  return length;
}

/** A text, and an upper bound on the number of pieces in which the engine stores it. */
interface PiecedText {
  readonly text: string;
  readonly pieces: number;
}

/** Measures and prints terms. It visits each long subterm once, however often the terms repeat it. */
export class TermPrinter {
  readonly terms: TermStore;
  readonly #reserve?: (length: number) => void;
  readonly #lengths = new Map<TermId, number>();
  readonly #texts = new Map<TermId, PiecedText>();

  /** `reserve` is told the length of a long term before it is written, and may refuse it by throwing. */
  constructor(terms: TermStore, reserve?: (length: number) => void) {
    this.terms = terms;
    this.#reserve = reserve;
  }

  /** How many characters `print` would give. */
  length(root: TermId): number {
    const { terms } = this;
    const lengths = this.#lengths;
    let total = 0;
    // The stack holds the terms to visit. Below a term's arguments lie two entries that mark its end: the total from
    // before the term, and on top of that the term's id negated.
    const pending: number[] = [root];
    while (pending.length > 0) {
      const term = pending.pop()!;
      if (isSmall(term)) total += integerLength(terms.integerValue(term));
      else if (term < 0) {
        const before = pending.pop()!;
        if (total > LONG_TEXT) lengths.set(-term, total);
        total += before;
      } else if (lengths.size > 0 && lengths.has(term)) total += lengths.get(term)!;
      else {
        pending.push(total, -term);
        total = ownLength(terms, term);
        if (terms.isInteger(term)) continue;
        for (let index = terms.arity(term) - 1; index >= 0; index--) pending.push(terms.argument(term, index));
      }
    }
    return total;
  }

  print(root: TermId): string {
    if (!this.#lengths.has(root)) {
      const text = printStart(this.terms, root, LONG_TEXT);
      if (text.length <= LONG_TEXT) return text;
    }
    const length = this.length(root);
    this.#reserve?.(length);
    if (length > LONGEST_TEXT) {
      throw new LimitError("memory", [diagnostic("error", "a term is too large to print", {}, "hide it with #show")]);
    }
    const isWaiting = (term: TermId) => this.#lengths.has(term) && !this.#texts.has(term);
    for (const pending = [root]; pending.length > 0;) {
      const term = pending[pending.length - 1];
      const waiting = isWaiting(term) ? this.terms.arguments(term).filter(isWaiting) : [];
      for (const argument of waiting) pending.push(argument);
      if (waiting.length === 0 && isWaiting(pending.pop()!)) this.#texts.set(term, this.#assemble(term));
    }
    return this.#texts.get(root)!.text;
  }

  /** Builds the text of a long term. The texts of its long arguments must already be in `#texts`. */
  #assemble(term: TermId): PiecedText {
    /**
     * Engines store a concatenated string as a tree of its pieces. If the pieces are shorter than this on average, the
     * tree wastes memory, so the text is copied into one flat string.
     */
    const SHORTEST_MEAN_PIECE = 32;
    const { terms } = this;
    const [name, args] = [terms.name(term), terms.arguments(term)];
    if (args.length === 0) return { text: printStart(terms, term, LONGEST_TEXT), pieces: 3 };
    const parts = [`${terms.isNegated(term) ? "-" : ""}${name}(`];
    let pieces = 3;
    for (const [index, argument] of args.entries()) {
      const long = this.#texts.get(argument);
      const text = long?.text ?? printStart(terms, argument, LONG_TEXT);
      parts.push(text, index + 1 < args.length ? "," : closer(name, args.length));
      pieces += 1 + (long?.pieces ?? text.length);
    }
    if (pieces * SHORTEST_MEAN_PIECE > this.#lengths.get(term)!) return { text: parts.join(""), pieces: 1 };
    return { text: parts.reduce((text, part) => text + part), pieces };
  }
}
