/** Has `K_M^P` confirm a run's answers. After the first few, it goes over what changed since the last one. */
import type { Bitset, Budget, Task } from "../base/mod.ts";
import { cycleOfEdges, ruleCount } from "../table/mod.ts";
import { Changes } from "./changes.ts";
import type { Stability } from "./stability.ts";

export class Confirmation {
  #last: Bitset | undefined;
  #count = 0;
  #changes: Changes | undefined;

  /** Nothing else may use its kernel, which holds the aggregates of the last answer. */
  constructor(readonly stability: Stability) {}

  *confirm(model: Bitset, budget: Budget): Task<void> {
    const { table, fixpoint, setup: { tuning } } = this.stability;
    if (this.#count++ >= tuning.recheckedAnswers && ruleCount(table) >= tuning.recheckedRules) {
      this.#changes ??= yield* Changes.of(table, budget);
    }
    const scope = this.#last && this.#changes?.scopeBetween(this.#last, model, tuning.recheckedShare);
    this.#last = undefined;
    // Where K alone does not derive the part, as with a head cycle, the whole definition decides.
    const isDerived = scope && (yield* fixpoint.run(model, budget, { naive: table.semantics === "naive", scope }));
    const isConfirmed = isDerived
      ? cycleOfEdges(table, model).length === 0
      : (yield* this.stability.judge(model, budget)).isAnswerSet;
    if (!isConfirmed) throw new Error("the search found a set that K_M^P rejects; this is a bug in aspa");
    this.#last = model;
  }
}
