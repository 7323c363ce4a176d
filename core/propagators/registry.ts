/** The list of all propagators, and which steps of a program need each. */
import type { Budget, Task } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { EncodedStep } from "../solver/problem.ts";
import type { Propagator, SolverAccess } from "../solver/propagator.ts";
import type { SolverSetup } from "../solver/setup.ts";
import { Solver } from "../solver/solver.ts";
import { Acyclicity } from "./acyclicity.ts";
import { Heuristics } from "./heuristics.ts";
import type { Integers } from "./integers/integers.ts";
import { Minimality } from "./minimality/minimality.ts";
import { SubsetSumCheck } from "./subset_sum.ts";

export interface PropagatorKind {
  new (solver: SolverAccess): Propagator;
  isNeededBy(step: EncodedStep): boolean;
}

/** The propagator for integer variables is not in this list, because on_demand.ts loads it. */
export const PROPAGATORS: readonly PropagatorKind[] = [
  Acyclicity,
  Heuristics,
  Minimality,
  SubsetSumCheck,
];

/** The key of an option that replaces that list. The package does not export it, so only the tests can pass it. */
export const PROPAGATOR_KINDS = Symbol("propagators");

/**
 * Attaches the propagators that a step needs, after the solver has added its clauses. A solver has one of each kind.
 * `loaded` are the kinds that have been loaded on demand.
 */
export function* attachPropagators(solver: Solver, step: EncodedStep, loaded: readonly PropagatorKind[]): Task<void> {
  const { [PROPAGATOR_KINDS]: kinds = PROPAGATORS } = solver.setup.options as { [PROPAGATOR_KINDS]?: PropagatorKind[] };
  for (const kind of [...kinds, ...loaded]) {
    if (kind.isNeededBy(step)) yield* solver.attach(solver.propagators.get(kind), step);
  }
}

/** A solver for the answer sets of a table in which some literals are true. */
export function* startSolver(
  step: EncodedStep,
  loaded: readonly PropagatorKind[],
  setup: SolverSetup,
  budget: Budget,
  units: readonly Literal[] = [],
  seed = 0,
): Task<Solver> {
  const solver = new Solver(setup, budget, seed);
  yield* solver.add(step.problem, { units });
  yield* attachPropagators(solver, step, loaded);
  return solver;
}

/** A solver's propagator for integer variables. It is found by a method, since naming its class would load that. */
export function integersOf(solver: Solver): Integers | undefined {
  return solver.propagators.findWith("values") as Integers | undefined;
}
