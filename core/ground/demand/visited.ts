/**
 * What a recursion reads under `not` or in an aggregate must be complete before the recursion starts, when its keys are
 * not known yet. If relations that are at hand lead from each key to the next, a bound on the keys can be found first.
 */
import type { Task } from "../../base/mod.ts";
import { atomGoalsOf, type Clause, type Goal, isPositiveAtom } from "../clause.ts";
import type { Supplier } from "./bodies.ts";
import { argumentsAt, goalOn, headOf, isArithmetic, linkedTo, rule, runnable } from "./goals.ts";
import type { Keys } from "./keys.ts";
import { finiteKeys, guardsFor } from "./magic.ts";
import type { Stratum } from "./strata.ts";

/** All keys that a recursion may meet on its way from the given ones, unless they are unknown or of no use. */
export function* visitedKeys(
  supplier: Supplier,
  stratum: Stratum,
  rules: readonly Clause[],
  keys: Keys,
): Task<Keys | undefined> {
  const { workspace } = supplier.finder;
  const { at, positions } = keys;
  const tests = rules.flatMap((it) => atomGoalsOf({ ...it, goals: it.goals.filter((goal) => !isPositiveAtom(goal)) }));
  if (stratum.predicates.length > 1 || tests.every(({ atom }) => supplier.isAtHand(atom))) return undefined;
  const name = workspace.newName();
  const first = goalOn(at, name, positions.map(() => workspace.newVariable(at))).atom;
  const clauses = [rule(at, first, [goalOn(at, keys.name, first.args)])];
  const isKnown = (goal: Goal) => isArithmetic(goal) || (isPositiveAtom(goal) && supplier.isAtHand(goal.atom));
  for (const clause of rules) {
    const known = clause.goals.filter(isKnown);
    const { goals } = runnable([...guardsFor(workspace, clause, name, positions), ...known]);
    const isFinite = finiteKeys(
      argumentsAt(headOf(clause), positions).filter(({ kind }) => kind === "variable"),
      known,
    );
    for (const { atom } of clause.goals.filter(isPositiveAtom)) {
      if (workspace.strata.ofAtom(atom) !== stratum) continue;
      const next = argumentsAt(atom, positions);
      if (!next.every(isFinite)) return undefined;
      clauses.push(rule(clause.at, goalOn(clause.at, name, next).atom, linkedTo(next, goals)));
    }
  }
  yield* workspace.run(clauses);
  return { ...keys, name, relation: workspace.relationOf(first) };
}
