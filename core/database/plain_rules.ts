/**
 * Rewrites clauses to rules with one head and no aggregates, which one algorithm can maintain. An aggregate becomes
 * three predicates. `key(G)` holds for the global variables for which the rule needs it, `tuple(key(G),T)` has its
 * tuples, and `value(key(G),V)` has its value. Rules derive the first two, and tuple_group.ts computes the third.
 */
import {
  type AggregateGoal,
  type Clause,
  compare,
  type Goal,
  headAtoms,
  positiveGoal,
  type SetDefinition,
  tupleOf,
} from "../ground/clause.ts";
import { bindAll, isBound, mayAssign, orderGoals } from "../ground/join/order.ts";
import { withoutArithmetic } from "../ground/rewrite/flatten.ts";
import { type Compound, compound, constant, type Guard, type Term, variable } from "../syntax/tree.ts";
import * as SetFunction from "../table/set_function.ts";
import { INFIMUM, negateRelation, type TermStore } from "../term/mod.ts";
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";

/** A constraint derives this predicate, with its own position as the argument. */
export const VIOLATED = "#violated";

export interface PlainRule extends Clause {
  /** The clause that it comes from. */
  readonly source: Clause;
  /** If set, it only says what a value depends on. Its first goal is the key, and the others are the tuples. */
  readonly set?: SetDefinition;
}

export function keyOf({ atom, set }: AggregateGoal): Compound {
  return compound(atom.at, `${atom.name}#key`, set.key.args);
}

/** A conditional literal is a sum that must not be negative. Each premise counts -1, and each one that is met 1. */
export function guardsOf(terms: TermStore, { set, guards }: AggregateGoal): readonly Guard[] {
  if (set.function !== SetFunction.All || guards.length > 0) return guards;
  return [{ relation: Relation.AtLeast, term: constant(set.key.at, terms.integer(0)) }];
}

export function toPlainRules(terms: TermStore, source: Clause): PlainRule[] {
  const { at } = source;
  const rules: PlainRule[] = [];
  const addRule = (head: Compound, goals: readonly Goal[], set?: SetDefinition): void => {
    rules.push({ at, head: { kind: "rule", atoms: [head] }, goals: plainGoals(goals), source, set });
  };
  const integer = (value: number) => constant(at, terms.integer(value));

  /** Returns the goal that takes the place of an aggregate. `before` are the goals that bind its variables. */
  const replace = (goal: AggregateGoal, before: readonly Goal[]): Goal => {
    const { set, sign, atom } = goal;
    const named = (part: string, args: readonly Term[]) => compound(atom.at, `${atom.name}#${part}`, args);
    const [key, guards, isConditional] = [keyOf(goal), guardsOf(terms, goal), set.function === SetFunction.All];
    addRule(key, before);
    const tuples = set.elements.map(({ head, goals }, i) => {
      const weight = isConditional ? [integer(i === 0 ? -1 : 1)] : [];
      const tuple = named("tuple", [key, ...weight, ...head.kind === "tuple" ? head.tuple.args : []]);
      const premise = isConditional && i > 0 ? set.elements[0].goals.slice(1) : [];
      addRule(tuple, [positiveGoal(key), ...premise, ...goals.slice(1)]);
      return tuple;
    });
    const value = variable(at, "#value");
    const valueIs = (term: Term) => positiveGoal(named("value", [key, term]));
    addRule(valueIs(value).atom, [key, ...tuples].map(positiveGoal), set);

    // An average is the pair of its floor and its ceiling, which compares with a pair of bounds as the fraction would.
    const isAverage = set.function === SetFunction.Avg;
    const comparable = (term: Term) => isAverage ? tupleOf(at, [term, term]) : term;
    if (mayAssign(goal)) return valueIs(comparable(guards[0].term));

    // A test gets an atom of its own, so that a value which changes on one side of the bound changes nothing else.
    const tests = guards.map(({ relation, term }) => ({ relation, term: comparable(term) }));
    if (isAverage) tests.push({ relation: Relation.Unequal, term: constant(at, INFIMUM) });
    const body = [...guards.every(({ term }) => term.kind === "constant") ? [] : before, valueIs(value)];
    if (sign === Sign.Not) {
      for (const { relation, term } of tests) addRule(atom, [...body, compare(negateRelation(relation), value, term)]);
    } else addRule(atom, [...body, ...tests.map(({ relation, term }) => compare(relation, value, term))]);
    return positiveGoal(atom);
  };

  const bound = new Set<string>();
  const placed: Goal[] = [];
  const aggregates = source.goals.filter((goal) => goal.kind === "aggregate");
  let waiting: Goal[] = source.goals.filter((goal) => goal.kind !== "aggregate");
  while (aggregates.length > 0) {
    waiting = orderGoals(waiting, bound, () => 1, (goal) => placed.push(goal));
    const next = aggregates.findIndex((goal) => isBound(mayAssign(goal) ? goal.set.key : goal.atom, bound));
    const [aggregate] = aggregates.splice(next, 1);
    placed.push(replace(aggregate, placed));
    bindAll(aggregate, bound);
  }
  addRule(headAtoms(source)[0] ?? compound(at, VIOLATED, [integer(at)]), [...placed, ...waiting]);
  return rules;
}

/** Copies goals. Where no choice is left, an atom that may be true is true, and so is one under `not not`. */
function plainGoals(goals: readonly Goal[]): Goal[] {
  const plain: Goal[] = [];
  for (const goal of goals) {
    const isPositive = goal.kind === "atom" && goal.sign !== Sign.Not;
    plain.push(isPositive ? positiveGoal(toPattern(goal.atom, plain, "#argument")) : { ...goal });
  }
  return plain;
}

/**
 * Replaces the arithmetic in an atom by variables whose names start with `prefix`, and adds their equations to `goals`.
 */
export function toPattern(atom: Compound, goals: Goal[], prefix: string): Compound {
  return withoutArithmetic(atom, goals, (at) => variable(at, prefix + goals.length)) as Compound;
}
