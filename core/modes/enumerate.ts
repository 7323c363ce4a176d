/** The ways to go from one solution to the next. None stores a clause per solution. */
import { range } from "../base/mod.ts";
import { type Literal, negate, positiveLiteral, variableOf } from "../kernel/literals.ts";
import type { Outcome, Solver } from "../solver/solver.ts";

/** How many solutions there were, and whether that is all of them. */
export interface Tally {
  count: number;
  isExhausted: boolean;
}

/**
 * Finds solutions up to `tally.count` reaching `limit`; with `projection`, one for each set of values of it. It yields
 * what `read` makes of each while the solver holds it. Without `read`, it only counts.
 */
export function* enumerate<Solution>(
  solver: Solver,
  tally: Tally,
  limit: number,
  projection: readonly Literal[] | undefined,
  read: (() => Solution | undefined) | undefined,
): Generator<Solution | void, void> {
  const { trail, decisions, definedVariables } = solver;
  // The variables that modes and propagators add are no part of a solution, so they are decided last and never flipped.
  decisions.postponeFrom(definedVariables);
  const endsInAdded = () =>
    trail.level() > trail.floorLevel() && variableOf(trail.decisionAt(trail.level())) >= definedVariables;
  let countsOnly = false;
  while (tally.count < limit && !tally.isExhausted) {
    const outcome: Outcome | "paused" | "partial" = countsOnly ? solver.run() : yield* solver.next();
    // The first solution may need the solver's assistant, and with it a further propagator.
    countsOnly ||= read === undefined && !solver.propagators.has("check");
    if (outcome === "paused") yield;
    else if (outcome !== "model") tally.isExhausted = true;
    else {
      const solution = read?.();
      if (projection) decideOnly(solver, projection);
      else if (!countsOnly && solver.propagators.has("decidesAdded")) {
        decideOnly(solver, range(0, definedVariables).map(positiveLiteral));
      } else while (endsInAdded()) trail.backtrack(trail.level() - 1);
      tally.count++;
      tally.isExhausted = !solver.skipSolution() && !solver.mergesSolutions;
      if (solution) yield solution;
    }
  }
}

/** Remakes the decisions above the floor on these literals alone, so that flipping the last changes one of them. */
function decideOnly(solver: Solver, literals: readonly Literal[]): void {
  const { trail } = solver;
  const solution = literals.map((literal) => trail.isTrue(literal) ? literal : negate(literal));
  trail.backtrack(trail.floorLevel());
  for (const literal of solution) {
    if (!trail.isOpen(literal)) continue;
    trail.decide(literal);
    if (!solver.propagate()) throw new Error("a solution contradicts its own projection");
  }
}
