/** Keeps the references between declared tables intact while facts come and go. */
import { programError, type Task } from "../base/mod.ts";
import { columnKey, printCell, type TermId } from "../term/mod.ts";
import type { Column } from "../term/columns.ts";
import { type AtomStore, GIVEN } from "./atom_store.ts";
import { findMatches } from "./matching.ts";

/** A column of a table. */
interface End {
  readonly functor: number;
  readonly index: number;
}

export class References {
  readonly #links: { readonly column: Column; readonly from: End; readonly to: End }[] = [];

  constructor(readonly atoms: AtomStore) {
    const { terms, terms: { tables } } = atoms.state;
    const endOf = (table: string, name: string): End => ({
      functor: terms.functor(table, tables.get(table)!.length),
      index: tables.get(table)!.findIndex((column) => columnKey(column.name) === columnKey(name)),
    });
    for (const [table, columns] of tables) {
      for (const column of columns) {
        if (column.refersTo) {
          this.#links.push({ column, from: endOf(table, column.name), to: endOf(...column.refersTo) });
        }
      }
    }
  }

  /** Throws if one of these facts has come or gone and so left a reference to nothing. */
  *check(changed: readonly TermId[]): Task<void> {
    const { atoms, atoms: { state: { terms } } } = this;
    const hasFact = ({ functor, index }: End, value: TermId, counts: (stamp: number) => boolean) =>
      findMatches(atoms, functor, Object.assign([], { [index]: value }), (atom) => counts(atoms.stampOf(atom)));
    for (const { column, from, to } of this.#links) {
      for (const fact of changed) {
        const end = atoms.stampOf(fact) === GIVEN ? from : to;
        if (terms.functorOf(fact) !== end.functor) continue;
        const value = terms.argument(fact, end.index);
        if (yield* hasFact(to, value, (stamp) => stamp <= GIVEN)) continue;
        if (!(yield* hasFact(from, value, (stamp) => stamp === GIVEN))) continue;
        const [source, target] = [from, to].map(({ functor }) => terms.functorName(functor));
        const text = printCell(terms, value, column);
        throw programError(`${text} in column ${column.name} of ${source} would not occur in the facts of ${target}`);
      }
    }
  }
}
