import type { ColumnType } from "../term/columns.ts";
import { type Position, readQuantity, type SourceFile } from "../term/mod.ts";
import { stringEnd, unescaped, unknownEscape } from "./strings.ts";

/** Thrown to abandon the current statement. The parser reports it, and continues with the next statement. */
export class SyntaxFault {
  constructor(readonly at: Position, readonly message: string, readonly hint?: string) {}
}

/** Other spellings of punctuation, the paper's among them. */
const SYNONYMS = new Map(
  Object.entries({ "==": "=", "<>": "!=", "←": ":-", "≤": "<=", "≥": ">=", "≠": "!=", "∃": "∃" }),
);
const PAIRS = new Set([":-", ":~", "..", "**", "<=", ">=", "!="]);
const SINGLES = ".,;:()[]{}|+-*/\\^?&~<>=@";
const NUMBER = /0x[0-9a-f]+|0o[0-7]+|0b[01]+|\d+/iy;
const DIRECTIVE = /#(?:sum\+|\w*)/y;
const QUANTITY = /#(date|time|decimal)\(\s*"?([^\s",)]*)"?\s*(?:,\s*(\d)\s*)?\)/y;
const BLOCK_COMMENT_MARK = /%\*|\*%|%.*/g;
/**
 * Detects text in single quotes, such as `'a b'`. `'a` and `'a'` are valid names, but another word never follows a
 * name.
 */
const QUOTED_WORDS = /\s+\w[^'\n]*'/y;
const WIDE_SPACE = /[\s\x85]/;

export function isLower(code: number): boolean {
  return code >= 97 && code <= 122;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isUpper(code: number): boolean {
  return code >= 65 && code <= 90;
}

export function isNamePart(code: number): boolean {
  return isLower(code) || isDigit(code) || isUpper(code) || code === 95 || code === 39;
}

/**
 * Holds the current token. Its `type` is "name", "variable", "number", "string", "not", "directive", "end" or the
 * punctuation itself. A malformed token has the type "invalid", and causes an error only if the parser looks at it.
 */
export class Lexer {
  readonly file: SourceFile;
  type = "";
  /** The token as written; for a string or a literal such as a date, its value. */
  text = "";
  offset = 0;
  /** Where the token ends, and where the one before it did. */
  end = 0;
  previousEnd = 0;
  fault: SyntaxFault | undefined;
  /** Whether the parser is in a rule's head. Only there does `<-` mean `:-`. Elsewhere, `X <- 1` compares X with -1. */
  inHead = true;
  readonly source: string;

  constructor(file: SourceFile) {
    this.file = file;
    this.source = file.text;
    this.seek(0);
  }

  get at(): Position {
    return this.file.start + this.offset;
  }

  /** Whether the text after the current token matches a sticky pattern. */
  followedBy(pattern: RegExp): boolean {
    pattern.lastIndex = this.end;
    return pattern.test(this.source);
  }

  advance(): void {
    this.seek(this.end);
  }

  /** Reads the first token at or after an offset. */
  seek(offset: number): void {
    this.previousEnd = offset;
    const start = this.offset = this.skipBlanks(offset);
    const code = this.source.charCodeAt(start);
    if (start >= this.source.length) this.#set("end", start);
    else if (isDigit(code)) this.#readNumber();
    else if (isNamePart(code)) this.#readName();
    else if (code === 34) this.#readString();
    else if (code === 35) this.#readDirective();
    else if (code === 37) {
      this.#reject(this.source.length, "this block comment never ends", "close it with *%");
    } else this.#readPunctuation();
  }

  /** Skips white space and comments, stopping at a block comment that never ends. */
  skipBlanks(offset: number): number {
    const { source } = this;
    while (offset < source.length) {
      const code = source.charCodeAt(offset);
      if (code === 32 || (code >= 9 && code <= 13) || (code > 127 && WIDE_SPACE.test(source[offset]))) {
        offset++;
      } else if (code === 35 && source[offset + 1] === "!") offset = this.#lineEnd(offset);
      else if (code !== 37) break;
      else if (source[offset + 1] !== "*") offset = this.#lineEnd(offset);
      else {
        const end = blockCommentEnd(source, offset);
        if (end < 0) break;
        offset = end;
      }
    }
    return offset;
  }

  /** The fault for a decimal such as `1.5`, if its point is at this offset. */
  decimalAt(point: number): SyntaxFault | undefined {
    const { source } = this;
    let [start, end] = [point, point + 1];
    while (isDigit(source.charCodeAt(start - 1))) start--;
    while (isDigit(source.charCodeAt(end))) end++;
    if (source[point] !== "." || start === point || end === point + 1 || isNamePart(source.charCodeAt(start - 1))) {
      return;
    }
    return new SyntaxFault(this.file.start + start, ...describeDecimal(source.slice(start, end)));
  }

  #lineEnd(offset: number): number {
    const end = this.source.indexOf("\n", offset);
    return end < 0 ? this.source.length : end;
  }

  #matchEnd(pattern: RegExp): number {
    pattern.lastIndex = this.offset;
    pattern.test(this.source);
    return pattern.lastIndex;
  }

  #set(type: string, end: number): void {
    this.type = type;
    this.end = end;
    this.text = this.source.slice(this.offset, end);
  }

  #reject(end: number, message: string, hint?: string): void {
    this.#set("invalid", end);
    this.fault = new SyntaxFault(this.at, message, hint);
  }

  /** A literal such as `#date(2026-11-15)` is the number that a declared table has for it. */
  #readDirective(): void {
    this.#set("directive", this.#matchEnd(DIRECTIVE));
    if (!/^#(date|time|decimal)$/.test(this.text)) return;
    QUANTITY.lastIndex = this.offset;
    const [literal, type, text, scale] = QUANTITY.exec(this.source) ?? [];
    const value = literal && (type === "decimal") === (scale !== undefined)
      ? readQuantity(text, { type, scale: Number(scale ?? 0) } as ColumnType)
      : undefined;
    if (value === undefined) {
      const hint = "write #date(2026-11-15), #time(09:30) or, for a decimal(2), #decimal(37.90, 2)";
      return this.#reject(this.end, `this is no ${this.text.slice(1)}`, hint);
    }
    this.#set("number", QUANTITY.lastIndex);
    this.text = String(value);
  }

  #readNumber(): void {
    this.#set("number", this.#matchEnd(NUMBER));
    // `#const n = 1.2 { a; b }.` is legal, so a decimal is only recognised where no statement can end.
    if (this.source[this.end] === "." && this.followedBy(/\.\d+\s*(?:[,;)\]}@:]|\.(?!\.))/y)) {
      const end = this.#matchEnd(/\d+\.\d+|\w+/y);
      this.#reject(end, ...describeDecimal(this.source.slice(this.offset, end)));
    } else if (!Number.isSafeInteger(Number(this.text))) {
      this.#reject(this.end, "integer overflow: this number is beyond 2^53-1");
    }
  }

  #readName(): void {
    const { source } = this;
    let end = this.offset;
    while (source[end] === "_" || source[end] === "'") end++;
    const first = source.charCodeAt(end);
    while (isNamePart(source.charCodeAt(end))) end++;
    this.#set(isLower(first) ? "name" : "variable", end);
    if (this.text === "not") this.type = "not";
    else if (source[this.offset] === "'" && (!isLower(first) && !isUpper(first) || this.followedBy(QUOTED_WORDS))) {
      this.#reject(end, "a string needs double quotes", "write \"text\", not 'text'");
    } else if (!isLower(first) && !isUpper(first) && this.text !== "_") {
      this.#reject(end, `${this.text} is neither a name nor a variable`, "a letter must follow the underscores");
    }
  }

  #readString(): void {
    const { source } = this;
    const end = stringEnd(source, this.offset);
    if (source[end] !== '"') {
      return this.#reject(end, "this string is not closed on its line", 'end it with ", and write a line break as \\n');
    }
    const written = source.slice(this.offset + 1, end);
    const badEscape = unknownEscape(written);
    if (badEscape) {
      return this.#reject(end + 1, `unknown escape ${badEscape} in a string`, "write a backslash as \\\\");
    }
    this.#set("string", end + 1);
    this.text = unescaped(written);
  }

  #readPunctuation(): void {
    const { source, offset } = this;
    const pair = source.slice(offset, offset + 2);
    const char = String.fromCodePoint(source.codePointAt(offset)!);
    if (pair === "<-" && this.inHead && /\s/.test(source[offset + 2] ?? "")) this.#set(":-", offset + 2);
    else if (PAIRS.has(pair) || SYNONYMS.has(pair)) {
      this.#set(SYNONYMS.get(pair) ?? pair, offset + pair.length);
    } else if (SINGLES.includes(char) || SYNONYMS.has(char)) {
      this.#set(SYNONYMS.get(char) ?? char, offset + 1);
    } else this.#reject(offset + char.length, ...describeStray(char));
  }
}

/** As in clingo, block comments nest, and a lone `%` inside one hides the rest of its line. */
export function blockCommentEnd(source: string, offset: number): number {
  BLOCK_COMMENT_MARK.lastIndex = offset;
  for (let depth = 0, mark; (mark = BLOCK_COMMENT_MARK.exec(source));) {
    if (mark[0] === "%*") depth++;
    else if (mark[0] === "*%" && --depth === 0) return BLOCK_COMMENT_MARK.lastIndex;
  }
  return -1;
}

function describeDecimal(decimal: string): [message: string, hint: string] {
  return [`${decimal} is not an integer`, `ASP has only integers: for cents, write #decimal(${decimal}, 2)`];
}

function describeStray(char: string): [message: string, hint?: string] {
  if (/[“”„‘’«»]/.test(char)) {
    return [`${char} is a curly quote`, 'write strings between straight quotes: "text"'];
  }
  if (/[–—−]/.test(char)) return [`${char} is a dash, not a minus sign`, "write -"];
  if (char === "!") return ["unexpected !", "write not for negation, and != for unequal"];
  const code = "U+" + char.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  const message = `unexpected character ${/\p{C}/u.test(char) ? code : `${char} (${code})`}`;
  return /\p{L}/u.test(char) ? [message, "names are ASCII; put other text in a string"] : [message];
}
