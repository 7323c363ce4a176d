/**
 * Terms that have numbers in the place of integers, such as `load(a,#number(3))`. In an answer set each of them is a
 * plain term, and several may be the same one.
 */
import { type Bitset, cached, groupBy, membersOf, range } from "../../base/mod.ts";
import { isSmall, type TermId, type TermStore } from "../../term/mod.ts";
import { hasNumbers, isInternal, NUMBER_NAME, type Outline, type Table, type Theory } from "../mod.ts";
import { valuesIn } from "./assignment.ts";

/** In place of an atom, marks a plain term that a question asks about. */
export const ASKED = -2;

/** An integer, or the place of a variable in the theory's list. */
export type Leaf = { readonly value: number } | { readonly variable: number };

/** A term that holds if an atom does, or `ALWAYS`. */
export interface ValuedTerm {
  readonly term: TermId;
  readonly atom: number;
  /** Its integers and numbers, from left to right. */
  readonly leaves: readonly Leaf[];
}

/** Terms that differ at most in their leaves. Those of different groups differ in every answer set. */
export type ValuedGroup = readonly ValuedTerm[];

export class NumberTerms {
  readonly #functor: number;

  constructor(readonly terms: TermStore) {
    this.#functor = terms.functor(NUMBER_NAME, 1);
  }

  isNumber(term: TermId): boolean {
    return !isSmall(term) && this.terms.functorOf(term) === this.#functor;
  }

  /** Whether a term is an integer in every answer set. */
  isInteger(term: TermId): boolean {
    return this.terms.isInteger(term) || this.isNumber(term);
  }

  hasNumbers(term: TermId): boolean {
    const { terms } = this;
    for (const pending = [term]; pending.length > 0;) {
      const next = pending.pop()!;
      if (isSmall(next)) continue;
      if (terms.functorOf(next) === this.#functor) return true;
      for (let i = terms.arity(next) - 1; i >= 0; i--) pending.push(terms.argument(next, i));
    }
    return false;
  }

  /** The numbers in a term, from left to right. */
  numbersIn(term: TermId): TermId[] {
    return this.#leavesOf(term).filter((leaf) => this.isNumber(leaf));
  }

  /** The integers and the numbers in a term, from left to right. Rules can nest a term deeper than the call stack. */
  #leavesOf(term: TermId): TermId[] {
    const leaves: TermId[] = [];
    for (const pending = [term]; pending.length > 0;) {
      const next = pending.pop()!;
      if (this.isInteger(next)) leaves.push(next);
      else for (let i = this.terms.arity(next) - 1; i >= 0; i--) pending.push(this.terms.argument(next, i));
    }
    return leaves;
  }

  /** The term with other integers or numbers. */
  mapLeaves(term: TermId, change: (leaf: TermId) => TermId): TermId {
    const { terms } = this;
    if (this.isInteger(term)) return change(term);
    const args = terms.arguments(term).map((part) => this.mapLeaves(part, change));
    return terms.intern(terms.functorOf(term), args, args.length);
  }

  /** Divides items into groups, so that the terms of items in different groups differ whatever the numbers are. */
  alike<Item>(items: Item[], termOf: (item: Item) => TermId): Item[][] {
    const { terms } = this;
    if (items.length < 2) return [items];
    if (!items.some((item) => this.hasNumbers(termOf(item)))) return [...groupBy(items, termOf).values()];
    const byFunctor = groupBy(items, (item) => this.isInteger(termOf(item)) ? -1 : terms.functorOf(termOf(item)));
    return [...byFunctor].flatMap(([functor, group]) => {
      if (functor < 0) return group.some((item) => this.isNumber(termOf(item))) ? [group] : this.alike(group, termOf);
      const splitAt = (groups: Item[][], place: number) =>
        groups.flatMap((part) => this.alike(part, (item) => terms.argument(termOf(item), place)));
      return range(0, terms.functorArity(functor)).reduce(splitAt, [group]);
    });
  }

  /** Groups some terms, each of which comes with its atom. */
  groupsOf(theory: Theory | undefined, entries: readonly { term: TermId; atom: number }[]): ValuedGroup[] {
    const places = new Map(Array.from(theory?.variables ?? [], (variable, place) => [variable, place]));
    const leafOf = (leaf: TermId): Leaf =>
      this.isNumber(leaf) ? { variable: places.get(leaf)! } : { value: this.terms.integerValue(leaf) };
    return this.alike([...entries], ({ term }) => term).filter((group) => group.length > 0).map((group) => {
      const isValued = group.some(({ term }) => this.hasNumbers(term));
      return group.map((entry) => ({ ...entry, leaves: isValued ? this.#leavesOf(entry.term).map(leafOf) : [] }));
    });
  }

  /** The plain term of a group whose leaves have these values. */
  withValues([{ term, leaves }]: ValuedGroup, values: readonly number[]): TermId {
    let next = 0;
    return leaves.length === 0 ? term : this.mapLeaves(term, () => this.terms.integer(values[next++]));
  }
}

export function valuesOfLeaves({ leaves }: ValuedTerm, variables: ArrayLike<number>): number[] {
  return leaves.map((leaf) => "value" in leaf ? leaf.value : variables[leaf.variable]);
}

export function shownEntries({ shownTerms, shownAtoms }: Outline): { term: TermId; atom: number }[] {
  return Array.from(shownTerms, (term, entry) => ({ term, atom: shownAtoms[entry] }));
}

/** Returns the function that gives a term the values which its numbers have in a model. */
export function evaluatorOf(
  { terms, theory }: Pick<Outline, "terms" | "theory">,
): (model: Bitset) => (term: TermId) => TermId {
  const numbers = new NumberTerms(terms);
  const places = new Map(Array.from(theory!.variables, (variable, place) => [variable, place]));
  const isValued = new Map<TermId, boolean>();
  return (model) => {
    const values = valuesIn(model, theory!);
    const valueOf = (leaf: TermId) => places.has(leaf) ? terms.integer(values[places.get(leaf)!]) : leaf;
    return (term) => cached(isValued, term, () => numbers.hasNumbers(term)) ? numbers.mapLeaves(term, valueOf) : term;
  };
}

/** The user's atoms that a model makes true, facts included. */
export function trueAtoms(table: Pick<Table, "terms" | "theory" | "atoms" | "facts">, model: Bitset): TermId[] {
  const chosen = membersOf(model, table.atoms.length).map((atom) => table.atoms[atom]);
  const atoms = [...table.facts, ...chosen.filter((atom) => !isInternal(table.terms, atom))];
  return hasNumbers(table.theory) ? [...new Set(atoms.map(evaluatorOf(table)(model)))] : atoms;
}
