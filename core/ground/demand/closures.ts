/**
 * Recognises a transitive closure. Its paths can be extended at either end, so it can always be written with the key
 * in a front, which needs no contexts. See linearity.ts for the terms.
 */
import { argumentsOf, type Term, variable } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import { type Clause, compare, type Goal, positiveGoal } from "../clause.ts";
import { areSame, headOf, patternOf, rule, textOf } from "./goals.ts";
import type { SoleRule } from "./totals.ts";

/** A path leads from the argument at `from` to that at `to`. All other arguments stay the same along it. */
export interface Ends {
  readonly from: number;
  readonly to: number;
}

/** Whether a goal says that the two ends of a path differ. */
export function separates(goal: Goal, ends: readonly Term[]): boolean {
  return goal.kind === "compare" && goal.relation === Relation.Unequal && areSame([goal.left, goal.right], ends);
}

/**
 * If a rule and its exits make a transitive closure, returns rules that extend a path by one exit at its far end. In
 * each, the first goal is the path. The rule may demand that the ends differ: a path that comes back to its start can
 * be cut short there.
 */
export function extensionsOf(sole: SoleRule, exits: readonly Clause[], { from, to }: Ends): Clause[] | undefined {
  const { clause, fronts, tail, others } = sole;
  const head = headOf(clause);
  const steps = others.filter((goal) => !separates(goal, [head.args[from], head.args[to]]));
  const step = { ...head, args: head.args.with(to, tail.args[from]) };
  const variables = [...head.args, tail.args[from]];
  const joinsTwoPaths = fronts.length === 1 && steps.length === 0 && textOf(fronts[0].atom) === textOf(step);
  const addsOneExit = fronts.length === 0 && exits.length === 1 &&
    patternOf([headOf(exits[0]), exits[0].goals]) === patternOf([step, steps]);
  const isClosure = (joinsTwoPaths || addsOneExit) && areDistinctVariables(variables) &&
    textOf(tail) === textOf({ ...head, args: head.args.with(from, tail.args[from]) });
  if (!isClosure || !exits.map(headOf).every(isPattern)) return undefined;
  return exits.map((exit) => {
    const last = headOf(exit);
    const start = variable(clause.at, "#start");
    const args = last.args.with(from, start);
    const path = positiveGoal({ ...last, args: args.with(to, last.args[from]) });
    const tests = steps.length < others.length ? [compare(Relation.Unequal, start, last.args[to])] : [];
    return rule(clause.at, { ...last, args }, [path, ...exit.goals, ...tests]);
  });
}

export function areDistinctVariables(terms: readonly Term[]): boolean {
  return terms.every(({ kind }) => kind === "variable") && new Set(terms.map(textOf)).size === terms.length;
}

function isPattern(term: Term): boolean {
  return term.kind !== "unary" && term.kind !== "binary" && argumentsOf(term).every(isPattern);
}
