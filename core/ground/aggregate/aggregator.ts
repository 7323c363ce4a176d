/**
 * Grounds the instances of one set definition. A rule demands an instance by deriving its key atom, and the clauses of
 * the elements, which start from that atom, fill it with tuples.
 *
 * A recursive set keeps growing while its component is grounded. An aggregate over it is then treated as an atom, which
 * is derived as soon as the tuples found so far allow it to hold. To settle a set is to check for such atoms.
 */
import { IntList, type Task } from "../../base/mod.ts";
import * as SetFunction from "../../table/set_function.ts";
import { compareTerms, NO_TERM, type TermId } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { assignableValues } from "./assignments.ts";
import { type AggregateGoal, functorOf, type SetDefinition } from "../clause.ts";
import { type AtomRelation, FACT, REQUESTED, rowOfMark } from "../join/relation.ts";
import type { GroundState } from "../state.ts";
import { TupleSet } from "./tuple_set.ts";
import * as Verdict from "./verdict.ts";

/** Work that processes the atoms derived since it last ran. `run` returns false to pause, and true when it is done. */
export interface Runnable {
  run(): boolean;
  /** Frees the joins that it keeps between runs. A later run plans them again. */
  dropPlans(): void;
}

/** Scratch space for the one or two bounds of an aggregate. */
const BOUNDS = new Int32Array(2);

export class Aggregator implements Runnable {
  readonly state: GroundState;
  readonly definition: SetDefinition;
  /**
   * The sets, indexed by the row of their key atom. For a set that has been condensed, `#values` has its value instead.
   */
  readonly #sets: (TupleSet | undefined)[] = [];
  readonly #values = new IntList();
  readonly elements: Runnable[] = [];
  /** Whether the conditions of the elements use atoms that are derived in the same component as the set. */
  isRecursive = false;
  /** Whether further tuples can move the value in one direction only, and add no premise to a conditional literal. */
  isMonotone = false;
  /** The relations of the guards of each aggregate over this definition, by the functor of its atom. */
  readonly forms: Map<number, Relation.Type[]> = new Map();
  /** For some sets of a #min or #max, by key: a value that the set reaches or beats in every answer set. */
  readonly ceilings: Map<TermId, TermId> = new Map();
  readonly #keys: AtomRelation;
  #held = new Set<TupleSet>();
  #unsettled: TupleSet[] = [];
  #nextElement = 0;

  constructor(state: GroundState, definition: SetDefinition) {
    this.state = state;
    this.definition = definition;
    this.#keys = state.relation(functorOf(state.terms, definition.key));
  }

  get hasUnsettled(): boolean {
    return this.#unsettled.length > 0;
  }

  get hasHeld(): boolean {
    return this.#held.size > 0;
  }

  register(goal: AggregateGoal): number {
    const functor = functorOf(this.state.terms, goal.atom);
    this.forms.set(functor, goal.guards.map(({ relation }) => relation));
    return functor;
  }

  /** Returns the set of a key atom, and creates it empty if it is new. */
  demand(key: TermId): TupleSet {
    const { state } = this;
    if (state.terms.mark(key) === 0) {
      state.derive(this.#keys, key, FACT);
      this.#values.push(NO_TERM);
      this.#sets.push(undefined);
    }
    const row = rowOfMark(state.terms.mark(key));
    return this.#sets[row] ??= this.#makeSet(key, this.#values.items[row]);
  }

  /**
   * Saves memory by replacing a complete set of facts with its value. It is rebuilt if it is demanded again, which is
   * rare.
   */
  condense(set: TupleSet): void {
    const { terms, tuples, policies } = this.state;
    const row = rowOfMark(terms.mark(set.key));
    const isJustValue = set.openCount === 0 && set.setFunction < SetFunction.Avg && !this.isRecursive;
    if (!isJustValue || policies.sets.keepsEveryTuple || this.#values.items[row] !== NO_TERM) return;
    this.#values.items[row] = set.factValue;
    this.#sets[row] = undefined;
    tuples.condensedSets++;
  }

  #makeSet(key: TermId, value: TermId): TupleSet {
    const set = new TupleSet(this.state.terms, this.state.tuples, this.definition.function, key, this.isRecursive);
    if (value !== NO_TERM && (!set.isExtremum || set.improves(value))) set.countFact(value);
    return set;
  }

  run(): boolean {
    while (this.#nextElement < this.elements.length) {
      if (!this.elements[this.#nextElement].run()) return false;
      // An element without variables has no loop in which to pause.
      if (++this.#nextElement < this.elements.length && this.state.budget.tick(0)) return false;
    }
    this.#nextElement = 0;
    return true;
  }

  dropPlans(): void {
    for (const element of this.elements) element.dropPlans();
  }

  /** Asks that an aggregate's atom be derived as soon as it can hold. */
  request(set: TupleSet, atom: TermId): void {
    const { terms } = this.state;
    if (terms.mark(atom) & REQUESTED) return;
    terms.setMark(atom, terms.mark(atom) | REQUESTED);
    (set.waiting ??= []).push(atom);
    this.touch(set);
  }

  /** Asks for the atoms of an assignment, one for each value that the set can take. */
  requestValues(set: TupleSet, functor: number): void {
    if (set.assigning?.has(functor)) return;
    (set.assigning ??= new Set()).add(functor);
    this.touch(set);
  }

  touch(set: TupleSet): void {
    if (set.isUnsettled || (set.waiting ?? set.assigning) === undefined) return;
    set.isUnsettled = true;
    this.#unsettled.push(set);
  }

  /** Says whether an aggregate holds always, never or perhaps, given the tuples that its set has now. */
  verdict(atom: TermId): Verdict.Type {
    const { terms, policies } = this.state;
    const relations = this.forms.get(terms.functorOf(atom))!;
    for (let i = 0; i < relations.length; i++) BOUNDS[i] = terms.argument(atom, 1 + i);
    return this.demand(terms.argument(atom, 0)).verdict(relations, BOUNDS, policies.sets.judgesByFacts);
  }

  /**
   * Derives the requested atoms that the changed sets now allow. The elements must have run to their end. With
   * `holdsBack`, the atoms of equations are put off until `settleHeld` is called.
   */
  *settle(holdsBack = false): Task<void> {
    const sets = this.#unsettled;
    this.#unsettled = [];
    for (const set of sets) {
      if (holdsBack) this.#held.add(set);
      yield* this.#settleSet(set, holdsBack);
    }
  }

  *settleHeld(): Task<void> {
    const sets = this.#held;
    this.#held = new Set();
    for (const set of sets) yield* this.#settleSet(set, false);
  }

  /** Discards the equations that were put off. Their sets must not grow again. */
  dropHeld(): void {
    this.#held.clear();
  }

  *#settleSet(set: TupleSet, holdsBack: boolean): Task<void> {
    const { terms, budget } = this.state;
    // Requests for values touch the set, which must not queue it again.
    set.isUnsettled = true;
    if (set.assigning && !holdsBack) yield* this.#requestAllValues(set, set.assigning);
    set.isUnsettled = false;
    const waiting = set.waiting ?? [];
    const undecided: TermId[] = set.waiting = [];
    yield* budget.each(waiting.length, (i) => {
      const isHeld = holdsBack && this.#isEquation(terms.functorOf(waiting[i]));
      if (isHeld || !this.#decide(waiting[i])) undecided.push(waiting[i]);
    });
  }

  *#requestAllValues(set: TupleSet, functors: ReadonlySet<number>): Task<void> {
    const { terms, budget } = this.state;
    const values = yield* assignableValues(this.state, set, this.definition.key.at);
    const args = Int32Array.of(set.key, 0);
    yield* budget.each(values.length, (i) => {
      args[1] = values[i];
      for (const functor of functors) this.request(set, terms.intern(functor, args, 2));
    });
  }

  #isEquation(functor: number): boolean {
    const relations = this.forms.get(functor)!;
    return relations.length === 1 && relations[0] === Relation.Equal;
  }

  #exceedsCeiling(equation: TermId): boolean {
    const { terms } = this.state;
    const ceiling = this.ceilings.get(terms.argument(equation, 0));
    if (ceiling === undefined) return false;
    const order = compareTerms(terms, terms.argument(equation, 1), ceiling);
    return this.definition.function === SetFunction.Min ? order > 0 : order < 0;
  }

  /** Derives an aggregate's atom if it can hold. Returns true if the atom need not be looked at again. */
  #decide(atom: TermId): boolean {
    const { state } = this;
    const verdict = this.verdict(atom);
    if (verdict === Verdict.Never) return false;
    const functor = state.terms.functorOf(atom);
    if (this.#isEquation(functor)) {
      if (this.#exceedsCeiling(atom)) return true;
      state.addEquation(atom);
    }
    const grows = this.definition.function === SetFunction.Min ? Relation.Less : Relation.Greater;
    const staysTrue = this.isMonotone &&
      this.forms.get(functor)!.every((relation) => (relation & ~Relation.Equal) === grows);
    const isFact = staysTrue && verdict === Verdict.Always;
    state.derive(state.relation(functor), atom, isFact ? FACT : 0);
    return isFact || !staysTrue;
  }
}
