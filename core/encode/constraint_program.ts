/** Builds a program of free choices and constraints, with aggregates copied from a table under other conditions. */
import { IntList, range, RowsBuilder } from "../base/mod.ts";
import * as SetFunction from "../table/set_function.ts";
import { type GroundRules, guardsOf, makeLiteral, setOf, tuplesOf } from "../table/mod.ts";

export class ConstraintProgram {
  readonly table: GroundRules;
  #atomCount = 0;
  /** An aggregate stands in them as the complement of its number. */
  readonly #constraints = new RowsBuilder();
  readonly #definitions: [atom: number, body: readonly number[]][] = [];
  readonly #nodes: number[] = [];
  readonly #conditionStarts = new IntList();
  readonly #conditions = new RowsBuilder();

  constructor(table: GroundRules) {
    this.table = table;
    this.#conditionStarts.push(0);
  }

  /** It is chosen freely, unless it gets a definition. */
  addAtom(): number {
    return this.#atomCount++;
  }

  /** A new atom that holds when one of the bodies does. */
  define(bodies: readonly (readonly number[])[]): number {
    const atom = this.addAtom();
    for (const body of bodies) this.#definitions.push([atom, body]);
    return atom;
  }

  forbid(literals: readonly number[]): void {
    this.#constraints.addRow(literals);
  }

  /**
   * The literal of a table's aggregate in a subset J of the candidate. `conditionsOf` gives the conditions under
   * which a tuple is certain there, or possible. Under flp a tuple counts if it is certain. Under fixpoint one
   * failing set between the two suffices, so any possible tuple may be added.
   */
  addAggregate(node: number, conditionsOf: (tuple: number, state: "certain" | "possible") => number[][]): number {
    const { table } = this;
    const set = setOf(table, node);
    tuplesOf(table, set).forEach((tuple, index) => {
      let conditions = conditionsOf(tuple, "certain");
      if (table.semantics !== "flp" && table.setFunctions[set] !== SetFunction.All) {
        const added = makeLiteral(this.addAtom());
        conditions = [...conditions, ...conditionsOf(tuple, "possible").map((condition) => [...condition, added])];
      } else if (table.semantics !== "flp" && index % 2 === 0) conditions = conditionsOf(tuple, "possible");
      for (const condition of conditions) this.#conditions.addRow(condition);
      this.#conditionStarts.push(this.#conditions.count);
    });
    return ~(this.#nodes.push(node) - 1);
  }

  build(): GroundRules {
    const { table } = this;
    const heads = new RowsBuilder();
    const bodies = new RowsBuilder();
    const defined = new Set(this.#definitions.map(([atom]) => atom));
    const chosen = range(0, this.#atomCount).filter((atom) => !defined.has(atom));
    for (const [atom, body] of [...chosen.map((atom) => [atom, []] as const), ...this.#definitions]) {
      heads.addRow([atom]);
      bodies.addRow(body);
    }
    const { starts, items } = this.#constraints.build();
    const numbered = items.map((literal) => literal < 0 ? makeLiteral(this.#atomCount + ~literal) : literal);
    bodies.addRows({ starts, items: numbered });
    while (heads.count < bodies.count) heads.endRow();

    const sets = this.#nodes.map((node) => setOf(table, node));
    const guards = new RowsBuilder();
    const tuples = new RowsBuilder();
    for (const node of this.#nodes) guards.addRow(guardsOf(table, node));
    for (const set of sets) tuples.addRow(tuplesOf(table, set));
    const pick = (source: ArrayLike<number>, indexes: IntList) => Array.from(indexes.view(), (index) => source[index]);
    return {
      semantics: "fixpoint",
      atoms: new Int32Array(this.#atomCount),
      isChoice: new Int32Array(heads.count).fill(1, 0, chosen.length),
      heads: heads.build(),
      bodies: bodies.build(),
      aggregateSets: Int32Array.from(range(0, sets.length)),
      guardStarts: guards.starts.view(),
      guardRelations: new Int32Array(pick(table.guardRelations, guards.items)),
      guardBounds: new Float64Array(pick(table.guardBounds, guards.items)),
      guardTerms: new Int32Array(guards.items.length),
      setFunctions: Int32Array.from(sets, (set) => table.setFunctions[set]),
      tupleStarts: tuples.starts.view(),
      tupleTerms: new Int32Array(tuples.items.length),
      tupleWeights: new Float64Array(pick(table.tupleWeights, tuples.items)),
      conditionStarts: this.#conditionStarts.view(),
      conditions: this.#conditions.build(),
    };
  }
}
