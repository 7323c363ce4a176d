/**
 * Aggregates as weight rules. Conditional satisfaction is monotone in what has been derived: a tuple helps once
 * it is certain, which is a positive literal, and cannot harm once it is impossible, which is a `not`.
 */
import type { Budget, Task } from "../base/budget.ts";
import { cached, row, rowSize } from "../base/lists.ts";
import { mirrorRelation, Relation } from "../term/order.ts";
import type { Recursion } from "./recursion.ts";
import { type GroundRules, guardsOf, nodeCount, SetFunction, setOf, tuplesOf } from "./table.ts";
import { type WeightedSum, WeightProgram } from "./weight_program.ts";

/** The literal for an aggregate, by node, in place of the one that `AggregateLowering.literal` gives. */
export type Override = (node: number, lowering: AggregateLowering) => number | undefined;

/** A program that defines each aggregate's node as an atom. The caller adds the table's own rules. */
export function* lowerAggregates(
  table: GroundRules,
  override: Override,
  budget: Budget,
): Task<WeightProgram> {
  const program = new WeightProgram(nodeCount(table));
  const lowering = new AggregateLowering(table, program);
  for (let node = table.atoms.length; node < nodeCount(table); node++) {
    const before = lowering.work;
    const literal = override(node, lowering) ?? lowering.literal(node);
    if (literal !== program.false) program.addRule([node], literal === program.true ? [] : [literal]);
    if (budget.tick(8 + lowering.work - before)) yield;
  }
  return program;
}

/** Whether the fixpoint semantics needs subset sum for an aggregate, so that no weight rule says it. */
export function needsSubsetSum(table: GroundRules, recursion: Recursion, node: number): boolean {
  const set = setOf(table, node);
  const setFunction = table.setFunctions[set];
  if (
    !recursion.nonConvex.has(node) || (setFunction !== SetFunction.Sum && setFunction !== SetFunction.Avg)
  ) return false;
  return guardsOf(table, node).some((guard) => {
    // With steps of at most one, a total cannot pass the bound without meeting it.
    const shift = setFunction === SetFunction.Avg ? table.guardBounds[guard] : 0;
    return table.guardRelations[guard] === Relation.Unequal &&
      tuplesOf(table, set).some((tuple) => Math.abs(table.tupleWeights[tuple] - shift) > 1);
  });
}

interface ShiftedSum {
  readonly sum: WeightedSum;
  /** What to add to a bound on the tuples to make it a bound on `sum`. */
  readonly offset: number;
}

export class AggregateLowering {
  /** Tuples visited so far. */
  work = 0;
  readonly #tupleLiterals = new Map<number, number[]>();
  readonly #sums = new Map<string, ShiftedSum>();
  readonly #thresholds = new Map<WeightedSum, Map<number, number>>();
  readonly #chains = new Map<number, number[]>();
  readonly #aggregatesPerSet: Int32Array;

  constructor(readonly table: GroundRules, readonly program: WeightProgram) {
    this.#aggregatesPerSet = new Int32Array(table.setFunctions.length);
    for (const set of table.aggregateSets) this.#aggregatesPerSet[set]++;
  }

  /** Exact under the fixpoint semantics, except that `!=` on a sum or an average is `<` or `>`. */
  literal(node: number): number {
    const { table, program } = this;
    const set = setOf(table, node);
    const setFunction = table.setFunctions[set];
    if (setFunction === SetFunction.All) {
      const tuples = this.tupleLiterals(set);
      const premises = tuples.filter((_, i) => i % 2 === 0);
      return program.and(premises.map((premise, i) => program.or([program.not(premise), tuples[2 * i + 1]])));
    }
    const literals = guardsOf(table, node).map((guard) => {
      const relation = table.guardRelations[guard];
      const bound = table.guardBounds[guard];
      if (setFunction === SetFunction.Min || setFunction === SetFunction.Max) {
        return this.#extremum(set, relation, bound);
      }
      return setFunction === SetFunction.Avg
        ? this.#sum(set, bound, relation, 0)
        : this.#sum(set, 0, relation, bound);
    });
    if (setFunction === SetFunction.Avg) literals.push(this.#someOfBest(set, this.tupleLiterals(set).length));
    return program.and(literals);
  }

  /** The aggregate as true in the candidate, with no need to derive it. */
  readInCandidate(node: number): number {
    return this.program.not(this.program.not(this.literal(node)));
  }

  tupleLiterals(set: number): number[] {
    const { conditionStarts, conditions } = this.table;
    return cached(this.#tupleLiterals, set, () =>
      tuplesOf(this.table, set).map((tuple) => {
        const first = conditionStarts[tuple];
        const count = conditionStarts[tuple + 1] - first;
        this.work += count;
        if (count === 1 && rowSize(conditions, first) === 1) {
          return conditions.items[conditions.starts[first]];
        }
        return this.program.anyOf(Array.from({ length: count }, (_, i) => row(conditions, first + i)));
      }));
  }

  /** Compares the sum of the weights, each less `shift`, with a bound. */
  #sum(set: number, shift: number, relation: Relation, bound: number): number {
    const atLeast = (direction: number, least: number): number => {
      const key = `${set} ${shift} ${direction}`;
      const { sum, offset } = cached(this.#sums, key, () => this.#shiftedSum(set, shift, direction));
      const thresholds = cached(this.#thresholds, sum, () => new Map());
      return cached(thresholds, least, () => this.program.atLeast(sum, least + offset));
    };
    const gap = relation & Relation.Equal ? 0 : 1;
    if (relation === Relation.Unequal) {
      return this.program.or([atLeast(1, bound + 1), atLeast(-1, 1 - bound)]);
    }
    return this.program.and([
      relation & Relation.Less ? this.program.true : atLeast(1, bound + gap),
      relation & Relation.Greater ? this.program.true : atLeast(-1, gap - bound),
    ]);
  }

  #shiftedSum(set: number, shift: number, direction: number): ShiftedSum {
    const { table, program } = this;
    const sum = { literals: [] as number[], weights: [] as number[], total: 0, lightest: Infinity };
    let offset = 0;
    this.tupleLiterals(set).forEach((literal, i) => {
      const weight = direction * (table.tupleWeights[table.tupleStarts[set] + i] - shift);
      this.work++;
      if (literal === program.true) offset -= weight;
      if (weight === 0 || literal === program.true || literal === program.false) return;
      // A negative weight is lost from the start, and won back when its tuple is impossible.
      if (weight < 0) offset -= weight;
      sum.literals.push(weight > 0 ? literal : program.not(literal));
      sum.weights.push(Math.abs(weight));
      sum.total += Math.abs(weight);
      sum.lightest = Math.min(sum.lightest, Math.abs(weight));
    });
    return { sum, offset };
  }

  /** Written for min; for max, the relation is mirrored and the tuples are counted from the other end. */
  #extremum(set: number, written: Relation, bound: number): number {
    const { table, program } = this;
    const isMin = table.setFunctions[set] === SetFunction.Min;
    const relation = isMin ? written : mirrorRelation(written);
    const weights = table.tupleWeights.subarray(table.tupleStarts[set], table.tupleStarts[set + 1]);
    const below = countWhile(weights, (weight) => weight < bound);
    const atMost = countWhile(weights, (weight) => weight <= bound);
    const better = () => this.#someOfBest(set, isMin ? below : weights.length - atMost);
    // The empty set has the worst value, so that value needs no tuple.
    const isWorst = bound === (isMin ? Infinity : -Infinity);
    const equal = () => isWorst ? program.true : program.or(this.tupleLiterals(set).slice(below, atMost));
    const asGood = () =>
      isWorst ? program.true : this.#someOfBest(set, isMin ? atMost : weights.length - below);
    switch (relation) {
      case Relation.Less:
        return better();
      case Relation.AtMost:
        return asGood();
      case Relation.AtLeast:
        return program.not(better());
      case Relation.Greater:
        return program.not(asGood());
      case Relation.Equal:
        return program.and([equal(), program.not(better())]);
      case Relation.Unequal:
        return program.or([better(), program.not(equal())]);
    }
  }

  /** Whether one of the `count` best tuples holds. Many aggregates on one set share a chain of these. */
  #someOfBest(set: number, count: number): number {
    const { program } = this;
    const tuples = this.tupleLiterals(set);
    const isMax = this.table.setFunctions[set] === SetFunction.Max;
    if (this.#aggregatesPerSet[set] <= 2) {
      return program.or(isMax ? tuples.slice(tuples.length - count) : tuples.slice(0, count));
    }
    const chain = cached(this.#chains, set, () => [program.false]);
    for (let size = chain.length; size <= count; size++) {
      chain.push(program.or([chain[size - 1], tuples[isMax ? tuples.length - size : size - 1]]));
    }
    return chain[count];
  }
}

/** The length of the prefix of a sorted array on which a test holds. */
function countWhile(sorted: Float64Array, holds: (value: number) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
