/**
 * The messages that an author writes beside rules, as in `%! {Part} needs {Other}`. A placeholder names a variable of
 * the rule, or is `{nearest}`. A passage in square brackets is left out if a placeholder in it has no value.
 */
import { globalsOf, itemsOf } from "../syntax/items.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import type { Statement } from "../syntax/tree.ts";
import { nearest } from "../term/mod.ts";

export const NEAREST = "nearest";

const PLACEHOLDER = /\{([\w']+)\}/g;
const OPTIONAL_PASSAGE = /\[([^[\]]*\{[\w']+\}[^[\]]*)\]/g;

export function fillIn(message: string, values: ReadonlyMap<string, string>): string {
  return message
    .replace(OPTIONAL_PASSAGE, (_, passage) => namesOf(passage).every((name) => values.has(name)) ? passage : "")
    .replace(PLACEHOLDER, (_, name) => values.get(name) ?? "?");
}

/** The text and the hint of a note for each placeholder that is none of the rule's variables. */
export function faultsOf(message: string, variables: readonly string[]): [text: string, hint: string][] {
  const known = [...variables, NEAREST];
  return namesOf(message).filter((name) => !known.includes(name)).map((name) => {
    const near = nearest(name, known);
    const hint = near ? `did you mean {${near}}?` : "a variable that occurs only inside an aggregate has no one value";
    return [`this rule has no variable ${name} for its message`, hint];
  });
}

export function noteFaultyMessages({ statements, sources, reporter }: ParsedProgram): void {
  if (!sources.files.some(({ text }) => text.includes("%!"))) return;
  for (const rule of statements.flatMap((it): Statement[] => it.kind === "part" ? it.statements : [it])) {
    if (rule.kind !== "rule") continue;
    const { message = "" } = sources.origin(rule.at);
    for (const fault of faultsOf(message, globalsOf(itemsOf(rule)))) reporter.alwaysNote(rule.at, ...fault);
  }
}

function namesOf(message: string): string[] {
  return Array.from(message.matchAll(PLACEHOLDER), ([, name]) => name);
}
