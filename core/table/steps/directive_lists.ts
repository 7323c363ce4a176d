/** The directives of all steps of a program, over its atoms. The program itself holds the externals. */
import { cached, FloatList, IntList, range, row, rowCount, RowsBuilder } from "../../base/mod.ts";
import type { TermId } from "../../term/mod.ts";
import { ALWAYS, type Outline, type Table, TheoryBuilder } from "../mod.ts";

const NONE = new Int32Array();

export class DirectiveLists {
  #shown = { terms: new IntList(), atoms: new IntList() };
  /** The shown terms that come from `#show term : body`. Each is stored as the term followed by its condition atom. */
  readonly #shownTerms = new IntList();
  readonly #costs = {
    atoms: new IntList(),
    terms: new IntList(),
    weights: new FloatList(),
    priorities: new FloatList(),
  };
  /** The index of each cost, by the term of its internal atom. A later step may give that cost a new condition. */
  readonly #costIndexes = new Map<TermId, number>();
  readonly #heuristics = new RowsBuilder();
  readonly #projected = new IntList();
  readonly #edges = new IntList();
  /** A program of one table never asks for the lists, so they are filled only then. */
  readonly #unread: [table: Table, atoms: Int32Array, showsAllAgain: boolean][] = [];
  readonly #theory = new TheoryBuilder();
  #projects = false;
  #isQuery = false;

  /** `atoms` are the program's numbers for those of the table. */
  add(table: Table, atoms: Int32Array, showsAllAgain: boolean): void {
    this.#unread.push([table, atoms, showsAllAgain]);
  }

  #read(table: Table, atoms: Int32Array, showsAllAgain: boolean): void {
    const numberOf = (atom: number) => atom === ALWAYS ? ALWAYS : atoms[atom];
    this.#addShown(table, numberOf, showsAllAgain);
    this.#addCosts(table, numberOf);
    for (const index of range(0, rowCount(table.heuristics))) {
      const [atom, modifier, value, priority, condition] = row(table.heuristics, index);
      this.#heuristics.addRow([atoms[atom], modifier, value, priority, numberOf(condition)]);
    }
    this.#projected.pushAll(table.projectedAtoms.map(numberOf));
    this.#edges.pushAll(table.edgeAtoms.map(numberOf));
    if (table.theory) this.#theory.addAll(table.theory, numberOf);
    this.#projects ||= table.projects;
    this.#isQuery = table.isQuery;
  }

  view(): Omit<Outline, "terms" | "atoms"> {
    for (const addition of this.#unread.splice(0)) this.#read(...addition);
    return {
      shownTerms: this.#shown.terms.view(),
      shownAtoms: this.#shown.atoms.view(),
      shownAtomCount: 0,
      costAtoms: this.#costs.atoms.view(),
      costTerms: this.#costs.terms.view(),
      costWeights: this.#costs.weights.view(),
      costPriorities: this.#costs.priorities.view(),
      externalAtoms: NONE,
      externalValues: NONE,
      heuristics: this.#heuristics.build(),
      projectedAtoms: this.#projected.view(),
      edgeAtoms: this.#edges.view(),
      projects: this.#projects,
      isQuery: this.#isQuery,
      theory: this.#theory.build(),
    };
  }

  #addShown(table: Table, numberOf: (atom: number) => number, showsAllAgain: boolean): void {
    const pairs = this.#shownTerms;
    // The lists are replaced and not cleared, since earlier answer sets may still read the old ones.
    if (showsAllAgain) this.#shown = { terms: new IntList(), atoms: new IntList() };
    const { terms, atoms } = this.#shown;
    for (let i = 0; showsAllAgain && i < pairs.length; i++) (i % 2 === 0 ? terms : atoms).push(pairs.items[i]);
    table.shownTerms.forEach((term, i) => {
      terms.push(term);
      atoms.push(numberOf(table.shownAtoms[i]));
      if (i >= table.shownAtomCount) pairs.pushAll([term, numberOf(table.shownAtoms[i])]);
    });
  }

  #addCosts(table: Table, numberOf: (atom: number) => number): void {
    const { atoms, terms, weights, priorities } = this.#costs;
    const firstCost = atoms.length;
    table.costAtoms.forEach((atom, i) => {
      const known = atom === ALWAYS ? Infinity : cached(this.#costIndexes, table.atoms[atom], () => atoms.length);
      if (known < firstCost) atoms.items[known] = numberOf(atom);
      else {
        atoms.push(numberOf(atom));
        terms.push(table.costTerms[i]);
        weights.push(table.costWeights[i]);
        priorities.push(table.costPriorities[i]);
      }
    });
  }
}
