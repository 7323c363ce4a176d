import { FloatList, IntList, row, RowsBuilder } from "./lists.ts";

/** Literals with positive weights. */
export interface WeightedLiterals {
  readonly literals: ArrayLike<number> & Iterable<number>;
  readonly weights: ArrayLike<number> & Iterable<number>;
}

/**
 * Weighted sums of literals, and thresholds on them. A threshold has a sum, a bound, and an output: the atom or literal
 * that stands for "the sum is at least the bound".
 */
export class Sums {
  readonly literals: RowsBuilder = new RowsBuilder();
  readonly weights: FloatList = new FloatList();
  readonly thresholdSums: IntList = new IntList();
  readonly thresholdBounds: FloatList = new FloatList();
  readonly thresholdOutputs: IntList = new IntList();

  get count(): number {
    return this.literals.count;
  }

  get thresholdCount(): number {
    return this.thresholdSums.length;
  }

  /** Returns the sum's number. */
  add({ literals, weights }: WeightedLiterals): number {
    this.literals.addRow(literals);
    for (let i = 0; i < weights.length; i++) this.weights.push(weights[i]);
    return this.count - 1;
  }

  addThreshold(sum: number, bound: number, output: number): void {
    this.thresholdSums.push(sum);
    this.thresholdBounds.push(bound);
    this.thresholdOutputs.push(output);
  }

  /** The literals and weights of a sum, as views that are valid until the next `add`. */
  get(sum: number): { literals: Int32Array; weights: Float64Array } {
    const starts = this.literals.starts.items;
    const literals = row({ starts, items: this.literals.items.items }, sum);
    return { literals, weights: this.weights.items.subarray(starts[sum], starts[sum + 1]) };
  }
}

/**
 * What it takes for a sum to reach a bound: none, any or all of its literals, more than all, or else some weight. Only
 * in that case must the weights be added up.
 */
type Demand = "none" | "any" | "weight" | "all" | "more";

export interface Extent {
  readonly total: number;
  readonly lightest: number;
}

export function extentOf(weights: ArrayLike<number>): Extent {
  let total = 0;
  let lightest = Infinity;
  for (let i = 0; i < weights.length; i++) {
    total += weights[i];
    lightest = Math.min(lightest, weights[i]);
  }
  return { total, lightest };
}

export function demandOf({ total, lightest }: Extent, bound: number): Demand {
  if (bound <= 0) return "none";
  if (bound > total) return "more";
  if (bound <= lightest) return "any";
  return bound > total - lightest ? "all" : "weight";
}
