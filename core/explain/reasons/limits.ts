/**
 * Recognises a constraint that sets a limit to a quantity, such as `:- finish(T), T > 90.` or `:- #sum{ … } > 17000.`
 * The quantity is the side of the inequality that depends most on what is chosen.
 */
import { row } from "../../base/mod.ts";
import { namesIn, outerTermsOf } from "../../syntax/items.ts";
import type { Aggregate, BodyItem, Comparison, Term } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import { conditionsOf, guardsOf, hasNumbers, nodeOf, setOf, tuplesOf } from "../../table/mod.ts";
import { constantSum, type Sum } from "../../table/theory/sums.ts";
import { mirrorRelation, negateRelation, NO_TERM } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import type { InstanceMatcher, Match } from "./instance_matcher.ts";

/** A quantity that is limited whenever some literals of a table hold. It is a sum of numbers and of a set's tuples. */
export interface Amount {
  readonly when: readonly number[];
  readonly sum: Sum;
  readonly set?: number;
}

export interface Limit {
  /** 1 if the quantity may not be too high, and -1 if it may not be too low. */
  readonly direction: number;
  /**
   * The instances of a statement with the same source have one limit: it is written in the rule, or in the same facts.
   */
  readonly source: string;
  readonly amounts: readonly Amount[];
  /** The two sides as they were written. An aggregate's quantity is given by the weight of its first element. */
  readonly quantity: Term | undefined;
  readonly bound: Term;
}

/** How much a side of an inequality depends on what is chosen. */
const enum Dependence {
  Constant,
  LoneFact,
  JoinedFact,
  Choice,
}

export function limitOf(matcher: InstanceMatcher, rule: number, match: Match): Limit | undefined {
  if (row(matcher.table.heads, rule).length > 0) return undefined;
  const aggregates = match.items.filter((item) => item.kind === "aggregate");
  const body = [...row(matcher.table.bodies, rule)];
  const limits = aggregates.length > 0
    ? aggregates.flatMap((item) => limitOfAggregate(matcher, body, match, item) ?? [])
    : match.items.flatMap((item) =>
      item.kind === "comparison" ? limitOfComparison(matcher, body, match, item) ?? [] : []
    );
  return limits.length === 1 ? limits[0] : undefined;
}

function limitOfAggregate(matcher: InstanceMatcher, body: number[], match: Match, item: Aggregate): Limit | undefined {
  const { table, table: { terms } } = matcher;
  const literal = match.literals.get(item);
  if (literal === undefined || item.guards.length !== 1) return undefined;
  const [{ relation, term: bound }] = item.guards;
  const [direction, source] = [directionOf(relation, item.sign), sourceOf(match, bound)];
  if (direction === 0 || source === undefined) return undefined;
  const [set, when] = [setOf(table, nodeOf(literal)), body.filter((other) => other !== literal)];
  const setFunction = table.setFunctions[set];
  const limit = { direction, source, bound, quantity: item.name === "count" ? undefined : item.elements[0]?.terms[0] };
  if (setFunction <= SetFunction.Sum) {
    const offset = matcher.factTotal(item, match.bindings);
    // Numbers may have been built on the knowledge that at most one of the tuples holds.
    const isRelied = hasNumbers(table.theory) && direction > 0 &&
      table.guardBounds[guardsOf(table, nodeOf(literal))[0]] <= 2;
    return Number.isNaN(offset) || isRelied
      ? undefined
      : { ...limit, amounts: [{ when, sum: constantSum(offset), set }] };
  }
  // A maximum is too high exactly if one of its tuples is, and so for a minimum that is too low.
  if (setFunction !== (direction > 0 ? SetFunction.Max : SetFunction.Min)) return undefined;
  const weightOf = (tuple: number) => terms.argument(table.tupleTerms[tuple], 0);
  const tuples = tuplesOf(table, set);
  if (!tuples.every((tuple) => terms.isInteger(weightOf(tuple)))) return undefined;
  const amounts = tuples.flatMap((tuple) =>
    conditionsOf(table, tuple).map((condition) => ({
      when: [...when, ...condition],
      sum: constantSum(terms.integerValue(weightOf(tuple))),
    }))
  );
  return { ...limit, amounts };
}

function limitOfComparison(
  matcher: InstanceMatcher,
  body: number[],
  match: Match,
  item: Comparison,
): Limit | undefined {
  if (item.guards.length !== 1) return undefined;
  const { left, guards: [{ relation, term: right }] } = item;
  const lead = dependenceOf(matcher, match, left) - dependenceOf(matcher, match, right);
  const [quantity, bound] = lead > 0 ? [left, right] : [right, left];
  const direction = directionOf(lead > 0 ? relation : mirrorRelation(relation), item.sign);
  const source = sourceOf(match, bound);
  const sum = matcher.sums.ofTerm(quantity, (term) => matcher.evaluator.valueOf(term, match.bindings));
  if (lead === 0 || direction === 0 || source === undefined || sum === undefined) return undefined;
  // Numbers may have been built on the knowledge that plain atoms exclude each other.
  if (hasNumbers(matcher.table.theory) && sum.variables.length === 0 && body.length > 1) return undefined;
  const when = body.filter((literal) => literal !== match.literals.get(item));
  // A test that is left among the conditions may be the comparison itself, in a form that was not recognised.
  const hasTest = when.some((literal) => !new Set(match.literals.values()).has(literal));
  return hasTest && !match.literals.has(item)
    ? undefined
    : { direction, source, quantity, bound, amounts: [{ when, sum }] };
}

/** Zero for a relation that is no inequality. The constraint is violated if the relation holds. */
function directionOf(written: Relation.Type, sign: Sign.Type): number {
  const relation = sign === Sign.Not ? negateRelation(written) : written;
  return Number((relation & Relation.Greater) !== 0) - Number((relation & Relation.Less) !== 0);
}

function dependenceOf({ evaluator, program, table }: InstanceMatcher, match: Match, side: Term): Dependence {
  const names = namesIn([side]);
  if (names.length === 0) return Dependence.Constant;
  const binders = bindersOf(match, side);
  // An external is set by the caller, like a fact.
  const isGiven = (item: BodyItem) =>
    match.facts.has(item) ||
    program.externals.has(program.numberOf(table.atoms[nodeOf(match.literals.get(item) ?? -1)] ?? NO_TERM)!);
  const isNumber = (name: string) =>
    match.bindings.has(name) && evaluator.numbers.hasNumbers(match.bindings.get(name)!);
  if (binders.length === 0 || names.some(isNumber) || !binders.every(isGiven)) {
    return Dependence.Choice;
  }
  return namesIn(binders.flatMap(outerTermsOf)).every((name) => names.includes(name))
    ? Dependence.LoneFact
    : Dependence.JoinedFact;
}

/** The atoms that give the bound its value. Nothing if one of them is not known. */
function sourceOf(match: Match, bound: Term): string | undefined {
  const atoms = bindersOf(match, bound).map((item) => match.facts.get(item) ?? ~(match.literals.get(item) ?? -1));
  return atoms.includes(0) || (atoms.length === 0 && namesIn([bound]).length > 0) ? undefined : String(atoms);
}

/** The positive literals that have a variable of a term. */
function bindersOf({ items }: Match, term: Term): BodyItem[] {
  const names = namesIn([term]);
  return items.filter((item) =>
    item.kind === "atom" && item.sign === Sign.Positive && namesIn([item.atom]).some((name) => names.includes(name))
  );
}
