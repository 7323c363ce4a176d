/**
 * The engine of a control. Each question goes to a lasting search first, under assumptions, and that is all that
 * most need. The modes that add clauses or variables then work on a branch of it, which is undone afterwards.
 */
import { type Bitset, hasBit } from "../../base/bitset.ts";
import type { Budget, Task } from "../../base/budget.ts";
import type { KernelSetup } from "../../kernel/instance.ts";
import type { Series } from "../../table/series.ts";
import type { Problem } from "../encode/problem.ts";
import type { Engine, StartOptions } from "../engine.ts";
import type { Search } from "../search.ts";
import { SeriesConfirmation } from "./confirmation.ts";
import { LastingSolver } from "./solver.ts";

export class LastingEngine implements Engine {
  search!: Search;
  readonly #solver: LastingSolver;
  readonly #confirmation: SeriesConfirmation;
  #undoBranch: (() => void) | undefined;
  /** The last answer of the branch. */
  #answer: Bitset | undefined;

  constructor(readonly series: Series, readonly setup: KernelSetup, budget: Budget) {
    this.#solver = new LastingSolver(series, setup, budget);
    this.#confirmation = new SeriesConfirmation(series, setup);
  }

  get problem(): Problem {
    return this.#solver.problem;
  }

  get ruleCount(): number {
    return this.series.ruleCount;
  }

  *catchUp(): Task<void> {
    this.search = yield* this.#solver.catchUp();
  }

  *solveOnce(
    { units, seed, counts }: Required<Pick<StartOptions, "units" | "seed" | "counts">>,
  ): Task<Search | undefined> {
    const { search } = this;
    search.counts = counts;
    search.assumeTogether(units);
    search.reseed(seed);
    return (yield* search.next()) === "model" ? search : undefined;
  }

  // deno-lint-ignore require-yield
  *start(options: StartOptions): Task<Search> {
    const { search, setup } = this;
    if (this.#undoBranch) this.#undoBranch();
    else {
      search.settle();
      search.guidance?.update();
      this.#undoBranch = search.solver.save();
    }
    return search.branch({ ...options, setup, checker: search.options.checker });
  }

  confirm(model: Bitset, budget: Budget): Task<void> {
    if (this.#undoBranch) this.#answer = model;
    return this.#confirmation.confirm(model, budget);
  }

  /** The next question begins near the last answer, so that a schedule which is repaired changes little. */
  release(): void {
    const [answer, { kernel, problem }] = [this.#answer, this.search];
    this.#undoBranch?.();
    this.#undoBranch = this.#answer = undefined;
    for (let atom = 0; answer && atom < problem.atomCount; atom++) {
      kernel.aimAt(problem.nodeLiterals[atom] ^ Number(!hasBit(answer, atom)));
    }
  }
}
