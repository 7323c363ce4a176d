/** Hands the theory atoms of one step to the kernel, as conditional linear constraints, products and clauses. */
import type { Task } from "../../base/budget.ts";
import { programError } from "../../base/errors.ts";
import { groupBy, range, row, rowCount } from "../../base/lists.ts";
import { type Literal, negate, TRUE } from "../../kernel/literals.ts";
import type { EncodedStep } from "../../solver/problem.ts";
import type { SolverAccess } from "../../solver/propagator.ts";
import { ALWAYS } from "../../table/table.ts";
import { CONSTANT, Definition, type LinearTheory } from "../../table/theory/linear.ts";
import { elementsOf, type Theory, TheoryKind } from "../../table/theory/theory.ts";
import { Relation } from "../../term/order.ts";
import { ValueLiterals } from "./distinct.ts";
import { NoOverlap } from "./no_overlap.ts";
import { SumBuilder } from "./sum_builder.ts";
import { difference, plus, type Sum, sumOf, times, total } from "../../table/theory/sums.ts";

export class Translation {
  /** What the step's objectives add to the costs. */
  readonly costs: Sum[] = [];
  /** The groups whose pairs are separated only on demand. */
  readonly largeGroups: NoOverlap[] = [];
  readonly builder: SumBuilder;
  readonly #values: ValueLiterals;
  readonly #theory: Theory;
  readonly #linear: LinearTheory;
  /** The theory atom at hand, for errors. */
  #index = 0;

  /** `variables` has the kernel's number for each of the step's variables. The auxiliary ones are added to it. */
  constructor(readonly solver: SolverAccess, readonly step: EncodedStep, readonly variables: number[]) {
    this.#theory = step.table.theory!;
    this.#linear = step.problem.integers!;
    this.builder = new SumBuilder(solver, () => overflowError(step, this.#index));
    this.#values = new ValueLiterals(this.builder);
  }

  *run(): Task<void> {
    const { budget } = this.solver;
    const { definitions, operands } = this.#linear;
    for (let index = 0; index < rowCount(definitions); index++) {
      const [definition, first, second, owner] = row(definitions, index);
      this.#index = owner;
      this.variables.push(this.#define(definition, first, second));
      if (budget.tick(16)) yield;
    }
    for (this.#index = 0; this.#index < this.#theory.kinds.length; this.#index++) {
      const sums = Array.from(row(operands, this.#index), (expression) => this.#sum(expression));
      this.#constrain(this.#index, sums);
      if (budget.tick(8 * sums.length)) yield;
    }
  }

  #constrain(index: number, sums: readonly Sum[]): void {
    const { kinds, atoms, inBody, relations, elementAtoms } = this.#theory;
    const literal = this.#literalOf(atoms[index]);
    const conditions = () => elementsOf(this.#theory, index).map((element) => this.#literalOf(elementAtoms[element]));
    switch (kinds[index]) {
      case TheoryKind.Show:
        return;
      case TheoryKind.Minimize:
      case TheoryKind.Maximize:
        return void this.costs.push(sums[0]);
      case TheoryKind.Dom:
        return this.#restrict(
          literal,
          sums[0],
          conditions().map((isPresent, i) => ({
            low: sums[2 * i + 1].constant,
            high: sums[2 * i + 2].constant,
            isPresent,
          })),
        );
      case TheoryKind.Distinct:
      case TheoryKind.Disjoint: {
        const intervals = conditions().map((isPresent, i) => ({
          start: sums[2 * i],
          length: sums[2 * i + 1],
          isPresent,
        }));
        const starts = intervals.map(({ start }) => start);
        const isPlain = kinds[index] === TheoryKind.Distinct && intervals.every(({ isPresent }) => isPresent === TRUE);
        if (isPlain && this.#values.suits(starts)) return this.#values.requireDistinct(literal, starts);
        const group = new NoOverlap(literal, intervals);
        if (intervals.length <= this.solver.setup.tuning.mostEagerIntervals) return group.separateAll(this.builder);
        // The group's clauses come later, and until then nothing else keeps these variables from being eliminated.
        for (const used of [literal, ...conditions()]) this.solver.constraints.freeze(used);
        return void this.largeGroups.push(group);
      }
      default:
        if (inBody[index]) this.builder.equate(literal, sums[0], relations[index]);
        else this.builder.require(literal, sums[0], relations[index]);
    }
  }

  /** Requires that a sum lies in one of the ranges that are present, if a condition is true. */
  #restrict(condition: Literal, sum: Sum, written: { low: number; high: number; isPresent: Literal }[]): void {
    const { builder } = this;
    const ranges = written.filter(({ low, high }) => low <= high).sort((a, b) => a.low - b.low);
    if (ranges.length === 0) return builder.addClause([negate(condition)]);
    const atMost = (value: number) => builder.literalOf(plus(sum, -value), Relation.AtMost);
    builder.require(condition, plus(sum, -ranges[0].low), Relation.AtLeast);
    let end = ranges[0].high;
    for (const { low, high } of ranges) {
      if (low > end + 1) builder.addClause([negate(condition), atMost(end), negate(atMost(low - 1))]);
      end = Math.max(end, high);
    }
    builder.require(condition, plus(sum, -end), Relation.AtMost);
    if (ranges.every(({ isPresent }) => isPresent === TRUE)) return;
    const inRanges = ranges.map(({ low, high, isPresent }) => {
      const [isInside, parts] = [this.solver.addVariable(), [isPresent, negate(atMost(low - 1)), atMost(high)]];
      for (const part of parts) builder.addClause([negate(isInside), part]);
      builder.addClause([isInside, ...parts.map(negate)]);
      return isInside;
    });
    builder.addClause([negate(condition), ...inRanges]);
  }

  /** Returns the variable that a definition gives. */
  #define(definition: Definition, firstExpression: number, secondExpression: number): number {
    const { builder, solver: { integers } } = this;
    const [first, second] = [this.#sum(firstExpression), this.#sum(secondExpression)];
    const [low, high] = builder.rangeOf(first);
    const largest = Math.max(-low, high);
    if (definition === Definition.Product) {
      const left = builder.variableFor(first);
      const right = firstExpression === secondExpression ? left : builder.variableFor(second);
      // The margin covers the rounding of a product beyond 2^53. The kernel then finds the exact bounds.
      const most = largest * Math.max(...builder.rangeOf(second).map(Math.abs)) * (1 + 2 ** -40);
      const product = builder.addVariable(-most, most);
      integers.addProduct(product, left, right);
      return product;
    }
    const isNegative = builder.literalOf(first, Relation.Less);
    if (definition === Definition.Magnitude) {
      const magnitude = builder.addVariable(0, largest);
      builder.require(isNegative, total([sumOf(magnitude), first]), Relation.Equal);
      builder.require(negate(isNegative), difference(sumOf(magnitude), first), Relation.Equal);
      return magnitude;
    }
    // Division truncates, so the remainder has the sign of the dividend and is smaller than the divisor.
    const size = Math.abs(second.constant);
    const quotient = builder.addVariable(-largest / size, largest / size);
    const remainder = difference(first, times(sumOf(quotient), second.constant));
    builder.require(isNegative, remainder, Relation.AtMost);
    builder.require(negate(isNegative), remainder, Relation.AtLeast);
    builder.require(TRUE, plus(remainder, size), Relation.Greater);
    builder.require(TRUE, plus(remainder, -size), Relation.Less);
    return quotient;
  }

  #sum(expression: number): Sum {
    const { expressions: { starts, items }, coefficients, termAtoms } = this.#linear;
    const partOf = (terms: readonly number[]): Sum => {
      const ofVariables = terms.filter((term) => items[term] !== CONSTANT);
      return {
        variables: ofVariables.map((term) => this.variables[items[term]]),
        coefficients: ofVariables.map((term) => coefficients[term]),
        constant: coefficients[terms.find((term) => items[term] === CONSTANT)!] ?? 0,
      };
    };
    const terms = range(starts[expression], starts[expression + 1]);
    if (terms.every((term) => termAtoms[term] === ALWAYS)) return partOf(terms);
    const parts = [...groupBy(terms, (term) => termAtoms[term])];
    return total(parts.map(([atom, part]) => this.builder.when(this.#literalOf(atom), partOf(part))));
  }

  #literalOf(atom: number): Literal {
    return atom === ALWAYS ? TRUE : this.step.problem.nodeLiterals[atom];
  }
}

export function overflowError({ table: { locator, theory } }: EncodedStep, index: number): Error {
  const hint = "give its variables smaller ranges with &dom, or scale the numbers down";
  return programError(
    "integer overflow: this may become too large to compute",
    locator.place(theory!.positions[index]),
    hint,
  );
}
