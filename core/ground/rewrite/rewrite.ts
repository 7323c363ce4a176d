/** Rewrites each rule and directive to clauses. Directives become rules for internal atoms. */
import type { Task } from "../../base/mod.ts";
import {
  type Aggregate,
  type BodyItem,
  type Compound,
  compound,
  type Conditional,
  constant,
  type Directive,
  isDisjunction,
  type Literal,
  type Rule,
  type Term,
  termsOf,
} from "../../syntax/tree.ts";
import { INFIMUM, negateSign, type Position } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { compare, domainGoal, type Goal, GROUP_PREFIX, tupleOf } from "../clause.ts";
import { rewriteDisjunct } from "./conditional_heads.ts";
import { type FlatElement, type Rewriting, RuleScope } from "./rule_scope.ts";
import { makeSafe } from "./safety.ts";

export function* rewriteRule(context: Rewriting, { at, head, body }: Rule): Task<void> {
  const { unpool, budget } = context;
  if (!isDisjunction(head)) {
    const bodies = unpool.body(body);
    for (const aggregate of unpool.aggregate(head)) {
      for (const items of bodies) yield* rewriteHeadAggregate(context, at, aggregate, items);
    }
    return;
  }
  const atoms: Literal[] = [];
  const conditionals: Conditional[] = [];
  const items = [...body];
  for (const item of head) {
    if (item.kind === "conditional") conditionals.push(...unpool.conditional(item));
    else if (item.kind === "atom" && item.sign === Sign.Positive) atoms.push(item);
    // A head literal that cannot derive an atom is equivalent to its negation in the body.
    else items.push({ ...item, sign: negateSign(item.sign) });
  }
  const bodies = unpool.body(items);
  for (const literals of unpool.product(atoms, (atom) => unpool.pools(atom))) {
    for (const items of bodies) {
      rewriteDisjunction(context, at, literals, conditionals, items);
      if (budget.tick()) yield;
    }
  }
}

function rewriteDisjunction(
  context: Rewriting,
  at: Position,
  literals: readonly Literal[],
  conditionals: readonly Conditional[],
  body: readonly BodyItem[],
): void {
  const written = literals.flatMap(termsOf);
  const scope = new RuleScope(context, at, written, body);
  const goals: Goal[] = [];
  const atoms = written.map((atom) => context.flatten.atom(atom, goals));
  scope.body(goals, atoms);
  if (conditionals.length > 0) {
    const group = compound(at, context.flatten.uniqueName(GROUP_PREFIX), scope.globals);
    atoms.push(group);
    for (const conditional of conditionals) rewriteDisjunct(scope, group, conditional);
  }
  scope.emit({ kind: "rule", atoms }, goals);
}

/** Rewrites an aggregate in a head to a choice rule for each atom, and a constraint for the bounds. */
function* rewriteHeadAggregate(
  context: Rewriting,
  at: Position,
  head: Aggregate,
  body: readonly BodyItem[],
): Task<void> {
  const scope = new RuleScope(context, at, head.guards.map(({ term }) => term), body);
  const goals: Goal[] = [];
  const guards = scope.guards(head.guards, goals);
  scope.body(goals, guards.map(({ term }) => term));
  if (guards.length > 0) context.meter.addSet(head.elements.length);
  const elements: FlatElement[] = [];
  for (const element of head.elements) {
    for (const flat of scope.element(head, element)) elements.push(flat);
    if (context.budget.tick()) yield;
  }
  for (const { chosen, tuple: [weight] } of elements) {
    if (chosen === undefined) continue;
    const { atom, condition } = chosen;
    if (weight && (head.name === "sum" || head.name === "sum+")) {
      condition.push(...integerGoals(context, weight));
    }
    makeSafe(context, condition, [atom], { outer: scope.globals });
    scope.emit({ kind: "choice", atoms: [atom] }, [...goals, ...condition]);
    if (context.budget.tick()) yield;
  }
  if (guards.length === 0) return;
  const violated = scope.aggregateGoal(Sign.Not, scope.set(head, elements), guards);
  scope.emit({ kind: "rule", atoms: [] }, [...goals, violated]);
}

/** As in clingo, an element whose weight is no integer offers no choice. Integers lie between `#inf` and `()`. */
function integerGoals({ terms }: Rewriting, weight: Term): Goal[] {
  return [
    compare(Relation.Greater, weight, constant(weight.at, INFIMUM)),
    compare(Relation.Less, weight, constant(weight.at, terms.symbol(""))),
  ];
}

export function* rewriteDirective(context: Rewriting, { at, name, terms, body }: Directive): Task<void> {
  const { unpool, flatten, budget } = context;
  const bodies = unpool.body(body);
  const isAboutAtom = name !== "show" && name !== "cost" && name !== "edge";
  for (const written of unpool.terms(terms)) {
    for (const items of bodies) {
      const goals: Goal[] = [];
      const args = written.map((term, i) => {
        if (i > 0 || !isAboutAtom) return flatten.expression(term, goals);
        return name === "external" || name === "declare" ? flatten.atom(term, goals) : flatten.pattern(term, goals);
      });
      const subject = args[0] as Compound;
      if (name === "heuristic" || name === "project") goals.push(domainGoal(subject));
      const scope = new RuleScope(context, at, written, items);
      scope.body(goals, args);
      const atom = compound(at, "#" + name, name === "cost" ? [args[0], args[1], tupleOf(at, args.slice(2))] : args);
      if (name === "declare") scope.emit({ kind: "declare", atoms: [subject] }, goals);
      else if (name === "external") scope.emit({ kind: "declare", atoms: [atom, subject] }, goals);
      else scope.emit({ kind: name === "project" ? "declare" : "rule", atoms: [atom] }, goals);
      if (budget.tick()) yield;
    }
  }
}
