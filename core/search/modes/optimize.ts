/** Minimises the levels of costs in order. */
import type { Bitset } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import type { LinearForm } from "../encode/linear.ts";
import { setInitialPhases } from "../policy/initial_phases.ts";
import { INTERVALS } from "../policy/intervals.ts";
import type { Search } from "../search.ts";
import { Strategies } from "./strategies.ts";

/** Yields ever better solutions, of which the last is optimal. With `keepsTies`, it leaves the search with all those. */
export function* optimize(
  search: Search,
  levels: readonly LinearForm[],
  keepsTies: boolean,
): Generator<Bitset | void, void> {
  const { kernel, options: { budget } } = search;
  const costOf = ({ literals, weights }: LinearForm) =>
    literals.reduce((sum, literal, i) => kernel.valueOf(literal) > 0 ? sum + weights[i] : sum, 0);
  let costs: number[] = [];
  const keep = (): Bitset => {
    costs = levels.map(costOf);
    kernel.keepSolution();
    return search.solver.model();
  };
  if (!(yield* findFirst(search, levels))) return;
  yield keep();
  for (const [index, level] of levels.entries()) {
    const isLast = index === levels.length - 1 && !keepsTies;
    const strategies = costs[index] > 0 ? new Strategies(search, level, !isLast) : undefined;
    while (strategies && (yield* strategies.findSolution(costs[index]))) {
      if (costOf(level) < costs[index]) yield keep();
    }
    if (isLast) break;
    if (strategies) strategies.fix(costs[index]);
    else for (const literal of level.literals) search.addClause([literal ^ 1]);
    if (budget.tick(level.literals.length)) yield;
  }
  search.assume([]);
}

/** Avoiding every cost often gives a good solution at once, but can make any hard to find. So both ways take turns. */
function* findFirst(search: Search, levels: readonly LinearForm[]): Task<boolean> {
  const { kernel, problem, options: { budget } } = search;
  const avoidCosts = (): void => {
    for (const { literals } of levels.toReversed()) {
      for (const literal of literals) kernel.preferLiteral(literal ^ 1);
    }
  };
  for (let turn = 0, length = INTERVALS.firstTurn + problem.clauseWords;; turn++, length *= 2) {
    kernel.backtrack(0);
    if (turn % 2 === 0) avoidCosts();
    else {
      // Activity earned while avoiding costs would lead back to the same conflicts.
      search.reorder();
      yield* setInitialPhases(kernel, problem, budget);
    }
    kernel.rephaseToPreferred();
    const outcome = yield* search.next(budget.work + length);
    if (outcome === "unknown") continue;
    if (turn % 2 === 0) avoidCosts();
    return outcome === "model";
  }
}
