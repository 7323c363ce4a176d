/**
 * The tables of a program that grows. Each is a program of its own, in which the atoms of earlier steps are chosen
 * freely. Since no later step defines those, and no positive loop runs through two, the answer sets of the whole are
 * the sets that give an answer set of each (the splitting theorem).
 */
import type { Budget, Task } from "../base/budget.ts";
import { programError } from "../base/errors.ts";
import { IntList, RowsBuilder } from "../base/lists.ts";
import { printTerm } from "../term/print.ts";
import { NOWHERE, type Position } from "../term/sources.ts";
import type { TermId, TermStore } from "../term/store.ts";
import { CrossLoops } from "./cross_loops.ts";
import { DirectiveLists } from "./directive_lists.ts";
import { findRecursion, type Recursion } from "./recursion.ts";
import { ALWAYS, EXTERNAL_VALUES, type Outline, ruleCount, type Table } from "./table.ts";

export interface Step {
  readonly table: Table;
  readonly recursion: Recursion;
  /** The number in the series of each of the table's atoms. Those that it adds ascend from `firstAtom`. */
  readonly atoms: Int32Array;
  readonly firstAtom: number;
}

export class Series {
  readonly steps: Step[] = [];
  /** The externals that are neither defined nor released, with their values. */
  readonly externals: Map<number, string> = new Map();
  /** All atoms that have been externals. */
  readonly declared: Set<number> = new Set();
  readonly released: IntList = new IntList();
  ruleCount = 0;
  readonly #atoms = new IntList();
  readonly #numbers = new Map<TermId, number>();
  /** Few programs ask about facts, so they join `#numbers` only then. */
  #unlistedFacts: Int32Array[] = [];
  readonly #directives = new DirectiveLists();
  readonly #crossLoops = new CrossLoops();

  constructor(readonly terms: TermStore) {}

  /** It stays as it is when the series grows, but for the conditions of costs. */
  get outline(): Outline {
    return { terms: this.terms, atoms: this.#atoms.view(), ...this.#directives.view() };
  }

  /** As `AtomLookup.numberOf`. */
  numberOf(term: TermId): number | undefined {
    if (this.#numbers.has(term)) return this.#numbers.get(term);
    for (const facts of this.#unlistedFacts.splice(0)) for (const fact of facts) this.#numbers.set(fact, ALWAYS);
    return this.#numbers.get(term);
  }

  isOpen(term: TermId): boolean {
    return (this.#numbers.get(term) ?? ALWAYS) !== ALWAYS;
  }

  /** Frees an open atom's term for a new atom. */
  rename(term: TermId, other: TermId): void {
    this.#numbers.set(other, this.#numbers.get(term)!);
    this.#numbers.delete(term);
  }

  setExternal(atom: number, value: string): void {
    if (value !== "release") this.externals.set(atom, value);
    else if (this.externals.delete(atom)) this.released.push(atom);
  }

  /** With `showsAllAgain`, the table's shown atoms replace those so far. */
  *add(written: Table, showsAllAgain: boolean, budget: Budget): Task<Step> {
    const firstAtom = this.#atoms.length;
    const atoms = written.atoms.map((term) => this.#numbers.get(term) ?? this.#addAtom(term));
    const defined = this.#takeDefinitions(written, atoms, firstAtom);
    written.externalAtoms.forEach((local, i) => {
      const atom = atoms[local];
      if (atom < firstAtom && !this.externals.has(atom)) return;
      this.declared.add(atom);
      this.externals.set(atom, "false");
      this.setExternal(atom, EXTERNAL_VALUES[written.externalValues[i]]);
    });
    const isInput = (local: number) => atoms[local] < firstAtom && !defined.has(atoms[local]);
    const table = firstAtom === 0 ? written : withChoices(written, isInput);
    const step = { table, recursion: yield* findRecursion(table, budget), atoms, firstAtom };
    this.steps.push(step);
    const looping = defined.size > 0 ? yield* this.#crossLoops.find(this.steps, defined, budget) : undefined;
    if (looping !== undefined) {
      const message = `${this.#print(looping)} depends positively on itself through the rules of an earlier call`;
      throw programError(message, table.locator.place(defined.get(looping)!), "ground all rules of a loop in one call");
    }
    this.#directives.add(written, atoms, showsAllAgain);
    this.#unlistedFacts.push(written.facts);
    this.ruleCount += ruleCount(written);
    if (budget.tick(atoms.length)) yield;
    return step;
  }

  #addAtom(term: TermId): number {
    this.#numbers.set(term, this.#atoms.length);
    this.#atoms.push(term);
    return this.#atoms.length - 1;
  }

  /** The atoms of earlier steps for which a table has rules, and where. They must be externals, and cease to be. */
  #takeDefinitions(table: Table, atoms: Int32Array, firstAtom: number): Map<number, Position> {
    const { heads: { starts, items }, rulePositions, locator } = table;
    const defined = new Map<number, Position>();
    const isDeclaration = new Set(table.externalAtoms);
    for (let rule = 0; firstAtom > 0 && rule < rulePositions.length; rule++) {
      for (let i = starts[rule]; i < starts[rule + 1]; i++) {
        const atom = atoms[items[i]];
        if (atom >= firstAtom || isDeclaration.has(items[i]) || defined.has(atom)) continue;
        defined.set(atom, rulePositions[rule]);
        if (this.externals.delete(atom)) continue;
        const message = `${this.#print(atom)} was defined or released by an earlier call, and cannot be defined again`;
        const hint = "declare it #external first, or give it the part's parameter as an argument";
        throw programError(message, locator.place(rulePositions[rule]), hint);
      }
    }
    return defined;
  }

  #print(atom: number): string {
    return printTerm(this.terms, this.#atoms.items[atom]);
  }
}

/** The table with a choice rule for each of some atoms. */
function withChoices(table: Table, isChosen: (atom: number) => boolean): Table {
  const [heads, bodies] = [new RowsBuilder(), new RowsBuilder()];
  heads.addRows(table.heads);
  bodies.addRows(table.bodies);
  for (let atom = 0; atom < table.atoms.length; atom++) {
    if (!isChosen(atom)) continue;
    heads.addRow([atom]);
    bodies.endRow();
  }
  const padded = (values: Int32Array, padding: number): Int32Array => {
    const longer = new Int32Array(heads.count).fill(padding);
    longer.set(values);
    return longer;
  };
  const [isChoice, rulePositions] = [padded(table.isChoice, 1), padded(table.rulePositions, NOWHERE)];
  return { ...table, heads: heads.build(), bodies: bodies.build(), isChoice, rulePositions };
}
