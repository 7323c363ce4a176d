/**
 * What one call of `options` knows about the atoms of a predicate. It is true at every moment, so it may be stopped.
 */
import { type Bitset, hasBit, type LimitError } from "../base/mod.ts";
import { ALWAYS, type Outline } from "../table/mod.ts";
import { valuesIn } from "../table/theory/assignment.ts";
import {
  NumberTerms,
  shownEntries,
  type ValuedGroup,
  type ValuedTerm,
  valuesOfLeaves,
} from "../table/theory/valued_terms.ts";
import { loadTerm, sortTerms, SUPREMUM, type Term, type TermId } from "../term/mod.ts";
import { isOfPredicate, requireShown } from "./records.ts";

/** The shown atoms of a predicate, each in one of three lists and in term order. */
export interface OptionsResult {
  /** The atoms that some answer set has. */
  readonly possible: Term[];
  /** The atoms that no answer set has. */
  readonly impossible: Term[];
  /** The atoms that were still open when the call was stopped. */
  readonly undecided: Term[];
  /** The limit or the signal that stopped the call. */
  readonly stopped?: LimitError;
}

export class Verdicts {
  /**
   * The shown terms that may still give a new atom. Each comes with the values that its numbers, if it has any, have in
   * the atoms that are known to be possible. Terms that may turn out to be the same atom share that list.
   */
  readonly open: Map<ValuedTerm, number[][]> = new Map();
  /** For a term with numbers: the values that those may have at all, or none if they are too many. */
  readonly ranges: Map<ValuedTerm, number[][]> = new Map();
  readonly #groups: ValuedGroup[];
  readonly #possible = new Set<TermId>();
  readonly #numbers: NumberTerms;

  /** Throws if the program does not show the predicate. */
  constructor(readonly outline: Outline, predicate: string) {
    const { terms, theory } = outline;
    const entries = shownEntries(outline).filter(({ term }) => isOfPredicate(terms, term, predicate));
    // A loaded program does not know which predicates it shows, so there a predicate without atoms counts as hidden.
    if (entries.length === 0) requireShown({ shownPredicates: terms.shownPredicates ?? new Set() }, predicate);
    this.#numbers = new NumberTerms(terms);
    this.#groups = this.#numbers.groupsOf(theory, entries);
    for (const group of this.#groups) {
      const seen: number[][] = [];
      for (const member of group) this.open.set(member, seen);
    }
  }

  /** Takes the atoms of a confirmed answer set as possible. */
  take(model: Bitset): void {
    const { theory } = this.outline;
    const variables = theory ? valuesIn(model, theory) : [];
    this.open.forEach((seen, member) => {
      if (member.atom !== ALWAYS && !hasBit(model, member.atom)) return;
      const values = valuesOfLeaves(member, variables);
      const atom = this.#numbers.withValues([member], values);
      if (!this.#possible.has(atom)) seen.push(values);
      this.#possible.add(atom);
      if (values.length === 0) this.open.delete(member);
    });
  }

  result(): OptionsResult {
    const { terms } = this.outline;
    const numbers = this.#numbers;
    const [impossible, undecided] = [new Set<TermId>(), new Set<TermId>()];
    for (const group of this.#groups) {
      const isOpen = group.some((member) => this.open.has(member));
      for (const member of group) {
        const atoms = this.ranges.get(member)?.map((values) => numbers.withValues(group, values)) ?? [];
        // Where the values of a number are not listed, #sup stands for those that are still open.
        const standIn = numbers.mapLeaves(member.term, (leaf) => numbers.isNumber(leaf) ? SUPREMUM : leaf);
        if (atoms.length === 0 && (isOpen || standIn === member.term)) atoms.push(standIn);
        for (const atom of atoms) if (!this.#possible.has(atom)) (isOpen ? undecided : impossible).add(atom);
      }
    }
    const listed = (atoms: Set<TermId>) => sortTerms(terms, [...atoms]).map((atom) => loadTerm(terms, atom));
    return { possible: listed(this.#possible), impossible: listed(impossible), undecided: listed(undecided) };
  }
}
