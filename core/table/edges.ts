/** The edges of `#edge`. Each is an internal atom whose arguments are its ends, and holds when that atom does. */
import { type Bitset, findCycle, groupBy, hasBit } from "../base/mod.ts";
import type { TermId } from "../term/mod.ts";
import type { Table } from "./table.ts";
import { IMPOSED_PREFIX } from "./theory/theory.ts";

export const EDGE = "#edge";

export type Edges = Pick<Table, "terms" | "atoms" | "edgeAtoms">;

export function endsOf({ terms, atoms }: Edges, atom: number): TermId[] {
  return terms.arguments(atoms[atom]);
}

export function isEdge({ terms, atoms }: Edges, atom: number): boolean {
  return terms.name(atoms[atom]) === EDGE;
}

/** The atoms of the edges of some cycle in a candidate, in order; none if it has no cycle. */
export function cycleOfEdges(table: Edges, candidate: Bitset): number[] {
  const leaving = groupBy(table.edgeAtoms.filter((atom) => hasBit(candidate, atom)), (atom) => endsOf(table, atom)[0]);
  const endOf = (atom: number) => endsOf(table, atom)[1];
  const vertices = findCycle(leaving.keys(), (vertex) => leaving.get(vertex)?.map(endOf) ?? []);
  return vertices.map((vertex, i) =>
    leaving.get(vertex)!.find((atom) => endOf(atom) === vertices[(i + 1) % vertices.length])!
  );
}

/** Whether a rule can only remove answer sets, because it is a constraint, derives an edge or imposes a theory atom. */
export function isRestriction(table: Table, rule: number): boolean {
  const { starts, items } = table.heads;
  return starts[rule] === starts[rule + 1] || isRestrictingName(table.terms.name(table.atoms[items[starts[rule]]]));
}

/** Whether atoms of this name can only remove answer sets. */
export function isRestrictingName(name: string): boolean {
  return name === EDGE || name.startsWith(IMPOSED_PREFIX);
}
