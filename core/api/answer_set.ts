import { hasBit } from "../base/bitset.ts";
import type { Limits } from "../base/errors.ts";
import { BYTES_PER_CHARACTER, limitError } from "../base/limits.ts";
import { range } from "../base/lists.ts";
import type { Found } from "../search/modes/run.ts";
import { ALWAYS, type Outline } from "../table/table.ts";
import { compareTerms } from "../term/order.ts";
import { printTerm } from "../term/print.ts";
import type { TermId } from "../term/store.ts";
import { loadTerm, type Term, type Value } from "../term/value.ts";

/** One answer. `String(answerSet)` is its atoms on one line, as the command line prints them. */
export interface AnswerSet {
  /** What the program shows, in term order. In brave and cautious modes, the consequences as known so far. */
  readonly atoms: readonly Term[];
  /** The cost at each priority, highest first; empty without optimisation. */
  readonly costs: readonly number[];
  /** Whether it is known that no answer set costs less. */
  readonly optimal: boolean;
  /** In brave and cautious modes: how many shown atoms are still in doubt. */
  readonly undecided?: number;
  /**
   * The arguments of the atoms of one predicate, given as `"works"`, `"works/3"` or `"-works"`. Integers and strings
   * are as they are, and any other term is its text.
   */
  rows<T extends readonly (number | string)[] = (number | string)[]>(predicate: string): T[];
  /** The atoms as text, which is quicker than printing `atoms`, and the costs. */
  toJSON(): { atoms: string[]; costs: readonly number[] };
}

/** Turns the solver's bitsets into answer sets. What it sorts and prints once serves all of them. */
export class Presenter {
  #order: number[] | undefined;
  #count = 0;
  readonly #texts: string[] = [];
  readonly #values: Term[] = [];

  constructor(readonly table: Outline) {}

  present(
    found: Found,
    limits: Limits,
    optimal: boolean = found.isOptimal,
    undecided = found.consequences?.open,
  ): AnswerSet {
    return new LazyAnswerSet(this, found, limits, optimal, undecided);
  }

  texts(found: Found, limits: Limits): string[] {
    let room = limits.memory / BYTES_PER_CHARACTER;
    return this.#shown(found, this.#texts, (term) => {
      const text = printTerm(this.table.terms, term, room);
      if ((room -= text.length) < 0) throw limitError("memory", limits, "while printing an answer set");
      return text;
    });
  }

  values(found: Found): Term[] {
    return this.#shown(found, this.#values, (term) => loadTerm(this.table.terms, term));
  }

  #shown<T>({ model, consequences }: Found, cache: T[], convert: (term: TermId) => T): T[] {
    const { terms, shownTerms, shownAtoms } = this.table;
    const holds = (index: number) =>
      consequences ? consequences.has(index) : shownAtoms[index] === ALWAYS || hasBit(model, shownAtoms[index]);
    const sorted = (indexes: number[]) => indexes.sort((a, b) => compareTerms(terms, shownTerms[a], shownTerms[b]));
    // Most programs show one answer, which has few of the terms that might be shown.
    const all = () => range(0, shownTerms.length);
    const order = this.#count++ === 0 ? sorted(all().filter(holds)) : this.#order ??= sorted(all());
    cache.length = shownTerms.length;
    const shown: T[] = [];
    for (let rank = 0, previous = 0; rank < order.length; rank++) {
      const index = order[rank];
      if (!holds(index) || shownTerms[index] === previous) continue;
      previous = shownTerms[index];
      shown.push(cache[index] ??= convert(previous));
    }
    return shown;
  }
}

class LazyAnswerSet implements AnswerSet {
  declare readonly atoms: readonly Term[];
  readonly costs: readonly number[];
  declare readonly undecided?: number;
  readonly #presenter: Presenter;
  readonly #found: Found;
  readonly #limits: Limits;
  #atoms: readonly Term[] | undefined;

  /** An own property, so that spreading, cloning and logging an answer set see its atoms. */
  static readonly #ATOMS: PropertyDescriptor = {
    enumerable: true,
    get(this: LazyAnswerSet): readonly Term[] {
      return this.#atoms ??= this.#presenter.values(this.#found);
    },
  };

  constructor(
    presenter: Presenter,
    found: Found,
    limits: Limits,
    readonly optimal: boolean,
    undecided: number | undefined,
  ) {
    Object.defineProperty(this, "atoms", LazyAnswerSet.#ATOMS);
    this.costs = found.costs;
    if (undecided !== undefined) this.undecided = undecided;
    this.#presenter = presenter;
    this.#found = found;
    this.#limits = limits;
  }

  rows<T>(predicate: string): T[] {
    const isWanted = ({ name, arguments: { length }, negated }: Term): boolean => {
      const signed = negated ? `-${name}` : name;
      return predicate === signed || predicate === `${signed}/${length}`;
    };
    const plain = (value: Value) => typeof value === "object" ? String(value) : value;
    return this.atoms.filter((atom) => atom.value === undefined && isWanted(atom)).map((atom) =>
      atom.arguments.map(plain) as T
    );
  }

  toString(): string {
    return this.#presenter.texts(this.#found, this.#limits).join(" ");
  }

  toJSON(): { atoms: string[]; costs: readonly number[] } {
    return { atoms: this.#presenter.texts(this.#found, this.#limits), costs: this.costs };
  }
}
