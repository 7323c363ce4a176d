/**
 * Recognises an argument that a recursion adds to, such as the length of a path. Additions can be made in any order,
 * so factoring may sum them up on the way in, from the key, rather than on the way out.
 */
import type { Compound, Term } from "../../syntax/tree.ts";
import { mirrorRelation } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { type Clause, compare, equatedVariables, type Goal, namesInGoals, variableNames } from "../clause.ts";
import { headOf, textOf } from "./goals.ts";

export interface Total {
  readonly position: number;
  /** What the rule adds. */
  readonly addend: Term;
  /** The variable that it adds to. */
  readonly inner: Term;
  /** The goals of the rule that compute and limit the sum. */
  readonly goals: readonly Goal[];
  /**
   * The goals that a sum over one or more steps must meet. No addend is negative, so a sum that meets them has met them
   * after each step, and one that fails them cannot recover.
   */
  limitsOn(sum: Term): Goal[];
}

export function operation(operator: "+" | "-", left: Term, right: Term): Term {
  return { kind: "binary", at: left.at, operator, args: [left, right] };
}

/**
 * Returns the total at a position, if the head has there the sum of what the recursive atom `tail` has and something
 * else. The rule may only compare the two with upper limits. `others` are its goals that are not recursive.
 */
export function totalAt(clause: Clause, tail: Compound, others: readonly Goal[], position: number): Total | undefined {
  const [result, inner] = [headOf(clause).args[position], tail.args[position]];
  const defines = (goal: Goal) =>
    equatedVariables([goal]).find(([name]) => name === (result as { name?: string }).name);
  const definition = result.kind === "variable" ? others.find(defines) : undefined;
  const sum = definition ? defines(definition)![1] : result;
  if (inner.kind !== "variable" || sum.kind !== "binary" || sum.operator !== "+") return undefined;
  const addend = sum.args[1 - sum.args.findIndex((term) => textOf(term) === textOf(inner))] as Term | undefined;
  const hidden = variableNames(definition ? [inner, result] : [inner]);
  const mentions = (goal: Goal, names: readonly string[]) => namesInGoals([goal]).some((name) => names.includes(name));
  const rest = [addend ?? inner, ...[headOf(clause), tail].flatMap(({ args }) => args.toSpliced(position, 1))];
  if (addend === undefined || variableNames(rest).some((name) => hidden.includes(name))) return undefined;

  const tests = others.filter((goal) => goal !== definition && mentions(goal, hidden));
  const limits = tests.flatMap(upperLimit);
  const isOnInner = (term: Term) => textOf(term) === textOf(inner) && addend.kind === "constant";
  const isOnSum = (term: Term) => textOf(term) === textOf(result) || textOf(term) === textOf(sum);
  const usable = limits.filter(({ term }) => isOnInner(term) || isOnSum(term));
  if (usable.length !== tests.length) return undefined;
  // A limit may come from atoms of its own, such as `most(M)`, which have nothing to do with the rest of the rule.
  const parameters = variableNames(usable.map(({ limit }) => limit));
  const sources = others.filter((goal) => !tests.includes(goal) && mentions(goal, parameters));
  const elsewhere = clause.goals.filter((goal) => !tests.includes(goal) && !sources.includes(goal));
  const isApart =
    sources.every((it) => it.kind === "atom" && namesInGoals([it]).every((n) => parameters.includes(n))) &&
    ![...namesInGoals(elsewhere), ...variableNames([headOf(clause)])].some((name) => parameters.includes(name));
  if (!isApart) return undefined;
  return {
    position,
    addend,
    inner,
    goals: [...definition ? [definition] : [], ...tests, ...sources],
    limitsOn: (total) => [
      ...sources,
      ...usable.map(({ term, relation, limit }) =>
        compare(relation, isOnSum(term) ? total : operation("-", total, addend), limit)
      ),
    ],
  };
}

/** Reads a goal as `term < limit` or `term <= limit`, if it has that meaning. */
function upperLimit(goal: Goal): { term: Term; relation: Relation.Type; limit: Term }[] {
  if (goal.kind !== "compare") return [];
  const { left, relation, right } = goal;
  return [{ term: left, relation, limit: right }, { term: right, relation: mirrorRelation(relation), limit: left }]
    .filter((it) => it.relation === Relation.Less || it.relation === Relation.AtMost);
}
