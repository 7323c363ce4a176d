/**
 * The tokens of JSON. `JSON.parse` will not do for data: it moves keys that look like integers to the front, rounds
 * long numbers, drops a repeated key, tells no lines, and cannot be stopped.
 */
import { type DataFile, quoted } from "./text.ts";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const [TAB, LINE_FEED, SPACE, QUOTE, BACKSLASH] = [9, 10, 32, 34, 92];

export class JsonScanner {
  line = 1;
  #at = 0;
  readonly #text: string;

  constructor(readonly file: DataFile) {
    this.#text = file.text;
  }

  /** The first character of the next token, or "" at the end. Afterwards `line` is that token's. */
  peek(): string {
    for (;; this.#at++) {
      const code = this.#text.charCodeAt(this.#at);
      if (code === LINE_FEED) this.line++;
      else if (code !== SPACE && code !== TAB) return this.#text.charAt(this.#at);
    }
  }

  accept(mark: string): boolean {
    const isThere = this.peek() === mark;
    if (isThere) this.#at++;
    return isThere;
  }

  /** Whether the list or object has another item. Consumes the comma before that item, or else the closing bracket. */
  hasItem(close: "]" | "}", isFirst: boolean): boolean {
    if (this.accept(close)) return false;
    if (isFirst || this.accept(",")) return true;
    throw this.unexpected(`a comma or ${close}`);
  }

  /** Consumes a key and its colon, and returns the key. */
  key(): string {
    if (this.peek() !== '"') throw this.unexpected("a key in double quotes");
    const key = this.string();
    if (!this.accept(":")) throw this.unexpected("a colon");
    return key;
  }

  /** Consumes a string. The caller must have checked that the next token begins with a quote. */
  string(): string {
    const text = this.#text;
    const start = this.#at;
    let hasEscapes = false;
    let end = start + 1;
    for (let code; (code = text.charCodeAt(end)) !== QUOTE; end++) {
      if (!(code >= SPACE)) throw this.#fault("a string is not closed on its line, or holds a tab or a control code");
      if (code !== BACKSLASH) continue;
      hasEscapes = true;
      end++;
    }
    this.#at = end + 1;
    try {
      return hasEscapes ? JSON.parse(text.slice(start, end + 1)) : text.slice(start + 1, end);
    } catch {
      throw this.#fault("a string has an unknown escape; write a backslash as \\\\");
    }
  }

  /** A number as it is written, if one comes next. */
  number(): string | undefined {
    NUMBER.lastIndex = this.#at;
    if (!NUMBER.test(this.#text)) return undefined;
    return this.#text.slice(this.#at, this.#at = NUMBER.lastIndex);
  }

  /** If the next value is valid JSON but neither a string nor a number, returns a name for it to use in an error. */
  otherValue(): string | undefined {
    const start = /^(null|true|false|\[|\{)/.exec(this.#text.slice(this.#at, this.#at + 5))?.[0];
    return start === "[" ? "a list" : start === "{" ? "an object" : start;
  }

  /** Consumes `true`, `false` or `null`, if one comes next. */
  word(): string | undefined {
    const word = /^(null|true|false)/.exec(this.#text.slice(this.#at, this.#at + 5))?.[0];
    this.#at += word?.length ?? 0;
    return word;
  }

  /** Consumes the list or object that comes next, however deep it is. */
  skipNested(): void {
    let depth = 0;
    do {
      if (this.accept("[") || this.accept("{")) depth++;
      else if (this.accept("]") || this.accept("}")) depth--;
      else if (this.peek() === '"') this.string();
      else if (!this.accept(",") && !this.accept(":") && !(this.number() ?? this.word())) {
        throw this.unexpected("a value");
      }
    } while (depth > 0);
  }

  unexpected(wanted: string): Error {
    const isEnd = this.peek() === "";
    const found = isEnd
      ? "the file ends"
      : `${quoted(/^.[\w.]*/su.exec(this.#text.slice(this.#at, this.#at + 20))![0])} stands`;
    return this.#fault(`${found} where ${wanted} should be`);
  }

  #fault(cause: string): Error {
    return this.file.fault(this.line, `this is not JSON: ${cause}`);
  }
}
