/**
 * Follows the values that a recursion's aggregates assign through its clauses, and so splits each clause in two:
 * goals about keys, which can be grounded before any value is known, and the rest.
 */
import { type Budget, cached } from "../../base/mod.ts";
import { type Compound, type Term, type Variable, variable, withArguments } from "../../syntax/tree.ts";
import * as Sign from "../../term/sign.ts";
import type { TermStore } from "../../term/mod.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  type Clause,
  distinct,
  domainGoal,
  equatedVariables,
  type Goal,
  goalTerms,
  headAtoms,
  isPositiveAtom,
  mapVariables,
  positiveGoal,
  type SetDefinition,
  variableNames,
  variablesIn,
} from "../clause.ts";
import { isAssignment, orderGoals } from "../join/order.ts";
import { addComputed, goalMentions, mentions, ValuePositions } from "./positions.ts";
import { findWitness, type Witness } from "./witness.ts";

/** A goal that reads what its own recursion derives. */
export type Input = AtomGoal | AggregateGoal;

/** A rule's clause, or an element of a recursive set. */
export interface KeyedClause {
  readonly clause: Clause;
  /** The set that an element belongs to. */
  readonly set: SetDefinition | undefined;
  /**
   * The key variables. An instance of the clause is a binding of them. In an element, the keys of its set come first.
   */
  readonly keys: readonly Variable[];
  readonly inputs: readonly Input[];
  /** The goals that enumerate the instances. Those in `lookUps` stand for the positive atoms among the inputs. */
  readonly keyGoals: readonly Goal[];
  readonly lookUps: ReadonlyMap<Input, AtomGoal>;
  /**
   * `goals` has the clause's goals, except the key atom that an element starts with. `valueGoals` has those that are
   * not key goals.
   */
  readonly goals: readonly Goal[];
  readonly valueGoals: readonly Goal[];
  readonly witnesses: readonly Witness[];
}

export class ValueFlow {
  readonly terms: TermStore;
  readonly #budget: Budget;
  readonly #isInput: (goal: Input) => boolean;
  readonly prefix: string;
  readonly positions: ValuePositions;
  rules: KeyedClause[] = [];
  readonly elements: Map<SetDefinition, KeyedClause[]> = new Map();
  /** The global variables of each set that hold values. */
  readonly #setValues = new Map<SetDefinition, Set<string>>();
  #setValueCount = 0;

  /** `prefix` starts the name of every key atom, and must not have been used before. */
  constructor(
    terms: TermStore,
    budget: Budget,
    clauses: readonly Clause[],
    isInput: (goal: Input) => boolean,
    prefix: string,
  ) {
    this.terms = terms;
    this.#budget = budget;
    this.#isInput = isInput;
    this.prefix = prefix;
    this.positions = new ValuePositions(terms);
    const progress = () => this.positions.count + this.#setValueCount;
    for (let before = -1; before < progress();) {
      before = progress();
      this.rules = clauses.map((clause) => this.#split(clause, undefined));
      for (const set of this.#setValues.keys()) {
        this.elements.set(set, set.elements.map((element) => this.#split(element, set)));
      }
    }
  }

  /** The rules, and then the elements. */
  get clauses(): KeyedClause[] {
    return [...this.rules, ...[...this.elements.values()].flat()];
  }

  keyOfAtom(atom: Compound): Compound {
    return { ...this.positions.erase(atom), name: this.prefix + atom.name };
  }

  keyOfSet(set: SetDefinition): Compound {
    const values = this.#setValues.get(set) ?? new Set();
    const keys = set.key.args.filter((global) => !mentions(global, values));
    return { ...withArguments(set.key, keys), name: this.prefix + set.key.name };
  }

  keyOfInput(input: Input): Compound {
    return input.kind === "atom" ? this.keyOfAtom(input.atom) : this.keyOfSet(input.set);
  }

  /** Whether a key of the set stands for just one set of tuples. */
  isKnownByKey(set: SetDefinition): boolean {
    return this.#setValues.get(set)!.size === 0;
  }

  #split(clause: Clause, set: SetDefinition | undefined): KeyedClause {
    /** Splitting a clause counts as this many steps of work for each goal. */
    const STEPS_PER_GOAL = 16;
    const goals = set ? clause.goals.slice(1) : clause.goals;
    this.#budget.tick(STEPS_PER_GOAL * goals.length);
    const inputs = goals.filter((goal) => goal.kind === "atom" || goal.kind === "aggregate").filter(this.#isInput);
    const assignments = inputs.filter(isAssignment);
    const values = new Set([...set ? this.#setValues.get(set)! : []]);
    for (const { name } of variablesIn(assignments.map(({ guards }) => guards[0].term))) values.add(name);
    const given = set ? variablesIn([this.keyOfSet(set)]) : [];
    const positives = inputs.filter((input) => input.kind === "atom").filter(({ sign }) => sign === Sign.Positive);
    this.#spread(values, positives, given);
    const lookUps = new Map(
      positives.map((input): [Input, AtomGoal] => [input, positiveGoal(this.keyOfAtom(input.atom))]),
    );
    const others = goals.filter((goal) => !inputs.includes(goal as Input));
    // In `rate(R,_), R = C/100` the atom could bind `R`, but only by trying all its rows for each key, so `R` is
    // treated as a value.
    const inKeys = variableNames([...given, ...inputs.map((input) => this.keyOfInput(input))]);
    addComputed(values, equatedVariables(others).filter(([name]) => !inKeys.includes(name)));
    const { keyGoals, keys } = findKeyGoals(given, [...lookUps.values()], others, values, inputs);
    const keyNames = new Set(keys.map(({ name }) => name));
    const witnesses = assignments.flatMap((aggregate) => findWitness(this.terms, clause, aggregate) ?? []);
    const details = new Set(witnesses.flatMap(({ details }) => details));
    const isValue = { has: (name: string) => !keyNames.has(name) };
    for (const atom of headAtoms(clause)) {
      this.positions.mark(atom, (part) => mentions(part, isValue) || mentions(part, details));
    }
    for (const input of inputs) {
      if (input.kind === "atom") this.positions.mark(input.atom, (part) => mentions(part, isValue));
      else this.#markSetValues(input.set, isValue);
    }
    const valueGoals = goals.filter((goal) => !keyGoals.includes(goal));
    return { clause, set, keys, inputs, keyGoals, lookUps, goals, valueGoals, witnesses };
  }

  /**
   * Spreads values until nothing changes. A variable at a value position holds a value, and every other place where it
   * occurs in these atoms becomes a value position.
   */
  #spread(values: Set<string>, goals: readonly AtomGoal[], given: readonly Variable[]): void {
    const { positions } = this;
    for (let before = -1; before < values.size + positions.count;) {
      before = values.size + positions.count;
      for (const { atom } of goals) {
        positions.mark(atom, (part) => mentions(part, values));
        for (const { name } of variablesIn(positions.valuesOf(atom).map(({ part }) => part))) {
          if (!given.some((key) => key.name === name)) values.add(name);
        }
      }
    }
  }

  #markSetValues(set: SetDefinition, isValue: { has(name: string): boolean }): void {
    const values = cached(this.#setValues, set, () => new Set<string>());
    for (const { name } of variablesIn([set.key])) {
      if (!isValue.has(name) || values.has(name)) continue;
      values.add(name);
      this.#setValueCount++;
    }
  }
}

/** The goals that can run without the `values`, and the variables that they bind. */
function findKeyGoals(
  given: readonly Variable[],
  lookUps: readonly Goal[],
  others: readonly Goal[],
  values: ReadonlySet<string>,
  inputs: readonly Input[],
): { keyGoals: Goal[]; keys: Variable[] } {
  const isFree = (goal: Goal) => !goalMentions(goal, values);
  const candidates = [...lookUps, ...others].filter(isFree);
  const bound = new Set(given.map(({ name }) => name));
  const keyGoals: Goal[] = [];
  const place = (goals: readonly Goal[]) =>
    orderGoals(goals, bound, (goal) => goal.kind === "aggregate" ? 1 : 0, (goal) => keyGoals.push(goal));
  let stuck = place(candidates);

  // In `limit(P,S), S = #sum{ … P … }`, the only atom that binds P also has a value. So it becomes a key goal with a
  // fresh variable in place of the value.
  const wanted = variablesIn(inputs.map((input) => input.kind === "atom" ? input.atom : input.set.key));
  let gaps = 0;
  const toGap = (term: Variable): Term => values.has(term.name) ? variable(term.at, `#gap${gaps++}`) : term;
  for (const goal of others) {
    if (!isPositiveAtom(goal) || isFree(goal)) continue;
    const missing = new Set(wanted.map(({ name }) => name).filter((name) => !bound.has(name) && !values.has(name)));
    if (mentions(goal.atom, missing)) stuck = place([domainGoal(mapVariables(goal.atom, toGap) as Compound), ...stuck]);
  }
  const found = variablesIn(keyGoals.flatMap(goalTerms)).filter(({ name }) => !name.startsWith("#gap"));
  return { keyGoals, keys: distinct([...given, ...found]) };
}
