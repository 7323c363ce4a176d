import type { Budget, Task } from "../../base/budget.ts";
import { HASH_SEED, mixHash } from "../../base/lists.ts";
import type { SolverCalls } from "../../kernel/solver.ts";
import type { Problem } from "../encode/problem.ts";

/** In bumps: the first conflicts already outweigh it. */
const CHOSEN_ACTIVITY = 2;

/**
 * Sets what the search tries before conflicts have taught it anything: the chosen atoms first, as all else follows
 * from them; atoms false, as most are; and bodies true, as that decides the most.
 */
export function* primeDecisions(kernel: SolverCalls, problem: Problem, seed: number, budget: Budget): Task<void> {
  const { nodeLiterals, atomCount, chosenLiterals, variableCount } = problem;
  // Where atoms share a variable, the first of them has the last word.
  yield* budget.each(atomCount, (i) => kernel.preferLiteral(nodeLiterals[atomCount - 1 - i] ^ 1));
  const noise = (variable: number) =>
    seed === 0 ? 0 : (mixHash(mixHash(mixHash(HASH_SEED, seed), variable), 0) >>> 0) / 2 ** 40;
  if (seed !== 0) yield* budget.each(variableCount, (variable) => kernel.setActivity(variable, noise(variable)));
  yield* budget.each(
    chosenLiterals.length,
    (i) => kernel.setActivity(chosenLiterals[i] >> 1, CHOSEN_ACTIVITY + noise(chosenLiterals[i] >> 1)),
  );
}
