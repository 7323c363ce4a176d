/**
 * A table and its problem as plain data, which a message can carry. Encoding the table again would take a helper as
 * long as it took the lead. A helper prints nothing, so terms and positions stay behind, but for the ends of edges.
 */
import { row, rowCount, type Rows, Sums } from "../base/mod.ts";
import type { EncodedStep, Problem } from "../solver/problem.ts";
import { EDGE, endsOf, type Table } from "../table/mod.ts";
import { type TermId, TermStore } from "../term/mod.ts";

export interface Parcel {
  readonly table: Omit<Table, "terms" | "locator">;
  readonly edgeEnds: readonly (readonly TermId[])[];
  readonly problem: Omit<Problem, "sums">;
  readonly sums: PackedSums;
}

interface PackedSums {
  readonly literals: Rows;
  readonly weights: Float64Array;
  readonly thresholdSums: Int32Array;
  readonly thresholdBounds: Float64Array;
  readonly thresholdOutputs: Int32Array;
}

export function pack({ table, problem: { sums, ...problem } }: EncodedStep): Parcel {
  const { terms: _terms, locator: _locator, ...arrays } = table;
  return trimmed({
    table: arrays,
    edgeEnds: Array.from(table.edgeAtoms, (atom) => endsOf(table, atom)),
    problem,
    sums: {
      literals: sums.literals.build(),
      weights: sums.weights.view(),
      thresholdSums: sums.thresholdSums.view(),
      thresholdBounds: sums.thresholdBounds.view(),
      thresholdOutputs: sums.thresholdOutputs.view(),
    },
  });
}

export function unpack({ table, edgeEnds, problem, sums }: Parcel): EncodedStep {
  const terms = new TermStore();
  table.edgeAtoms.forEach((atom, edge) => {
    table.atoms[atom] = terms.compound(EDGE, edgeEnds[edge].map((end) => terms.integer(end)));
  });
  const locator = { origin: () => ({ file: "", line: 0, column: 0, text: "" }), place: () => ({}) };
  return { table: { ...table, terms, locator }, problem: { ...problem, sums: unpackSums(sums) } };
}

function unpackSums({ literals, weights, thresholdSums, thresholdBounds, thresholdOutputs }: PackedSums): Sums {
  const sums = new Sums();
  const { starts } = literals;
  for (let sum = 0; sum < rowCount(literals); sum++) {
    sums.add({ literals: row(literals, sum), weights: weights.subarray(starts[sum], starts[sum + 1]) });
  }
  thresholdSums.forEach((sum, i) => sums.addThreshold(sum, thresholdBounds[i], thresholdOutputs[i]));
  return sums;
}

/** A copy with arrays of their own, since a message would carry all of the buffer behind each view. */
function trimmed<T>(value: T): T {
  if (value instanceof Int32Array || value instanceof Float64Array) return value.slice() as T;
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, trimmed(item)])) as T;
}
