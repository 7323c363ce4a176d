/**
 * Integer variables, by lazy clause generation. The kernel propagates their bounds and explains them by literals
 * (asm/propagators/integers/). This class gives it each step's constraints, and has it find the values of a solution.
 */
import type { Task } from "../../base/mod.ts";
import type { LinearForm } from "../../encode/linear.ts";
import type { Literal } from "../../kernel/literals.ts";
import type { EncodedStep, ProblemSummary } from "../../solver/problem.ts";
import type { Propagator, SolverAccess } from "../../solver/propagator.ts";
import { hasOnlyDifferences, isObjective } from "../../table/mod.ts";
import type { TermId } from "../../term/mod.ts";
import { findDomains } from "./domains.ts";
import type { Maximum } from "./maximum.ts";
import type { NoOverlap } from "./no_overlap.ts";
import type { Precedences } from "./precedences.ts";
import { SumBuilder } from "./sum_builder.ts";
import { constantSum, plus, type Sum, total } from "../../table/theory/sums.ts";
import { TermLiterals } from "./term_literals.ts";
import { overflowError, Translation } from "./translation.ts";

/** A level of costs that is an integer variable. Its costs count from `offset`, the least that it can be at first. */
export interface IntegerCost {
  readonly offset: number;
  readonly highest: number;
  /** The least that it can be, as of the last propagation at level zero. */
  lowest(): number;
  /** What it is in the solver's solution. */
  value(): number;
  /** At level zero: the literal which says that it is at most a cost. */
  atMost(cost: number): Literal;
}

export class Integers implements Propagator {
  readonly solver: SolverAccess;
  /** The value of each of the program's variables, in the order in which the program lists them. */
  #variables = new Map<TermId, Sum>();
  /** The variables that do not follow from the atoms and the other variables by a definition. */
  #freeVariables: Sum[] = [];
  #costs: [priority: number, cost: Sum][] = [];
  #maxima: Maximum[] = [];
  #largeGroups: NoOverlap[] = [];
  /** The kinds of theory atoms that have occurred. */
  #kinds = new Int32Array();
  /** The errors for costs and for groups of intervals that are too large, which show only after their steps. */
  #costOverflow!: () => Error;
  #groupOverflow!: () => Error;
  #hasDigits = false;
  /** Their phases wait for the next decision, by which time the bounds have been propagated. */
  #unguessed: [Precedences, EncodedStep][] = [];

  constructor(solver: SolverAccess) {
    this.solver = solver;
  }

  static isNeededBy({ table }: EncodedStep): boolean {
    return table.theory !== undefined;
  }

  /** Whether answers that differ only in their values count as one. */
  get hasOnlyDifferences(): boolean {
    return hasOnlyDifferences({ kinds: this.#kinds });
  }

  get mergesSolutions(): boolean {
    return this.#freeVariables.length > 0 && !this.#hasDigits && !this.hasOnlyDifferences;
  }

  *attach(step: EncodedStep): Task<boolean> {
    const { solver } = this;
    const theory = step.table.theory!;
    const { lows, highs } = findDomains(step, solver.trail);
    // An empty domain fails as soon as its constraints are added.
    const create = (i: number) => solver.integers.addVariable(lows[i], Math.max(lows[i], highs[i]));
    const translation = new Translation(
      solver,
      step,
      Array.from(theory.variables, (it) => this.#variables.get(it)),
      create,
    );
    yield* translation.run();
    theory.variables.forEach((term, i) => {
      if (this.#variables.has(term)) return;
      this.#variables.set(term, translation.variableAt(i));
      if (!translation.defined.has(i)) this.#freeVariables.push(translation.variableAt(i));
    });
    this.#maxima = [...this.#maxima, ...translation.maxima];
    this.#unguessed.push([translation.builder.precedences, step]);
    this.#costs.push(...translation.costs);
    this.#largeGroups.push(...translation.largeGroups);
    this.#kinds = Int32Array.from(new Set([...this.#kinds, ...theory.kinds]));
    if (translation.costs.length > 0) {
      this.#costOverflow = overflowError.bind(undefined, step, theory.kinds.findIndex(isObjective));
    }
    this.#groupOverflow = overflowError.bind(undefined, step, 0);
    return translation.builder.isConsistent;
  }

  /** It wishes for no decision, but this is a moment at which new literals can join the search. */
  decide(): undefined {
    while (this.#unguessed.length > 0) {
      const [precedences, step] = this.#unguessed.pop()!;
      precedences.guess(this.solver, step);
    }
    this.solver.integers.nameRecurringBounds();
  }

  *check(): Task<boolean> {
    const { solver, solver: { constraints, integers, budget } } = this;
    const variableCount = constraints.variableCount();
    if (!integers.findValues(this.hasOnlyDifferences)) return false;
    if (constraints.variableCount() > variableCount) return true;
    const builder = new SumBuilder(solver, this.#groupOverflow);
    for (const maximum of this.#maxima.filter((it) => !it.isReachedInSolution(solver, (sum) => this.#valueOf(sum)))) {
      if (builder.isConsistent) maximum.requireReached(builder);
    }
    for (const group of this.#largeGroups) {
      // The values are outdated once a group has got a new literal.
      if (constraints.variableCount() > variableCount || !builder.isConsistent) break;
      group.separateOverlapping(builder);
      if (budget.tick(4 * group.intervals.length)) yield;
    }
    return builder.isConsistent;
  }

  values(): Float64Array {
    return Float64Array.from(this.#variables.values(), (sum) => this.#valueOf(sum));
  }

  fork(): Integers {
    const copy = new Integers(this.solver);
    [copy.#variables, copy.#costs, copy.#largeGroups] = [this.#variables, this.#costs, this.#largeGroups];
    [copy.#freeVariables, copy.#maxima] = [this.#freeVariables, this.#maxima];
    [copy.#kinds, copy.#hasDigits] = [this.#kinds, this.#hasDigits];
    [copy.#costOverflow, copy.#groupOverflow] = [this.#costOverflow, this.#groupOverflow];
    copy.#unguessed = [...this.#unguessed];
    return copy;
  }

  /**
   * At level zero: gives each free variable Boolean variables for its binary digits, and returns those. Then no two
   * answers have the same assignment, so the modes that list answers need to know nothing of integers.
   */
  addDigits(): Literal[] {
    const builder = new SumBuilder(this.solver, this.#groupOverflow);
    this.#hasDigits = true;
    return this.#freeVariables.flatMap((variable) => builder.addDigits(variable));
  }

  termLiterals({ nodeLiterals }: ProblemSummary): TermLiterals {
    return new TermLiterals(
      new SumBuilder(this.solver, this.#groupOverflow),
      [...this.#variables.values()],
      nodeLiterals,
    );
  }

  /** At level zero: the level of costs that is made of the objectives and of the weak constraints of their priority. */
  addCost(
    { literals, weights, offset: constant }: LinearForm,
    priority: number,
  ): LinearForm & { integer?: IntegerCost; sum: Sum } {
    const { integers } = this.solver;
    const builder = new SumBuilder(this.solver, this.#costOverflow);
    const ofLiterals = literals.map((literal, i) => builder.when(literal, constantSum(weights[i])));
    const sum = total([
      ...this.#costs.flatMap(([own, cost]) => own === priority ? cost : []),
      ...ofLiterals,
      constantSum(constant),
    ]);
    const [offset, highest] = builder.rangeOf(sum);
    if (![offset, highest, highest - offset].every(Number.isSafeInteger)) throw this.#costOverflow();
    // The strategies for weak constraints, such as cores, can then do their work.
    const form = builder.asLiterals(sum, this.solver.setup.tuning.mostCountedValues);
    if (form) return { ...form, sum: plus(sum, -form.offset) };
    const variable = builder.variableFor({ ...sum, constant: 0 });
    sum.variables.forEach((term, i) => integers.addCostly(term, sum.coefficients[i] < 0));
    const base = offset - sum.constant;
    const integer: IntegerCost = {
      offset,
      highest: highest - offset,
      lowest: () => integers.lowest(variable) - base,
      value: () => integers.valueOf(variable) - base,
      atMost: (cost) => integers.atMost(variable, base + Math.max(-1, Math.min(cost, highest - offset))),
    };
    return { literals: [], weights: [], offset, integer, sum: plus(sum, -offset) };
  }

  /** In the solution that was found last. */
  #valueOf({ variables, coefficients, constant }: Sum): number {
    const { valueOf } = this.solver.integers;
    return variables.reduce((sum, variable, i) => sum + coefficients[i] * valueOf(variable), constant);
  }
}
