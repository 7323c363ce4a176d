import type { TermId } from "../term/store.ts";
import { ALWAYS, type Table } from "./table.ts";

/** Finds a table's atoms by their terms. */
export class AtomLookup {
  readonly #numbers = new Map<TermId, number>();

  constructor(table: Table) {
    for (const fact of table.facts) this.#numbers.set(fact, ALWAYS);
    table.atoms.forEach((term, atom) => this.#numbers.set(term, atom));
  }

  /** The atom's number, `ALWAYS` for a fact, or undefined for an atom that nothing can derive. */
  numberOf(term: TermId): number | undefined {
    return this.#numbers.get(term);
  }
}
