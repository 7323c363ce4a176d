/** Brings the comparisons of a body into the forms that the steps of rewriting look for. */
import { cached } from "../../base/mod.ts";
import { constant, type Term } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import { mirrorRelation, type Position } from "../../term/mod.ts";
import { compare, type CompareGoal, type Goal, isPositiveAtom, variableNames } from "../clause.ts";
import { isWithin, type Names, namesIn, unsafeGoals } from "./goals.ts";
import { added, scaled, type Sum, sumOf, termOf, textOf, without } from "./linear.ts";
import type { Ranges } from "./ranges.ts";

const MOST_CASES = 4;

/** Says that a sum stands in a relation to zero. */
type Test = readonly [sum: Sum, relation: Relation.Type];

/**
 * Returns bodies that together have the solutions of the given one, and that have as few absolute values as possible.
 * `|R-S| = |C-D|` thus becomes a case for each kind of diagonal. Cases without a solution are left out.
 */
export function casesOf(goals: readonly Goal[], ranges: Ranges, mayBranch: boolean): Goal[][] {
  const cases = [goals];
  for (let index = 0; index < cases.length; index++) {
    for (const goal of cases[index]) {
      if (goal.kind !== "compare") continue;
      const difference = ranges.differenceOf(goal);
      const alternatives = difference && withoutAbsolute([difference, goal.relation], ranges);
      if (!alternatives || cases.length + alternatives.length - 1 > (mayBranch ? MOST_CASES : 1)) continue;
      if (!alternatives.flat().every(([sum]) => ranges.ofSum(sum))) continue;
      const others = cases[index].filter((other) => other !== goal);
      const goalsOf = (tests: Test[]) => [...others, ...tests.map((test) => goalOf(test, ranges, goal.left.at))];
      cases.splice(index--, 1, ...alternatives.map(goalsOf));
      break;
    }
  }
  const tidy = cases.flatMap((body) => tidied(body, ranges));
  // An equation that bound a variable may have become one that cannot, as `Z = Z + X - Y` does.
  return tidy.every((body) => unsafeGoals(body).length === 0) ? tidy : [[...goals]];
}

/** What stands between the bars, if the term is an absolute value. */
export function absoluteOperandOf(term: Term): Term | undefined {
  return term.kind === "unary" && term.operator === "|" ? term.args[0] : undefined;
}

/** The alternatives that a test amounts to without its first absolute value, if it has one. */
function withoutAbsolute([given, givenRelation]: Test, { terms }: Ranges): Test[][] | undefined {
  const found = given.summands.find(({ term }) => absoluteOperandOf(term));
  if (found === undefined) return undefined;
  // The test becomes `|inner| + rest`, in some relation to zero.
  const sign = Math.sign(found.factor);
  const relation = sign > 0 ? givenRelation : mirrorRelation(givenRelation);
  const inner = scaled(sumOf(terms, absoluteOperandOf(found.term)!), sign * found.factor);
  const rest = scaled(without(given, found), sign);
  const bothSigns = (offset: Sum) => [1, -1].map((by): Test => [added(scaled(inner, by), offset), relation]);
  if (relation === Relation.Less || relation === Relation.AtMost) return [bothSigns(rest)];
  if (relation === Relation.Greater || relation === Relation.AtLeast) return bothSigns(rest).map((test) => [test]);
  const [only] = rest.summands;
  const twin = rest.offset === 0 && rest.summands.length === 1 && only.factor < 0 && absoluteOperandOf(only.term);
  const tests = bothSigns(twin ? scaled(sumOf(terms, twin), only.factor) : rest);
  if (relation === Relation.Equal) return tests.map((test) => twin ? [test] : [test, [rest, Relation.AtMost]]);
  return twin ? [tests] : [tests, [[rest, Relation.Greater]]];
}

function goalOf([{ summands, offset }, relation]: Test, { terms }: Ranges, at: Position): Goal {
  return compare(relation, termOf(terms, at, { summands, offset: 0 }), constant(at, terms.integer(0 - offset)));
}

/** What the comparisons of a body say about one sum of variables. */
interface Limits {
  readonly sum: Sum;
  readonly at: Position;
  low: number;
  high: number;
  readonly excluded: Set<number>;
}

/**
 * Merges the comparisons of each sum, and drops those that the ranges imply. Returns a list of one body, or of none if
 * the comparisons contradict each other.
 */
function tidied(goals: readonly Goal[], ranges: Ranges): Goal[][] {
  const inAtoms = namesIn(goals.filter(isPositiveAtom));
  const all = new Map<string, Limits>();
  const body = goals.filter((goal) => {
    const difference = goal.kind === "compare" && ranges.differenceOf(goal);
    if (!difference) return true;
    const summands = difference.summands.toSorted((a, b) => textOf(a.term) < textOf(b.term) ? -1 : 1);
    const sign = summands[0]?.factor < 0 ? -1 : 1;
    const sum = scaled({ summands, offset: 0 }, sign);
    const [bound, relation] = [0 - sign * difference.offset, sign > 0 ? goal.relation : mirrorRelation(goal.relation)];
    const { at } = goal.left;
    const fresh = () => ({ sum, at, low: -Infinity, high: Infinity, excluded: new Set<number>() });
    const limits = cached(all, textOf(termOf(ranges.terms, at, sum)), fresh);
    if (!(relation & Relation.Less)) limits.low = Math.max(limits.low, bound);
    if (!(relation & Relation.Greater)) limits.high = Math.min(limits.high, bound);
    if (!(relation & Relation.Equal)) limits.excluded.add(bound);
    return false;
  });
  for (const limits of all.values()) {
    const { sum, at, excluded } = limits;
    // The range of a variable that no atom has may rest on the very comparisons that are looked at here.
    const isKnown = isWithin(sum.summands.map(({ term }) => term), inAtoms);
    const range = isKnown ? ranges.ofSum(sum)! : { low: -Infinity, high: Infinity };
    while (excluded.has(limits.low)) limits.low++;
    while (excluded.has(limits.high)) limits.high--;
    const { low, high } = limits;
    if (Math.max(low, range.low) > Math.min(high, range.high)) return [];
    const add = (relation: Relation.Type, bound: number) =>
      body.push(goalOf([{ ...sum, offset: -bound }, relation], ranges, at));
    if (low === high) {
      add(Relation.Equal, low);
      continue;
    }
    // A strict comparison with zero is kept as one, since it tells two copies of a term apart.
    if (low > range.low) add(low === 1 ? Relation.Greater : Relation.AtLeast, low === 1 ? 0 : low);
    if (high < range.high) add(high === -1 ? Relation.Less : Relation.AtMost, high === -1 ? 0 : high);
    for (const value of excluded) if (value > low && value < high) add(Relation.Unequal, value);
  }
  return [body];
}

/** A comparison between a term that one part of a body can compute, and a term that the rest of it can. */
export interface Separated {
  readonly inner: Term;
  readonly relation: Relation.Type;
  readonly outer: Term;
}

/**
 * Rearranges a comparison so that one side has only variables of `inside`, and the other has none of `hidden`. The
 * inner side follows the order of `inside` and starts with a positive factor, so that like parts get like terms.
 */
export function separated(goal: CompareGoal, inside: Names, hidden: Names, ranges: Ranges): Separated | undefined {
  const isOuter = (term: Term) => !variableNames([term]).some((name) => hidden.has(name));
  const difference = ranges.differenceOf(goal);
  if (difference === undefined) {
    const { left, relation, right } = goal;
    if (isWithin([left], inside) && isOuter(right)) return { inner: left, relation, outer: right };
    const fitsMirrored = isWithin([right], inside) && isOuter(left);
    return fitsMirrored ? { inner: right, relation: mirrorRelation(relation), outer: left } : undefined;
  }
  const order = [...inside];
  const keyOf = (term: Term) => textOf(term, (name) => String(order.indexOf(name)));
  const inner = difference.summands.filter(({ term }) => isWithin([term], inside))
    .sort((a, b) => keyOf(a.term) < keyOf(b.term) ? -1 : 1);
  const outer = difference.summands.filter((summand) => !inner.includes(summand));
  if (inner.length === 0 || !outer.every(({ term }) => isOuter(term))) return undefined;
  const sign = Math.sign(inner[0].factor);
  return {
    inner: termOf(ranges.terms, goal.left.at, scaled({ summands: inner, offset: 0 }, sign)),
    relation: sign > 0 ? goal.relation : mirrorRelation(goal.relation),
    outer: termOf(ranges.terms, goal.left.at, scaled({ summands: outer, offset: difference.offset }, -sign)),
  };
}
