/** `#edge`: the edges that hold must form no cycle. The search for cycles is in asm/propagators/acyclicity.ts. */
import { cached, type Task } from "../base/mod.ts";
import type { EncodedStep } from "../solver/problem.ts";
import type { Propagator, SolverAccess } from "../solver/propagator.ts";
import { endsOf } from "../table/mod.ts";
import type { TermId } from "../term/mod.ts";

export class Acyclicity implements Propagator {
  /** The number of each term that is an end of an edge. */
  readonly #vertices = new Map<TermId, number>();

  constructor(readonly solver: SolverAccess) {}

  static isNeededBy({ table }: EncodedStep): boolean {
    return table.edgeAtoms.length > 0;
  }

  *attach({ table, problem }: EncodedStep): Task<boolean> {
    const { constraints, budget } = this.solver;
    const vertices = this.#vertices;
    for (const atom of table.edgeAtoms) {
      const [from, to] = endsOf(table, atom).map((term) => cached(vertices, term, () => vertices.size + 1));
      if (!constraints.addEdge(problem.nodeLiterals[atom], from, to)) return false;
      if (budget.tick()) yield;
    }
    return true;
  }
}
