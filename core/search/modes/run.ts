/** One run of the solver on a table, in one of its reasoning modes. */
import { type Bitset, hasBit } from "../../base/bitset.ts";
import { Budget, type Task } from "../../base/budget.ts";
import type { KernelSetup } from "../../kernel/instance.ts";
import { FALSE } from "../../kernel/solver.ts";
import type { Table } from "../../table/table.ts";
import type { TermId } from "../../term/store.ts";
import { enumerate, findWitness, type Tally } from "./enumerate.ts";
import { Objective } from "./objective.ts";
import { optimize } from "./optimize.ts";
import type { Problem } from "../encode/problem.ts";
import { Search, type SearchCounts } from "../search.ts";
import { shownLiterals } from "./shown.ts";
import { Stability } from "../stability/stability.ts";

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
  /** For brave and cautious reasoning: the shown terms in the estimate so far, and how many are in doubt. */
  readonly consequences?: { readonly terms: ReadonlySet<TermId>; readonly open: number };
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
  #stability: Stability | undefined;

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
    const { mode, tally } = this;
    const limit = mode.limit ?? (this.optimizes || mode.enumMode ? Infinity : 1);
    if (this.optimizes) {
      const isFinal = mode.optMode === "opt" && mode.enumMode === undefined;
      yield* this.#improve(isFinal ? limit : Infinity);
      if (isFinal || !this.isOptimumProven) return;
      tally.isExhausted = false;
    }
    // The optimiser's search ends in a contradiction and has extra variables, so enumeration starts afresh.
    const search = yield* this.start();
    const levels = this.optimizes ? this.#objective.levels(this.problem.nodeLiterals) : [];
    levels.forEach(({ literals, weights, offset }, level) => {
      search.addCounter(literals, weights).require(this.bestCosts![level] - offset + 1, FALSE);
    });
    if (mode.enumMode) return yield* this.#consequences(search, limit);
    const projection = !mode.project
      ? undefined
      : this.table.projects
      ? Array.from(this.table.projectedAtoms, (atom) => this.problem.nodeLiterals[atom])
      : [...shownLiterals(this.table, search).values()];
    for (const model of enumerate(search, tally, limit, projection, mode.isSilent)) {
      yield model && this.#found(model);
    }
  }

  /** Has `K_M^P` confirm an answer before it is reported. Where the problem is not exact, it has done so already. */
  confirm(model: Bitset): void {
    if (!this.problem.isExact) return;
    const judging = this.#judge(model, new Budget());
    let step = judging.next();
    while (!step.done) step = judging.next();
    if (!step.value.isAnswerSet) {
      throw new Error("the search found a set that K_M^P rejects; this is a bug in aspa");
    }
  }

  start(): Task<Search> {
    const { problem, setup, budget, counts, mode: { units, seed }, table: { heuristics } } = this;
    const findNogood = (search: Search) => this.#reject(search.solver.model());
    const checker = problem.isExact ? undefined : { partialAt: Infinity, findNogood };
    return Search.start(problem, { setup, budget, units, seed, heuristics, counts, checker });
  }

  #judge(model: Bitset, budget: Budget): ReturnType<Stability["judge"]> {
    return (this.#stability ??= new Stability(this.table, this.setup)).judge(model, budget);
  }

  *#reject(model: Bitset): Task<number[] | undefined> {
    const { isAnswerSet, unfounded } = yield* this.#judge(model, this.budget);
    if (isAnswerSet) return undefined;
    if (unfounded.length === 0) {
      throw new Error("the search found a set that is no model; this is a bug in aspa");
    }
    const { truth } = this.#stability!.fixpoint;
    return [...this.#stability!.blame(unfounded)].map((node) =>
      this.problem.nodeLiterals[node] ^ Number(hasBit(truth, node))
    );
  }

  #found(model: Bitset): Found {
    return {
      model,
      costs: this.optimizes ? this.#objective.costsOf(model) : [],
      isOptimal: this.isOptimumProven,
    };
  }

  *#improve(limit: number): Generator<Found | void, void> {
    for (const model of optimize(yield* this.start(), this.#objective.levels(this.problem.nodeLiterals))) {
      const found = model && this.#found(model);
      if (found) {
        this.improvements++;
        this.bestCosts = found.costs;
      }
      // A step towards the optimum says nothing about consequences.
      if (!found || !this.mode.enumMode) yield found;
      if (this.improvements >= limit) return;
    }
    this.tally.isExhausted = true;
    this.isOptimumProven = this.improvements > 0;
  }

  *#consequences(search: Search, limit: number): Generator<Found | void, void> {
    const { tally } = this;
    const flip = Number(this.mode.enumMode === "cautious");
    const shown = [...shownLiterals(this.table, search)];
    const open = new Set(shown.map(([, literal]) => literal ^ flip));
    while (tally.count < limit) {
      const model = yield* findWitness(search, open, tally.count === 0);
      if (model === undefined) return void (tally.isExhausted = true);
      tally.count++;
      const inDoubt = shown.filter(([, literal]) => open.has(literal ^ flip) && literal > FALSE).length;
      const terms = new Set(
        shown.filter(([, literal]) => open.has(literal ^ flip) === (flip === 1)).map(([term]) => term),
      );
      yield { ...this.#found(model), consequences: { terms, open: inDoubt } };
    }
  }
}
