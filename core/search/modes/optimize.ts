/** Minimises the levels of costs in order. */
import type { Bitset } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import type { LinearForm } from "../encode/linear.ts";
import { setInitialPhases } from "../policy/initial_phases.ts";
import { INTERVALS } from "../policy/intervals.ts";
import type { Search } from "../search.ts";
import { compareCosts } from "./objective.ts";
import { Strategies } from "./strategies.ts";

/** Its methods yield ever better solutions, while the search holds each. */
export class Optimizer {
  /** What a solution must beat, level by level and without the offsets. */
  costs: number[];

  /** It takes only solutions whose costs are at most `bound`, compared in the order of the levels. */
  constructor(readonly search: Search, readonly levels: readonly LinearForm[], bound: readonly number[] = []) {
    this.costs = levels.map(({ offset }, index) => (bound[index] ?? Infinity) - offset);
    this.costs[levels.length - 1]++;
  }

  /** Minimises the first `count` levels. With `keepsTies`, it leaves the search with all that are as good in those. */
  *minimize(keepsTies: boolean, count: number = this.levels.length): Generator<Bitset | void, void> {
    const { search, levels } = this;
    if (!(yield* findFirst(search, levels))) return;
    search.kernel.keepSolution();
    if (compareCosts(levels.map((level) => this.#costOf(level)), this.costs) < 0) yield this.keep();
    for (let index = 0; index < count && this.costs[index] >= 0; index++) {
      const level = levels[index];
      const isLast = index === count - 1 && !keepsTies;
      const strategies = this.costs[index] > 0 ? new Strategies(search, level, isLast ? -1 : 0) : undefined;
      if (strategies) yield* this.improve(index, strategies);
      if (isLast) break;
      if (strategies) strategies.fix(this.costs[index]);
      else for (const literal of level.literals) search.addClause([literal ^ 1]);
      if (search.options.budget.tick(level.literals.length)) yield;
    }
    search.assume([]);
  }

  /** Minimises one level, which is known to cost `least` or more. */
  *improve(index: number, strategies: Strategies, least = 0): Generator<Bitset | void, void> {
    while (this.costs[index] > least && (yield* strategies.findSolution(this.costs[index]))) {
      if (this.#costOf(this.levels[index]) < this.costs[index]) yield this.keep();
    }
  }

  /** Makes the search's solution the one to beat. */
  keep(): Bitset {
    this.costs = this.levels.map((level) => this.#costOf(level));
    this.search.kernel.keepSolution();
    return this.search.model();
  }

  #costOf({ literals, weights }: LinearForm): number {
    const { kernel } = this.search;
    return literals.reduce((sum, literal, i) => kernel.valueOf(literal) > 0 ? sum + weights[i] : sum, 0);
  }
}

/** Avoiding every cost often gives a good solution at once, but can make any hard to find. So both ways take turns. */
function* findFirst(search: Search, levels: readonly LinearForm[]): Task<boolean> {
  const { kernel, problem, options: { budget } } = search;
  const avoidCosts = (): void => {
    for (const { literals } of levels.toReversed()) {
      for (const literal of literals) kernel.preferLiteral(literal ^ 1);
    }
  };
  if (search.isBranch) {
    avoidCosts();
    return (yield* search.next()) === "model";
  }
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
