/** Searching by what a program shows. */
import type { Bitset } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import { cached } from "../../base/lists.ts";
import { FALSE, TRUE } from "../../kernel/solver.ts";
import { ALWAYS, type Outline } from "../../table/table.ts";
import type { TermId } from "../../term/store.ts";
import type { Search } from "../search.ts";

/** For each shown term, a literal that is true exactly when one of the atoms that `counts` selects shows it. */
export function shownLiterals(
  { shownTerms, shownAtoms }: Outline,
  search: Search,
  counts = (_atom: number) => true,
): Map<TermId, number> {
  const reasons = new Map<TermId, number[]>();
  shownAtoms.forEach((atom, i) => {
    const literals = cached(reasons, shownTerms[i], () => []);
    if (atom === ALWAYS || counts(atom)) literals.push(atom === ALWAYS ? TRUE : search.problem.nodeLiterals[atom]);
  });
  return new Map([...reasons].map(([term, literals]) => {
    if (literals.length <= 1) return [term, literals[0] ?? FALSE];
    const either = search.addVariable();
    search.addClause([either ^ 1, ...literals]);
    for (const literal of literals) search.addClause([either, literal ^ 1]);
    return [term, either];
  }));
}

/** As in clingo, `#project` keeps consequences to the facts and to what projected atoms show, or their equivalents. */
export function consequenceLiterals(table: Outline, search: Search): Map<TermId, number> {
  const { nodeLiterals } = search.problem;
  // The atoms that the encoding has settled share the constant, and are not equivalent for that.
  const classOf = (atom: number) => nodeLiterals[atom] >> 1 || ~atom;
  const projected = new Set(Array.from(table.projectedAtoms, classOf));
  return shownLiterals(table, search, (atom) => !table.projects || projected.has(classOf(atom)));
}

/** A solution that shows exactly these terms. */
export function* findShowing(
  table: Outline,
  search: Search,
  shown: ReadonlySet<TermId>,
): Task<Bitset | undefined> {
  const literals = shownLiterals(table, search);
  if (![...shown].every((term) => literals.has(term))) return undefined;
  for (const [term, literal] of literals) search.addClause([literal ^ Number(!shown.has(term))]);
  return (yield* search.next()) === "model" ? search.model() : undefined;
}
