/**
 * A set has one value in an answer set, so atoms that follow from different values of it exclude each other. A sum
 * over such atoms need not try them together, which would multiply its range at each level of a bill of materials.
 */
import { cached } from "../../base/mod.ts";
import { isPositive } from "../../table/mod.ts";
import type { TermId, TermStore } from "../../term/mod.ts";
import { NONE, type TupleStore } from "./tuple_store.ts";
import { atomOfLiteral } from "../literal.ts";

export class Alternatives {
  /**
   * Maps an atom to an equation that it implies. An equation is the atom of an `=` aggregate, and its arguments are a
   * set's key and a value.
   */
  readonly #equations = new Map<TermId, TermId>();

  constructor(readonly terms: TermStore) {}

  get isEmpty(): boolean {
    return this.#equations.size === 0;
  }

  addEquation(atom: TermId): void {
    this.#equations.set(atom, atom);
  }

  /**
   * Must be called for each rule that derives the atom, before the atom is derived. The premises may be just a part of
   * the body.
   */
  addRule(atom: TermId, premises: readonly number[]): void {
    if (this.isEmpty) return;
    const known = this.#equations.get(atom);
    if (known === undefined && this.terms.mark(atom) !== 0) return;
    const implied = this.#impliedBy(premises, 0, premises.length, known);
    if (implied === undefined) this.#equations.delete(atom);
    else this.#equations.set(atom, implied);
  }

  /** Splits tuples into groups, in each of which at most one holds. All rules of their atoms must be known. */
  group(store: TupleStore, tuples: readonly number[]): number[][] {
    const { terms } = this;
    const groups: number[][] = [];
    const groupsBySet = new Map<TermId, number[][]>();
    const counts = new Map<string, number>();
    const { items } = store.conditions;
    for (const tuple of tuples) {
      const at = store.lastCondition(tuple);
      const equation = items[at] === NONE ? this.#impliedBy(items, at + 2, at + 2 + items[at + 1]) : undefined;
      if (equation === undefined) {
        groups.push([tuple]);
        continue;
      }
      // Tuples that imply the same value can hold together, so each of them goes into a different group of its set.
      const value = String(terms.arguments(equation));
      const index = counts.get(value) ?? 0;
      counts.set(value, index + 1);
      const own = cached(groupsBySet, terms.argument(equation, 0), () => []);
      if (index === own.length) groups.push(own[index] = []);
      own[index].push(tuple);
    }
    return groups;
  }

  /** Returns the last equation that one of the literals implies. If `wanted` is given, no other equation counts. */
  #impliedBy(literals: ArrayLike<number>, start: number, end: number, wanted?: TermId): TermId | undefined {
    for (let i = end - 1; i >= start; i--) {
      const equation = isPositive(literals[i]) ? this.#equations.get(atomOfLiteral(literals[i])) : undefined;
      if (equation !== undefined && equation === (wanted ?? equation)) return equation;
    }
    return undefined;
  }
}
