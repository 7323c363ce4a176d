/** Chooses which notes of a test to print. Most tests read the same rules, so each note is printed only once. */
import { kindOf } from "../../core/lint/kinds.ts";
import type { Arguments } from "../arguments.ts";
import { Warnings } from "../warnings.ts";
import type { TestProgram } from "./test_program.ts";

/** A test gives only the facts that its case needs, so these are to be expected in the rules. */
const ABOUT_MISSING_DATA = ["atom-undefined", "missing-table", "unmatched-value"];

export class Notes {
  readonly #printed = new Set<string>();

  constructor(readonly args: Arguments) {}

  /** Notes about missing data are kept for a test that fails, which they may explain. `-Werror` makes this throw. */
  print({ test, notes }: TestProgram, hasFailed: boolean): void {
    const warnings = new Warnings(this.args);
    const fresh = notes.filter((note) => {
      const { message, location } = note;
      if (this.#printed.has(String(note)) || message.startsWith("the steps up to")) return false;
      const isInTest = location?.file === test.file && location.line >= test.line;
      return hasFailed || isInTest || !ABOUT_MISSING_DATA.includes(kindOf(message));
    });
    for (const note of fresh) warnings.report(note);
    warnings.stopHolding();
    for (const note of fresh) this.#printed.add(String(note));
  }
}
