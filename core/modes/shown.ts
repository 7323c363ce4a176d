/** The solver literals that say which terms a program shows, for projection, consequences and `accepts`. */
import { type Bitset, cached, hasBit, type Task } from "../base/mod.ts";
import { FALSE, negate, TRUE, variableOf, withValue } from "../kernel/literals.ts";
import { integersOf } from "../propagators/registry.ts";
import type { Solver } from "../solver/solver.ts";
import { ALWAYS, hasNumbers, type Outline } from "../table/mod.ts";
import type { TermId } from "../term/mod.ts";

export interface ShownLiterals {
  /** For each entry of the table's `shownTerms`, a literal that is true exactly when its term is shown. */
  readonly literals: Int32Array;
  /** The first entry of each term. */
  readonly firstEntries: Int32Array;
  /** For each literal among `literals`, 1 if an answer set makes it true. */
  valuesIn(model: Bitset): Uint8Array;
}

interface Repeats {
  readonly firstEntries: Int32Array;
  /** For the first entry of each term that has several, all of them. */
  readonly groups: ReadonlyMap<number, readonly number[]>;
}

/** A control asks about the same terms many times. */
const knownRepeats = new WeakMap<Int32Array, Repeats>();

function findRepeats(shownTerms: Int32Array): Repeats {
  const firsts = new Map<TermId, number>();
  const groups = new Map<number, number[]>();
  shownTerms.forEach((term, entry) => {
    const first = cached(firsts, term, () => entry);
    if (first !== entry) cached(groups, first, () => [first]).push(entry);
  });
  return { firstEntries: Int32Array.from(firsts.values()), groups };
}

/** Only the atoms that `counts` selects show anything. */
export function shownLiterals(
  { shownTerms, shownAtoms }: Outline,
  solver: Solver,
  counts?: (atom: number) => boolean,
): ShownLiterals {
  const { firstEntries, groups } = cached(knownRepeats, shownTerms, () => findRepeats(shownTerms));
  const { nodeLiterals } = solver.problem;
  const literals = new Int32Array(shownAtoms.length);
  for (let entry = 0; entry < literals.length; entry++) {
    const atom = shownAtoms[entry];
    if (atom === ALWAYS) literals[entry] = TRUE;
    else literals[entry] = counts?.(atom) ?? true ? nodeLiterals[atom] : FALSE;
  }
  for (const entries of groups.values()) {
    const reasons = entries.map((entry) => literals[entry]);
    const either = solver.addVariable();
    solver.addClause([negate(either), ...reasons]);
    for (const literal of reasons) solver.addClause([either, negate(literal)]);
    for (const entry of entries) literals[entry] = either;
  }
  const valuesIn = (model: Bitset): Uint8Array => {
    const values = new Uint8Array(2 * solver.constraints.variableCount());
    for (let entry = 0; entry < literals.length; entry++) {
      const atom = shownAtoms[entry];
      if (atom === ALWAYS || (hasBit(model, atom) && (counts?.(atom) ?? true))) values[literals[entry]] = 1;
    }
    return values;
  };
  return { literals, firstEntries, valuesIn };
}

/** As in clingo, `#project` keeps consequences to the facts and to what projected atoms show, or their equivalents. */
export function consequenceLiterals(table: Outline, solver: Solver): ShownLiterals {
  if (!table.projects) return shownLiterals(table, solver);
  const { nodeLiterals } = solver.problem;
  // The atoms that the encoding has settled share the constant, and are not equivalent for that.
  const classOf = (atom: number) => variableOf(nodeLiterals[atom]) || ~atom;
  const projected = new Set(Array.from(table.projectedAtoms, classOf));
  return shownLiterals(table, solver, (atom) => projected.has(classOf(atom)));
}

/** A solution that shows exactly these terms. */
export function* findShowing(table: Outline, solver: Solver, shown: ReadonlySet<TermId>): Task<Bitset | undefined> {
  if (!hasNumbers(table.theory)) {
    const { literals, firstEntries } = shownLiterals(table, solver);
    const isShown = (entry: number) => shown.has(table.shownTerms[entry]);
    if (firstEntries.filter(isShown).length < shown.size) return undefined;
    for (const entry of firstEntries) solver.addClause([withValue(literals[entry], isShown(entry))]);
  } else if (solver.settle()) {
    for (const clause of integersOf(solver)!.termLiterals(solver.problem).clausesToShow(table, shown)) {
      solver.addClause(clause);
    }
  }
  return (yield* solver.next()) === "model" ? solver.model() : undefined;
}
