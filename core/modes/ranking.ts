/**
 * Lists solutions by rising cost. At first each optimum is blocked, and the last level is minimised again from the
 * cores so far. The levels before it are fixed, so once they must cost more, a new round takes over on a
 * fresh branch. That is the best way to the first few solutions of a hard problem. The rest come from windows of costs.
 */
import type { Bitset } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import { CostWindows, type Ranked } from "./cost_windows.ts";
import { Descent } from "./descent.ts";
import type { Level } from "./level.ts";
import { Optimizer } from "./optimize.ts";
import { blockingClause } from "./recording.ts";
import type { Run } from "./runner.ts";

/**
 * Any two answers differ in the literals of `identity`. Under a projection, solutions that agree on them may differ
 * elsewhere. The caller stops at the findings' limit.
 */
export function* rank(run: Run, levels: readonly Level[], identity: readonly Literal[]): Generator<Ranked | void> {
  const { solver: whole, projection, findings: { limit } } = run;
  const last = levels.length - 1;
  // Under a projection, a window must tell solutions apart by their costs, which no literal does for an integer level.
  const hasWindows = !(projection && levels.some(({ integer }) => integer));
  const blocked: Literal[][] = [];
  /** What the levels before the last cost in the previous round. */
  let listed: readonly number[] = [];
  for (let rounds = 0;; rounds++) {
    const solver = last > 0 ? whole.branch() : whole;
    // Each round begins by blocking all solutions so far, so from some point on one round takes all levels.
    const { rankedSingly, leastWindowRoom } = solver.tuning;
    const isFinal = hasWindows && (rounds > rankedSingly || blocked.length > 4 * leastWindowRoom);
    if (projection || !isFinal) { for (const clause of blocked) solver.addClause(clause); }
    if (isFinal) {
      const wanted = limit - blocked.length;
      return yield* new CostWindows(solver, { levels, listed, wanted, projection, identity: projection }).rank();
    }

    const optimizer = new Optimizer(solver, levels);
    let best: { model: Bitset; clause: Literal[] } | undefined;
    const follow = function* (models: Iterable<Bitset | void>): Generator<Ranked | void, void> {
      for (const model of models) {
        if (model) best = { model, clause: blockingClause(solver, identity) };
        yield model && { model, isProven: false };
      }
    };
    yield* follow(optimizer.minimize(true, last));
    if (best === undefined) return;
    listed = optimizer.costs.slice(0, last);

    const descent = new Descent(solver, levels[last], Infinity);
    for (let least = 0, count = 1;; count++) {
      yield* follow(optimizer.improve(last, descent, least));
      yield { model: best.model, isProven: true };
      least = optimizer.costs[last];
      blocked.push(best.clause);
      solver.addClause(best.clause);
      descent.strategies?.loosen();
      solver.assume([]);
      if (hasWindows && count >= rankedSingly) break;
      solver.rephasing.followSolution();
      if ((yield* solver.next()) !== "model") break;
      yield* follow([optimizer.keep()]);
    }

    const rest = new CostWindows(solver, {
      levels: [levels[last]],
      reformulation: descent.strategies?.cores.reformulation(),
      listed: [optimizer.costs[last] - 1],
      wanted: limit - blocked.length,
      projection,
      identity: last > 0 ? identity : projection,
    });
    for (const ranked of rest.rank()) {
      if (ranked?.isProven && ranked.clause) blocked.push(ranked.clause);
      yield ranked;
    }
    solver.close();
    if (last === 0) return;
  }
}
