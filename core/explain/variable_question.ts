/** No rule derives the value of an integer variable, so a question about one as an atom gets advice instead. */
import { programError } from "../base/mod.ts";
import { isValueAtom } from "../control/stated_values.ts";
import { hasOnlyDifferences, type Table } from "../table/mod.ts";
import { loadValue, printAbridged, type TermId } from "../term/mod.ts";

/** Throws if the term is a variable, or states the value of one, and is not also an atom of the program. */
export function refuseVariable({ terms, theory, atoms, facts, shownTerms }: Table, asked: TermId): void {
  if (theory === undefined || [atoms, facts, shownTerms].some((list) => list.includes(asked))) return;
  const [variable, value] = isValueAtom(loadValue(terms, asked)) ? terms.arguments(asked) : [asked];
  if (!theory.variables.includes(variable)) return;
  const name = printAbridged(terms, variable);
  const constraint = hasOnlyDifferences(theory) ? `&diff{ ${name} - 0 }` : `&sum{ ${name} }`;
  const example = `smaller :- ${constraint} < ${value === undefined ? 10 : printAbridged(terms, value)}.`;
  const finding = value === undefined ? "an integer variable" : `a value of the integer variable ${name}`;
  throw programError(
    `${printAbridged(terms, asked)} is ${finding}, not an atom`,
    {},
    `to ask why it cannot be smaller, add a rule such as "${example}" and explain smaller`,
  );
}
