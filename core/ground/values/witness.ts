/**
 * In `best(Y,X,D) :- path(Y,X,D), D = #min{ C : path(Y,_,C) }` the first goal looks like a test on the value `D`.
 * But whatever the minimum is, some atom attains it, so the goal only finds a witness and never blocks the rule.
 */
import { occursOnce } from "../../base/mod.ts";
import type { Term } from "../../syntax/tree.ts";
import { isExtremum, unprojected } from "../../table/mod.ts";
import * as Sign from "../../term/sign.ts";
import type { TermStore } from "../../term/mod.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  type Clause,
  isPositiveAtom,
  namesInGoals,
  variableNames,
} from "../clause.ts";

export interface Witness {
  readonly goal: AtomGoal;
  readonly aggregate: AggregateGoal;
  /** The variables that identify the witnessing atom. No other goal mentions them. */
  readonly details: readonly string[];
}

/** Looks for a goal that only witnesses the value of `aggregate`, which must be an assignment to a variable. */
export function findWitness(terms: TermStore, { goals }: Clause, aggregate: AggregateGoal): Witness | undefined {
  const { set, guards: [{ term: value }] } = aggregate;
  if (!isExtremum(set.function) || set.elements.length !== 1) return;
  const { head, goals: [, condition, ...others] } = set.elements[0];
  const weight = head.kind === "tuple" ? head.tuple.args[0] : undefined;
  if (condition?.kind !== "atom" || condition.sign !== Sign.Positive || others.length > 0) return;
  const globals = variableNames([set.key]);
  const inCondition = variableNames([condition.atom]);
  const inRule = namesInGoals(goals);
  if (weight?.kind !== "variable" || globals.includes(weight.name) || !occursOnce(inCondition, weight.name)) return;

  for (const goal of goals) {
    if (!isPositiveAtom(goal) || goal.domainOnly) continue;
    const details: string[] = [];
    const agrees = (inside: Term, outside: Term): boolean => {
      if (inside.kind === "constant") return outside.kind === "constant" && outside.id === inside.id;
      if (inside.kind === "compound") {
        return outside.kind === "compound" && unprojected(outside.name) === inside.name &&
          outside.negated === inside.negated && outside.args.length === inside.args.length &&
          inside.args.every((part, i) => agrees(part, outside.args[i]));
      }
      if (inside.kind !== "variable") return false;
      if (inside.name === weight.name) return isSameVariable(outside, value);
      if (globals.includes(inside.name)) return isSameVariable(outside, inside);
      if (!occursOnce(inCondition, inside.name)) return false;
      if (outside.kind === "constant") return outside.id === terms.symbol("_");
      if (outside.kind !== "variable" || !occursOnce(inRule, outside.name)) return false;
      details.push(outside.name);
      return true;
    };
    if (agrees(condition.atom, goal.atom)) return { goal, aggregate, details };
  }
}

function isSameVariable(first: Term, second: Term): boolean {
  return first.kind === "variable" && second.kind === "variable" && first.name === second.name;
}
