import { IntList } from "../base/mod.ts";
import * as Sign from "../term/sign.ts";
import { NO_TERM, type Position, type Sources, type TermId, type TermStore } from "../term/mod.ts";
import { isDigit, isLower, isNamePart, type Lexer } from "./lexer.ts";
import { groundTermOf, isDisjunction, type Statement } from "./tree.ts";

const enum Character {
  Newline = 10,
  Space = 32,
  Quote = 34,
  Open = 40,
  Close = 41,
  Comma = 44,
  Minus = 45,
  Period = 46,
  Backslash = 92,
}

/**
 * The fast path for files of facts. It reads plain facts from characters straight into the term store, with no tokens,
 * syntax tree or recursion. It stops at anything else, and leaves that to the parser.
 */
export class FactScanner {
  readonly #terms: TermStore;
  readonly #sources: Sources;
  readonly atoms: IntList = new IntList();
  readonly positions: IntList = new IntList();
  /** `#const` is substituted only in this many facts from the start. The later ones are rows of data files. */
  substitutedCount = Infinity;
  /** Whether any facts were passed as JavaScript values instead of as text. */
  hasData = false;
  /** Those facts start at this index. They belong to these predicates, of which some may have none. */
  firstData = 0;
  readonly givenTables: Set<string> = new Set();
  /** For each predicate whose rows were given as objects: their keys, in the order of its arguments. */
  keys: Map<string, string[]> = new Map();
  readonly #values = new IntList();
  /** For each open parenthesis: the name before it, and where its arguments start in `values`. */
  readonly #openNames: string[] = [];
  readonly #openStarts: number[] = [];
  #text = "";
  #offset = 0;

  constructor(terms: TermStore, sources: Sources) {
    this.#terms = terms;
    this.#sources = sources;
  }

  /** Reads facts from the lexer's token on, and leaves the lexer after the last. */
  scanRun(lexer: Lexer): void {
    /** The scanner returns after this many facts, so that the parser can check the run's limits in between. */
    const FACTS_PER_RUN = 1024;
    const text = this.#text = lexer.source;
    let start = lexer.offset;
    for (let count = 0; count < FACTS_PER_RUN && isLower(text.charCodeAt(start)); count++) {
      this.#offset = start;
      const atom = this.#term();
      const end = this.#offset + 1;
      if (
        atom === NO_TERM || text.charCodeAt(end - 1) !== Character.Period || text.charCodeAt(end) === Character.Period
      ) break;
      this.add(atom, lexer.file.start + start);
      this.#sources.recordStatement(lexer.file.start + start, lexer.file.start + end);
      start = lexer.skipBlanks(end);
    }
    if (start > lexer.offset) lexer.seek(start);
  }

  /**
   * Stores a statement from the parser if it turns out to be a plain fact, so that its syntax tree need not be kept.
   * Returns whether it did.
   */
  take(statement: Statement): boolean {
    if (statement.kind !== "rule" || statement.body.length > 0 || !isDisjunction(statement.head)) return false;
    const [only, other] = statement.head;
    const atom = only?.kind === "atom" && only.sign === Sign.Positive && !only.theory && !other
      ? groundTermOf(this.#terms, only.atom)
      : NO_TERM;
    if (atom !== NO_TERM) this.add(atom, statement.at);
    return atom !== NO_TERM;
  }

  add(atom: TermId, at: Position): void {
    this.atoms.push(atom);
    this.positions.push(at);
  }

  addData(atom: TermId, at: Position): void {
    this.hasData = true;
    this.add(atom, at);
  }

  #term(): TermId {
    const values = this.#values;
    let depth = values.length = 0;
    for (;;) {
      let term: TermId;
      const first = this.#peek();
      if (isLower(first)) {
        const name = this.#name();
        if (name === "not") return NO_TERM;
        if (this.#peek() === Character.Open) {
          this.#offset++;
          this.#openNames[depth] = name;
          this.#openStarts[depth++] = values.length;
          continue;
        }
        term = this.#terms.symbol(name);
      } else term = first === Character.Quote ? this.#string() : this.#integer();
      if (term === NO_TERM) return NO_TERM;
      for (; depth > 0 && this.#peek() === Character.Close; this.#offset++) {
        values.push(term);
        const start = this.#openStarts[--depth];
        const arity = values.length - start;
        term = this.#terms.intern(this.#terms.functor(this.#openNames[depth], arity), values.items, arity, start);
        values.length = start;
      }
      const next = this.#peek();
      if (depth === 0) return term;
      if (next !== Character.Comma) return NO_TERM;
      this.#offset++;
      values.push(term);
    }
  }

  /** The next character that is not a space. */
  #peek(): number {
    while (this.#text.charCodeAt(this.#offset) === Character.Space) this.#offset++;
    return this.#text.charCodeAt(this.#offset);
  }

  #name(): string {
    const start = this.#offset;
    while (isNamePart(this.#text.charCodeAt(this.#offset))) this.#offset++;
    return this.#text.slice(start, this.#offset);
  }

  #integer(): TermId {
    /** Any number of this many digits is a safe integer. */
    const SAFE_DIGITS = 15;
    const negative = this.#text.charCodeAt(this.#offset) === Character.Minus;
    const start = negative ? ++this.#offset : this.#offset;
    let value = 0;
    for (let code; isDigit(code = this.#text.charCodeAt(this.#offset)); this.#offset++) {
      value = value * 10 + code - 48;
    }
    if (this.#offset === start || this.#offset - start > SAFE_DIGITS) return NO_TERM;
    return this.#terms.integer(negative ? -value : value);
  }

  #string(): TermId {
    const start = ++this.#offset;
    for (let code; (code = this.#text.charCodeAt(this.#offset++)) !== Character.Quote;) {
      if (code === Character.Backslash || code === Character.Newline || this.#offset > this.#text.length) {
        return NO_TERM;
      }
    }
    return this.#terms.string(this.#text.slice(start, this.#offset - 1));
  }
}
