/**
 * Collects the linear part of a solver's constraints. Each row is a sum that is at most zero in every solution, and its
 * variables are operands: positive literals, and integer variables with more than two values.
 */
import { IntList, type Task } from "../../base/mod.ts";
import { type Literal, negate, variableOf } from "../../kernel/literals.ts";
import {
  integerOf,
  isNegated,
  type Operand,
  type RelaxationKernel,
  type Take,
} from "../../kernel/search/relaxation.ts";
import type { Solver } from "../../solver/solver.ts";
import { constantSum, plus, stepOf, type Sum, sumOf, times, total } from "../../table/theory/sums.ts";
import { integersOf } from "../registry.ts";
import { findEquivalents } from "./equivalences.ts";
import type { RelaxationTuning } from "./tuning.ts";

/** A row is left out if its terms could add up to more than this, so that all arithmetic on rows is exact. */
const MOST_MAGNITUDE = 2 ** 52;

/** A sum that is at most zero if a literal is true. */
export interface Conditional {
  readonly condition: Literal;
  readonly sum: Sum;
}

export class LinearPart {
  rows: Sum[] = [];
  readonly conditionals: Conditional[] = [];
  /** Pairs of literals that cannot both be true. */
  readonly exclusions: IntList = new IntList();
  /** The integer variables that are to be replaced by sums of others. */
  readonly definitions: Map<Operand, Sum> = new Map();
  #equivalents: Int32Array = new Int32Array();

  constructor(readonly solver: Solver, readonly kernel: RelaxationKernel, readonly tuning: RelaxationTuning) {}

  /**
   * At level zero, after propagation. The variables that were added for the search, as for cores and for the bounds of
   * integers, would only make the program larger. So the rows allow them any value.
   */
  *collect(): Task<void> {
    const { solver: { trail, budget, constraints, definedVariables, problem: { smallCounts } }, kernel } = this;
    const isAdded = (operand: Operand) => variableOf(operand) >= definedVariables;
    const [listed, triples]: [Parameters<Take>[], Literal[][]] = [[], []];
    kernel.list((operands, coefficients, bound, condition) => {
      const isClause = bound === -1 && coefficients.every((it) => it === -1);
      if (isClause && operands.some((it) => isAdded(it) || trail.isTrue(it))) return;
      const open = isClause ? operands.filter(trail.isOpen).map(negate) : [];
      if (open.length === 2) return this.exclusions.pushAll(open);
      if (open.length === 3) triples.push(open);
      listed.push([operands, coefficients, bound, condition]);
    });
    for (const [count, output, ...literals] of smallCounts) {
      listed.push([literals, literals.map(() => -1), -count, output]);
      listed.push([literals, literals.map(() => 1), count - 1, negate(output)]);
    }
    this.#equivalents = yield* findEquivalents(this.exclusions, triples, 2 * constraints.variableCount(), budget);
    this.exclusions.view().forEach((literal, i, all) => all[i] = this.#equivalents[literal]);
    for (const [variables, coefficients, bound, condition] of listed) {
      const isOpen = (operand: Operand) => isAdded(operand) && trail.isOpen(operand);
      const own = this.without({ variables, coefficients, constant: -bound }, isOpen);
      const [sum, holds] = [isOpen(condition) ? undefined : this.sumOver(own), this.valueOf(condition)];
      if (sum && holds.variables.length > 0) this.conditionals.push({ condition, sum });
      else if (sum && holds.constant === 1) this.add(sum);
      if (budget.tick(8 * variables.length)) yield;
    }
  }

  /** Puts the definitions in the places of their variables. */
  substitute(): void {
    for (const row of this.rows.splice(0)) {
      const replaced = row.variables.some((it) => this.definitions.has(it)) ? this.sumOver(row) : row;
      if (replaced === row) this.rows.push(row);
      else if (replaced) this.add(replaced);
    }
  }

  /** A sum with some of its terms at the least that they can be. */
  without({ variables, coefficients, constant }: Sum, isLeftOut: (operand: Operand) => boolean): Sum {
    const least = (i: number) => coefficients[i] * this.kernel.rangeOf(variables[i])[Number(coefficients[i] < 0)];
    return {
      variables: variables.filter((it) => !isLeftOut(it)),
      coefficients: coefficients.filter((_, i) => !isLeftOut(variables[i])),
      constant: variables.reduce((sum, it, i) => isLeftOut(it) ? sum + least(i) : sum, constant),
    };
  }

  /** A sum of any operands in terms of the variables that rows have, or nothing if it is too large to be exact. */
  sumOver({ variables, coefficients, constant }: Sum): Sum | undefined {
    const terms = variables.map((operand, i) => times(this.valueOf(operand), coefficients[i]));
    const magnitude = terms.reduce((sum, term) => sum + this.magnitudeOf(term), Math.abs(constant));
    return this.isExact(magnitude) ? plus(total(terms), constant) : undefined;
  }

  isExact(magnitude: number): boolean {
    return magnitude <= MOST_MAGNITUDE;
  }

  /** A program of differences alone gets the least values, which a literal for any other bound could prevent. */
  get keepsLeastValues(): boolean {
    return integersOf(this.solver)?.hasOnlyDifferences ?? false;
  }

  /** An operand in terms of the variables that rows have. */
  valueOf(operand: Operand): Sum {
    if (isNegated(operand)) return plus(times(this.valueOf(operand ^ 1), -1), Number(operand >= 0));
    const [low, high] = this.kernel.rangeOf(operand);
    if (low === high) return constantSum(low);
    if (this.#equivalents[operand] < operand) return this.valueOf(this.#equivalents[operand]);
    if (this.definitions.has(operand)) return this.definitions.get(operand)!;
    if (operand >= 0 || high > low + 1 || this.keepsLeastValues) return sumOf(operand);
    return plus(this.valueOf(negate(this.solver.kernel.integers.atMost(integerOf(operand), low))), low);
  }

  highestOf({ variables, coefficients, constant }: Sum): number {
    const term = (i: number) => coefficients[i] * this.kernel.rangeOf(variables[i])[Number(coefficients[i] > 0)];
    return variables.reduce((sum, _, i) => sum + term(i), constant);
  }

  /** The most that the terms of a sum can add up to if their signs are ignored. */
  magnitudeOf({ variables, coefficients, constant }: Sum): number {
    const largest = (i: number) => Math.max(1, ...this.kernel.rangeOf(variables[i]).map(Math.abs));
    return variables.reduce((sum, _, i) => sum + Math.abs(coefficients[i]) * largest(i), Math.abs(constant));
  }

  /** The row leaves the sum as much room as it can need whenever the condition is false. */
  addConditional({ condition, sum }: Conditional): void {
    this.add(total([sum, times(this.valueOf(negate(condition)), -Math.max(0, this.highestOf(sum)))]));
  }

  /**
   * Adds a row unless it always holds. It is first made as tight as integer values allow: no literal needs a larger
   * coefficient than one that satisfies the row alone, and the constant is rounded to a multiple of the others.
   */
  add(sum: Sum): void {
    const excess = this.highestOf(sum);
    if (excess <= 0 || !(this.magnitudeOf(sum) <= 2 * MOST_MAGNITUDE)) return;
    let { constant } = sum;
    const coefficients = sum.coefficients.map((coefficient, i) => {
      if (sum.variables[i] < 0) return coefficient;
      constant += Math.max(0, coefficient - excess);
      return Math.max(-excess, Math.min(excess, coefficient));
    });
    this.rows.push(reduced({ ...sum, coefficients, constant }));
  }
}

/** A sum with the least coefficients that is at most zero for the same integers. */
export function reduced(sum: Sum): Sum {
  const { variables, coefficients, constant } = sum;
  const step = stepOf(sum);
  const rest = constant % step;
  return {
    variables,
    coefficients: coefficients.map((it) => it / step),
    constant: (constant - rest) / step + +(rest > 0),
  };
}

export function isZero({ variables, constant }: Sum): boolean {
  return variables.length === 0 && constant === 0;
}
