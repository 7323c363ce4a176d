/**
 * Lists solutions by rising cost: each optimum is blocked, and the last level is minimised again from the cores so
 * far. The levels before it are fixed, so once they must cost more, a new search takes over.
 */
import type { Bitset } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import type { LinearForm } from "../encode/linear.ts";
import type { Search } from "../search.ts";
import { Optimizer } from "./optimize.ts";
import { blockingClause } from "./recording.ts";
import { Strategies } from "./strategies.ts";

/** A solution, and whether it is the next in order or only the best candidate for that so far. */
export interface Ranked {
  readonly model: Bitset;
  readonly isProven: boolean;
}

/** `identityOf` gives the literals in which any two solutions must differ, the same for each new search. */
export function* rank(
  start: () => Task<Search>,
  levels: readonly LinearForm[],
  identityOf: (search: Search) => readonly number[],
): Generator<Ranked | void, void> {
  const last = levels.length - 1;
  const blocked: number[][] = [];
  for (;;) {
    const search = yield* start();
    const identity = identityOf(search);
    for (const clause of blocked) search.addClause(clause);
    const optimizer = new Optimizer(search, levels);
    let best: { model: Bitset; clause: number[] } | undefined;
    const follow = function* (models: Iterable<Bitset | void>): Generator<Ranked | void, void> {
      for (const model of models) {
        if (model) best = { model, clause: blockingClause(search, identity) };
        yield model && { model, isProven: false };
      }
    };
    yield* follow(optimizer.minimize(true, last));
    if (best === undefined) return;

    const strategies = new Strategies(search, levels[last], Infinity);
    for (let least = 0;;) {
      yield* follow(optimizer.improve(last, strategies, least));
      yield { model: best.model, isProven: true };
      least = optimizer.costs[last];
      blocked.push(best.clause);
      search.addClause(best.clause);
      strategies.loosen();
      search.assume([]);
      search.rephasing.followSolution();
      if ((yield* search.next()) !== "model") break;
      yield* follow([optimizer.keep()]);
    }
    search.close();
  }
}
