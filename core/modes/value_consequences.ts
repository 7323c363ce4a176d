/**
 * Brave and cautious consequences of a program that shows numbers. The shown terms without numbers are dealt with
 * first, in the usual way. Then each search asks for a value that no solution has shown yet, or for a solution that
 * lacks a value which all have shown so far. So it never lists the values that a number might have.
 */
import type { Bitset, Task } from "../base/mod.ts";
import { FALSE, type Literal, negate } from "../kernel/literals.ts";
import type { TermLiterals } from "../propagators/integers/term_literals.ts";
import { integersOf } from "../propagators/registry.ts";
import type { Solver } from "../solver/solver.ts";
import { ALWAYS, conditionHolds, type Outline } from "../table/mod.ts";
import { valuesIn } from "../table/theory/assignment.ts";
import { NumberTerms, type ValuedGroup, type ValuedTerm, valuesOfLeaves } from "../table/theory/valued_terms.ts";
import type { TermId } from "../term/mod.ts";
import { Consequences, type Estimate, type Seeker } from "./consequences.ts";
import { consequenceLiterals } from "./shown.ts";

/** The values that a group has had in some solution, or in all of them, by their text. */
type Shown = Map<string, number[]>;

export class ValueConsequences implements Seeker {
  readonly solver: Solver;
  readonly #outline: Outline;
  readonly #isCautious: boolean;
  readonly #plain: Consequences;
  readonly #numbers: NumberTerms;
  /** The entries of the table's shown terms that are left to the usual way. */
  readonly #plainEntries: Map<number, number>;
  readonly #shown: Map<ValuedGroup, Shown>;
  readonly #literals: TermLiterals;
  #searches: Generator<Literal, void, boolean> | undefined;
  #hasSolution = false;
  #wasFound = false;

  constructor(solver: Solver, outline: Outline, isCautious: boolean, known?: Bitset) {
    this.solver = solver;
    this.#outline = outline;
    this.#isCautious = isCautious;
    const { terms, shownTerms, shownAtoms, theory } = outline;
    const numbers = this.#numbers = new NumberTerms(terms);
    const entries = Array.from(shownTerms, (term, entry) => ({ term, atom: shownAtoms[entry], entry }));
    const groups = numbers.groupsOf(theory!, entries).filter(([{ leaves }]) => leaves.length > 0);
    const valued = new Set(groups.flat().map(({ term }) => term));
    const plain = entries.filter(({ term }) => !valued.has(term));
    const projected = new Set(outline.projectedAtoms);
    const counts = ({ atom, term }: ValuedTerm) =>
      !outline.projects || projected.has(atom) || (atom === ALWAYS && !numbers.hasNumbers(term));
    this.#shown = new Map(
      groups.map((group) => group.filter(counts)).filter(({ length }) => length).map((it) => [it, new Map()]),
    );
    this.#plainEntries = new Map(plain.map(({ entry }, index) => [entry, index]));
    const rest = {
      shownTerms: Int32Array.from(plain, ({ term }) => term),
      shownAtoms: Int32Array.from(plain, ({ atom }) => atom),
    };
    this.#plain = new Consequences(solver, consequenceLiterals({ ...outline, ...rest }, solver), isCautious, known);
    this.#literals = integersOf(solver)!.termLiterals(solver.problem);
  }

  /** A solution that shows something new, or the first; nothing once the consequences are known. */
  *nextWitness(): Task<Bitset | undefined> {
    const { solver } = this;
    let model = this.#searches ? undefined : yield* this.#plain.nextWitness();
    while (model === undefined && this.#hasSolution && solver.settle()) {
      const { done, value } = (this.#searches ??= this.#isCautious ? this.#lacks() : this.#novelties()).next(
        this.#wasFound,
      );
      if (done) break;
      solver.assume([value]);
      this.#wasFound = value !== FALSE && (yield* solver.next()) === "model";
      if (this.#wasFound) model = solver.model();
      if (solver.budget.tick()) yield;
    }
    if (model) this.#take(model);
    return model;
  }

  estimate(): Estimate {
    const plain = this.#plain.estimate();
    const lists = [...this.#shown].map(([group, shown]) => ({ group, shown, size: shown.size }));
    // Brave values are only added, and cautious ones get a new map, so the estimate stays as it is now.
    const values = (): TermId[] =>
      lists.flatMap(({ group, shown, size }) =>
        [...shown.values()].slice(0, size).map((values) => this.#numbers.withValues(group, values))
      );
    const has = (entry: number) => this.#plainEntries.has(entry) && plain.has(this.#plainEntries.get(entry)!);
    return {
      has,
      values,
      open: plain.open + lists.reduce((open, { size }) => open + (this.#isCautious ? size : 1), 0),
    };
  }

  #take(model: Bitset): void {
    const variables = valuesIn(model, this.#outline.theory!);
    for (const [group, shown] of this.#shown) {
      const holding = group.filter(({ atom }) => conditionHolds(model, atom));
      const now: Shown = new Map(holding.map((term) => valuesOfLeaves(term, variables)).map((it) => [String(it), it]));
      if (!this.#isCautious || !this.#hasSolution) now.forEach((values, text) => shown.set(text, values));
      else this.#shown.set(group, new Map([...shown].filter(([text]) => now.has(text))));
    }
    this.#hasSolution = true;
  }

  /** Yields literals to assume. It is told whether each has led to a solution. */
  *#novelties(): Generator<Literal, void, boolean> {
    const { solver } = this;
    for (const [group, shown] of this.#shown) {
      for (const term of group) {
        const isNew = solver.addVariable();
        solver.addClause([negate(isNew), this.#literals.literalOf(term)]);
        // The iterator of a map goes on to what is added later, as long as it has not been run to its end.
        const known = shown.values();
        let excluded = 0;
        do {
          for (; excluded < shown.size; excluded++) {
            solver.addClause([negate(isNew), negate(this.#literals.hasValues(term, known.next().value!))]);
          }
        } while (yield isNew);
      }
    }
  }

  *#lacks(): Generator<Literal, void, boolean> {
    for (const group of this.#shown.keys()) {
      for (const [text, values] of this.#shown.get(group)!) {
        if (this.#shown.get(group)!.has(text)) yield negate(this.#literals.hasAny(group, values));
      }
    }
  }
}
