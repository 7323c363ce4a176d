/** Searching by what a program shows. */
import type { Bitset } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import { cached } from "../../base/lists.ts";
import { FALSE, TRUE } from "../../kernel/solver.ts";
import { ALWAYS, type Outline } from "../../table/table.ts";
import type { TermId } from "../../term/store.ts";
import type { Search } from "../search.ts";

export interface ShownLiterals {
  /** For each entry of the table's `shownTerms`, a literal that is true exactly when its term is shown. */
  readonly literals: Int32Array;
  /** The first entry of each term. */
  readonly firstEntries: Int32Array;
}

/** The first entry with the same term as each. A control asks about the same ones many times. */
const firstOfTerms = new WeakMap<Int32Array, Int32Array>();

function firstOfEach(shownTerms: Int32Array): Int32Array {
  const firsts = new Map<TermId, number>();
  if (!firstOfTerms.has(shownTerms)) {
    firstOfTerms.set(
      shownTerms,
      shownTerms.map((term, i) => cached(firsts, term, () => i)),
    );
  }
  return firstOfTerms.get(shownTerms)!;
}

/** Only the atoms that `counts` selects show anything. */
export function shownLiterals(
  { shownTerms, shownAtoms }: Outline,
  search: Search,
  counts = (_atom: number) => true,
): ShownLiterals {
  const firsts = firstOfEach(shownTerms);
  const literals = shownAtoms.map((atom) => {
    if (atom === ALWAYS) return TRUE;
    return counts(atom) ? search.problem.nodeLiterals[atom] : FALSE;
  });
  const alternatives = new Map<number, number[]>();
  firsts.forEach((first, entry) => {
    if (first !== entry) cached(alternatives, first, () => [literals[first]]).push(literals[entry]);
  });
  for (const [first, reasons] of alternatives) {
    const either = literals[first] = search.addVariable();
    search.addClause([either ^ 1, ...reasons]);
    for (const literal of reasons) search.addClause([either, literal ^ 1]);
  }
  return {
    literals: firsts.map((first) => literals[first]),
    firstEntries: firsts.filter((first, entry) => first === entry),
  };
}

/** As in clingo, `#project` keeps consequences to the facts and to what projected atoms show, or their equivalents. */
export function consequenceLiterals(table: Outline, search: Search): ShownLiterals {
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
  const { literals, firstEntries } = shownLiterals(table, search);
  const isShown = (entry: number) => shown.has(table.shownTerms[entry]);
  if (firstEntries.filter(isShown).length < shown.size) return undefined;
  for (const entry of firstEntries) search.addClause([literals[entry] ^ Number(!isShown(entry))]);
  return (yield* search.next()) === "model" ? search.model() : undefined;
}
