/** An aggregate under a partial assignment: the paper's solution check, and the ultimate three-valued aggregate. */
import { type Budget, cached, limitError, mapRow, type Place, range } from "../base/mod.ts";
import { KernelPool } from "../kernel/instance.ts";
import { SubsetSum } from "../kernel/subset_sum.ts";
import * as SetFunction from "../table/set_function.ts";
import { guardsOf, isPositive, nodeOf, setOf, signOf, type Table, tuplesOf } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";
import { GuardTally, type Reaches } from "./tally.ts";
import * as TupleState from "./tuple_state.ts";

/**
 * What the variables of an assignment stand for.
 *
 * - `"atoms"`: atoms, as in the paper.
 * - `"occurrences"`: an atom has two variables. `2 * atom` stands for its positive occurrences, and `2 * atom + 1` for
 *   those under `not`, which are read in the candidate.
 * - `"tuples"`: each tuple of the set is treated as an atom. Its variable is its index in the set.
 */
type Variables = "atoms" | "occurrences" | "tuples";

/** What is needed to judge the aggregates of one table. All of its `AggregateState`s share it. */
export class Judging {
  readonly #subsetSum: SubsetSum;
  /** Gives the place of the current rule, which an error cites if a limit is reached. */
  place: () => Place = () => ({});

  constructor(readonly table: Table, readonly budget: Budget, module?: WebAssembly.Module) {
    this.#subsetSum = new SubsetSum(new KernelPool(budget.limits, module));
  }

  /** Whether some of the weights add up to the target; with `isNonEmpty`, at least one of them. */
  reaches(weights: readonly number[], target: number, isNonEmpty: boolean): boolean {
    if (isNonEmpty) return weights.some((first, i) => this.reaches(weights.slice(i + 1), target - first, false));
    const [answer, work] = this.#subsetSum.decide(weights, target);
    this.budget.tick(Math.ceil(work / 8));
    if (answer === undefined) throw limitError("subsetSumWork", this.budget.limits, "for this aggregate", this.place());
    return answer;
  }
}

/** A variable, and the value that a condition wants of it. */
type Demand = readonly [variable: number, value: boolean];

export class AggregateState {
  readonly judging: Judging;
  readonly setFunction: SetFunction.Type;
  readonly weights: Float64Array;
  readonly states: TupleState.Type[];
  /** The variables, in order of first occurrence. */
  readonly variables: number[];
  readonly #conditions: Demand[][][];
  readonly #tuplesByVariable = new Map<number, number[]>();
  readonly #values = new Map<number, boolean | undefined>();
  readonly #tallies: GuardTally[];
  /** For a conditional literal, these count the pairs of premise and conclusion that may fail, and those that must. */
  #doubtful = 0;
  #broken = 0;

  /** The conjunction of `nodes`, which are aggregates over one set. Without `start`, all variables start open. */
  constructor(
    judging: Judging,
    nodes: readonly number[],
    over: Variables,
    start?: (variable: number) => boolean | undefined,
  ) {
    this.judging = judging;
    const { table } = judging;
    const set = setOf(table, nodes[0]);
    const demand = (literal: number): Demand => [
      over === "atoms" ? nodeOf(literal) : 2 * nodeOf(literal) + Number(!isPositive(literal)),
      signOf(literal) !== Sign.Not,
    ];
    this.setFunction = table.setFunctions[set];
    this.weights = table.tupleWeights.subarray(table.tupleStarts[set], table.tupleStarts[set + 1]);
    this.#tallies = nodes.flatMap((node) => guardsOf(table, node)).map((guard) =>
      new GuardTally(this.setFunction, table.guardRelations[guard], table.guardBounds[guard])
    );
    this.#conditions = tuplesOf(table, set).map((tuple, index) => {
      const conditions = range(table.conditionStarts[tuple], table.conditionStarts[tuple + 1]).map((condition) =>
        mapRow(table.conditions, condition, demand)
      );
      const isAtom = over === "tuples" && conditions.length > 0 && conditions.every(({ length }) => length > 0);
      return isAtom ? [[[index, true]]] : conditions;
    });
    this.states = this.#conditions.map(() => TupleState.Impossible);
    this.#conditions.forEach((conditions, tuple) => {
      for (const condition of conditions) {
        for (const { 0: variable } of condition) {
          if (cached(this.#tuplesByVariable, variable, () => []).push(tuple) === 1 && start) {
            this.#values.set(variable, start(variable));
          }
        }
      }
      this.#update(tuple);
    });
    this.variables = [...this.#tuplesByVariable.keys()];
  }

  valueOf(variable: number): boolean | undefined {
    return this.#values.get(variable);
  }

  /** Gives a variable a value. The value `undefined` makes it open again. */
  assign(variable: number, value: boolean | undefined): void {
    if (this.#values.get(variable) === value) return;
    this.#values.set(variable, value);
    for (const tuple of this.#tuplesByVariable.get(variable) ?? []) this.#update(tuple);
  }

  /** Whether the assignment is a solution. */
  always(): boolean {
    return this.#doubtful === 0 && this.#tallies.every((tally) => tally.always(this.#reaches));
  }

  /** Whether each guard, taken by itself, holds on some set between the certain and the possible tuples. */
  sometimes(): boolean {
    return this.#broken === 0 && this.#tallies.every((tally) => tally.sometimes(this.#reaches));
  }

  /** Whether a minimal solution can give the variable this value. */
  mayHelp(variable: number, value: boolean): boolean {
    return this.#tuplesByVariable.get(variable)!.some((tuple) =>
      this.#conditions[tuple].flat().some(([other, wanted]) => {
        if (other !== variable) return false;
        if (this.setFunction === SetFunction.All) return (wanted === value) === (tuple % 2 === 1);
        const state = wanted === value ? TupleState.Certain : TupleState.Impossible;
        return this.#tallies.some((tally) => tally.mayHelp(this.weights[tuple], state));
      })
    );
  }

  #update(tuple: number): void {
    let state = TupleState.Impossible;
    for (const condition of this.#conditions[tuple]) {
      let own = TupleState.Certain;
      for (let i = 0; i < condition.length && own !== TupleState.Impossible; i++) {
        const value = this.#values.get(condition[i][0]);
        if (value !== condition[i][1]) own = value === undefined ? TupleState.Open : TupleState.Impossible;
      }
      state = Math.max(state, own);
    }
    this.#count(tuple, -1);
    this.states[tuple] = state;
    this.#count(tuple, 1);
  }

  #count(tuple: number, direction: 1 | -1): void {
    for (const tally of this.#tallies) tally.count(this.weights[tuple], this.states[tuple], direction);
    if (this.setFunction !== SetFunction.All) return;
    const premise = this.states[tuple & ~1];
    const conclusion = this.states[tuple | 1];
    if (premise !== TupleState.Impossible && conclusion !== TupleState.Certain) this.#doubtful += direction;
    if (premise === TupleState.Certain && conclusion === TupleState.Impossible) this.#broken += direction;
  }

  readonly #reaches: Reaches = (shift, target, isNonEmpty) => {
    const open = Array.from(this.weights, (weight) => weight - shift).filter((_, i) =>
      this.states[i] === TupleState.Open
    );
    return this.judging.reaches(open, target, isNonEmpty);
  };
}
