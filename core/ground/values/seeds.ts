/** Finds which of the atoms derived before a recursion that recursion can read. */
import { cached } from "../../base/mod.ts";
import { type Compound, type Term, variable } from "../../syntax/tree.ts";
import { equatedVariables, type Goal, mapVariables, outline, type SetDefinition, variablesIn } from "../clause.ts";
import type { KeyedClause, ValueFlow } from "./flow.ts";

/** Returns patterns that together match all those atoms. */
export function seedPatterns(flow: ValueFlow): Iterable<Compound> {
  const patterns = new Map<string, Compound>();
  const users = new Map<SetDefinition, Set<KeyedClause>>();
  for (const rule of flow.rules) {
    for (const input of rule.inputs) {
      if (input.kind === "aggregate") cached(users, input.set, () => new Set()).add(rule);
    }
  }
  for (const keyed of flow.clauses) {
    const fixed = fixedVariables(keyed, keyed.set && users.get(keyed.set));
    for (const { atom } of keyed.lookUps.keys()) {
      const pattern = generalised(atom, fixed);
      patterns.set(outline(flow.terms, pattern), pattern);
    }
  }
  return patterns.values();
}

/**
 * Returns the variables that equations such as `T = t` fix to a constant. Without this, a step would read the atoms of
 * all steps before it. For an element, `users` are the rules that read its set.
 */
function fixedVariables({ goals, set }: KeyedClause, users?: ReadonlySet<KeyedClause>): Map<string, Term> {
  const fixed = constantEquations(goals);
  if (set === undefined) return fixed;
  const outer = constantEquations(users?.size === 1 ? [...users][0].goals : []);
  for (const { name } of variablesIn([set.key])) if (outer.has(name)) fixed.set(name, outer.get(name)!);
  return fixed;
}

function constantEquations(goals: readonly Goal[]): Map<string, Term> {
  return new Map(equatedVariables(goals).filter(([, term]) => term.kind === "constant"));
}

/** Replaces each variable of the atom by its fixed value, or else by a fresh variable. */
function generalised(atom: Compound, fixed: ReadonlyMap<string, Term>): Compound {
  let count = 0;
  return mapVariables(atom, ({ name, at }) => fixed.get(name) ?? variable(at, `#${count++}`)) as Compound;
}
