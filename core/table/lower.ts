/**
 * Translates aggregates to weight rules. Conditional satisfaction is monotone in what has been derived. A tuple that
 * helps counts once it is certain, which is a positive literal. A tuple that harms stops counting once it is
 * impossible, which is a literal under `not`.
 */
import { type Budget, cached, countWhile, Grouping, rowSize, type Task } from "../base/mod.ts";
import { mirrorRelation } from "../term/mod.ts";
import * as Relation from "../term/relation.ts";
import { Quotient } from "./quotient.ts";
import type { Recursion } from "./recursion.ts";
import * as SetFunction from "./set_function.ts";
import {
  conditionsOf,
  type GroundRules,
  guardsOf,
  isExtremum,
  nodeCount,
  setOf,
  tuplesOf,
  weightsOf,
} from "./table.ts";
import { type WeightedSum, WeightProgram } from "./weight_program.ts";

/** May return a literal for the aggregate at a node, to be used instead of the one that `SetLowering.literal` gives. */
export type Override = (node: number, lowering: SetLowering) => number | undefined;

/** A program that defines each aggregate's node as an atom. The caller adds the table's own rules. */
export function* lowerAggregates(table: GroundRules, override: Override, budget: Budget): Task<WeightProgram> {
  const program = new WeightProgram(nodeCount(table));
  const grouping = new Grouping();
  table.aggregateSets.forEach((set, aggregate) => grouping.add(set, table.atoms.length + aggregate));
  const bySet = grouping.build(table.setFunctions.length);
  for (let set = 0; set < table.setFunctions.length; set++) {
    const lowering = new SetLowering(table, program, set, rowSize(bySet, set));
    for (let i = bySet.starts[set]; i < bySet.starts[set + 1]; i++) {
      const node = bySet.items[i];
      const literal = override(node, lowering) ?? lowering.literal(node);
      if (literal !== program.false) program.addRule([node], literal === program.true ? [] : [literal]);
      if (budget.tick(8 + lowering.takeWork())) yield;
    }
  }
  return program;
}

/**
 * Whether judging an aggregate under the fixpoint semantics takes subset sum, so that no weight rule can express it.
 */
export function needsSubsetSum(table: GroundRules, recursion: Recursion, node: number): boolean {
  const set = setOf(table, node);
  const setFunction = table.setFunctions[set];
  if (!recursion.nonConvex.has(node)) return false;
  if (setFunction !== SetFunction.Sum && setFunction !== SetFunction.Avg) return false;
  return guardsOf(table, node).some((guard) => {
    // With steps of at most one, a total cannot pass the bound without meeting it.
    const shift = setFunction === SetFunction.Avg ? table.guardBounds[guard] : 0;
    return table.guardRelations[guard] === Relation.Unequal &&
      tuplesOf(table, set).some((tuple) => Math.abs(table.tupleWeights[tuple] - shift) > 1);
  });
}

/** Lowers the aggregates over one set, which share its tuples' literals and its sums. */
class SetLowering {
  readonly table: GroundRules;
  readonly program: WeightProgram;
  readonly #aggregateCount: number;
  /** The literal of each tuple. */
  readonly tuples: number[] = [];
  readonly #function: SetFunction.Type;
  readonly #weights: Float64Array;
  /** The last sum that was used for a lower bound, and for an upper one. */
  readonly #sums: ({ shift: number; sum: WeightedSum } | undefined)[] = [];
  readonly #chain: number[];
  #work: number;
  /**
   * What many equations on one average share: the quotient, literals that say that the first or the last so many tuples
   * are decided, and the sums at the landmarks.
   */
  #division: { quotient: Quotient; before: number[]; after: number[]; landmarks: Map<number, number[]> } | undefined;

  constructor(table: GroundRules, program: WeightProgram, set: number, aggregateCount: number) {
    this.table = table;
    this.program = program;
    this.#aggregateCount = aggregateCount;
    const { tupleStarts, conditionStarts, conditions } = table;
    this.#function = table.setFunctions[set];
    this.#weights = weightsOf(table, set);
    this.#chain = [program.false];
    for (let tuple = tupleStarts[set]; tuple < tupleStarts[set + 1]; tuple++) {
      const first = conditionStarts[tuple];
      const isOneLiteral = conditionStarts[tuple + 1] === first + 1 && rowSize(conditions, first) === 1;
      this.tuples.push(
        isOneLiteral ? conditions.items[conditions.starts[first]] : program.anyOf(conditionsOf(table, tuple)),
      );
    }
    this.#work = this.tuples.length;
  }

  /** How many tuples have been gone through since the last call. */
  takeWork(): number {
    const work = this.#work;
    this.#work = 0;
    return work;
  }

  /**
   * Returns a literal for the aggregate. It is exact under the fixpoint semantics, except that `!=` on a sum or an
   * average is read as `<` or `>`.
   */
  literal(node: number): number {
    const { table, program, tuples } = this;
    const setFunction = this.#function;
    if (setFunction === SetFunction.All) {
      const premises = tuples.filter((_, i) => i % 2 === 0);
      return program.and(premises.map((premise, i) => program.or([program.not(premise), tuples[2 * i + 1]])));
    }
    const literals = guardsOf(table, node).map((guard) => {
      const relation = table.guardRelations[guard];
      const bound = table.guardBounds[guard];
      if (isExtremum(setFunction)) return this.#extremum(relation, bound);
      return setFunction === SetFunction.Avg ? this.#average(relation, bound) : this.#sum(0, relation, bound);
    });
    if (setFunction === SetFunction.Avg) literals.push(this.#someOfBest(tuples.length));
    return program.and(literals);
  }

  /** Returns a literal that holds if the aggregate is true in the candidate, whether or not it can be derived. */
  readInCandidate(node: number): number {
    return this.program.not(this.program.not(this.literal(node)));
  }

  #average(relation: Relation.Type, bound: number): number {
    /**
     * When many values of one average are asked about, its range is cut into this many stretches. Their ends are the
     * landmarks.
     */
    const LANDMARKS = 32;
    const weights = this.#weights;
    const isOneOfMany = this.#aggregateCount > 2 * LANDMARKS && Quotient.fits(weights);
    const isInRange = bound >= weights[0] && bound <= weights[weights.length - 1];
    if (relation !== Relation.Equal || !isOneOfMany || !isInRange) return this.#sum(bound, relation, 0);

    const { program, tuples } = this;
    const decidedSoFar = (list: readonly number[]): number[] => {
      const chain = [program.true];
      for (const tuple of list) chain.push(program.and([chain.at(-1)!, program.or([tuple, program.not(tuple)])]));
      return chain;
    };
    const { quotient, before, after, landmarks } = this.#division ??= {
      quotient: new Quotient(program, tuples, weights),
      before: decidedSoFar(tuples),
      after: decidedSoFar(tuples.toReversed()),
      landmarks: new Map(),
    };
    // The quotient's digits propagate little until nearly all tuples are known, so the sums at the nearest landmarks
    // are added to guide the search.
    const spacing = Math.ceil((weights[weights.length - 1] - weights[0] + 1) / LANDMARKS);
    const low = bound - (bound - weights[0]) % spacing;
    const near = cached(landmarks, low, () =>
      [
        this.#sum(low, Relation.AtLeast, 0),
        this.#sum(low + spacing, Relation.Less, 0),
      ].map((literal) => program.not(program.not(literal))));
    // A tuple that is possible but not certain could move the average, so all must be decided except those whose weight
    // equals the bound.
    const lighter = countWhile(weights, (weight) => weight < bound);
    const heavier = tuples.length - countWhile(weights, (weight) => weight <= bound);
    return program.and([quotient.equals(bound), ...near, before[lighter], after[heavier]]);
  }

  /** Compares the sum of the weights, each less `shift`, with a bound. */
  #sum(shift: number, relation: Relation.Type, bound: number): number {
    const { program } = this;
    if (relation === Relation.Unequal) {
      return program.or([this.#atLeast(shift, 1, bound + 1), this.#atLeast(shift, -1, 1 - bound)]);
    }
    const gap = relation & Relation.Equal ? 0 : 1;
    return program.and([
      relation & Relation.Less ? program.true : this.#atLeast(shift, 1, bound + gap),
      relation & Relation.Greater ? program.true : this.#atLeast(shift, -1, gap - bound),
    ]);
  }

  #atLeast(shift: number, direction: number, bound: number): number {
    const side = Number(direction < 0);
    if (this.#sums[side]?.shift !== shift) {
      this.#work += this.tuples.length;
      this.#sums[side] = { shift, sum: this.program.sumOf(this.tuples, (i) => direction * (this.#weights[i] - shift)) };
    }
    return this.program.atLeast(this.#sums[side].sum, bound);
  }

  /**
   * Lowers a #min or a #max. The code is written for #min. For #max, the relation is mirrored and the tuples are
   * counted from the other end.
   */
  #extremum(written: Relation.Type, bound: number): number {
    const { program, tuples } = this;
    const isMin = this.#function === SetFunction.Min;
    const below = countWhile(this.#weights, (weight) => weight < bound);
    const atMost = countWhile(this.#weights, (weight) => weight <= bound);
    const better = () => this.#someOfBest(isMin ? below : tuples.length - atMost);
    // The empty set has the worst value, so that value needs no tuple.
    const isWorst = bound === (isMin ? Infinity : -Infinity);
    const equal = () => isWorst ? program.true : program.or(tuples.slice(below, atMost));
    const asGood = () => isWorst ? program.true : this.#someOfBest(isMin ? atMost : tuples.length - below);
    switch (isMin ? written : mirrorRelation(written)) {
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
      default:
        return program.or([better(), program.not(equal())]);
    }
  }

  /** Whether one of the `count` best tuples holds. Many aggregates on one set share a chain of these. */
  #someOfBest(count: number): number {
    const { program, tuples } = this;
    const isMax = this.#function === SetFunction.Max;
    if (this.#aggregateCount <= 2) {
      return program.or(isMax ? tuples.slice(tuples.length - count) : tuples.slice(0, count));
    }
    const chain = this.#chain;
    for (let size = chain.length; size <= count; size++) {
      chain.push(program.or([chain[size - 1], tuples[isMax ? tuples.length - size : size - 1]]));
    }
    return chain[count];
  }
}
