/** Renames a predicate, a constant or a variable, unless that would change what the program means. */
import { isName } from "../../term/mod.ts";
import type { Document, Edit } from "./document.ts";
import { type Mention, mentionsIn, signatureOf } from "./mentions.ts";
import { type Found, placeOf, referencesOf } from "./navigation.ts";

/** Its message is for the user. */
export class RenameRefusal extends Error {}

const VARIABLE = /^_*[A-Z][\w']*$/;

export function rename(program: readonly Document[], found: Found, newName: string): Edit[] {
  const { document, mention } = found;
  if (newName === mention.name) return [];
  if (mention.kind === "variable" ? !VARIABLE.test(newName) : !isName(newName)) {
    const letter = mention.kind === "variable" ? "capital" : "small";
    throw new RenameRefusal(
      `A ${mention.kind} needs a name of ASCII letters, digits and _ that starts with a ${letter} letter.`,
    );
  }
  const renamed = { ...mention, name: newName };
  if (!referencesOf(program, { document, mention: renamed }).next().done) {
    throw new RenameRefusal(`There is already a ${mention.kind} ${signatureOf(renamed)}.`);
  }
  const places = Array.from(referencesOf(program, found), placeOf);
  if (mention.kind === "variable") {
    const placeholders = document.placeholdersOf(document.contents.statementAt(mention.start)!, mention.name);
    places.push(...placeholders.map((span) => document.placeOf(span)));
  } else for (const other of program) requireClearMentions(other, found);
  return places.map((place) => ({ ...place, text: newName }));
}

/** Refuses where a mention could be missed, or could not be renamed without another predicate. */
function requireClearMentions(document: Document, { mention: { name, kind, arity } }: Found): void {
  const { text } = document;
  for (const statement of document.statementsWith(name)) {
    const line = () => `line ${text.source.slice(0, statement.start).split("\n").length} of ${document.label}`;
    if (statement.error && statement.tokens.some((token) => text.read(token) === name)) {
      throw new RenameRefusal(`Mend the syntax error in ${line()} first, since ${name} occurs there.`);
    }
    const namesakes = mentionsIn(text, statement).filter((other) => other.name === name && other.kind === kind);
    const shared = (one: Mention, i: number) =>
      one.start === namesakes[i + 1]?.start && (one.arity === arity || namesakes[i + 1].arity === arity);
    if (namesakes.some(shared)) {
      throw new RenameRefusal(`The pool in ${line()} gives ${name} several arities. Write those apart first.`);
    }
  }
}
