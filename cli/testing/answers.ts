/** The searches that decide a test. They share one solver, which keeps what it learns. */
import { unitsOf } from "../../core/control/assumptions.ts";
import type { SessionControl } from "../../core/control/control.ts";
import { ALWAYS, type Table } from "../../core/table/mod.ts";
import type { AnswerSet, SolveOptions, SolveResult } from "../../mod.ts";
import { Cases } from "./cases.ts";
import type { Effort } from "./effort.ts";
import type { Condition } from "./expectation.ts";
import { probeName, type Probes } from "./probes.ts";

type Assumed = Readonly<Record<string, boolean>>;

/** A test's ground program, with its solver. */
export interface Grounded {
  readonly table: Table;
  readonly probes: Probes;
  readonly control: SessionControl;
  /** Made when a condition first needs them. */
  cases?: Cases;
}

/** Each search throws a `LimitError` if it is stopped, so that a search that gave up never counts as a proof. */
export class Answers {
  /** All searches assume `assumed`, and spend `effort`. */
  constructor(readonly grounded: Grounded, readonly effort: Effort, readonly assumed: Assumed = {}) {}

  get hasCosts(): boolean {
    return this.grounded.table.costPriorities.length > 0;
  }

  async best(): Promise<AnswerSet | undefined> {
    return (await this.#solve({})).answerSets[0];
  }

  /** An answer set that costs at most `bound`. An empty bound allows any costs. */
  async find(bound: readonly number[], assume: Assumed = {}): Promise<AnswerSet | undefined> {
    return (await this.#solve({ optMode: "enum", models: 1, bound, assume })).answerSets[0];
  }

  /** An answer set that costs at most `bound`, and in which a condition has this value. */
  async findWhere(bound: readonly number[], condition: Condition, value: boolean): Promise<AnswerSet | undefined> {
    const probe = probeName(condition);
    return await this.#isRefutedByCases(probe, value) ? undefined : await this.find(bound, { [probe]: value });
  }

  /** How many answer sets cost at most `bound`. It stops counting at `most`. */
  async count(bound: readonly number[], most: number): Promise<number> {
    return (await this.#solve({ optMode: "enum", models: most, keep: "none", bound })).count;
  }

  close(): void {
    this.grounded.control.close();
  }

  async #isRefutedByCases(probe: string, value: boolean): Promise<boolean> {
    const { grounded, effort } = this;
    const options = { ...await effort.next(), assume: this.assumed };
    return await grounded.control.withConflicts(options, function* ({ program, budget }, assumed, solver) {
      const atom = program.numberOf(program.terms.symbol(probe)) ?? ALWAYS;
      try {
        const premises = unitsOf(program, solver.problem, assumed);
        return atom !== ALWAYS &&
          (yield* (grounded.cases ??= new Cases(grounded.table)).refute(solver, premises, atom, value));
      } finally {
        effort.spend(budget.work);
      }
    });
  }

  async #solve(question: SolveOptions & { assume?: Assumed }): Promise<SolveResult> {
    const assume = { ...this.assumed, ...question.assume };
    const result = await this.grounded.control.solve({ ...question, ...await this.effort.next(), assume });
    this.effort.spend(result.statistics.work);
    if (result.stopped) throw result.stopped;
    return result;
  }
}
