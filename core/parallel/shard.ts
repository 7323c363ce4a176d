/**
 * Keeps a solver to one shard. Every shard divides the problem into the same cubes and takes its share of them, so the
 * shards need not communicate. There are many cubes for each, which evens out how hard they are.
 */
import type { Task } from "../base/mod.ts";
import { type Literal, negate, variableOf } from "../kernel/literals.ts";
import type { Shard } from "../modes/question.ts";
import type { Run } from "../modes/runner.ts";
import type { Solver } from "../solver/solver.ts";
import { findCubes } from "./cubes.ts";

/** Above every level of `#heuristic`. */
const FIRST_TIER = 2 ** 31 - 1;

/** Returns the cubes of all shards. */
export function* keepToShard(
  { solver, projection, digits = [] }: Run,
  { index, count }: Shard,
): Task<(readonly Literal[])[]> {
  const { problem, tuning } = solver;
  // Answers that count as one agree on the projection, and so fall into the same cube.
  const candidates = projection ??
    [...problem.chosenLiterals, ...problem.nodeLiterals.subarray(0, problem.atomCount), ...digits.toReversed()];
  const wanted = count === 1 ? 1 : Math.max(2 * count, Math.min(tuning.manyCubes, tuning.cubesPerShard * count));
  const cubes = solver.settle() ? yield* findCubes(solver, candidates, wanted) : [];
  // They are dealt out forwards and then backwards, so that no shard gets the largest of each round.
  const isOwn = (turn: number) => Math.min(turn, 2 * count - 1 - turn) === index - 1;
  requireOneOf(solver, cubes.filter((_, position) => isOwn(position % (2 * count))));
  solver.definedVariables = solver.constraints.variableCount();
  return cubes;
}

/** Each cube gets a variable that is decided before all others, or else the shards would repeat each other's work. */
function requireOneOf(solver: Solver, cubes: readonly (readonly Literal[])[]): void {
  solver.addClause(cubes.map((cube) => {
    const selector = solver.addVariable();
    for (const literal of cube) solver.addClause([negate(selector), literal]);
    solver.addClause([selector, ...cube.map(negate)]);
    solver.decisions.setTier(variableOf(selector), FIRST_TIER);
    solver.decisions.force(selector);
    return selector;
  }));
}
