/**
 * Which clauses feed which. Atoms are told apart by their shape, not only by their predicate, so that
 * `value(total,S) :- S = #sum{ X : value(item(I),X) }` is not taken for a recursion.
 */
import { type Budget, cached, type Components, findComponents, Grouping, type Rows, type Task } from "../base/mod.ts";
import { type Compound, groundTermOf } from "../syntax/tree.ts";
import { NO_TERM, type TermId, type TermStore } from "../term/mod.ts";
import { type AggregateGoal, type AtomGoal, type Clause, headAtoms, outline, type SetDefinition } from "./clause.ts";
import { matchShapes, type Shape } from "./shapes.ts";

/**
 * The nodes of the graph are first the clauses, and then the sets, the shapes of atoms, and the hubs that connect
 * shapes which match.
 */
export interface Dependencies {
  readonly components: Components;
  readonly dependents: Rows;
  readonly setNodes: ReadonlyMap<SetDefinition, number>;
  /** For each atom goal, the node of its shape. */
  readonly goalNodes: ReadonlyMap<AtomGoal, number>;
}

/** Whether a goal reads what a component derives. */
export function isInputOf(
  { components, goalNodes, setNodes }: Dependencies,
  component: number,
  goal: AtomGoal | AggregateGoal,
): boolean {
  return components.of[goal.kind === "atom" ? goalNodes.get(goal)! : setNodes.get(goal.set)!] === component;
}

/** The shapes that have variables, by outline. */
type OpenShapes = Map<string, Shape>;

export function* findDependencies(terms: TermStore, clauses: readonly Clause[], budget: Budget): Task<Dependencies> {
  const needs = new Grouping();
  const dependents = new Grouping();
  const setNodes = new Map<SetDefinition, number>();
  const goalNodes = new Map<AtomGoal, number>();
  // Ground atoms can be many, so each has just one node, for heads and bodies alike.
  const ground = new Map<TermId, Shape>();
  const produced: OpenShapes = new Map();
  const consumed: OpenShapes = new Map();
  let nodes = clauses.length;

  const link = (from: number, to: number): void => {
    needs.add(from, to);
    dependents.add(to, from);
  };
  const shapeNode = (side: OpenShapes, written: Compound): number => {
    const term = groundTermOf(terms, written);
    if (term !== NO_TERM) return cached(ground, term, () => ({ atom: written, node: nodes++ })).node;
    return cached(side, outline(terms, written), () => ({ atom: written, node: nodes++ })).node;
  };
  const linkGoals = (node: number, { goals }: Clause): void => {
    for (const goal of goals) {
      if (goal.kind === "atom") link(node, cached(goalNodes, goal, () => shapeNode(consumed, goal.atom)));
      if (goal.kind !== "aggregate") continue;
      const isNew = !setNodes.has(goal.set);
      const setNode = cached(setNodes, goal.set, () => nodes++);
      link(node, setNode);
      if (isNew) { for (const element of goal.set.elements) linkGoals(setNode, element); }
    }
  };
  const linkAll = (uses: number[], heads: number[]): void => {
    const hub = nodes++;
    for (const use of uses) link(use, hub);
    for (const head of heads) link(hub, head);
  };

  yield* budget.each(clauses.length, (node) => {
    for (const atom of headAtoms(clauses[node])) link(shapeNode(produced, atom), node);
    linkGoals(node, clauses[node]);
  });
  const [uses, heads, atoms] = [consumed, produced, ground].map((shapes) => [...shapes.values()]);
  yield* matchShapes(terms, uses, [...heads, ...atoms], budget, linkAll);
  yield* matchShapes(terms, atoms, heads, budget, linkAll);
  const components = yield* findComponents(needs.build(nodes), budget);
  return { components, dependents: dependents.build(nodes), setNodes, goalNodes };
}
