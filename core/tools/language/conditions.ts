/** A file of tests has bodies of rules in its comments, as in `%? some: on_call(ana,3)`. Their names count too. */
import { StatementReader } from "../reading/statements.ts";
import { ProgramText } from "../reading/text.ts";
import { type Mention, mentionsIn } from "./mentions.ts";

const HEADING = /^[ \t]*%\?\s*test\b/m;
const CONDITION = /(%\?[ \t]*(?:every|some|none)\b[ \t]*:?)(.*)/g;
const NECK = ":- ";

/** Each of its tests is a program of its own. */
export function hasTests({ source }: ProgramText): boolean {
  return source.includes("%?") && HEADING.test(source);
}

/** The predicates and constants in the conditions of a file's tests. */
export function mentionsInConditions(text: ProgramText): Mention[] {
  if (!hasTests(text)) return [];
  return [...text.source.matchAll(CONDITION)].flatMap(({ 1: opening, 2: condition, index }) => {
    const constraint = new ProgramText(text.name, `${NECK}${condition}\n.`);
    const shift = index + opening.length - NECK.length;
    return mentionsIn(constraint, new StatementReader(constraint).next()).filter(({ kind }) => kind !== "variable")
      .map((mention) => ({ ...mention, start: mention.start + shift, end: mention.end + shift }));
  });
}
