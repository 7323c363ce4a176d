/** The ways to go from one solution to the next. None stores a clause per solution. */
import type { Bitset } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import type { Search } from "../search.ts";

/** How many solutions there were, and whether that is all of them. */
export interface Tally {
  count: number;
  isExhausted: boolean;
}

/** Yields solutions up to `tally.count` reaching `limit`; with `projection`, one for each set of values of it. */
export function* enumerate(
  search: Search,
  tally: Tally,
  limit: number,
  projection: readonly number[] | undefined,
  isSilent: boolean,
): Generator<Bitset | void, void> {
  const countsOnly = isSilent && search.options.checker === undefined;
  while (tally.count < limit && !tally.isExhausted) {
    const outcome = countsOnly ? search.run() : yield* search.next();
    if (outcome === "paused") yield;
    else if (outcome !== "model") tally.isExhausted = true;
    else {
      const model = isSilent ? undefined : search.solver.model();
      if (projection) decideOnly(search, projection);
      tally.count++;
      tally.isExhausted = !search.skipSolution();
      if (model) yield model;
    }
  }
}

/** Remakes the decisions above the floor on these literals alone, so that flipping the last changes one of them. */
function decideOnly({ kernel }: Search, literals: readonly number[]): void {
  const solution = literals.map((literal) => kernel.valueOf(literal) > 0 ? literal : literal ^ 1);
  kernel.backtrack(kernel.floorLevel());
  for (const literal of solution) {
    if (kernel.valueOf(literal) !== 0) continue;
    kernel.decideLiteral(literal);
    if (!kernel.propagate()) throw new Error("a solution contradicts its own projection");
  }
}

/**
 * Brave consequences are the literals that some solution makes true; cautious ones are found as the brave
 * consequences of the negations. Each solution must show a new one. `open` loses those that have been shown.
 */
export function* findWitness(search: Search, open: Set<number>, isFirst: boolean): Task<Bitset | undefined> {
  if (!isFirst) search.addClause([...open]);
  for (const literal of open) search.kernel.forcePhase(literal >> 1, literal & 1 ? -1 : 1);
  if ((yield* search.next()) !== "model") return undefined;
  for (const literal of open) {
    if (search.kernel.valueOf(literal) < 0) continue;
    open.delete(literal);
    search.kernel.forcePhase(literal >> 1, 0);
  }
  return search.solver.model();
}
