/**
 * The terms of one message, as a flat list of integers. The platform's own copying would be slow for many small
 * objects, and would overflow the stack on a deep term. A subterm that is shared is written once.
 */
import { cached, IntList } from "../base/mod.ts";
import { Term } from "../term/mod.ts";

/**
 * Each term is its name, its flags, the number of its parts, and its parts. A part that is a term is the index of an
 * earlier one. A name or any other part is the complement of its index in `scalars`.
 */
export interface TermList {
  readonly words: Int32Array;
  readonly scalars: readonly unknown[];
}

const NEGATED = 1;
/** The term stands for a bare number or string, which is its only part. */
const BARE = 2;

export class TermWriter {
  readonly #words = new IntList();
  readonly #terms = new Map<Term, number>();
  readonly #scalars = new Map<unknown, number>();

  /** Returns the term's index. */
  add(root: Term): number {
    const terms = this.#terms;
    for (const pending = [root]; pending.length > 0;) {
      const term = pending.at(-1)!;
      const height = pending.length;
      if (!terms.has(term)) {
        for (const part of term.arguments) if (part instanceof Term && !terms.has(part)) pending.push(part);
        if (pending.length > height) continue;
        this.#write(term);
      }
      pending.pop();
    }
    return terms.get(root)!;
  }

  finish(): TermList {
    return { words: this.#words.view().slice(), scalars: [...this.#scalars.keys()] };
  }

  #write(term: Term): void {
    const words = this.#words;
    const parts = term.value === undefined ? term.arguments : [term.value];
    words.push(this.#scalar(term.name));
    words.push((term.negated ? NEGATED : 0) | (term.value === undefined ? 0 : BARE));
    words.push(parts.length);
    for (const part of parts) words.push(part instanceof Term ? this.#terms.get(part)! : this.#scalar(part));
    this.#terms.set(term, this.#terms.size);
  }

  #scalar(value: unknown): number {
    return ~cached(this.#scalars, value, () => this.#scalars.size);
  }
}

/** Builds terms only as far as they are asked for, so that an answer set that nobody reads costs little. */
export class TermReader {
  readonly #terms: Term[] = [];
  #offset = 0;

  constructor(readonly list: TermList) {}

  get(index: number): Term {
    while (this.#terms.length <= index) this.#terms.push(this.#read());
    return this.#terms[index];
  }

  #read(): Term {
    const { words, scalars } = this.list;
    const name = scalars[~words[this.#offset++]] as string;
    const flags = words[this.#offset++];
    const parts: Term["arguments"][number][] = [];
    for (let count = words[this.#offset++]; count > 0; count--) {
      const part = words[this.#offset++];
      parts.push(part < 0 ? scalars[~part] as number | string : this.#terms[part]);
    }
    if (flags & BARE) return Object.assign(new Term(""), { value: parts[0] });
    return new Term(name, parts, (flags & NEGATED) !== 0);
  }
}
