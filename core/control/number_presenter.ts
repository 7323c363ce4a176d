/** Presents the answer sets of a program that has numbers. Each is first turned into the plain terms that it shows. */
import type { Limits } from "../base/mod.ts";
import type { Found } from "../modes/question.ts";
import { ALWAYS, conditionHolds } from "../table/mod.ts";
import { evaluatorOf } from "../table/theory/valued_terms.ts";
import type { Term, TermId } from "../term/mod.ts";
import { Presenter } from "./answer_set.ts";

export class NumberPresenter extends Presenter {
  readonly #evaluator = evaluatorOf(this.table);

  override texts(found: Found, limits: Limits): string[] {
    return this.#plain(found).texts(plainOf(found), limits);
  }

  override assignment(): Map<string, number> {
    return new Map();
  }

  override values(found: Found): Term[] {
    return this.#plain(found).values(plainOf(found));
  }

  override rows(found: Found, limits: Limits, predicate: string): (number | string)[][] {
    return this.#plain(found).rows(plainOf(found), limits, predicate);
  }

  /** A presenter for a program that always shows what this answer does. */
  #plain({ model, consequences }: Found): Presenter {
    const { table, table: { shownAtoms } } = this;
    const holds = (_: TermId, entry: number) =>
      consequences ? consequences.has(entry) : conditionHolds(model, shownAtoms[entry]);
    const shown = table.shownTerms.filter(holds).map(this.#evaluator(model));
    const shownTerms = consequences ? Int32Array.from([...shown, ...consequences.values?.() ?? []]) : shown;
    return new Presenter({ ...table, shownTerms, shownAtoms: shownTerms.map(() => ALWAYS), theory: undefined });
  }
}

function plainOf(found: Found): Found {
  return { ...found, consequences: undefined };
}
