import { append } from "../../../base/mod.ts";
import type { TermId } from "../../../term/mod.ts";
import type { AtomRelation } from "../../join/relation.ts";

/** The atoms of a relation, grouped by a key. It keeps up with the relation as that grows. */
export class RowGroups {
  readonly #relation: AtomRelation;
  readonly keyOf: (atom: TermId) => TermId;
  readonly #groups = new Map<TermId, TermId[]>();
  #rowCount = 0;

  constructor(relation: AtomRelation, keyOf: (atom: TermId) => TermId) {
    this.#relation = relation;
    this.keyOf = keyOf;
  }

  get(key: TermId): readonly TermId[] {
    for (const { rows } = this.#relation; this.#rowCount < rows.length; this.#rowCount++) {
      const atom = rows.items[this.#rowCount];
      append(this.#groups, this.keyOf(atom), atom);
    }
    return this.#groups.get(key) ?? [];
  }
}
