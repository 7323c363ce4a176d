/**
 * Shows a conflict by propagation alone, where that is possible. All switches go on at once and propagation runs
 * breadth first, so the conflict that it meets is a shallow one, and the solver's reasons are its steps.
 */
import type { Task } from "../base/mod.ts";
import { type Literal, positiveLiteral, variableOf } from "../kernel/literals.ts";
import type { Solver } from "../solver/solver.ts";

export interface Refutation {
  /** Literals that are all false: a clause, or for a direct proof the supposed literal alone. */
  readonly falsified: readonly Literal[];
  /** Whether the supposed literal turned false without being supposed. */
  readonly isDirect: boolean;
}

/** Turns on one group of switches after the other. It leaves the assignment as it is, for its reasons to be read. */
export function refuteByPropagation(
  solver: Solver,
  groups: readonly (readonly Literal[])[],
  supposed: Literal | undefined,
): Refutation | undefined {
  const { trail } = solver;
  if (!solver.settle()) return { falsified: [], isDirect: false };
  for (const switches of groups) {
    const off = switches.find((literal) => trail.isFalse(literal));
    if (off !== undefined) {
      return { falsified: [off, ...trail.levelOf(off) > 0 ? trail.reasonOf(off) : []], isDirect: false };
    }
    trail.decideAll(switches);
    if (!solver.propagate()) return { falsified: trail.conflict(), isDirect: false };
  }
  if (supposed === undefined || trail.isTrue(supposed)) return undefined;
  if (trail.isFalse(supposed)) return { falsified: [supposed], isDirect: true };
  trail.decide(supposed);
  return solver.propagate() ? undefined : { falsified: trail.conflict(), isDirect: false };
}

/** Follows the reasons of some false literals back to the variables that `isBoundary` selects, and returns those. */
export function* boundaryOf(
  solver: Solver,
  falsified: readonly Literal[],
  isBoundary: (variable: number) => boolean,
): Task<number[]> {
  const { trail, budget } = solver;
  const variables = new Set(falsified.map(variableOf));
  const boundary: number[] = [];
  for (const variable of variables) {
    if (isBoundary(variable)) boundary.push(variable);
    else if (trail.levelOf(positiveLiteral(variable)) > 0) {
      const reason = trail.reasonOf(positiveLiteral(variable));
      for (const literal of reason) if (trail.levelOf(literal) > 0) variables.add(variableOf(literal));
      if (budget.tick(reason.length)) yield;
    }
  }
  return boundary;
}

/** The switches that a refutation uses, if propagation finds one. */
export function* coreByPropagation(
  solver: Solver,
  switches: readonly Literal[],
  supposed: Literal | undefined,
): Task<Literal[] | undefined> {
  const refutation = refuteByPropagation(solver, [switches], supposed);
  const variables = new Set(switches.map(variableOf));
  const used = refutation &&
    new Set(yield* boundaryOf(solver, refutation.falsified, (variable) => variables.has(variable)));
  solver.trail.undoProbe(0);
  return used && [...new Set(switches.filter((literal) => used.has(variableOf(literal))))];
}
