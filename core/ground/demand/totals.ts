/**
 * Recognises an argument that a recursion changes at each step, such as the length of a path. The rule computes it on
 * the way out, from the exit to the key. Factoring needs to compute it on the way in, which is possible in two cases.
 */
import type { Compound, Term } from "../../syntax/tree.ts";
import { mirrorRelation } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import {
  type AtomGoal,
  type Clause,
  compare,
  equatedVariables,
  type Goal,
  goalTerms,
  namesInGoals,
  variableNames,
  variablesIn,
} from "../clause.ts";
import { isBound } from "../join/order.ts";
import { headOf, linkedTo, mentions, runnable, substituted, substitutedIn, textOf } from "./goals.ts";

/** A value, and the goals that compute and test it. */
interface Outcome {
  readonly value: Term;
  readonly goals: readonly Goal[];
}

export interface Total {
  readonly position: number;
  /** The goals of the rule that concern only this argument. */
  readonly goals: readonly Goal[];
  /** The terms that the other goals must bind. */
  readonly inputs: readonly Term[];
  /** The value after one more step, or without `sofar` after the first. */
  step(sofar?: Term): Outcome;
  /** The value of an answer, from that after the last step and that in the head of the exit. */
  finish(sofar: Term, atExit: Term): Outcome;
}

/** The only recursive rule of a recursion, taken apart. `others` are its goals that are not recursive. */
export interface SoleRule {
  readonly clause: Clause;
  readonly fronts: readonly AtomGoal[];
  readonly tail: Compound;
  readonly others: readonly Goal[];
}

/**
 * A counter starts from the same constant in all exits, and changes in a way that has nothing to do with the step. Its
 * value then depends only on the number of steps, which can be counted from either end.
 */
export function counterAt(rule: SoleRule, position: number, exits: readonly Clause[]): Total | undefined {
  const [value, inner] = [headOf(rule.clause).args[position], rule.tail.args[position]];
  const starts = exits.map((exit) => headOf(exit).args[position]);
  if (rule.fronts.length > 0 || starts[0]?.kind !== "constant" || new Set(starts.map(textOf)).size > 1) return;
  const goals = linkedTo([value, inner], rule.others);
  const running = runnable(goals, variableNames([inner]));
  const isApart = !occurElsewhere(rule, position, goals, [...variableNames([value, inner]), ...namesInGoals(goals)]);
  if (!isApart || running.goals.length < goals.length || !isBound(value, running.bound)) return undefined;
  return {
    position,
    goals,
    inputs: [],
    step: (sofar = starts[0]) => ({ value, goals: [compare(Relation.Equal, inner, sofar), ...goals] }),
    finish: (sofar) => ({ value: sofar, goals: [] }),
  };
}

/**
 * A sum can be added up in any order. The rule may compare it with upper limits. No addend is negative, so a sum that
 * meets them has met them after each step, and one that fails them cannot recover.
 */
export function sumAt(rule: SoleRule, position: number, isNatural: (term: Term) => boolean): Total | undefined {
  const { clause, fronts, tail, others } = rule;
  const [result, inner] = [headOf(clause).args[position], tail.args[position]];
  const valueIn = (goal: Goal) =>
    equatedVariables([goal]).find(([name]) => variableNames([result]).includes(name))?.[1];
  const definition = result.kind === "variable" ? others.filter(valueIn).slice(0, 1) : [];
  const sum = definition.map(valueIn)[0] ?? result;
  if (inner.kind !== "variable" || sum.kind !== "binary" || sum.operator !== "+") return undefined;
  const place = sum.args.map(textOf).indexOf(textOf(inner));
  if (place < 0) return undefined;
  const addend = sum.args[1 - place];

  const own = variableNames(definition.length > 0 ? [inner, result] : [inner]);
  const tests = others.filter((goal) => !definition.includes(goal) && mentions(goal, own));
  const isSum = (term: Term) => [result, sum].map(textOf).includes(textOf(term));
  const limits = tests.flatMap(upperLimit)
    .filter(({ term }) => isSum(term) || (textOf(term) === textOf(inner) && addend.kind === "constant"));
  // A limit may come from atoms of its own, such as `most(M)`.
  const parameters = variableNames(limits.map(({ limit }) => limit));
  const sources = others.filter((goal) =>
    !tests.includes(goal) && !definition.includes(goal) && mentions(goal, parameters)
  );
  const goals = [...definition, ...tests, ...sources];
  const isSound = limits.length === tests.length && isNatural(addend) && isNatural(inner) &&
    !occurElsewhere(rule, position, goals, [...own, ...parameters]) &&
    [...variableNames([addend]), ...parameters].every((name) => !own.includes(name)) &&
    variableNames([addend]).every((name) => !parameters.includes(name)) &&
    sources.every((goal) => goal.kind === "atom" && namesInGoals([goal]).every((name) => parameters.includes(name)));
  if (!isSound || !fronts.every((front) => fronts.length === 1 && isOnlyAdded(rule, position, goals, front, addend))) {
    return undefined;
  }

  // The limits move into the exits too, whose variables must not be taken for theirs.
  const apart = new Map(
    variablesIn([...sources.flatMap(goalTerms), ...limits.map(({ limit }) => limit)])
      .map((it) => [it.name, { ...it, name: `${it.name}#limit` }]),
  );
  const limited = (value: Term): Outcome => {
    const comparisons = limits.map(({ term, relation, limit }) =>
      compare(relation, isSum(term) ? value : operation("-", value, addend), substitutedIn(limit, apart))
    );
    return { value, goals: [...sources.map((goal) => substituted(goal, apart)), ...comparisons] };
  };
  return {
    position,
    goals,
    inputs: [addend],
    step: (sofar) => limited(sofar ? operation("+", sofar, addend) : addend),
    finish: (sofar, atExit) => limited(operation("+", sofar, atExit)),
  };
}

/** The sum of a front already counts from the key, so the rule must do nothing with it but add it. */
function isOnlyAdded(rule: SoleRule, position: number, goals: readonly Goal[], front: AtomGoal, addend: Term): boolean {
  const rest = { ...front, atom: { ...front.atom, args: front.atom.args.toSpliced(position, 1) } };
  return addend.kind === "variable" && textOf(front.atom.args[position]) === textOf(addend) &&
    !occurElsewhere({ ...rule, fronts: [rest] }, position, goals, [addend.name]);
}

/** Whether a rule has some of these variables outside `goals`, and outside a position of its head and its tail. */
function occurElsewhere(rule: SoleRule, position: number, goals: readonly Goal[], names: readonly string[]): boolean {
  const args = [headOf(rule.clause), rule.tail].flatMap(({ args }) => args.toSpliced(position, 1));
  return variableNames(args).some((name) => names.includes(name)) ||
    [...rule.fronts, ...rule.others].some((goal) => !goals.includes(goal) && mentions(goal, names));
}

function operation(operator: "+" | "-", left: Term, right: Term): Term {
  return { kind: "binary", at: left.at, operator, args: [left, right] };
}

/** Reads a goal as `term < limit` or `term <= limit`, if it has that meaning. */
function upperLimit(goal: Goal): { term: Term; relation: Relation.Type; limit: Term }[] {
  if (goal.kind !== "compare") return [];
  const { left, relation, right } = goal;
  return [{ term: left, relation, limit: right }, { term: right, relation: mirrorRelation(relation), limit: left }]
    .filter((it) => it.relation === Relation.Less || it.relation === Relation.AtMost);
}
