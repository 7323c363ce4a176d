/** Which of the atoms that are there before a recursion it can read. */
import { type Compound, mapArguments, type Term, variable } from "../../syntax/tree.ts";
import { Relation } from "../../term/order.ts";
import { type Goal, outline, variablesIn } from "../clause.ts";
import type { KeyedClause, ValueFlow } from "./flow.ts";

/** Patterns that together match them all. */
export function seedPatterns(flow: ValueFlow): Iterable<Compound> {
  const patterns = new Map<string, Compound>();
  for (const keyed of flow.clauses) {
    const fixed = fixedVariables(flow, keyed);
    for (const { atom } of keyed.lookUps.keys()) {
      const pattern = generalised(atom, fixed);
      patterns.set(outline(flow.terms, pattern), pattern);
    }
  }
  return patterns.values();
}

/** What equations such as `T = t` say of a clause's variables. It keeps a step from seeding all steps before it. */
function fixedVariables(flow: ValueFlow, { goals, set }: KeyedClause): Map<string, Term> {
  const fixed = constantEquations(goals);
  if (set === undefined) return fixed;
  const users = flow.rules.filter(({ inputs }) =>
    inputs.some((input) => input.kind === "aggregate" && input.set === set)
  );
  const outer = constantEquations(users.length === 1 ? users[0].goals : []);
  for (const { name } of variablesIn([set.key])) if (outer.has(name)) fixed.set(name, outer.get(name)!);
  return fixed;
}

function constantEquations(goals: readonly Goal[]): Map<string, Term> {
  const fixed = new Map<string, Term>();
  for (const goal of goals) {
    if (goal.kind !== "compare" || goal.relation !== Relation.Equal) continue;
    for (const [name, value] of [[goal.left, goal.right], [goal.right, goal.left]]) {
      if (name.kind === "variable" && value.kind === "constant") fixed.set(name.name, value);
    }
  }
  return fixed;
}

/** The pattern with its value, or else a variable of its own, in the place of each variable. */
function generalised(atom: Compound, fixed: ReadonlyMap<string, Term>): Compound {
  let count = 0;
  const rename = (term: Term): Term =>
    term.kind === "variable" ? fixed.get(term.name) ?? variable(term.at, `#${count++}`) : mapArguments(term, rename);
  return mapArguments(atom, rename);
}
