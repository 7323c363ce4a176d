import { NO_TERM, type TermId, TermStore } from "../term/store.ts";
import { copyTerm, storeValue, type Value } from "../term/value.ts";
import { ALWAYS, type Table } from "./table.ts";

/** Finds a table's atoms by value, and leaves its term store as it is, however often it is asked. */
export class AtomLookup {
  readonly #numbers = new Map<TermId, number>();

  constructor(readonly table: Table) {
    for (const fact of table.facts) this.#numbers.set(fact, ALWAYS);
    table.atoms.forEach((term, atom) => this.#numbers.set(term, atom));
  }

  /** The term of a value, or `NO_TERM` if the table has no such term. */
  termOf(value: Value): TermId {
    const scratch = new TermStore();
    return copyTerm(scratch, storeValue(scratch, value), this.table.terms, true) || NO_TERM;
  }

  /** The atom's number, `ALWAYS` for a fact, or undefined for an atom that nothing can derive. */
  numberOf(term: TermId): number | undefined {
    return this.#numbers.get(term);
  }
}
