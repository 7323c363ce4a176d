/** The nearest that would do: the least costs, the least that a limit must allow, and the closest value of a number. */
import type { Task } from "../../base/mod.ts";
import { type AssumedTerm, unitsOf } from "../../control/assumptions.ts";
import { withinBound } from "../../control/conflicts.ts";
import { StepLoader } from "../../control/step_loader.ts";
import { linearForm } from "../../encode/linear.ts";
import { FALSE, type Literal, negate, TRUE, variableOf, withValue } from "../../kernel/literals.ts";
import { Aiming } from "../../modes/aiming.ts";
import { Objective } from "../../modes/objective.ts";
import { Optimizer } from "../../modes/optimize.ts";
import { switchGroups } from "../../modes/switches.ts";
import { integersOf } from "../../propagators/registry.ts";
import { SolverSetup } from "../../solver/setup.ts";
import { Solver } from "../../solver/solver.ts";
import * as SetFunction from "../../table/set_function.ts";
import type { GroundProgram } from "../../table/steps/ground_program.ts";
import { conditionsOf, nodeOf, signOf, type Table, tuplesOf } from "../../table/mod.ts";
import { valuesIn } from "../../table/theory/assignment.ts";
import { constantSum, plus, type Sum, times, total } from "../../table/theory/sums.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { loadTerm, storeValue, type Term } from "../../term/mod.ts";
import { FactIndex } from "./fact_index.ts";
import type { Amount } from "./limits.ts";
import { NumberSums } from "./number_sums.ts";

/** A quantity to minimise on one branch of a solver. */
interface Goal {
  requireAtMost(most: number): void;
  /** In the solver's solution. */
  value(): number;
}

/** Each method changes one thing of a question that has no answer set, and keeps all the rest of it. */
export class NearestSearch {
  constructor(
    readonly program: GroundProgram,
    readonly solver: Solver,
    readonly assumed: readonly AssumedTerm[],
    readonly bound: readonly number[],
  ) {}

  /** The least costs on the levels of the bound. There must be an answer set without the bound. */
  *costs(): Task<number[]> {
    const { program, solver } = this;
    const objective = new Objective(program.outline);
    const branch = solver.branch(unitsOf(program, solver.problem, this.assumed));
    try {
      let costs: number[] = [];
      for (const model of new Optimizer(branch, objective.levels(branch).slice(0, this.bound.length)).minimize(false)) {
        if (model) costs = objective.costsOf(model);
        else yield;
      }
      return costs.slice(0, this.bound.length);
    } finally {
      branch.close();
    }
  }

  /** The best value that the amounts can keep to, if they take the place of some rules of a table. */
  *limit(
    table: Table,
    rules: readonly number[],
    amounts: readonly Amount[],
    direction: number,
  ): Task<number | undefined> {
    const { program, solver: { budget, setup: { options } } } = this;
    const setup = new SolverSetup(budget.limits, options);
    const loader = new StepLoader(program, new Solver(setup, budget));
    loader.solver.assistant = this.solver.assistant?.forBranch(loader.solver);
    // The rules get a switch and are turned off, since without them their aggregates would have no literals.
    const solver = yield* loader.catchUp({
      *adapt(own) {
        return own === table ? (yield* switchGroups(own, [rules], budget)).toTable() : own;
      },
    });
    const nodes = loader.stepLiterals[program.steps.findIndex((step) => step.table === table)];
    const literalOf = (literal: number) =>
      withValue(nodes[nodeOf(literal) + Number(nodeOf(literal) >= table.atoms.length)], signOf(literal) !== Sign.Not);
    const units = [...unitsOf(program, solver.problem, this.assumed), negate(nodes[table.atoms.length])];
    const least = yield* this.#minimize(solver, units, (branch) => {
      const goals = amounts.map(({ when, sum, set }) => {
        const isActive = allOf(branch, when.map(literalOf));
        if (set === undefined) return this.#goalOfSum(branch, isActive, times(sum, direction));
        const tuples = tuplesOf(table, set);
        const holds = (tuple: number) =>
          negate(
            allOf(branch, conditionsOf(table, tuple).map((it) => negate(allOf(branch, Array.from(it, literalOf))))),
          );
        const weightOf = (tuple: number) =>
          table.setFunctions[set] === SetFunction.Count ? 1 : table.tupleWeights[tuple];
        const weights = [...tuples.map(weightOf), sum.constant].map((weight) => direction * weight);
        return goalOfLiterals(branch, isActive, [...tuples.map(holds), TRUE], weights);
      });
      return {
        requireAtMost: (most) => goals.forEach((goal) => goal.requireAtMost(most)),
        value: () => goals.reduce((most, goal) => Math.max(most, goal.value()), -Infinity),
      };
    });
    setup.recycle();
    return least === undefined ? undefined : direction * least + 0;
  }

  /** The atom to assume in place of one that ends in an integer. It differs only in that, and by the least amount. */
  *atom(blamed: AssumedTerm): Task<Term | undefined> {
    const { program, program: { terms, outline }, solver } = this;
    const wanted = blamed.term.arguments.at(-1);
    if (!blamed.value || !Number.isSafeInteger(wanted)) return undefined;
    const asked = storeValue(terms, blamed.term);
    const [functor, key] = [terms.functorOf(asked), terms.arguments(asked).slice(0, -1)];
    const sums = new NumberSums(outline);
    const others = this.assumed.filter((other) => other !== blamed);
    const namesakes = [...FactIndex.of(program).candidates(functor, key), ...outline.atoms].flatMap((term) => {
      const isNamesake = terms.functorOf(term) === functor && key.every((it, i) => terms.argument(term, i) === it);
      const sum = isNamesake && sums.ofValue(terms.argument(term, key.length));
      return sum ? { atom: program.numberOf(term), excess: plus(sum, -(wanted as number)) } : [];
    });
    // To assume an external sets it, so those that are false may be made true, one at a time.
    const settable = new Set(
      namesakes.map(({ atom }) => atom).filter((atom) =>
        program.externals.get(atom!) === "false" && !others.some((it) => it.atom === atom)
      ),
    );
    const supposed = namesakes.map(({ atom }) => ({ atom, value: true }));
    const literals = unitsOf(program, solver.problem, supposed);
    const freed = [...settable].map((atom) => ({ atom, value: true }));
    const units = unitsOf(program, solver.problem, [...freed, ...others]).slice(freed.length);
    let nearest = 0;
    const distance = yield* this.#minimize(solver, units, (branch) => {
      const taken = namesakes.map(() => branch.addVariable());
      branch.addClause(taken);
      branch.addCounter(taken, taken.map(() => 1)).require(2, FALSE);
      const goals = namesakes.flatMap(({ atom, excess }, i) => {
        branch.addClause([negate(taken[i]), literals[i]]);
        if (settable.has(atom)) branch.addClause([taken[i], negate(literals[i])]);
        return [1, -1].map((sign) => ({ sign, ...this.#goalOfSum(branch, taken[i], times(excess, sign)) }));
      });
      return {
        requireAtMost: (most) => goals.forEach((goal) => goal.requireAtMost(most)),
        value() {
          const goal = goals.find((goal) => goal.value() >= 0)!;
          nearest = (wanted as number) + goal.sign * goal.value();
          return goal.value();
        },
      };
    });
    if (distance === undefined) return undefined;
    return loadTerm(terms, terms.compound(blamed.term.name, [...key, terms.integer(nearest)], blamed.term.negated));
  }

  /**
   * The least value of a goal, or nothing if there is no solution at all. It descends in ever longer strides until one
   * fails, and then halves the gap. Each try has a branch of its own, because a limit that holds for good is propagated
   * best, and only such a limit enters the linear relaxation.
   */
  *#minimize(solver: Solver, units: readonly Literal[], goalOn: (branch: Solver) => Goal): Task<number | undefined> {
    const { program: { outline }, bound } = this;
    function* valueWithin(most: number): Task<number | undefined> {
      const branch = solver.branch(units);
      try {
        return yield* withinBound(branch, outline, bound, function* (bounded) {
          if (!bounded.settle()) return undefined;
          new Aiming(bounded, outline).aim([]);
          const goal = goalOn(bounded);
          // The linear relaxation would otherwise leave out the variables that the goal has added.
          bounded.definedVariables = bounded.constraints.variableCount();
          if (most < Infinity) goal.requireAtMost(most);
          return (yield* bounded.next()) === "model" ? goal.value() : undefined;
        });
      } finally {
        branch.close();
      }
    }
    let best = yield* valueWithin(Infinity);
    if (best === undefined) return undefined;
    for (let tooLow = -Infinity, stride = 1; best - tooLow > 1; stride *= 4) {
      const most: number = Math.max(best - stride, Math.floor((best + tooLow) / 2));
      const value: number | undefined = yield* valueWithin(most);
      if (value === undefined) tooLow = most;
      else best = value;
    }
    return Number.isFinite(best) ? best : undefined;
  }

  /** A sum of the program's numbers, which counts only while a literal is true. */
  #goalOfSum(solver: Solver, isActive: Literal, sum: Sum): Goal {
    const { theory } = this.program.outline;
    const isAtMost = (most: number): Literal => {
      if (sum.variables.length === 0 || !solver.settle()) return withValue(TRUE, sum.constant <= most);
      const { builder, sums } = integersOf(solver)!.termLiterals(solver.problem);
      const parts = sum.variables.map((place, i) => times(sums[place], sum.coefficients[i]));
      return builder.literalOf(total([...parts, constantSum(sum.constant - most)]), Relation.AtMost);
    };
    return {
      requireAtMost: (most) => solver.addClause([negate(isActive), isAtMost(most)]),
      value() {
        if (!solver.trail.isTrue(isActive)) return -Infinity;
        const values = sum.variables.length > 0 ? valuesIn(solver.model(), theory!) : [];
        return sum.variables.reduce((value, place, i) => value + sum.coefficients[i] * values[place], sum.constant);
      },
    };
  }
}

/** A weighted sum of literals, which counts only while another literal is true. */
function goalOfLiterals(solver: Solver, isActive: Literal, members: Literal[], amounts: number[]): Goal {
  const { trail, decisions, tuning } = solver;
  const { literals, weights, offset } = linearForm(members, amounts);
  // The heaviest are ruled out first, so that the first solution is a light one.
  literals.forEach((literal, i) => {
    decisions.aimAt(negate(literal));
    decisions.setActivity(variableOf(literal), tuning.wantedActivity - 1 / (1 + weights[i]));
  });
  return {
    requireAtMost(most) {
      if (most < offset) solver.addClause([negate(isActive)]);
      else solver.addCounter(literals, weights).require(most - offset + 1, negate(isActive));
    },
    value: () =>
      trail.isTrue(isActive)
        ? literals.reduce((sum, it, i) => trail.isTrue(it) ? sum + weights[i] : sum, offset)
        : -Infinity,
  };
}

/** A literal that is true exactly if all of some are. */
function allOf(solver: Solver, literals: readonly Literal[]): Literal {
  if (literals.length <= 1) return literals[0] ?? TRUE;
  const all = solver.addVariable();
  for (const literal of literals) solver.addClause([negate(all), literal]);
  solver.addClause([all, ...literals.map(negate)]);
  return all;
}
