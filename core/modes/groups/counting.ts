/**
 * Finds the groups that must be filled. If each of n guests takes a seat, and each of n seats has at most one guest,
 * then every seat is taken. An expert writes that down too, since clause learning cannot count: without it, the search
 * notices an empty seat only when the last guest finds none.
 *
 * A group is _required_ if one of its literals is known to hold. Take some required groups that share no literal, and
 * other groups that have all their literals. Each of the first needs one of the second to itself. So if there are
 * equally many, all of the second are required too, and if there are fewer, there is no solution.
 */
import type { Task } from "../../base/mod.ts";
import { FALSE, type Literal, negate } from "../../kernel/literals.ts";
import type { Solver } from "../../solver/solver.ts";

/** The open literals of a group. At most one of them can hold. */
type Group = Int32Array;

/** Groups that share no literal. Those of one rule usually form a layer. */
interface Layer {
  readonly groups: Group[];
  readonly groupOf: Map<Literal, Group>;
}

/** A literal is seldom in more groups than this. A group that fits in no layer is passed over. */
const MOST_LAYERS = 6;

/** Adds the clauses that counting implies. The solver is at level zero, and is left there. */
export function* requireFilled(solver: Solver, groups: readonly Group[], workLimit: number): Task<void> {
  const { budget } = solver;
  const layers = yield* layersOf(solver, groups);
  if (layers.length < 2) return;
  const required = new Set<Group>();
  for (const group of layers.flatMap(({ groups }) => groups)) {
    if (budget.work < workLimit && isRequired(solver, group)) required.add(group);
    if (solver.charge()) yield;
  }
  for (const from of layers) {
    for (const to of layers) {
      if (from === to) continue;
      for (const { sources, targets } of yield* linkedParts(solver, from, to, required)) {
        if (sources.size > targets.size) return solver.addClause([FALSE]);
        if (sources.size < targets.size) continue;
        for (const target of targets) {
          if (!required.has(target)) solver.addClause([...target]);
          required.add(target);
        }
      }
    }
  }
}

/** Puts each group in the first layer that has none of its literals. */
function* layersOf({ trail, budget }: Solver, groups: readonly Group[]): Task<Layer[]> {
  const layers: Layer[] = [];
  for (const written of groups) {
    const group = written.filter((literal) => trail.isOpen(literal));
    let layer = layers.find(({ groupOf }) => !group.some((literal) => groupOf.has(literal)));
    if (!layer && layers.length < MOST_LAYERS) layers.push(layer = { groups: [], groupOf: new Map() });
    if (layer && group.length > 0) {
      layer.groups.push(group);
      for (const literal of group) layer.groupOf.set(literal, group);
    }
    if (budget.tick(written.length)) yield;
  }
  return layers;
}

/** Asking propagation finds this however the program says it. */
function isRequired(solver: Solver, group: Group): boolean {
  const mayBeEmpty = solver.trail.decideAll(group.map(negate)) && solver.propagate();
  solver.trail.undoProbe(0);
  return !mayBeEmpty;
}

/** Required groups of one layer, and the groups of another that have their literals. */
interface Part {
  readonly sources: Set<Group>;
  readonly targets: Set<Group>;
}

/** Divides the groups into parts that share no literal, such as the rows of a square, since each is counted apart. */
function* linkedParts({ budget }: Solver, from: Layer, to: Layer, required: ReadonlySet<Group>): Task<Part[]> {
  const isCovered = (group: Group) => group.every((literal) => to.groupOf.has(literal));
  const unvisited = new Set(from.groups.filter((group) => required.has(group) && isCovered(group)));
  const parts: Part[] = [];
  for (const first of unvisited) {
    const [sources, targets] = [new Set([first]), new Set<Group>()];
    unvisited.delete(first);
    for (const source of sources) {
      for (const literal of source) {
        const target = to.groupOf.get(literal)!;
        if (targets.has(target)) continue;
        targets.add(target);
        for (const member of target) {
          const neighbour = from.groupOf.get(member);
          if (neighbour && unvisited.delete(neighbour)) sources.add(neighbour);
        }
      }
      if (budget.tick(source.length)) yield;
    }
    parts.push({ sources, targets });
  }
  return parts;
}
