/** Lists the rows that the atoms of a lazy constraint can match, and turns their terms into numbers. */
import { IntList, type Task } from "../../../base/mod.ts";
import { argumentsOf, type Term, type Variable } from "../../../syntax/tree.ts";
import type { LazyRelation } from "../../../table/lazy.ts";
import * as Sign from "../../../term/sign.ts";
import { INFIMUM, sortTerms, type TermId, type TermStore } from "../../../term/mod.ts";
import { type AtomGoal, distinct, goalTerms, variablesIn } from "../../clause.ts";
import type { GroundState } from "../../state.ts";
import { forEachMatch, shapeOf } from "../goals.ts";
import type { LazyGoals } from "./goals.ts";

/** The rows of the goals that differ only in the names of their variables. */
export interface Rows {
  readonly goals: AtomGoal[];
  /** The values of `columnsOf` a goal, row by row. */
  readonly values: IntList;
  /** The atom of each row, or zero if it is known to be true. */
  readonly atoms: IntList;
  isOpen: boolean;
}

export function columnsOf({ atom }: AtomGoal): Variable[] {
  return distinct(variablesIn([atom]));
}

export function* rowsOf(state: GroundState, goals: readonly AtomGoal[]): Task<Rows[]> {
  const all = new Map<string, Rows>();
  for (const goal of goals) {
    const shape = shapeOf([goal], []);
    if (all.get(shape)?.goals.push(goal)) continue;
    const rows: Rows = { goals: [goal], values: new IntList(), atoms: new IntList(), isOpen: false };
    all.set(shape, rows);
    yield* forEachMatch(state, goal.atom, columnsOf(goal), (values, atom) => {
      rows.values.pushAll(values);
      rows.atoms.push(goal.domainOnly ? 0 : atom);
      rows.isOpen ||= atom !== 0 && !goal.domainOnly;
    });
  }
  return [...all.values()];
}

/** Stands a number for each term of a constraint, such that the numbers compare as the terms do. */
export class Numbers {
  readonly #terms: TermStore;
  readonly #ranks = new Map<TermId, number>();

  constructor(terms: TermStore, all: readonly Rows[], { comparisons }: LazyGoals) {
    this.#terms = terms;
    const others = new Set<TermId>();
    const add = (id: TermId) => terms.isInteger(id) || others.add(id);
    const addConstants = (term: Term): unknown =>
      term.kind === "constant" ? add(term.id) : argumentsOf(term).forEach(addConstants);
    for (const { values } of all) values.view().forEach(add);
    comparisons.flatMap(goalTerms).forEach(addConstants);
    sortTerms(terms, [...others]).forEach((id, rank) => this.#ranks.set(id, rank));
  }

  of(id: TermId): number {
    /** No integer is as large as this. Floats from here on are even, so the ranks are doubled. */
    const BEYOND_INTEGERS = 2 ** 53;
    if (this.#terms.isInteger(id)) return this.#terms.integerValue(id);
    return id === INFIMUM ? -BEYOND_INTEGERS : BEYOND_INTEGERS + 2 * this.#ranks.get(id)!;
  }

  relationOf({ goals: [goal], values, atoms }: Rows): LazyRelation {
    const numbers = new Float64Array(values.length);
    for (let i = 0; i < numbers.length; i++) numbers[i] = this.of(values.items[i]);
    const isNegated = goal.sign === Sign.Not;
    return { width: columnsOf(goal).length, rowCount: atoms.length, values: numbers, isNegated };
  }
}
