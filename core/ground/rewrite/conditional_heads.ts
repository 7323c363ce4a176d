/**
 * Rewrites a disjunct with a condition, `L : C`. The rule's head gets a group atom, and each instance of `C` adds a
 * member to that group. If `C` is a fact and `L` is one atom, that atom is the member. Otherwise an internal atom `x`
 * stands in for it. With `c` as an atom for the condition, `x` requires `c`, `x` and `c` derive `L`, and `c` and `L`
 * derive `x`.
 */
import { type Compound, compound, type Conditional, isAnonymous, type Literal, termsOf } from "../../syntax/tree.ts";
import { negateSign } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { distinct, domainGoal, type Goal, positiveGoal, variablesIn } from "../clause.ts";
import { mapLiteral, type RuleScope } from "./rule_scope.ts";
import { makeSafe } from "./safety.ts";

export function rewriteDisjunct(scope: RuleScope, group: Compound, { at, literal, condition }: Conditional): void {
  const { context, globals } = scope;
  const { flatten, unpool } = context;
  const goals = flatten.conjunction(condition);
  const needed = variablesIn(termsOf(literal)).filter((term) => literal.sign === Sign.Positive || !isAnonymous(term));
  makeSafe(context, goals, needed, { outer: globals });
  const variables = distinct([...globals, ...needed]);
  const standIn = compound(at, flatten.uniqueName("#disjunct"), variables);
  const holds = compound(at, flatten.uniqueName("#condition"), variables);
  const alternatives = unpool.pools(literal);

  const plain = alternatives.length === 1 ? singleAtom(scope, alternatives[0]) : [];
  scope.emit({ kind: "disjunct", group, atoms: [standIn, ...plain] }, [domainGoal(group), ...goals]);
  scope.emit({ kind: "rule", atoms: [holds] }, [domainGoal(standIn), ...goals]);
  scope.emit({ kind: "rule", atoms: [] }, [positiveGoal(standIn), { kind: "atom", atom: holds, sign: Sign.Not }]);
  for (const alternative of alternatives) {
    const isAtom = alternative.kind === "atom" && alternative.sign === Sign.Positive;
    const opposites = isAtom ? [] : unpool.literal({ ...alternative, sign: negateSign(alternative.sign) });
    for (const opposite of opposites) {
      scope.emit({ kind: "rule", atoms: [] }, [positiveGoal(standIn), ...flatten.conjunction([opposite])]);
    }
    if (!isAtom) continue;
    const body: Goal[] = [positiveGoal(standIn), positiveGoal(holds)];
    scope.emit({ kind: "rule", atoms: [flatten.atom(alternative.atom, body)] }, body);
  }
  const everyInstance = alternatives.map((alternative) => scope.conditional(universal(scope, alternative), variables));
  scope.emit({ kind: "rule", atoms: [standIn] }, [positiveGoal(holds), ...everyInstance]);
}

function singleAtom({ context }: RuleScope, literal: Literal): Compound[] {
  if (literal.kind !== "atom" || literal.sign !== Sign.Positive) return [];
  const intervals: Goal[] = [];
  const atom = context.flatten.atom(literal.atom, intervals);
  return intervals.length === 0 ? [atom] : [];
}

/** Rewrites `p(1..2)` to `p(V) : V = 1..2`, because in a head an interval means all of its instances. */
function universal({ context }: RuleScope, written: Literal): Conditional {
  const { at } = written;
  const condition: Literal[] = [];
  const literal = mapLiteral(written, (term) => {
    if (variablesIn([term]).some(isAnonymous)) return term;
    const left = context.flatten.fresh(at);
    condition.push({ kind: "comparison", at, sign: Sign.Positive, left, guards: [{ relation: Relation.Equal, term }] });
    return left;
  });
  return { kind: "conditional", at, literal, condition };
}
