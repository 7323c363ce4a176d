/** Chooses which notes of a test to print. Most tests read the same rules, so each note is printed only once. */
import { groupBy } from "../../core/base/lists.ts";
import { kindOf } from "../../core/lint/kinds.ts";
import type { Arguments } from "../arguments.ts";
import { Warnings } from "../warnings.ts";
import type { TestProgram } from "./test_program.ts";

/** A test gives only the facts that its case needs, so these are to be expected in the rules. */
const ABOUT_MISSING_DATA = ["atom-undefined", "missing-table", "unmatched-value"];
const MOST_NOTES_OF_KIND = 3;

export class Notes {
  readonly #printed = new Set<string>();

  constructor(readonly args: Arguments) {}

  /** Notes about missing data are kept for a test that fails, which they may explain. `-Werror` makes this throw. */
  print({ test, notes }: TestProgram, hasFailed: boolean): void {
    const warnings = new Warnings(this.args);
    const kinds = [...groupBy(notes, ({ message }) => kindOf(message))];
    const first = new Set(kinds.flatMap(([kind, all]) => kind === "other" ? all : all.slice(0, MOST_NOTES_OF_KIND)));
    const fresh = notes.filter((note) => first.has(note)).filter((note) => {
      const { message, location } = note;
      if (this.#printed.has(String(note)) || message.startsWith("the steps up to")) return false;
      const isInTest = location?.file === test.file && location.line >= test.line;
      const isExpected = ABOUT_MISSING_DATA.includes(kindOf(message)) || message.startsWith("further notes");
      return hasFailed || isInTest || !isExpected;
    });
    for (const note of fresh) warnings.report(note);
    warnings.stopHolding();
    for (const note of fresh) this.#printed.add(String(note));
  }
}
