/** One `#heuristic` directive for many atoms, as clasp's `--dom-mod` gives it. */
import { range, type Rows, RowsBuilder } from "../../base/lists.ts";
import { ALWAYS, HEURISTIC_MODIFIERS, isInternal, type Outline } from "../../table/table.ts";

/** A value to try first for some atoms. */
export interface Preference {
  /** The value. */
  readonly value: boolean;
  /** Those that are `"shown"`, which is the default, `"all"` of them, or the conditions of the `"costs"`. */
  readonly atoms?: "shown" | "all" | "costs";
}

/** The table's heuristics, and those of a preference with a priority below any of the user's. */
export function withPreference(table: Outline, { value, atoms = "shown" }: Preference): Rows {
  const rows = new RowsBuilder();
  const all = () => range(0, table.atoms.length).filter((atom) => !isInternal(table.terms, table.atoms[atom]));
  const named = atoms === "shown" ? table.shownAtoms : table.costAtoms;
  rows.addRows(table.heuristics);
  for (const atom of atoms === "all" ? all() : named) {
    if (atom !== ALWAYS) rows.addRow([atom, HEURISTIC_MODIFIERS.indexOf(String(value)), 1, -1, ALWAYS]);
  }
  return rows.build();
}
