/** What the form of a clause says about the number of its instances. */
import { type Clause, equatedVariables, isPositiveAtom, variableNames } from "../clause.ts";

/** For each goal that enumerates values, the variables that it binds and that no equation computes. */
export function enumeratedNames({ goals }: Clause): Set<string>[] {
  const computed = new Set(equatedVariables(goals).flatMap(([name, { kind }]) => kind === "variable" ? [] : name));
  return goals.flatMap((goal) => isPositiveAtom(goal) ? goal.atom : goal.kind === "member" ? goal.target : [])
    .map((term) => new Set(variableNames([term]).filter((name) => !computed.has(name))));
}

/** Whether a clause may take more than linear time in what it reads. It cannot if one goal binds all its variables. */
export function mayOutgrowInputs(clause: Clause): boolean {
  const sources = enumeratedNames(clause);
  const { size } = new Set(sources.flatMap((names) => [...names]));
  return (size > 0 && sources.every((names) => names.size < size)) ||
    clause.goals.some((goal) =>
      goal.kind === "aggregate" && (goal.set.key.args.length > 0 || goal.set.elements.some(mayOutgrowInputs))
    );
}
