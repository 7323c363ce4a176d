/** The differences that theory atoms imply, and the search for a cycle of them that no values can satisfy. */
import { type Budget, findCycle, groupBy, range, row, type Task } from "../../base/mod.ts";
import { ALWAYS, elementsOf, type Theory } from "../../table/mod.ts";
import * as TheoryKind from "../../table/theory/kind.ts";
import { CONSTANT, type LinearTheory } from "../../table/theory/linear.ts";
import { negateRelation } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";

/** In place of a variable, stands for the number 0. A bound is a difference with it. */
export const ZERO = -1;

/** Says that `to >= from + gap`. The variables are places in the theory's list. */
export interface Difference {
  readonly from: number;
  readonly to: number;
  readonly gap: number;
  /** The theory atom that implies it, and whether it does so by being true or by being false. */
  readonly index: number;
  readonly holds: boolean;
  /** Whether that theory atom can be met whatever value either variable has. `2*x = 1` and an empty domain cannot. */
  readonly isLoose: boolean;
}

/** There are none unless the theory atom bounds one variable or the difference of two. */
export function differencesOf(theory: Theory, linear: LinearTheory, index: number, holds: boolean): Difference[] {
  if (theory.kinds[index] > TheoryKind.Dom) return [];
  const [subject, ...ends] = Array.from(row(linear.operands, index), (it) => asDifference(theory, linear, it));
  if (subject === undefined) return [];
  const { plus, minus, factor, constant } = subject;
  const atLeast = (bound: number) => ({ from: minus, to: plus, gap: Math.ceil((bound - constant) / factor) + 0 });
  const atMost = (bound: number) => ({ from: plus, to: minus, gap: Math.ceil((constant - bound) / factor) + 0 });
  const isUnconditional = (element: number) => theory.elementAtoms[element] === ALWAYS;
  const found = [];
  let isLoose = factor === 1;
  if (theory.kinds[index] !== TheoryKind.Dom) {
    const relation = holds ? theory.relations[index] : negateRelation(theory.relations[index]);
    const margin = relation & Relation.Equal ? 0 : 1;
    if (!(relation & Relation.Less)) found.push(atLeast(margin));
    if (!(relation & Relation.Greater)) found.push(atMost(-margin));
  } else if (ends.length > 0) {
    const values = ends.map((end) => end!.constant);
    isLoose &&= values.length === 2 && values[0] <= values[1] && elementsOf(theory, index).every(isUnconditional);
    found.push(atLeast(values.filter((_, i) => i % 2 === 0).reduce((a, b) => Math.min(a, b))));
    found.push(atMost(values.filter((_, i) => i % 2 === 1).reduce((a, b) => Math.max(a, b))));
  }
  // A comparison of two numbers has no variable to show.
  return plus === minus ? [] : found.map((difference) => ({ ...difference, index, holds, isLoose }));
}

/** Reads an expression as `factor * (plus - minus) + constant` with a positive factor, if it has that form. */
function asDifference(
  { variables }: Theory,
  { expressions: { starts, items }, coefficients, termAtoms }: LinearTheory,
  expression: number,
): { plus: number; minus: number; factor: number; constant: number } | undefined {
  const form = { plus: ZERO, minus: ZERO, factor: 0, constant: 0 };
  for (const term of range(starts[expression], starts[expression + 1])) {
    if (termAtoms[term] !== ALWAYS || items[term] >= variables.length) return undefined;
    if (items[term] === CONSTANT) {
      form.constant += coefficients[term];
      continue;
    }
    const [side, factor] = [coefficients[term] > 0 ? "plus" : "minus", Math.abs(coefficients[term])] as const;
    if (form[side] !== ZERO || (form.factor !== 0 && form.factor !== factor)) return undefined;
    form[side] = items[term];
    form.factor = factor;
  }
  return form;
}

/**
 * Returns a cycle whose gaps add up to more than nothing, in order and starting at 0 if it passes through that. This is
 * the Bellman-Ford algorithm, which looks for a cycle among the causes of its bounds once in every so many steps.
 */
export function* findContradiction(differences: readonly Difference[], budget: Budget): Task<Difference[] | undefined> {
  const leaving = groupBy(differences, ({ from }) => from);
  const bounds = new Map<number, bigint>();
  const causes = new Map<number, Difference>();
  let steps = 0;
  for (const source of leaving.keys()) {
    if (bounds.has(source)) continue;
    bounds.set(source, 0n);
    const queue = new Set([source]);
    for (const variable of queue) {
      queue.delete(variable);
      for (const difference of leaving.get(variable) ?? []) {
        if (budget.tick(4)) yield;
        const [bound, known] = [bounds.get(variable)! + BigInt(difference.gap), bounds.get(difference.to)];
        if (known !== undefined && known >= bound) continue;
        bounds.set(difference.to, bound);
        causes.set(difference.to, difference);
        queue.add(difference.to);
        const cycle = ++steps % leaving.size === 0 ? cycleAmong(causes) : undefined;
        if (cycle) return cycle;
      }
    }
  }
}

function cycleAmong(causes: ReadonlyMap<number, Difference>): Difference[] | undefined {
  const variables = findCycle(causes.keys(), (variable) => causes.has(variable) ? [causes.get(variable)!.from] : []);
  if (variables.length === 0) return undefined;
  const cycle = variables.reverse().map((variable) => causes.get(variable)!);
  const first = cycle.reduce((best, { from }, i) => from < cycle[best].from ? i : best, 0);
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}
