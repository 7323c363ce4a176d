/**
 * Tries to solve a problem as a person would: it takes the groups in the order of the program, and gives each the first
 * member that fits. Many packings and schedules with some room are solved by that, while clause learning starts in the
 * middle of them and then has to move everything.
 *
 * It only sets the values that the search tries next, so it cannot change which solutions there are.
 */
import type { Task } from "../../base/mod.ts";
import type { Solver } from "../../solver/solver.ts";

/** At most one literal of each group may hold. The solver is at level zero, and is left there. */
export function* aimAtFirstFit(solver: Solver, groups: readonly Int32Array[], workLimit: number): Task<void> {
  const { trail, decisions, budget } = solver;
  try {
    for (const group of groups) {
      const members = group.filter((literal) => trail.isOpen(literal));
      let isFilled = members.length === 0;
      for (let i = 0; i < members.length && !isFilled && budget.work < workLimit; i++) {
        trail.decide(members[i]);
        isFilled = solver.propagate();
        if (!isFilled) trail.undoProbe(trail.level() - 1);
        if (solver.charge()) yield;
      }
      if (!isFilled) return;
    }
    for (let index = trail.length() - 1; index >= 0; index--) decisions.aimAt(trail.literalAt(index));
  } finally {
    trail.undoProbe(0);
  }
}
