/** One run of the solver on a table, in one of its reasoning modes. */
import type { Bitset } from "../../base/bitset.ts";
import type { Budget, Task } from "../../base/budget.ts";
import type { KernelSetup } from "../../kernel/instance.ts";
import type { Table } from "../../table/table.ts";
import type { LinearForm } from "../encode/linear.ts";
import type { Problem } from "../encode/problem.ts";
import { type Checker, Search, type SearchCounts } from "../search.ts";
import { FixpointChecker } from "../stability/by_fixpoint.ts";
import { MinimalityChecker } from "../stability/checker.ts";
import { Confirmation } from "../stability/confirmation.ts";
import { Stability } from "../stability/stability.ts";
import { Consequences, type Estimate } from "./consequences.ts";
import { enumerate, type Tally } from "./enumerate.ts";
import { Objective } from "./objective.ts";
import { optimize } from "./optimize.ts";
import { consequenceLiterals, shownLiterals } from "./shown.ts";

export interface Mode {
  /** How many answers to find; infinite for all. Undefined means one, or all when optimising or for consequences. */
  readonly limit: number | undefined;
  readonly optMode: "opt" | "optN" | "ignore";
  readonly enumMode: "brave" | "cautious" | undefined;
  readonly project: boolean;
  readonly seed: number;
  /** Search literals that must be true. */
  readonly units: readonly number[];
  /** Whether enumerated answers are only counted. */
  readonly isSilent: boolean;
}

/** One answer set, whatever it costs. */
export const SATISFY: Mode = {
  limit: 1,
  optMode: "ignore",
  enumMode: undefined,
  project: false,
  seed: 0,
  units: [],
  isSilent: false,
};

export interface Found {
  readonly model: Bitset;
  readonly costs: readonly number[];
  /** Whether it is known to be optimal. */
  readonly isOptimal: boolean;
  /** For brave and cautious reasoning. */
  readonly consequences?: Estimate;
}

/** Its fields are current at every moment, so that a run that is stopped still tells the truth. */
export class Run {
  readonly counts: SearchCounts = { choices: 0, conflicts: 0, restarts: 0 };
  /** Solutions on the way to the optimum, and those enumerated after it or without one. */
  improvements = 0;
  readonly tally: Tally = { count: 0, isExhausted: false };
  bestCosts: readonly number[] | undefined;
  isOptimumProven = false;
  readonly optimizes: boolean;
  readonly #objective: Objective;
  #checker: Checker | undefined;
  #confirmation: Confirmation | undefined;
  #confirmed: Bitset | undefined;

  constructor(
    readonly table: Table,
    readonly problem: Problem,
    readonly mode: Mode,
    readonly setup: KernelSetup,
    readonly budget: Budget,
  ) {
    this.#objective = new Objective(table);
    this.optimizes = mode.optMode !== "ignore" && table.costAtoms.length > 0;
  }

  /** Yields answers, and nothing where the budget asks for a pause. */
  *answers(): Generator<Found | void, void> {
    for (const found of this.#search()) {
      // Confirming minimality is a search of its own, so it is not left until the budget may be spent.
      if (found && this.problem.check === "minimality" && !this.mode.isSilent) yield* this.confirm(found.model);
      yield found;
    }
  }

  /** Has `K_M^P` confirm an answer before it is reported, unless it has done so already. */
  *confirm(model: Bitset, budget = this.budget): Task<void> {
    if (this.problem.check === "subset sum" || model === this.#confirmed) return;
    yield* (this.#confirmation ??= new Confirmation(new Stability(this.table, this.setup))).confirm(model, budget);
    this.#confirmed = model;
  }

  /** With `frozen`, see `SearchOptions`. `isLast` says that this run starts no other search after it. */
  *start(frozen?: readonly number[], isLast = false): Task<Search> {
    const { table, problem, setup, budget, counts, mode: { units, seed } } = this;
    const { heuristics } = table;
    if (problem.check === "subset sum") this.#checker ??= new FixpointChecker(new Stability(table, setup));
    if (problem.check === "minimality") this.#checker ??= yield* MinimalityChecker.start(table, problem, setup, budget);
    const checker = this.#checker;
    // A checker reads any atom, and its nogoods may have any.
    if (checker) frozen = undefined;
    return yield* Search.start(problem, { setup, budget, units, seed, heuristics, counts, checker, frozen, isLast });
  }

  *#search(): Generator<Found | void, void> {
    const { mode, tally } = this;
    const limit = mode.limit ?? (this.optimizes || mode.enumMode ? Infinity : 1);
    const levels = this.optimizes ? this.#objective.levels(this.problem.nodeLiterals) : [];
    const isJustOptimum = this.optimizes && mode.optMode === "opt" && mode.enumMode === undefined;
    const wantsJustOne = limit === 1 && !this.optimizes && !mode.enumMode && !mode.project;
    const frozen = isJustOptimum || wantsJustOne ? levels.flatMap(({ literals }) => literals) : undefined;
    const search = yield* this.start(frozen, true);
    if (isJustOptimum) return yield* this.#improve(search, levels, limit);
    if (this.optimizes) {
      // The same search goes on, since a bound alone is too weak to lead to the optimum again.
      yield* this.#improve(search, levels, Infinity, true);
      if (!this.isOptimumProven) return;
    }
    if (mode.enumMode) return yield* this.#consequences(search, limit);
    for (const model of enumerate(search, tally, limit, this.#projection(search), mode.isSilent)) {
      if (model && (tally.count >= limit || tally.isExhausted)) search.solver.close();
      yield model && this.#found(model);
    }
  }

  #projection(search: Search): number[] | undefined {
    const { table, problem } = this;
    if (!this.mode.project) return undefined;
    if (table.projects) return Array.from(table.projectedAtoms, (atom) => problem.nodeLiterals[atom]);
    return [...shownLiterals(table, search).values()];
  }

  #found(model: Bitset): Found {
    return {
      model,
      costs: this.optimizes ? this.#objective.costsOf(model) : [],
      isOptimal: this.isOptimumProven,
    };
  }

  *#improve(
    search: Search,
    levels: readonly LinearForm[],
    limit: number,
    keepsTies = false,
  ): Generator<Found | void, void> {
    for (const model of optimize(search, levels, keepsTies)) {
      const found = model && this.#found(model);
      if (found) {
        this.improvements++;
        this.bestCosts = found.costs;
      }
      // A step towards the optimum says nothing about consequences.
      if (!found || !this.mode.enumMode) yield found;
      if (this.improvements >= limit) return;
    }
    this.isOptimumProven = this.improvements > 0;
    this.tally.isExhausted = !(keepsTies && this.isOptimumProven);
    if (this.tally.isExhausted) search.solver.close();
  }

  *#consequences(search: Search, limit: number): Generator<Found | void, void> {
    const { tally } = this;
    const consequences = new Consequences(
      search,
      consequenceLiterals(this.table, search),
      this.mode.enumMode === "cautious",
    );
    while (tally.count < limit && !tally.isExhausted) {
      const model = yield* consequences.nextWitness();
      tally.isExhausted = model === undefined;
      if (model === undefined) continue;
      tally.count++;
      yield { ...this.#found(model), consequences: consequences.estimate() };
    }
  }
}
