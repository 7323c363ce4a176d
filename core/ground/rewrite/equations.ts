/**
 * Moves what equations say about a term's structure into the atoms, where an index can use it. In
 * `f(F), F = and(G,H), t(G)`, knowing `G` does not bind `F`, but it does select among the atoms `f(and(G,H))`.
 */
import { argumentsOf, mapArguments, type Term, variablesOf } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import { compare, equatedVariables, type Goal, isPositiveAtom } from "../clause.ts";

/**
 * Returns goals with the same solutions. Safety must be checked before this, because the rewriting can make unsafe
 * goals look safe.
 */
export function inlineEquations(written: readonly Goal[]): Goal[] {
  /**
   * At most this many variables are replaced in one atom. Equations that each double a term would otherwise make an
   * exponentially large pattern.
   */
  const MOST_SUBSTITUTIONS = 32;
  const goals = written.flatMap(byArguments);
  const patterns = new Map(equatedVariables(goals).filter(([, term]) => term.kind === "compound"));
  if (patterns.size === 0) return goals;
  return goals.map((goal) => {
    if (!isPositiveAtom(goal) || goal.domainOnly) return goal;
    let substitutions = 0;
    const expand = (term: Term): Term => {
      const pattern = term.kind === "variable" ? patterns.get(term.name) : undefined;
      const applies = pattern !== undefined && isPattern(pattern) && substitutions++ < MOST_SUBSTITUTIONS;
      return mapArguments(applies ? pattern : term, expand);
    };
    return { ...goal, atom: mapArguments(goal.atom, expand) };
  });
}

/** Splits `(A,B) = (C,D)` into `A = C, B = D`, so that either part can bind its variable without the other. */
function byArguments(goal: Goal): Goal[] {
  if (goal.kind !== "compare" || goal.relation !== Relation.Equal) return [goal];
  const { left, right } = goal;
  const isAlike = left.kind === "compound" && right.kind === "compound" && left.name === right.name &&
    left.negated === right.negated && left.args.length === right.args.length && variablesOf(left).length > 0;
  if (!isAlike) return [goal];
  return left.args.flatMap((argument, i) => byArguments(compare(Relation.Equal, argument, right.args[i])));
}

function isPattern(term: Term): boolean {
  return term.kind !== "unary" && term.kind !== "binary" && argumentsOf(term).every(isPattern);
}
