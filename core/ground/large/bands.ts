/**
 * Where comparisons keep one variable close to others, as `|X - U| < 5` does, a join need not try all its values. This
 * adds intervals such as `U = X-4..X+4`, which change no solution, but from which the join can look the atoms up.
 */
import { type Term, variable } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import type { Position } from "../../term/mod.ts";
import { type Goal, isPositiveAtom } from "../clause.ts";
import { absoluteOperandOf } from "./comparisons.ts";
import { isWithin, namesIn } from "./goals.ts";
import { added, scaled, solvedFor, type Sum, sumOf, termOf, without } from "./linear.ts";
import type { Ranges } from "./ranges.ts";

/** Trying more values than this is rarely better than reading the atoms, and would make the estimate itself slow. */
const MOST_WIDTH = 5000;

export function bandsOf(goals: readonly Goal[], ranges: Ranges, at: Position): Goal[] {
  const inAtoms = namesIn(goals.filter(isPositiveAtom));
  const limits = goals.flatMap((goal) => limitsOf(goal, ranges));
  return [...inAtoms].flatMap((name): Goal[] => {
    const solved = limits.flatMap((limit) => solvedFor(limit, name) ?? []);
    const [lows, highs] = [-1, 1].map((sign) => solved.filter(({ factor }) => factor === sign).map((it) => it.value));
    const [narrowest] = lows.flatMap((low) =>
      highs.map((high) => ({ ends: [low, high], width: ranges.ofSum(added(high, scaled(low, -1)))?.high ?? Infinity }))
    ).filter(({ ends }) => ends.every((end) => end.summands.length > 0 && ranges.ofSum(end)))
      .sort((a, b) => a.width - b.width);
    if (narrowest === undefined || narrowest.width > MOST_WIDTH) return [];
    const args = narrowest.ends.map((end) => termOf(ranges.terms, at, end)) as [Term, Term];
    if (!isWithin(args, inAtoms)) return [];
    return [{ kind: "member", target: variable(at, name), source: { kind: "binary", at, operator: "..", args } }];
  });
}

/** Sums that are at most zero wherever the goal holds. */
function limitsOf(goal: Goal, ranges: Ranges): Sum[] {
  const difference = goal.kind === "compare" && ranges.differenceOf(goal);
  if (!difference) return [];
  const strictness = { summands: [], offset: goal.relation & Relation.Equal ? 0 : 1 };
  return [
    ...goal.relation & Relation.Greater ? [] : [difference],
    ...goal.relation & Relation.Less ? [] : [scaled(difference, -1)],
  ].flatMap((side) => withoutAbsolutes(added(side, strictness), ranges));
}

/** An absolute value is at least its operand, the negative of that, and zero. So each can be limited by itself. */
function withoutAbsolutes(limit: Sum, { terms }: Ranges): Sum[] {
  const absolutes = limit.summands.filter(({ term, factor }) => factor > 0 && absoluteOperandOf(term));
  const rest = absolutes.reduce(without, limit);
  const each = absolutes.flatMap(({ term, factor }) =>
    [factor, -factor].map((by) => added(rest, scaled(sumOf(terms, absoluteOperandOf(term)!), by)))
  );
  return absolutes.length > 0 ? each : [limit];
}
