/**
 * Command-line arguments in clingo's spellings. Some take an optional value (`--quiet[=N]`),
 * which `parseArgs` of node:util cannot express.
 */

/** Wrong usage, which ends with status 2. */
export class UsageError extends Error {}

export interface Flag {
  readonly short?: string;
  /** What the value is called in the help; in square brackets if it may be left out. */
  readonly value?: string;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export class Arguments {
  readonly positionals: string[] = [];
  /** Each flag's values in order; an empty string where it had none. */
  readonly #values = new Map<string, string[]>();

  constructor(words: readonly string[], flags: Flags) {
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      if (word === "--") {
        this.positionals.push(...words.slice(i + 1));
        break;
      }
      if (word === "-" || !word.startsWith("-")) {
        this.positionals.push(word);
        continue;
      }
      const [, long, assigned, short, attached] = /^--([^=]*)(?:=(.*))?$|^-(.)=?(.+)?$/s.exec(word)!;
      const name = long === undefined ? findShort(short, flags) : findLong(long, flags);
      const { value: label } = flags[name];
      const needsValue = label !== undefined && !label.startsWith("[");
      const value = assigned ?? attached ?? (needsValue ? words[++i] : "");
      if (value === undefined) throw new UsageError(`--${name} needs a value: ${label}`);
      if (label === undefined && value !== "") throw new UsageError(`--${name} takes no value`);
      this.#values.set(name, [...this.all(name), value]);
    }
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  choice<const T extends string>(name: string, allowed: readonly T[]): T | undefined {
    const value = this.text(name);
    const found = allowed.find((candidate) => candidate.toLowerCase() === value?.toLowerCase());
    if (value === undefined || found !== undefined) return found;
    throw new UsageError(`--${name} must be one of ${allowed.filter(Boolean).join(", ")}, not "${value}"`);
  }

  number(name: string, allowsFraction = false): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    const number = /^[\d.]/.test(value) ? Number(value) : NaN;
    if (allowsFraction ? number >= 0 : Number.isInteger(number)) return number;
    throw new UsageError(
      `--${name} must be a ${allowsFraction ? "" : "whole "}number of 0 or more, not "${value}"`,
    );
  }
}

function findShort(letter: string, flags: Flags): string {
  const name = Object.keys(flags).find((name) => flags[name].short === letter);
  if (name === undefined) throw new UsageError(`unknown option -${letter}`);
  return name;
}

function findLong(written: string, flags: Flags): string {
  if (Object.hasOwn(flags, written)) return written;
  // No abbreviations are accepted, since a later flag could make one ambiguous.
  const near = Object.keys(flags).filter((name) => written.length > 2 && name.startsWith(written.slice(0, 4)));
  const hint = near.length > 0 ? `; did you mean ${near.map((name) => "--" + name).join(" or ")}?` : "";
  throw new UsageError(`unknown option --${written}${hint}`);
}
