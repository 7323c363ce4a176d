/** Notes on a call that does not do what its caller most likely meant. */
import { type Diagnostic, diagnostic, resolveLimits } from "../base/mod.ts";
import { isInternal, type Outline } from "../table/mod.ts";
import { nearest, printAbridged, type Term, visible } from "../term/mod.ts";
import { OPTION_NAMES } from "./option_checks.ts";

/** What other solvers call some options. */
const SYNONYMS: readonly [RegExp, string][] = [
  [/time|deadline/i, "limits.seconds"],
  [/^(n|count|max_?models|num_?models)$/i, "models"],
  [/^assumption/i, "assume"],
  [/^const/i, "constants"],
];

export function remarkOnOption(name: string): Diagnostic {
  const limit = nearest(name, Object.keys(resolveLimits()));
  const near = nearest(name, OPTION_NAMES) ?? (limit && `limits.${limit}`) ??
    SYNONYMS.find(([pattern]) => pattern.test(name))?.[1];
  return diagnostic("note", `there is no option ${name}, so it is ignored`, {}, near && `did you mean ${near}?`);
}

export function remarkOnAssumption({ terms, atoms }: Outline, atom: Term): Diagnostic {
  /** At most this many atoms are compared when looking for one that the user may have meant. */
  const MOST_COMPARED = 20_000;
  const names = new Set(Array.from(atoms, (term) => isInternal(terms, term) ? "" : terms.name(term)));
  const name = nearest(atom.name, names);
  const namesakes = atoms.filter((term) => terms.name(term) === name).slice(0, MOST_COMPARED);
  const texts = Array.from(namesakes, (term) => printAbridged(terms, term));
  const unquoted = (text: string) => text.replaceAll('"', "");
  const near = texts.find((text) => unquoted(text) === unquoted(String(atom))) ?? nearest(String(atom), texts);
  const message = `an assumption is about ${atom}, which nothing derives, so it is false in every answer set`;
  return diagnostic("note", visible(message), {}, near && visible(`did you mean ${near}?`));
}
