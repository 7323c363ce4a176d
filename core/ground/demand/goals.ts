/** Small tools for taking clauses apart and building helper clauses. */
import { cached } from "../../base/mod.ts";
import { type Compound, compound, mapArguments, type Term, type Variable } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import type { Position } from "../../term/mod.ts";
import {
  type AtomGoal,
  type Clause,
  type Goal,
  headAtoms,
  mapVariables,
  namesInGoals,
  positiveGoal,
  type SetDefinition,
  variableNames,
} from "../clause.ts";
import { bindAll, orderGoals } from "../join/order.ts";

/** The name under which a relation's atoms are stored. */
export type Name = Pick<Compound, "name" | "negated">;

export function renamed(atom: Compound, { name, negated }: Name): Compound {
  return { ...atom, name, negated };
}

export function readingFrom(goal: AtomGoal, name: Name): AtomGoal {
  const isSame = goal.atom.name === name.name && goal.atom.negated === name.negated;
  return isSame ? goal : { ...goal, atom: renamed(goal.atom, name) };
}

export function goalOn(at: Position, { name, negated }: Name, args: readonly Term[]): AtomGoal {
  return positiveGoal(compound(at, name, args, negated));
}

export function rule(at: Position, head: Compound, goals: readonly Goal[]): Clause {
  return { at, head: { kind: "rule", atoms: [head] }, goals };
}

export function headOf(clause: Clause): Compound {
  return headAtoms(clause)[0];
}

export function argumentsAt({ args }: Compound, positions: readonly number[]): Term[] {
  return positions.map((position) => args[position]);
}

/** Whether a goal is a comparison or an interval. These read no relation and call no function. */
export function isArithmetic(goal: Goal): boolean {
  return goal.kind === "compare" || (goal.kind === "member" && goal.source.kind === "binary");
}

/** Whether the first term of each tuple of a set is its weight. */
export function weighsTuples(set: SetDefinition): boolean {
  return set.function !== SetFunction.Count && set.function !== SetFunction.All;
}

/** The goals that can run without the rest of their clause, and the variables that are bound after them. */
export function runnable(goals: readonly Goal[], given: Iterable<string> = []): { goals: Goal[]; bound: Set<string> } {
  const bound = new Set(given);
  const stuck = new Set(orderGoals(goals, bound, () => 1, () => {}));
  return { goals: goals.filter((goal) => !stuck.has(goal)), bound };
}

export function mentions(goal: Goal, names: readonly string[]): boolean {
  return namesInGoals([goal]).some((name) => names.includes(name));
}

/** The goals that a chain of shared variables connects with some terms. */
export function linkedTo(terms: readonly Term[], goals: readonly Goal[]): Goal[] {
  const names = new Set(variableNames(terms));
  const isLinked = (goal: Goal) => namesInGoals([goal]).some((name) => names.has(name));
  for (let known = 0; known < names.size;) {
    known = names.size;
    for (const goal of goals) if (isLinked(goal)) bindAll(goal, names);
  }
  return goals.filter(isLinked);
}

export function substitutedIn(term: Term, values: ReadonlyMap<string, Term>): Term {
  return mapVariables(term, (it) => values.get(it.name) ?? it);
}

/** Replaces variables in a goal that is no aggregate. The target of an interval must stay a variable. */
export function substituted(goal: Goal, values: ReadonlyMap<string, Term>): Goal {
  const replace = (term: Term) => substitutedIn(term, values);
  if (goal.kind === "compare") return { ...goal, left: replace(goal.left), right: replace(goal.right) };
  if (goal.kind !== "member") return { ...goal, atom: mapArguments(goal.atom, replace) };
  return { ...goal, target: replace(goal.target) as Variable, source: mapArguments(goal.source, replace) };
}

/** A text that is the same for two pieces of syntax if they differ at most in their positions. */
export function textOf(syntax: unknown): string {
  return JSON.stringify(syntax, (key, value) => key === "at" ? undefined : value);
}

/** Whether two lists have the same terms, in any order. */
export function areSame(some: readonly Term[], others: readonly Term[]): boolean {
  return `${some.map(textOf).sort()}` === `${others.map(textOf).sort()}`;
}

/** Like `textOf`, but they may also differ in the names of their variables. */
export function patternOf(syntax: unknown): string {
  const numbers = new Map<string, number>();
  return JSON.stringify(syntax, (key, value) => {
    if (key === "at") return undefined;
    return value?.kind === "variable" ? cached(numbers, value.name, () => numbers.size) : value;
  });
}
