/** Hands the theory atoms of one step to the kernel, as conditional linear constraints, products and clauses. */
import { groupBy, programError, range, row, rowCount, type Task } from "../../base/mod.ts";
import { type Literal, negate, TRUE } from "../../kernel/literals.ts";
import type { EncodedStep } from "../../solver/problem.ts";
import type { SolverAccess } from "../../solver/propagator.ts";
import { ALWAYS, elementsOf, hasNumbers, type Theory } from "../../table/mod.ts";
import * as Definition from "../../table/theory/definition.ts";
import * as TheoryKind from "../../table/theory/kind.ts";
import { CONSTANT, type LinearTheory } from "../../table/theory/linear.ts";
import * as Relation from "../../term/relation.ts";
import { countUses, MOST_NESTING, MOST_USES, subjectOf, variablesOf } from "./definitions.ts";
import { ValueLiterals } from "./distinct.ts";
import { Maximum } from "./maximum.ts";
import { NoOverlap } from "./no_overlap.ts";
import { SumBuilder } from "./sum_builder.ts";
import { constantSum, difference, plus, type Sum, sumOf, times, total } from "../../table/theory/sums.ts";

export class Translation {
  readonly solver: SolverAccess;
  readonly #step: EncodedStep;
  readonly variables: (Sum | undefined)[];
  readonly #create: (variable: number) => number;
  /** What the step's objectives add to the costs. */
  readonly costs: [priority: number, cost: Sum][] = [];
  readonly maxima: Maximum[] = [];
  /** The variables that have definitions. */
  readonly defined: Set<number> = new Set();
  /** The groups whose pairs are separated only on demand. */
  readonly largeGroups: NoOverlap[] = [];
  readonly builder: SumBuilder;
  readonly #values: ValueLiterals;
  readonly #theory: Theory;
  readonly #linear: LinearTheory;
  /** The theory atom at hand, for errors. */
  #index = 0;

  /**
   * `variables` has the value of each of the step's variables that earlier steps have. The others and the auxiliary
   * ones are added to it. `create` makes the kernel's variable for one.
   */
  constructor(
    solver: SolverAccess,
    step: EncodedStep,
    variables: (Sum | undefined)[],
    create: (variable: number) => number,
  ) {
    this.solver = solver;
    this.#step = step;
    this.variables = variables;
    this.#create = create;
    this.#theory = step.table.theory!;
    this.#linear = step.problem.integers!;
    this.builder = new SumBuilder(solver, () => overflowError(step, this.#index));
    this.#values = new ValueLiterals(this.builder);
  }

  *run(): Task<void> {
    const { budget } = this.solver;
    const { definitions, operands } = this.#linear;
    const inlined = yield* this.#inlineDefinitions();
    this.#theory.variables.forEach((_, variable) => this.variableAt(variable));
    for (let index = 0; index < rowCount(definitions); index++) {
      const [definition, first, second, owner] = row(definitions, index);
      this.#index = owner;
      this.variables.push(sumOf(this.#define(definition, first, second)));
      if (budget.tick(16)) yield;
    }
    for (this.#index = 0; this.#index < this.#theory.kinds.length; this.#index++) {
      if (inlined.has(this.#index)) continue;
      const sums = Array.from(row(operands, this.#index), (expression) => this.#sum(expression));
      this.#constrain(this.#index, sums);
      if (budget.tick(8 * sums.length)) yield;
    }
  }

  variableAt(variable: number): Sum {
    return this.variables[variable] ??= sumOf(this.#create(variable));
  }

  /** Puts definitions in the places of their variables, and returns the indexes of those. */
  *#inlineDefinitions(): Task<Set<number>> {
    const { builder, solver: { trail, budget, setup: { tuning } }, variables } = this;
    const [{ kinds, atoms }, linear, inlined] = [this.#theory, this.#linear, new Set<number>()];
    const uses = hasNumbers(this.#theory) ? countUses(this.#theory, linear) : [];
    const nesting = new Int32Array(variables.length);
    for (let index = 0; index < kinds.length; index++) {
      if (kinds[index] < TheoryKind.Define) continue;
      const [subject, expression] = [subjectOf(linear, this.#index = index), row(linear.operands, index)[1]];
      this.defined.add(subject);
      const inputs = variablesOf(linear, expression);
      const isPlain = kinds[index] === TheoryKind.Define && inputs.every((input) => input < variables.length);
      if (!isPlain || !tuning.inlinesDefinitions || !trail.isTrue(this.#literalOf(atoms[index]))) continue;
      const sum = this.#sum(expression);
      const depth = inputs.reduce((most, input) => Math.max(most, nesting[input]), 0) + Number(inputs.length !== 1);
      const pays = uses[subject] === 0 || (builder.isOfLiterals(sum) && uses[subject] <= MOST_USES);
      if (variables[subject] === undefined && (sum.variables.length <= 1 || (pays && depth <= MOST_NESTING))) {
        [variables[subject], nesting[subject]] = [sum, sum.variables.length > 1 ? depth : 0];
        inlined.add(index);
      }
      if (budget.tick(8 + sum.variables.length)) yield;
    }
    return inlined;
  }

  #constrain(index: number, sums: readonly Sum[]): void {
    const { kinds, atoms, inBody, relations, elementAtoms } = this.#theory;
    const literal = this.#literalOf(atoms[index]);
    const conditions = () => elementsOf(this.#theory, index).map((element) => this.#literalOf(elementAtoms[element]));
    switch (kinds[index]) {
      case TheoryKind.Show:
      case TheoryKind.Numbers:
        return;
      case TheoryKind.Define:
        return this.builder.require(literal, difference(sums[0], sums[1]), Relation.Equal);
      case TheoryKind.Maximum:
        this.maxima.push(new Maximum(sums[0], conditions().map((isPresent, i) => ({ sum: sums[i + 1], isPresent }))));
        return this.maxima.at(-1)!.requireAboveAll(this.builder);
      case TheoryKind.Minimize:
      case TheoryKind.Maximize:
        return void this.costs.push([relations[index], sums[0]]);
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
  #define(definition: Definition.Type, firstExpression: number, secondExpression: number): number {
    const { builder } = this;
    const [first, second] = [this.#sum(firstExpression), this.#sum(secondExpression)];
    const [low, high] = builder.rangeOf(first);
    const largest = Math.max(-low, high);
    if (definition === Definition.Product) {
      return this.#product(first, firstExpression === secondExpression ? first : second);
    }
    const isNegative = builder.literalOf(first, Relation.Less);
    if (definition === Definition.Magnitude) {
      const magnitude = builder.addVariable(0, largest);
      builder.require(isNegative, total([sumOf(magnitude), first]), Relation.Equal);
      builder.require(negate(isNegative), difference(sumOf(magnitude), first), Relation.Equal);
      return magnitude;
    }
    // Division truncates, so the remainder has the sign of the dividend and is smaller than the divisor.
    const isConstant = second.variables.length === 0;
    const least = isConstant ? Math.abs(second.constant) || 1 : 1;
    const quotient = builder.addVariable(-largest / least, largest / least);
    const multiple = isConstant
      ? times(sumOf(quotient), second.constant)
      : sumOf(this.#product(sumOf(quotient), second));
    const remainder = difference(first, multiple);
    builder.require(isNegative, remainder, Relation.AtMost);
    builder.require(negate(isNegative), remainder, Relation.AtLeast);
    for (const size of [second, times(second, -1)]) {
      const isPositive = builder.literalOf(size, Relation.Greater);
      builder.require(isPositive, total([remainder, size]), Relation.Greater);
      builder.require(isPositive, difference(remainder, size), Relation.Less);
    }
    builder.require(builder.literalOf(second, Relation.Equal), sumOf(quotient), Relation.Equal);
    return quotient;
  }

  #product(first: Sum, second: Sum): number {
    const { builder } = this;
    const left = builder.variableFor(first);
    const right = first === second ? left : builder.variableFor(second);
    const [largest, other] = [first, second].map((sum) => Math.max(...builder.rangeOf(sum).map(Math.abs)));
    // The margin covers the rounding of a product beyond 2^53. The kernel then finds the exact bounds.
    const most = largest * other * (1 + 2 ** -40);
    const product = builder.addVariable(-most, most);
    this.solver.integers.addProduct(product, left, right);
    return product;
  }

  #sum(expression: number): Sum {
    const { expressions: { starts, items }, coefficients, termAtoms } = this.#linear;
    const termOf = (term: number) =>
      items[term] === CONSTANT
        ? constantSum(coefficients[term])
        : times(this.variableAt(items[term]), coefficients[term]);
    const partOf = (terms: readonly number[]): Sum => total(terms.map(termOf));
    const terms = range(starts[expression], starts[expression + 1]);
    if (terms.every((term) => termAtoms[term] === ALWAYS)) return partOf(terms);
    const parts = [...groupBy(terms, (term) => termAtoms[term])];
    return total(parts.map(([atom, part]) => this.builder.when(this.#literalOf(atom), partOf(part))));
  }

  #literalOf(atom: number): Literal {
    return atom === ALWAYS ? TRUE : this.#step.problem.nodeLiterals[atom];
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
