/** The check of a search that meets a recursive `!=` on a sum, which takes subset sum: K judges each total assignment. */
import { hasBit } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import type { Checker, Search } from "../search.ts";
import type { Stability } from "./stability.ts";

export class FixpointChecker implements Checker {
  readonly partialAt = Infinity;

  constructor(readonly stability: Stability) {}

  *findNogood({ solver, problem, options }: Search): Task<number[] | undefined> {
    const { stability } = this;
    const { isAnswerSet, unfounded } = yield* stability.judge(solver.model(), options.budget);
    if (isAnswerSet) return undefined;
    if (unfounded.length === 0) throw new Error("the search found a set that is no model; this is a bug in aspa");
    const { truth } = stability.fixpoint;
    return [...stability.nogoodNodes(unfounded)].map((node) =>
      problem.nodeLiterals[node] ^ Number(hasBit(truth, node))
    );
  }
}
