/**
 * Finds at-most-one groups among the costs: literals of which all but one must be paid for. Cores would get there
 * too, but one at a time and with a counter for each.
 */
import { cached, type Task } from "../base/mod.ts";
import { type Literal, negate } from "../kernel/literals.ts";
import type { Solver } from "../solver/solver.ts";
import { probeEach } from "./probing.ts";

/** Disjoint groups, in each of which at most one literal can be false. It probes them until `workLimit`. */
export function* findExclusions(solver: Solver, literals: readonly Literal[], workLimit: number): Task<Literal[][]> {
  const { budget } = solver;
  const isCost = new Set(literals);
  const neighbours = new Map<Literal, Set<Literal>>();
  const link = (from: Literal, to: Literal) => cached(neighbours, from, () => new Set()).add(to);
  yield* probeEach(solver, literals.map(negate), workLimit, (avoided, implied) => {
    if (!isCost.has(implied)) return;
    link(negate(avoided), implied);
    link(implied, negate(avoided));
    budget.tick(8);
  });

  const groups: Literal[][] = [];
  const used = new Set<Literal>();
  const byDegree = (a: Literal, b: Literal) => neighbours.get(a)!.size - neighbours.get(b)!.size;
  for (const first of [...neighbours.keys()].sort(byDegree)) {
    if (used.has(first)) continue;
    const group = [first];
    for (const other of [...neighbours.get(first)!].sort(byDegree)) {
      if (!used.has(other) && group.every((member) => neighbours.get(other)!.has(member))) group.push(other);
    }
    if (budget.tick(neighbours.get(first)!.size)) yield;
    // A pair is just a small core.
    if (group.length <= 2) continue;
    for (const member of group) used.add(member);
    groups.push(group);
  }
  return groups;
}
