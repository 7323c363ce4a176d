/**
 * A recursive `!=` on a sum or an average has no encoding as weight rules, since deciding it takes subset sum. So the
 * encoding allows too much, and K judges each total assignment.
 */
import { emptyBitset, hasBit, setBit, type Task } from "../base/mod.ts";
import { Stability } from "../confirm/stability.ts";
import { withValue } from "../kernel/literals.ts";
import type { EncodedStep, Problem } from "../solver/problem.ts";
import type { Propagator, SolverAccess } from "../solver/propagator.ts";

export class SubsetSumCheck implements Propagator {
  readonly solver: SolverAccess;
  readonly usesAnyVariable = true;
  readonly #steps: [Stability, Problem][] = [];

  constructor(solver: SolverAccess) {
    this.solver = solver;
  }

  static isNeededBy({ problem }: EncodedStep): boolean {
    return problem.check === "subset sum";
  }

  *attach({ table, problem }: EncodedStep): Task<boolean> {
    this.#steps.push([new Stability(table, this.solver.setup), problem]);
    if (this.solver.budget.tick()) yield;
    return true;
  }

  *check(): Task<boolean> {
    const { solver } = this;
    for (const [stability, { atomCount, nodeLiterals }] of this.#steps) {
      const candidate = emptyBitset(atomCount);
      for (let atom = 0; atom < atomCount; atom++) if (solver.trail.isTrue(nodeLiterals[atom])) setBit(candidate, atom);
      const { isAnswerSet, unfounded } = yield* stability.judge(candidate, solver.budget);
      if (isAnswerSet) continue;
      if (unfounded.length === 0) throw new Error("the search found a set that is no model; this is a bug in aspa");
      const { truth } = stability.fixpoint;
      const nodes = [...stability.nogoodNodes(unfounded)];
      return solver.fail(nodes.map((node) => withValue(nodeLiterals[node], !hasBit(truth, node))));
    }
    return true;
  }
}
