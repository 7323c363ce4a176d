import { append, type Bitset } from "../base/mod.ts";
import { linearForm } from "../encode/linear.ts";
import { TRUE } from "../kernel/literals.ts";
import { integersOf } from "../propagators/registry.ts";
import type { Solver } from "../solver/solver.ts";
import { ALWAYS, conditionHolds, objectivesAt, type Outline } from "../table/mod.ts";
import { Evaluation } from "../table/theory/evaluation.ts";
import type { Level } from "./level.ts";

/** What the weak constraints minimise, most important level first. */
export class Objective {
  /** For each level, the indexes of its entries in the table. */
  readonly #entries: number[][];

  /** Without `counts`, it has no levels. */
  constructor(readonly table: Outline, counts = true) {
    const byPriority = new Map<number, number[]>();
    if (counts) table.costPriorities.forEach((priority, index) => append(byPriority, priority, index));
    this.#entries = [...byPriority].sort(([a], [b]) => b - a).map(([, entries]) => entries);
  }

  /** It reads only the table and the atoms, so that a reported cost does not rest on the solver. */
  costsOf(model: Bitset): number[] {
    const { costAtoms, costWeights, costPriorities, terms, theory } = this.table;
    const holds = (index: number) => conditionHolds(model, costAtoms[index]);
    return this.#entries.map((entries) =>
      entries.reduce((sum, index) => holds(index) ? sum + costWeights[index] : sum, 0) +
      (this.#hasIntegers(entries) ? new Evaluation(terms, theory!, model).cost(costPriorities[entries[0]]) : 0)
    );
  }

  /** At level zero. Call it once for a solver, since an objective on integer variables adds a variable to that. */
  levels(solver: Solver): Level[] {
    const { costAtoms, costWeights } = this.table;
    return this.#entries.map((entries) => {
      const form = linearForm(
        entries.map((index) => costAtoms[index] === ALWAYS ? TRUE : solver.problem.nodeLiterals[costAtoms[index]]),
        entries.map((index) => costWeights[index]),
      );
      if (!this.#hasIntegers(entries) || !solver.settle()) return form;
      return integersOf(solver)!.addCost(form, this.table.costPriorities[entries[0]]);
    });
  }

  /** Whether some objective on integer variables counts at a level. */
  #hasIntegers([first]: readonly number[]): boolean {
    const { theory, costPriorities } = this.table;
    return theory !== undefined && objectivesAt(theory, costPriorities[first]).length > 0;
  }
}

/** Negative, zero or positive, by the first level that differs among those that both have. */
export function compareCosts(first: readonly number[], second: readonly number[]): number {
  const level = first.findIndex((cost, index) => cost !== (second[index] ?? cost));
  return level < 0 ? 0 : first[level] - second[level];
}
