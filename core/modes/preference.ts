/** One `#heuristic` directive for many atoms, as clasp's `--dom-mod` gives it. */
import { range, type Rows, RowsBuilder } from "../base/mod.ts";
import { ALWAYS, HEURISTIC_MODIFIERS, isInternal, type Outline } from "../table/mod.ts";

/** A value to try first for some atoms. */
export interface Preference {
  /** The value. */
  readonly value: boolean;
  /** Those that are `"shown"`, which is the default, `"all"` of them, or the `"costs"`, where false avoids them. */
  readonly atoms?: "shown" | "all" | "costs";
}

/** The directives of a preference, as `Table.heuristics` has them. Their priority is below any of the user's. */
export function directivesOf(table: Outline, { value, atoms = "shown" }: Preference): Rows {
  const rows = new RowsBuilder();
  const prefer = (atom: number, isTrue: boolean): void => {
    if (atom !== ALWAYS) rows.addRow([atom, HEURISTIC_MODIFIERS.indexOf(String(isTrue)), 1, -1, ALWAYS]);
  };
  const all = () => range(0, table.atoms.length).filter((atom) => !isInternal(table.terms, table.atoms[atom]));
  if (atoms !== "costs") { for (const atom of atoms === "all" ? all() : table.shownAtoms) prefer(atom, value); }
  else {
    // With a negative weight, it is the condition's being false that costs something.
    table.costAtoms.forEach((atom, i) => table.costWeights[i] && prefer(atom, value === table.costWeights[i] > 0));
  }
  return rows.build();
}
