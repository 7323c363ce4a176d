/**
 * Condenses the derivation of a recursively computed value to what produced it, such as a shortest path or an itemised
 * sum.
 */
import { Grouping, range, row } from "../base/mod.ts";
import type { Computation, Step } from "./explanation.ts";

/** The tuples that make an aggregate equal to its value. The steps do not record them. */
export interface Assignment {
  readonly function: string;
  readonly tuples: readonly { readonly weight: string; readonly tag: string; readonly because: readonly number[] }[];
}

/**
 * `isValue` selects the steps of the root's own predicate. Auxiliary atoms between two of those are replaced by what
 * they rest on. There is no breakdown unless an assignment lies between the root and another value.
 */
export function breakDown(
  steps: readonly Step[],
  assignments: ReadonlyMap<number, Assignment>,
  root: number,
  isValue: (step: number) => boolean,
): Computation[] | undefined {
  const carries = findCarriers(steps, isValue);
  /** Where a rule has an assignment, its other premises only say that the rule applies. */
  const premisesOf = (step: number): readonly number[] => {
    const assigned = steps[step].because.filter((next) => assignments.has(next));
    return assigned.length > 0 ? assigned : steps[step].because;
  };
  const flatten = (start: readonly number[]): { given: number[]; values: number[] } => {
    const reached = new Set(start);
    const given: number[] = [];
    const values: number[] = [];
    for (const step of reached) {
      if (isValue(step)) values.push(step);
      else if (carries[step] || steps[step].kind === "aggregate") premisesOf(step).forEach((next) => reached.add(next));
      else given.push(step);
    }
    return { given, values };
  };
  /** Follows rules that only pass a value on, down to the one that assigns it. */
  const assignmentOf = (value: number): Assignment | undefined => {
    const reached = new Set(premisesOf(value));
    for (const step of reached) {
      if (assignments.has(step)) return assignments.get(step);
      if (!isValue(step) && steps[step].kind !== "aggregate") premisesOf(step).forEach((next) => reached.add(next));
    }
  };

  const computations: Computation[] = [];
  const seen = new Set<number>();
  for (const pending = [root]; pending.length > 0;) {
    const step = pending.pop()!;
    if (seen.has(step)) continue;
    seen.add(step);
    const assignment = assignmentOf(step);
    const parts = assignment?.tuples.map(({ weight, tag, because }) => ({ weight, tag, ...flatten(because) })) ??
      [flatten(steps[step].because)].filter(({ values }) => values.length > 0);
    computations.push({ step, ...assignment && { function: assignment.function }, parts });
    for (const next of parts.flatMap(({ values }) => values).reverse()) pending.push(next);
  }
  return computations.length > 1 && computations.some((item) => item.function) ? computations : undefined;
}

/** Marks the steps that are values or rest on one. */
function findCarriers(steps: readonly Step[], isValue: (step: number) => boolean): Uint8Array {
  const grouping = new Grouping();
  steps.forEach(({ because }, step) => because.forEach((next) => grouping.add(next, step)));
  const dependents = grouping.build(steps.length);
  const carries = new Uint8Array(steps.length);
  const pending = range(0, steps.length).filter(isValue);
  for (let step; (step = pending.pop()) !== undefined;) {
    if (carries[step]) continue;
    carries[step] = 1;
    for (const dependent of row(dependents, step)) pending.push(dependent);
  }
  return carries;
}
