/**
 * Minimises the levels in order. Branch and bound finds good solutions early and cores prove bounds that it
 * cannot, and no one knows beforehand which a problem needs, so they take turns on one clause database.
 */
import type { Bitset } from "../../base/bitset.ts";
import { FALSE, TRUE } from "../../kernel/solver.ts";
import { CoreGuide } from "./cores.ts";
import type { LinearForm } from "../encode/linear.ts";
import type { Objective } from "./objective.ts";
import type { Outcome, Search } from "../search.ts";

const FIRST_TURN_WORK = 500_000;
const TURN_GROWTH = 1.3;
const GOOD_PROGRESS = 0.2;
const LEAST_CORE_SHARE = 1 / 16;

/** Yields ever better solutions, of which the last is optimal. */
export function* optimize(search: Search, objective: Objective): Generator<Bitset | void, void> {
  const levels = objective.levels(search.problem.nodeLiterals);
  for (const { literals } of levels.toReversed()) {
    for (const literal of literals) search.kernel.preferLiteral(literal ^ 1);
  }
  if ((yield* search.next()) !== "model") return;
  let model = search.solver.model();
  yield model;
  for (const [index, level] of levels.entries()) {
    const cost = () => objective.costsOf(model)[index] - level.offset;
    const { require } = search.addCounter(level.literals, level.weights);
    // Demanding an improvement ends in a contradiction. Under a guard, the search survives it for the next level.
    const guard = index === levels.length - 1 ? TRUE : search.addVariable();
    const turns = new Turns(search, level, guard);
    while (cost() > 0) {
      require(cost(), guard ^ 1);
      if ((yield* turns.improve(cost())) !== "model") break;
      yield model = search.solver.model();
    }
    if (guard === TRUE) break;
    search.addClause([guard ^ 1]);
    require(cost() + 1, FALSE);
  }
}

class Turns {
  readonly #cores: CoreGuide;
  #usesCores = false;
  #coresFoundModel = false;
  #length = FIRST_TURN_WORK;
  /** The length of a turn for cores, as a share of one for branch and bound. */
  #coreShare = 1;
  #boundBeforeTurn = 0;
  #end: number;

  constructor(readonly search: Search, level: LinearForm, readonly guard: number) {
    this.#cores = new CoreGuide(search, level, guard);
    this.#end = search.options.budget.work + this.#length;
  }

  *improve(upperBound: number): Generator<void, Outcome> {
    const { search } = this;
    if (this.#coresFoundModel) this.#cores.tighten();
    while (this.#cores.lowerBound < upperBound) {
      if (!this.#usesCores) search.assume(this.guard === TRUE ? [] : [this.guard]);
      const outcome = yield* this.#usesCores ? this.#cores.next(upperBound, this.#end) : search.next(this.#end);
      this.#coresFoundModel = this.#usesCores && outcome === "model";
      if (outcome !== "unknown") return outcome;
      this.#switch(upperBound);
    }
    return "unsatisfiable";
  }

  /** Cores get more of the work while they close a good part of the gap in each turn, and less while they do not. */
  #switch(upperBound: number): void {
    if (this.#usesCores) {
      const { lowerBound } = this.#cores;
      const isProductive = lowerBound - this.#boundBeforeTurn >= GOOD_PROGRESS * (upperBound - this.#boundBeforeTurn);
      this.#coreShare = isProductive
        ? Math.min(2, this.#coreShare * 2)
        : Math.max(LEAST_CORE_SHARE, this.#coreShare / 2);
      this.#boundBeforeTurn = lowerBound;
      this.#length *= TURN_GROWTH;
    }
    this.#usesCores = !this.#usesCores;
    this.#end = this.search.options.budget.work + this.#length * (this.#usesCores ? this.#coreShare : 1);
  }
}
