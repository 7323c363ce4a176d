/**
 * Among answer sets of one cost, finds the one whose cost terms differ least from the optimum's. Any other differs
 * in many terms that merely cancel out, and those would hide the ones that matter.
 */
import { hasBit, type Task } from "../../base/mod.ts";
import { Session } from "../../control/session.ts";
import { type Assumed, Findings, type Found } from "../../modes/question.ts";
import type { Problem } from "../../solver/problem.ts";
import { GroundProgram } from "../../table/steps/ground_program.ts";
import { ALWAYS } from "../../table/mod.ts";
import type { Inquiry } from "./reason.ts";

/** `dearer` is a best answer set under the assumptions, and is returned if no nearer one is found. */
export function* nearestToOptimum(
  { solved: { table }, setup, budget }: Inquiry,
  problem: Problem,
  assumed: readonly Assumed[],
  optimum: Found,
  dearer: Found,
): Task<Found> {
  const atoms = table.costAtoms.filter((atom, i) => atom !== ALWAYS && table.costWeights[i] !== 0);
  const distanceOf = ({ model }: Found) =>
    atoms.filter((atom) => hasBit(model, atom) !== hasBit(optimum.model, atom)).length;
  // The distance is one more level of costs, below all others.
  const withDistance = {
    ...table,
    costAtoms: Int32Array.from([...table.costAtoms, ...atoms]),
    costWeights: Float64Array.from([
      ...table.costWeights,
      ...atoms.map((atom) => hasBit(optimum.model, atom) ? -1 : 1),
    ]),
    costPriorities: Float64Array.from([...table.costPriorities, ...Array.from(atoms, () => -Infinity)]),
  };
  const encodings = new WeakMap([[withDistance, problem]]);
  const session = new Session(GroundProgram.of(withDistance), setup, budget, { isSingleUse: true, encodings });
  let nearest = dearer;
  function* improve(): Task<void> {
    for (const found of session.ask(new Findings({ optMode: "opt", assumed }, withDistance))) {
      if (!found) yield;
      else if (
        dearer.costs.every((cost, level) => found.costs[level] === cost) && distanceOf(found) < distanceOf(nearest)
      ) {
        yield* session.confirm(found.model);
        nearest = { ...found, costs: dearer.costs };
      }
    }
  }
  yield* budget.attempt(improve());
  return nearest;
}
