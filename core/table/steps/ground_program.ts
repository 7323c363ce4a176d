/**
 * The tables of a program that grows. Each step is a program of its own, in which the atoms of earlier steps are
 * chosen freely. Since no later step defines those, and no positive loop runs through two steps, the answer sets of the
 * whole are the sets that give an answer set of each (the splitting theorem).
 *
 * A step can still change until a question commits it. So calls with no question between them may share the rules for
 * an atom, or a loop, and are then merged into one step.
 */
import { type Budget, IntList, programError, RowsBuilder, type Task } from "../../base/mod.ts";
import { NOWHERE, type Position, printTerm, type TermId, type TermStore } from "../../term/mod.ts";
import { canDerive } from "../externals.ts";
import { ALWAYS, EXTERNAL_VALUES, type Outline, ruleCount, type Table } from "../mod.ts";
import { CrossLoops } from "./cross_loops.ts";
import { DirectiveLists } from "./directive_lists.ts";
import { mergePieces, type Piece } from "./merge.ts";
import type { ProgramStep } from "./program_step.ts";

/** What one call of the grounder has added: the table that it wrote, and the step that was made of that table. */
interface Call {
  readonly written: Table;
  readonly step: ProgramStep;
}

export class GroundProgram {
  readonly terms: TermStore;
  /** The steps that questions have committed. */
  readonly steps: ProgramStep[] = [];
  /**
   * The externals with their values. An external is removed as soon as a rule defines it, or at the commit after its
   * release.
   */
  readonly externals: Map<number, string> = new Map();
  /** All atoms that have been externals. */
  readonly declared: Set<number> = new Set();
  /** The externals whose release is committed. */
  readonly released: IntList = new IntList();
  callCount = 0;
  commitCount = 0;
  ruleCount = 0;
  readonly #atoms = new IntList();
  readonly #index = new Map<TermId, number>();
  #indexed = 0;
  #outline: Outline | undefined;
  /** The atoms whose terms stand for new atoms if a later call derives them again. */
  readonly #retired = new Set<number>();
  /** Few callers look up facts, so these are entered into `#numbers` only when a look-up misses. */
  #unlistedFacts: Int32Array[] = [];
  readonly #directives = new DirectiveLists();
  readonly #crossLoops = new CrossLoops();
  /**
   * These hold what has happened since the last commit: the calls, the externals to release, and the atoms that got
   * rules in a later call.
   */
  #calls: Call[] = [];
  #releases: number[] = [];
  readonly #definedLate = new Set<number>();
  #mustMerge = false;
  #committedAtoms = 0;

  constructor(terms: TermStore) {
    this.terms = terms;
  }

  /** Makes a program of one step. It does not index the atoms, so a program that never grows does not pay for that. */
  static of(table: Table): GroundProgram {
    const program = new GroundProgram(table.terms);
    program.#append(table, false);
    program.#finalize([program.#calls[0].step]);
    return program;
  }

  /** The table of the first step, which is all of a program that has not grown. */
  get table(): Table {
    return this.steps[0].table;
  }

  get atomCount(): number {
    return this.#atoms.length;
  }

  /**
   * An outline that was returned earlier does not change when the program grows, except for the conditions of its
   * costs.
   */
  get outline(): Outline {
    return this.#outline ??= { terms: this.terms, atoms: this.#atoms.view(), ...this.#directives.view() };
  }

  /** An atom's number, `ALWAYS` for a fact, or undefined for an atom that nothing derives. */
  numberOf(term: TermId): number | undefined {
    if (this.#numbers.has(term)) return this.#numbers.get(term);
    for (const facts of this.#unlistedFacts.splice(0)) for (const fact of facts) this.#numbers.set(fact, ALWAYS);
    return this.#numbers.get(term);
  }

  termOf(atom: number): TermId {
    return this.#atoms.items[atom];
  }

  isOpen(term: TermId): boolean {
    const atom = this.#numbers.get(term) ?? ALWAYS;
    return atom !== ALWAYS && !this.#retired.has(atom);
  }

  /** Marks an atom that is permanently false, and that the grounder has forgotten. */
  retire(atom: number): void {
    this.#retired.add(atom);
  }

  /** Frees an open atom's term for a new atom. */
  rename(term: TermId, other: TermId): void {
    this.#numbers.set(other, this.#numbers.get(term)!);
    this.#numbers.delete(term);
  }

  /** Sets the value of an external. It does nothing if the atom is not an external, or is already being released. */
  setExternal(atom: number, value: string): void {
    if ((this.externals.get(atom) ?? "release") === "release") return;
    this.externals.set(atom, value);
    if (value === "release") this.#releases.push(atom);
  }

  /** Adds the table of a call. With `showsAllAgain`, its shown atoms replace those so far. */
  *add(written: Table, showsAllAgain: boolean, budget: Budget): Task<ProgramStep> {
    const { step, defined } = this.#append(written, showsAllAgain);
    if (defined.size > 0 && this.#committedAtoms > 0) yield* this.#refuseCrossLoops(step, defined, budget);
    if (budget.tick(step.atoms.length)) yield;
    return step;
  }

  /** Makes the calls and releases so far final, as a question needs them. */
  commit(): void {
    this.#finalize(this.#mustMerge ? [this.#mergeCalls()] : this.#calls.map(({ step }) => step));
  }

  #append(written: Table, showsAllAgain: boolean): { step: ProgramStep; defined: Map<number, Position> } {
    const firstAtom = this.#atoms.length;
    const atoms = firstAtom === 0
      ? written.atoms.map((_, atom) => atom)
      : written.atoms.map((term) => this.isOpen(term) ? this.#numbers.get(term)! : this.#addAtom(term));
    if (firstAtom === 0) Object.assign(this.#atoms, { items: written.atoms, length: atoms.length });
    const defined = this.#takeDefinitions(written, atoms, firstAtom);
    written.externalAtoms.forEach((local, i) => {
      const atom = atoms[local];
      if (atom >= firstAtom) this.#declare(atom);
      this.setExternal(atom, EXTERNAL_VALUES[written.externalValues[i]]);
    });
    const isInput = (local: number) => atoms[local] < firstAtom && !defined.has(atoms[local]);
    const step = { table: firstAtom === 0 ? written : withChoices(written, isInput), atoms, firstAtom };
    this.#mustMerge ||= defined.size > 0 && this.#calls.length > 0;
    this.#calls.push({ written, step });
    this.#crossLoops.add(step);
    this.#directives.add(written, atoms, showsAllAgain);
    this.#outline = this.callCount++ === 0 ? written : undefined;
    this.#unlistedFacts.push(written.facts);
    this.ruleCount += ruleCount(written);
    return { step, defined };
  }

  #finalize(steps: readonly ProgramStep[]): void {
    for (const step of steps) this.steps.push(step);
    for (const atom of this.#releases) if (this.externals.delete(atom)) this.released.push(atom);
    this.#calls = [];
    this.#releases = [];
    this.#definedLate.clear();
    this.#mustMerge = false;
    this.#committedAtoms = this.#atoms.length;
    this.commitCount++;
  }

  /** The number of each atom's term. Atoms are entered only when a term is looked up. */
  get #numbers(): Map<TermId, number> {
    const { items, length } = this.#atoms;
    for (; this.#indexed < length; this.#indexed++) this.#index.set(items[this.#indexed], this.#indexed);
    return this.#index;
  }

  #mergeCalls(): ProgramStep {
    const merged = mergePieces(this.#calls.map(({ written, step }): Piece => ({ table: written, atoms: step.atoms })));
    const { atoms } = merged;
    const isChosen = (local: number) => this.#isCommitted(atoms[local]) || this.externals.has(atoms[local]);
    return { table: withChoices(merged.table, isChosen), atoms, firstAtom: this.#committedAtoms };
  }

  /** Whether an atom belongs to a committed step, and no call since has defined it. */
  #isCommitted(atom: number): boolean {
    return atom < this.#committedAtoms && !this.#definedLate.has(atom);
  }

  *#refuseCrossLoops(step: ProgramStep, defined: ReadonlyMap<number, Position>, budget: Budget): Task<void> {
    const looping = yield* this.#crossLoops.find([...defined.keys()], (atom) => this.#isCommitted(atom), budget);
    if (looping === undefined) return;
    const message = `${this.#print(looping)} depends positively on itself through rules that have been solved already`;
    const hint = "ground all rules of a loop before the next question";
    throw programError(message, step.table.locator.place(defined.get(looping)!), hint);
  }

  #declare(atom: number): void {
    this.declared.add(atom);
    this.externals.set(atom, "false");
  }

  #addAtom(term: TermId): number {
    this.#atoms.push(term);
    return this.#atoms.length - 1;
  }

  /**
   * Returns the atoms of earlier calls for which a table has rules, each with the position of one. Throws if such an
   * atom is committed and is not an external.
   */
  #takeDefinitions(table: Table, atoms: Int32Array, firstAtom: number): Map<number, Position> {
    const { heads: { starts, items }, rulePositions, locator } = table;
    const defined = new Map<number, Position>();
    const isDeclaration = new Set(table.externalAtoms);
    for (let rule = 0; firstAtom > 0 && rule < rulePositions.length; rule++) {
      for (let i = starts[rule]; i < starts[rule + 1]; i++) {
        const atom = atoms[items[i]];
        if (atom >= firstAtom || isDeclaration.has(items[i]) || defined.has(atom)) continue;
        if (this.externals.has(atom) && !canDerive(table, rule, items[i])) continue;
        if (!this.externals.delete(atom) && this.#isCommitted(atom)) {
          const message = `${this.#print(atom)} was defined before an earlier question, and cannot be defined again`;
          const hint = "declare it #external first, or give it the part's parameter as an argument";
          throw programError(message, locator.place(rulePositions[rule]), hint);
        }
        defined.set(atom, rulePositions[rule]);
        this.#definedLate.add(atom);
      }
    }
    return defined;
  }

  #print(atom: number): string {
    return printTerm(this.terms, this.#atoms.items[atom]);
  }
}

/** Returns the table with a choice rule added for each atom that `isChosen` selects. */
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
