/** `--warn`: which notes are printed, and whether they are errors. */
import { type Diagnostic, diagnostic, ProgramError } from "../core/base/errors.ts";
import { CLINGO_KINDS, kindOf, NOTE_KINDS } from "../core/lint/kinds.ts";
import { type Arguments, oneOf } from "./arguments.ts";
import { printError } from "./terminal.ts";

const SWITCHES = [...NOTE_KINDS, "error"];

export class Warnings {
  /** How many notes have been printed. */
  count = 0;
  readonly #wanted = new Set(NOTE_KINDS);
  /** Under `-Werror`, the notes so far while they are held back, so that one run shows all that are found together. */
  #held: Diagnostic[] | undefined = [];

  /** Later flags override earlier ones, as in `-Wnone -Watom-undefined`. */
  constructor(args: Arguments) {
    for (const value of args.all("warn")) {
      const word = oneOf("warn", value, ["none", "all", ...SWITCHES, ...SWITCHES.map((kind) => `no-${kind}`)]);
      const named = word.replace(/^no-/, "");
      const others = NOTE_KINDS.filter((kind) => !CLINGO_KINDS.test(kind));
      for (const kind of word === "none" || word === "all" ? NOTE_KINDS : named === "other" ? others : [named]) {
        if (word === "none" || word.startsWith("no-")) this.#wanted.delete(kind);
        else this.#wanted.add(kind);
      }
    }
  }

  get wantsAny(): boolean {
    return NOTE_KINDS.some((kind) => this.#wanted.has(kind));
  }

  wants(message: string): boolean {
    return this.#wanted.has(kindOf(message));
  }

  report({ message, hint, ...place }: Diagnostic): void {
    if (!this.wants(message)) return;
    this.count++;
    if (!this.#wanted.has("error")) return printError(String(diagnostic("note", message, place, hint)));
    const error = diagnostic("error", message, place, hint);
    if (this.#held === undefined) throw new ProgramError([error]);
    this.#held.push(error);
  }

  /** Throws the notes that are errors. From now on, such a note is thrown at once. */
  stopHolding(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    if (held.length > 0) throw new ProgramError(held);
  }
}
