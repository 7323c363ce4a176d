/**
 * Finds the constraints that allow a choice rule only one value for each key. The bound of `{ … } 1` has become such a
 * constraint by now, so it is found in the same way as one that the user wrote:
 *
 *     :- job(J), #count{ T : start(J,T) } > 1.        :- start(J,S), start(J,T), S != T.
 *
 * A constraint is matched against the choice: its atom against the head, and its other goals against the body. Two
 * values for one key then violate it, as long as the goals that found no match hold too.
 */
import { range } from "../../../base/mod.ts";
import { argumentsOf, type Term, variable } from "../../../syntax/tree.ts";
import * as SetFunction from "../../../table/set_function.ts";
import { mirrorRelation } from "../../../term/mod.ts";
import * as Relation from "../../../term/relation.ts";
import { integerOf } from "../../arithmetic.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  type Clause,
  compare,
  type Goal,
  goalTerms,
  headAtoms,
  isPositiveAtom,
  mapVariables,
  namesInGoals,
  variableNames,
} from "../../clause.ts";
import { isAssignment } from "../../join/order.ts";
import { goalMentions } from "../../values/positions.ts";
import { holdsFromTwo } from "../network/prohibitions.ts";
import type { Structure } from "./structure.ts";

export interface Limit {
  /** Two atoms that differ only at these places of the head cannot both be true. */
  readonly places: readonly number[];
  /** The variables of the choice that must have the same values for both. */
  readonly shared: ReadonlySet<string>;
  /** The goals that found no match, in the choice's variables. They are decided by the facts. */
  readonly conditions: readonly Goal[];
}

/** Maps the variables of a constraint to terms of a choice. */
type Renaming = Map<string, Term>;

export function findLimits(structure: Structure, choice: Clause, constraint: Clause): Limit[] {
  const [head] = headAtoms(choice);
  const isNamesake = (goal: Goal): goal is AtomGoal =>
    isPositiveAtom(goal) && structure.functorOf(goal.atom) === structure.functorOf(head);
  const counts = constraint.goals.filter((goal) => goal.kind === "aggregate").flatMap((count) => {
    const context = contextOfCount(structure, count, constraint.goals);
    return !context
      ? []
      : count.set.elements.flatMap(({ head: element, goals: [, ...goals] }) =>
        goals.filter(isNamesake).flatMap((own) => {
          const counted = new Set(element.kind === "tuple" ? plainVariables(element.tuple) : []);
          const places = range(0, head.args.length).filter((place) => isOneOf(own.atom.args[place], counted));
          const shared = variableNames([count.set.key, ...context.flatMap(goalTerms)]);
          return limitOf(structure, choice, [own], [...context, ...goals.filter((it) => it !== own)], places, shared);
        })
      );
  });
  const [first, second, third] = constraint.goals.filter(isNamesake);
  if (second === undefined || third !== undefined) return counts;
  const pairs = constraint.goals.flatMap((test) => {
    if (test.kind !== "compare" || test.relation === Relation.Equal) return [];
    const names = new Set([test.left, test.right].flatMap((side) => side.kind === "variable" ? side.name : []));
    const differs = (place: number) =>
      names.size === 2 && [first, second].every(({ atom }) => isOneOf(atom.args[place], names)) &&
      variableNames([first.atom.args[place]])[0] !== variableNames([second.atom.args[place]])[0];
    const places = range(0, head.args.length).filter(differs).slice(0, 1);
    const rest = constraint.goals.filter((goal) => goal !== first && goal !== second && goal !== test);
    const keys = [first, second].flatMap(({ atom }) => atom.args.filter((_, place) => place !== places[0]));
    return limitOf(structure, choice, [first, second], rest, places, variableNames(keys), names);
  });
  return [...counts, ...pairs];
}

/** If a constraint is violated by any count from 2 up: its other goals. */
function contextOfCount({ terms }: Structure, count: AggregateGoal, goals: readonly Goal[]): Goal[] | undefined {
  const { function: setFunction, elements } = count.set;
  const weighsOne = ({ head }: Clause) => head.kind === "tuple" && head.tuple.args.slice(0, 1).some(isOne);
  const isOne = (term: Term) => integerOf(terms, term) === 1;
  if (setFunction !== SetFunction.Count && !(setFunction === SetFunction.Sum && elements.every(weighsOne))) return;
  const name = new Set(isAssignment(count) ? variableNames([count.guards[0].term]) : []);
  const tests = goals.filter((goal) => goal !== count && goalMentions(goal, name));
  const guards = name.size === 0 ? count.guards : tests.map((test) => {
    if (test.kind !== "compare") return { relation: Relation.Equal, term: count.atom };
    if (isOneOf(test.left, name)) return { relation: test.relation, term: test.right };
    return { relation: mirrorRelation(test.relation), term: isOneOf(test.right, name) ? test.left : count.atom };
  });
  const isLimit = holdsFromTwo(count.sign, guards.map(({ relation, term }) => [relation, integerOf(terms, term)]));
  return isLimit ? goals.filter((goal) => goal !== count && !tests.includes(goal)) : undefined;
}

/** `shared` are the constraint's variables that are the same for both values, and `apart` those that are one each. */
function limitOf(
  structure: Structure,
  choice: Clause,
  atoms: readonly AtomGoal[],
  others: readonly Goal[],
  places: readonly number[],
  shared: readonly string[],
  apart: ReadonlySet<string> = new Set(),
): Limit[] {
  const [head] = headAtoms(choice);
  let renaming: Renaming = new Map();
  if (places.length === 0 || !atoms.every(({ atom }) => matches(atom, head, renaming))) return [];
  const unmatched = others.filter((goal) => {
    // The goals of one rule are shared by the clauses that are made of it, and each then matches itself best.
    for (const target of choice.goals.includes(goal) ? [goal, ...choice.goals] : choice.goals) {
      const extended = new Map(renaming);
      if (!goalMatches(goal, target, extended)) continue;
      renaming = extended;
      return false;
    }
    return true;
  });
  const relatesBoth = (goal: Goal) => [...apart].every((name) => namesInGoals([goal]).includes(name));
  if (apart.size > 0 && others.some(relatesBoth)) return [];
  if (unmatched.some((goal) => goal.kind === "aggregate" || structure.isOpen(goal))) return [];
  const rename = <T extends Term>(term: T) =>
    mapVariables(term, ({ at, name }) => renaming.get(name) ?? variable(at, `${name}#limit`)) as T;
  const conditions = unmatched.flatMap((goal): Goal | Goal[] => {
    if (goal.kind === "compare") return { ...goal, left: rename(goal.left), right: rename(goal.right) };
    if (goal.kind !== "member") return { ...goal, atom: rename(goal.atom) };
    const target = variable(goal.target.at, `${goal.target.name}#member`);
    return [
      { ...goal, target, source: rename(goal.source) },
      compare(Relation.Equal, target, rename<Term>(goal.target)),
    ];
  });
  const images = shared.flatMap((name) => renaming.get(name) ?? []);
  return [{ places, conditions, shared: new Set(variableNames([...images, ...conditions.flatMap(goalTerms)])) }];
}

function goalMatches(goal: Goal, target: Goal, renaming: Renaming): boolean {
  const outline = (it: Goal) => `${it.kind} ${"sign" in it && it.sign} ${"relation" in it && it.relation}`;
  const targets = goalTerms(target);
  return outline(goal) === outline(target) && goalTerms(goal).every((term, i) => matches(term, targets[i], renaming));
}

/** Extends a renaming so that it turns a term into the target. */
function matches(term: Term, target: Term, renaming: Renaming): boolean {
  if (term.kind !== "variable") return isAlike(term, target, (part, other) => matches(part, other, renaming));
  if (!renaming.has(term.name)) renaming.set(term.name, target);
  return isSame(renaming.get(term.name)!, target);
}

function isSame(first: Term, second: Term): boolean {
  return isAlike(first, second, isSame);
}

function isAlike(first: Term, second: Term, agree: (first: Term, second: Term) => boolean): boolean {
  const parts = argumentsOf(second);
  return topOf(first) === topOf(second) && argumentsOf(first).every((part, i) => agree(part, parts[i]));
}

/** A text for all of a term but its arguments. */
function topOf(term: Term): string {
  if (term.kind === "constant") return String(term.id);
  const name = "operator" in term ? term.operator : "name" in term ? term.name : "";
  return `${term.kind} ${name} ${argumentsOf(term).length} ${term.kind === "compound" && term.negated}`;
}

function isOneOf(term: Term, names: ReadonlySet<string>): boolean {
  return term.kind === "variable" && names.has(term.name);
}

/** The variables that the value of a term determines. */
function plainVariables(term: Term): string[] {
  if (term.kind === "variable") return [term.name];
  return term.kind === "compound" ? term.args.flatMap(plainVariables) : [];
}
