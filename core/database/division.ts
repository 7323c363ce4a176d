/** Divides a program's clauses into those whose conclusions follow from the facts, and those that need a search. */
import type { Task } from "../base/budget.ts";
import { range, row, rowCount } from "../base/lists.ts";
import { type AggregateGoal, type Clause, headAtoms } from "../ground/clause.ts";
import { type Dependencies, findDependencies } from "../ground/dependencies.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import type { Input } from "../ground/values/flow.ts";
import { isInternalName, PROJECTION_PREFIX, type Semantics } from "../table/table.ts";
import { classify, type Recursion } from "./recursion/kinds.ts";

export interface Division {
  /** The clauses that can be maintained. */
  readonly maintained: Clause[];
  /** Those of them that depend on a recursive aggregate. Some data lets such a recursion have no single outcome. */
  readonly fragile: Set<Clause>;
  /** The clauses that make choices, or depend on some. */
  readonly open: Clause[];
  /** The recursion of each maintained clause, and of each of its aggregates that reads that recursion. */
  readonly recursions: Map<Clause | AggregateGoal, Recursion>;
}

/** A component is at least as hard as those that it depends on. */
const [STEADY, FRAGILE, OPEN] = range(0, 3);

/** Whether a goal reads what a component derives. */
export function isInputOf({ components, goalNodes, setNodes }: Dependencies, component: number, goal: Input): boolean {
  return components.of[goal.kind === "atom" ? goalNodes.get(goal)! : setNodes.get(goal.set)!] === component;
}

export function* divide({ terms, clauses, budget, reporter }: NormalProgram, semantics?: Semantics): Task<Division> {
  const dependencies = yield* findDependencies(terms, clauses, budget);
  const { components: { of, members }, dependents } = dependencies;
  const division: Division = { maintained: [], fragile: new Set(), open: [], recursions: new Map() };
  const levels = new Uint8Array(rowCount(members));
  yield* budget.each(levels.length, (component) => {
    const nodes = [...row(members, component)];
    const own = nodes.flatMap((node) => clauses[node] ?? []);
    const isInput = (goal: Input) => isInputOf(dependencies, component, goal);
    const aggregates = own.flatMap(({ goals }) => goals).filter((goal) => goal.kind === "aggregate").filter(isInput);
    let level = own.every(isDefinite) ? Math.max(levels[component], aggregates.length > 0 ? FRAGILE : STEADY) : OPEN;
    // Under the naive semantics, an aggregate may support itself.
    const recursion = level === OPEN || (aggregates.length > 0 && semantics === "naive")
      ? undefined
      : classify(terms, own, isInput);
    if (recursion) { for (const part of [...own, ...aggregates]) division.recursions.set(part, recursion); }
    else if (level !== OPEN) {
      level = OPEN;
      reporter.note((aggregates[0]?.atom ?? own[0]).at, `this recursion may have several outcomes, ${SOLVED_ANEW}`);
    }
    for (const clause of own) {
      (level === OPEN ? division.open : division.maintained).push(clause);
      if (level === FRAGILE) division.fragile.add(clause);
    }
    for (const node of nodes) {
      for (const dependent of row(dependents, node)) levels[of[dependent]] = Math.max(levels[of[dependent]], level);
    }
  });
  return division;
}

export const SOLVED_ANEW = "so the database solves it anew after each update";

/** Whether a clause is a constraint, or derives one atom that is no directive for the search. */
function isDefinite(clause: Clause): boolean {
  const [{ name = "" } = {}, second] = headAtoms(clause);
  return clause.head.kind === "rule" && second === undefined &&
    (!isInternalName(name) || name === "#show" || name.startsWith(PROJECTION_PREFIX));
}
