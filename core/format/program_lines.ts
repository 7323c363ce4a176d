import { BYTES_PER_CHARACTER, limitError, type Limits, type Place } from "../base/mod.ts";
import { TermPrinter, type TermStore } from "../term/mod.ts";

/** Collects the lines of a program that is being printed, and throws if their total length exceeds the memory limit. */
export class ProgramLines {
  readonly #limits: Limits;
  readonly lines: string[] = [];
  /** Refuses a long term that would not fit, before writing it. */
  readonly printer: TermPrinter;
  /** The place of the rule that is being printed, if it is a rule. */
  place: (() => Place) | undefined;
  #length = 0;
  /** The characters of the long terms that have been printed for the next line. */
  #pending = 0;

  constructor(terms: TermStore, limits: Limits) {
    this.#limits = limits;
    this.printer = new TermPrinter(terms, (length) => this.#requireRoom(this.#pending += length));
  }

  add(line: string): void {
    this.#requireRoom(line.length);
    this.#length += line.length;
    this.#pending = 0;
    this.lines.push(line);
  }

  text(): string {
    return [...this.lines, ""].join("\n");
  }

  #requireRoom(length: number): void {
    if ((this.#length + length) * BYTES_PER_CHARACTER <= this.#limits.memory) return;
    const activity = `while printing ${this.place ? "this rule" : "the program"}`;
    throw limitError("memory", this.#limits, activity, this.place?.());
  }
}
