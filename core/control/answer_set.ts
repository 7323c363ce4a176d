import {
  Attached,
  BYTES_PER_CHARACTER,
  cached,
  type Diagnostic,
  diagnostic,
  LimitError,
  limitError,
  type Limits,
  range,
} from "../base/mod.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { Found } from "../modes/question.ts";
import { conditionHolds, hasOnlyDifferences, type Outline } from "../table/mod.ts";
import { compareTerms, loadTerm, loadValue, Term, type TermId, TermPrinter, type TermStore } from "../term/mod.ts";
import { isOfPredicate, recordOf, remarkIfNeverShown, shownColumns } from "./records.ts";
import { ShownValues } from "./shown_values.ts";

/** One answer. `String(answerSet)` is its atoms on one line, as the command line prints them. */
export interface AnswerSet<T extends TableTypes = TableTypes> {
  /** What the program shows, in term order. In brave and cautious modes, the consequences as known so far. */
  readonly atoms: readonly Term[];
  /**
   * The value of each shown integer variable, by its text and in term order. If the program's only constraints are
   * `&diff`, `atoms` also ends with an atom `dl(x,3)` for each.
   */
  readonly assignment: ReadonlyMap<string, number>;
  /** The cost at each priority, highest first; empty without optimisation. */
  readonly costs: readonly number[];
  /** Whether it is known that no answer set costs less. */
  readonly optimal: boolean;
  /** In brave and cautious modes: how many shown atoms are still in doubt. */
  readonly undecided?: number;
  /**
   * The arguments of the atoms of one predicate, given as `"works"`, `"works/3"` or `"-works"`. Integers and strings
   * are as they are, and any other term is its text. A predicate that the program never shows gets a note.
   */
  rows<Row extends readonly (number | string)[] = (number | string)[]>(predicate: string): Row[];
  /**
   * The rows of a declared table as objects. A date is a `Date` at midnight in UTC, a time is `"09:30"`, a decimal is a
   * number, and a symbol is its name. Throws a `ProgramError` if the table is not declared or not shown.
   */
  records<Name extends keyof T["records"] & string>(table: Name): T["records"][Name][];
  /** The atoms as text, which is quicker than printing `atoms`, and the costs. */
  toJSON(): { atoms: string[]; costs: readonly number[] };
}

/** Turns the solver's bitsets into answer sets. What it sorts and prints once serves all of them. */
export class Presenter {
  readonly table: Outline;
  #order: number[] | undefined;
  #count = 0;
  readonly #texts: string[] = [];
  readonly #values: Term[] = [];
  readonly #shownValues: ShownValues;
  /** Whether the values of integer variables are shown as atoms, as clingo-dl shows them. */
  readonly #hasValueAtoms: boolean;

  constructor(table: Outline) {
    this.table = table;
    this.#shownValues = new ShownValues(table);
    this.#hasValueAtoms = table.theory !== undefined && hasOnlyDifferences(table.theory);
  }

  present(
    found: Found,
    limits: Limits,
    optimal: boolean = found.isOptimal,
    undecided = found.consequences?.open,
    onNote?: (note: Diagnostic) => void,
  ): AnswerSet {
    return new LazyAnswerSet(this, found, limits, optimal, undecided, onNote);
  }

  texts(found: Found, limits: Limits): string[] {
    const { terms, shownTerms } = this.table;
    const printer = new TermPrinter(terms);
    const shown = this.#shown(found);
    const texts = this.#texts;
    texts.length = shownTerms.length;
    let length = 0;
    for (const index of shown) requireRoom(length += texts[index]?.length ?? printer.length(shownTerms[index]), limits);
    const atoms = shown.map((index) => texts[index] ??= printer.print(shownTerms[index]));
    if (!this.#hasValueAtoms) return atoms;
    return atoms.concat(Array.from(this.assignment(found, limits), ([name, value]) => `dl(${name},${value})`));
  }

  assignment(found: Found, limits: Limits): Map<string, number> {
    const printer = new TermPrinter(this.table.terms);
    const values = this.#shownValues.of(found);
    requireRoom(values.reduce((length, [variable]) => length + printer.length(variable), 0), limits);
    return new Map(values.map(([variable, value]) => [printer.print(variable), value]));
  }

  values(found: Found): Term[] {
    const { terms, shownTerms } = this.table;
    const built = new Map<TermId, Term>();
    this.#values.length = shownTerms.length;
    const atoms = this.#shown(found).map((index) => this.#values[index] ??= loadTerm(terms, shownTerms[index], built));
    return atoms.concat(this.#valueAtoms(found).map(([it, value]) => new Term("dl", [loadValue(terms, it), value])));
  }

  rows(found: Found, limits: Limits, predicate: string): (number | string)[][] {
    const { terms, shownTerms } = this.table;
    const rows = this.#shown(found).map((index) => shownTerms[index])
      .filter((term) => isOfPredicate(terms, term, predicate))
      .map((atom) => terms.arguments(atom));
    const ofValues = predicate === "dl" || predicate === "dl/2" ? this.#valueAtoms(found) : [];
    return plainRows(terms, [...rows, ...ofValues.map(([it, value]) => [it, terms.integer(value)])], limits);
  }

  #valueAtoms(found: Found): [variable: TermId, value: number][] {
    return this.#hasValueAtoms ? this.#shownValues.of(found) : [];
  }

  /** The places in `shownTerms` of what an answer shows, in term order and without repeats. */
  #shown({ model, consequences }: Found): number[] {
    const { terms, shownTerms, shownAtoms } = this.table;
    const holds = (index: number) => consequences ? consequences.has(index) : conditionHolds(model, shownAtoms[index]);
    const sorted = (indexes: number[]) => indexes.sort((a, b) => compareTerms(terms, shownTerms[a], shownTerms[b]));
    // Most programs show one answer, which has few of the terms that might be shown.
    const all = () => range(0, shownTerms.length);
    const order = this.#count++ === 0 ? sorted(all().filter(holds)) : this.#order ??= sorted(all());
    const shown: number[] = [];
    for (let rank = 0, previous = 0; rank < order.length; rank++) {
      const index = order[rank];
      if (!holds(index) || shownTerms[index] === previous) continue;
      previous = shownTerms[index];
      shown.push(index);
    }
    return shown;
  }
}

/** Integers and strings stay as they are, and any other term becomes its text. */
export function plainRows(terms: TermStore, rows: readonly TermId[][], limits: Limits): (number | string)[][] {
  const printer = new TermPrinter(terms);
  let length = 0;
  for (const row of rows) {
    for (const term of row) if (terms.isCompound(term)) requireRoom(length += printer.length(term), limits);
  }
  const plain = (term: TermId) => terms.isCompound(term) ? printer.print(term) : loadValue(terms, term);
  return rows.map((row) => row.map(plain)) as (number | string)[][];
}

/** Refuses an answer of this many characters if they are too many, before any is written. */
export function requireRoom(length: number, limits: Limits): void {
  if (length * BYTES_PER_CHARACTER <= limits.memory) return;
  const [refusal] = limitError("memory", limits, "while printing an answer set").diagnostics;
  const hint = `hide long terms with #show, or ${refusal.hint}`;
  throw new LimitError("memory", [diagnostic("error", refusal.message, {}, hint)]);
}

/** The table and the model behind an answer set, which know its hidden atoms too. Nothing for a copy of one. */
export function sourceOf(answerSet: AnswerSet): { table: Outline; found: Found } | undefined {
  return LazyAnswerSet.sourceOf(answerSet);
}

class LazyAnswerSet implements AnswerSet {
  declare readonly atoms: readonly Term[];
  readonly costs: readonly number[];
  declare readonly undecided?: number;
  readonly #presenter: Presenter;
  readonly #found: Found;
  readonly #limits: Limits;
  readonly #onNote: (note: Diagnostic) => void;
  #atoms: readonly Term[] | undefined;
  #assignment: ReadonlyMap<string, number> | undefined;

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
    onNote: (note: Diagnostic) => void = (note) => console.warn(`aspa: ${note}`),
  ) {
    Object.defineProperty(this, "atoms", LazyAnswerSet.#ATOMS);
    this.costs = found.costs;
    if (undecided !== undefined) this.undecided = undecided;
    this.#presenter = presenter;
    this.#found = found;
    this.#limits = limits;
    this.#onNote = onNote;
  }

  static sourceOf(answerSet: AnswerSet): { table: Outline; found: Found } | undefined {
    return #found in answerSet ? { table: answerSet.#presenter.table, found: answerSet.#found } : undefined;
  }

  get assignment(): ReadonlyMap<string, number> {
    return this.#assignment ??= this.#presenter.assignment(this.#found, this.#limits);
  }

  rows<T>(predicate: string): T[] {
    const rows = this.#presenter.rows(this.#found, this.#limits, predicate);
    const remark = rows.length === 0 && remarkIfNeverShown(this.#presenter.table.terms, predicate);
    if (remark) this.#onNote(remark);
    return rows as T[];
  }

  records<T>(table: string): T[] {
    const columns = shownColumns(this.#presenter.table.terms, table);
    return this.rows<(number | string)[]>(`${table}/${columns.length}`).map((row) =>
      recordOf(row, columns, table) as T
    );
  }

  toString(): string {
    return this.#presenter.texts(this.#found, this.#limits).join(" ");
  }

  toJSON(): { atoms: string[]; costs: readonly number[] } {
    return { atoms: this.#presenter.texts(this.#found, this.#limits), costs: this.costs };
  }
}

const presenters = new Attached<Outline, Presenter>();

/** All questions about one program share its presenter, until the program grows. */
export function presenterOf(outline: Outline): Presenter {
  return cached(presenters, outline, () => new Presenter(outline));
}
