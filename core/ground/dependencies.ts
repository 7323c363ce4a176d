/**
 * Which clauses feed which. Atoms are told apart by their shape, not only by their predicate, so that
 * `value(total,S) :- S = #sum{ X : value(item(I),X) }` is not taken for a recursion.
 */
import type { Budget, Task } from "../base/budget.ts";
import { type Components, findComponents } from "../base/graph.ts";
import { cached, Grouping, type Rows } from "../base/lists.ts";
import { type Compound, constant, groundTermOf, type Term } from "../syntax/tree.ts";
import { NO_TERM, type TermId, type TermStore } from "../term/store.ts";
import { type AtomGoal, type Clause, functorOf, headAtoms, type SetDefinition } from "./clause.ts";

/** A graph over clauses, numbered first, then sets and atom shapes. */
export interface Dependencies {
  readonly components: Components;
  readonly dependents: Rows;
  readonly setNodes: ReadonlyMap<SetDefinition, number>;
  /** The node that a goal's atoms come through. */
  readonly goalNodes: ReadonlyMap<AtomGoal, number>;
}

/** Atoms of one form, with the node that stands for them. */
interface Shape {
  readonly atom: Compound;
  readonly node: number;
}

/** The shapes that have variables, by predicate and outline. */
type OpenShapes = Map<number, Map<string, Shape>>;

/** Past this many open shapes of a predicate, further ones count as its most general atom. */
const MAX_OPEN_SHAPES = 64;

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
    const shapes = cached(side, functorOf(terms, written), () => new Map());
    const isCrowded = shapes.size >= MAX_OPEN_SHAPES && !shapes.has(outline(terms, written));
    const atom = isCrowded ? { ...written, args: [] } : written;
    return cached(shapes, outline(terms, atom), () => ({ atom, node: nodes++ })).node;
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
  const linkMatching = (use: Shape, head: Shape) => mayUnify(terms, use.atom, head.atom) && link(use.node, head.node);

  yield* budget.each(clauses.length, (node) => {
    for (const atom of headAtoms(clauses[node])) link(shapeNode(produced, atom), node);
    linkGoals(node, clauses[node]);
  });
  for (const [term, shape] of ground) {
    produced.get(terms.functorOf(term))?.forEach((head) => linkMatching(shape, head));
    consumed.get(terms.functorOf(term))?.forEach((use) => linkMatching(use, shape));
    if (budget.tick()) yield;
  }
  for (const [functor, uses] of consumed) {
    for (const use of uses.values()) produced.get(functor)?.forEach((head) => linkMatching(use, head));
    if (budget.tick(uses.size)) yield;
  }
  const components = yield* findComponents(needs.build(nodes), budget);
  return { components, dependents: dependents.build(nodes), setNodes, goalNodes };
}

function outline(terms: TermStore, term: Term): string {
  if (term.kind === "constant") return String(term.id);
  return term.kind === "compound" ? `${functorOf(terms, term)}(${term.args.map((part) => outline(terms, part))})` : "_";
}

/** Whether the arguments of two atoms of one predicate can be equal. Missing arguments match anything. */
function mayUnify(terms: TermStore, a: Compound, b: Compound): boolean {
  return a.args.every((part, i) => i >= b.args.length || mayEqual(terms, part, b.args[i]));
}

function mayEqual(terms: TermStore, a: Term, b: Term): boolean {
  if (a.kind === "constant" && b.kind === "constant") return a.id === b.id;
  if (a.kind === "constant" && b.kind === "compound") return mayEqual(terms, b, a);
  if (a.kind !== "compound") return true;
  if (b.kind === "compound") return functorOf(terms, a) === functorOf(terms, b) && mayUnify(terms, a, b);
  if (b.kind !== "constant") return true;
  return terms.isCompound(b.id) && terms.functorOf(b.id) === functorOf(terms, a) &&
    a.args.every((part, i) => mayEqual(terms, part, constant(b.at, terms.argument(b.id, i))));
}
