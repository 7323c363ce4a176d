import { FloatList, IntList, RowsBuilder } from "../base/mod.ts";
import type { Aggregates } from "./table.ts";

/** The arrays of `Aggregates` as lists that can grow. */
export class AggregatesBuilder {
  readonly aggregateSets: IntList = new IntList();
  readonly setFunctions: IntList = new IntList();
  readonly conditions: RowsBuilder = new RowsBuilder();
  readonly conditionStarts: IntList = new IntList();
  readonly guardRelations: RowsBuilder = new RowsBuilder();
  readonly tupleTerms: RowsBuilder = new RowsBuilder();
  readonly guardTerms: IntList = new IntList();
  readonly guardBounds: FloatList = new FloatList();
  readonly tupleWeights: FloatList = new FloatList();

  constructor() {
    this.conditionStarts.push(0);
  }

  /** Appends all aggregates of a table, with their literals renamed. */
  addAll(table: Aggregates, rename: (literal: number) => number): void {
    const { conditions } = table;
    this.aggregateSets.pushAll(table.aggregateSets.map((set) => set + this.setFunctions.length));
    this.setFunctions.pushAll(table.setFunctions);
    this.conditionStarts.pushAll(table.conditionStarts.map((start) => start + this.conditions.count), 1);
    this.conditions.addRows({ starts: conditions.starts, items: conditions.items.map(rename) });
    this.guardRelations.addRows({ starts: table.guardStarts, items: table.guardRelations });
    this.tupleTerms.addRows({ starts: table.tupleStarts, items: table.tupleTerms });
    this.guardTerms.pushAll(table.guardTerms);
    for (const bound of table.guardBounds) this.guardBounds.push(bound);
    for (const weight of table.tupleWeights) this.tupleWeights.push(weight);
  }

  build(): Aggregates {
    const [guards, tuples] = [this.guardRelations.build(), this.tupleTerms.build()];
    return {
      aggregateSets: this.aggregateSets.view(),
      guardStarts: guards.starts,
      guardRelations: guards.items,
      guardBounds: this.guardBounds.view(),
      guardTerms: this.guardTerms.view(),
      setFunctions: this.setFunctions.view(),
      tupleStarts: tuples.starts,
      tupleTerms: tuples.items,
      tupleWeights: this.tupleWeights.view(),
      conditionStarts: this.conditionStarts.view(),
      conditions: this.conditions.build(),
    };
  }
}
