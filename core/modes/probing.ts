/** Probing: propagates one literal at a time at level zero. One that leads to a conflict has failed, and is fixed. */
import type { Task } from "../base/mod.ts";
import { type Literal, negate } from "../kernel/literals.ts";
import type { Solver } from "../solver/solver.ts";

/** The steps that a round of probing is worth. */
export function probingEffort({ problem: { clauseWords, variableCount }, tuning }: Solver): number {
  return tuning.probingStepsPerWord * (clauseWords + variableCount);
}

/** Probes literals until the budget's work passes `workLimit`. `visit` sees what each that does not fail implies. */
export function* probeEach(
  solver: Solver,
  literals: Iterable<Literal>,
  workLimit: number,
  visit?: (literal: Literal, implied: Literal) => void,
): Task<void> {
  const { trail, budget } = solver;
  for (const literal of literals) {
    if (budget.work > workLimit || !solver.settle()) break;
    if (!trail.isOpen(literal)) continue;
    const start = trail.length();
    trail.decide(literal);
    const isPossible = solver.propagate();
    if (isPossible && visit) {
      for (let i = start, end = trail.length(); i < end; i++) visit(literal, trail.literalAt(i));
    }
    trail.undoProbe(0);
    if (!isPossible) solver.addClause([negate(literal)]);
    if (solver.charge()) yield;
  }
}
