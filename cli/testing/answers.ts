/** The searches that decide a test. They share one solver, which keeps what it learns. */
import type { Table } from "../../core/table/mod.ts";
import type { AnswerSet, Control, SolveOptions, SolveResult } from "../../mod.ts";
import type { Effort } from "./effort.ts";
import type { Probes } from "./probes.ts";

type Assumed = Readonly<Record<string, boolean>>;

/** Each search throws a `LimitError` if it is stopped, so that a search that gave up never counts as a proof. */
export class Answers {
  readonly #control: Control;

  constructor(
    readonly table: Table,
    readonly probes: Probes,
    control: Control,
    readonly effort: Effort,
    readonly assumed: Assumed = {},
  ) {
    this.#control = control;
  }

  get hasCosts(): boolean {
    return this.table.costPriorities.length > 0;
  }

  /** The same solver, with other assumptions for all its searches and another effort to spend. */
  under(assumed: Assumed, effort: Effort): Answers {
    return new Answers(this.table, this.probes, this.#control, effort, assumed);
  }

  async best(): Promise<AnswerSet | undefined> {
    return (await this.#solve({})).answerSets[0];
  }

  /** An answer set that costs at most `bound`, and agrees with the assumptions. */
  async find(bound: readonly number[], assume: Assumed = {}): Promise<AnswerSet | undefined> {
    return (await this.#solve({ optMode: "enum", models: 1, bound, assume })).answerSets[0];
  }

  /** How many answer sets cost at most `bound`. It stops counting at `most`. */
  async count(bound: readonly number[], most: number): Promise<number> {
    return (await this.#solve({ optMode: "enum", models: most, keep: "none", bound })).count;
  }

  close(): void {
    this.#control.close();
  }

  async #solve(question: SolveOptions & { assume?: Assumed }): Promise<SolveResult> {
    const assume = { ...this.assumed, ...question.assume };
    const result = await this.#control.solve({ ...question, ...await this.effort.next(), assume });
    this.effort.spend(result.statistics.work);
    if (result.stopped) throw result.stopped;
    return result;
  }
}
