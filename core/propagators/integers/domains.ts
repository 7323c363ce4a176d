/** The first bounds of the variables that a step introduces. */
import type { Trail } from "../../kernel/search/trail.ts";
import type { EncodedStep } from "../../solver/problem.ts";
import { range, row } from "../../base/mod.ts";
import { ALWAYS, hasNumbers, hasOnlyDifferences } from "../../table/mod.ts";
import * as TheoryKind from "../../table/theory/kind.ts";
import { CONSTANT } from "../../table/theory/linear.ts";
import { mirrorRelation } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { Magnitudes } from "./magnitudes.ts";
import { switchedSpans } from "./switched_domains.ts";

/** A variable for which the program states no bound spans at least this far on that side. */
const LEAST_SPAN = 2 ** 30;
/** Differences have no coefficients that could overflow, so their variables can leave room for later steps. */
const LEAST_SPAN_OF_DIFFERENCES = 2 ** 40;

export interface Domains {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

/**
 * A variable's bounds are those that its unconditional constraints state. Where there are none, it spans far enough for
 * all the numbers in the step together.
 */
export function findDomains(step: EncodedStep, trail: Trail): Domains {
  const theory = step.table.theory!;
  const least = hasOnlyDifferences(theory) ? LEAST_SPAN_OF_DIFFERENCES : LEAST_SPAN;
  if (theory.hasSwitches && !hasNumbers(theory)) {
    const spans = switchedSpans(step.problem.integers!, theory.variables.length, least);
    return { lows: spans.map((span) => -span), highs: spans };
  }
  const { lows, highs } = statedBounds(step, trail);
  const { total } = new Magnitudes(step.problem.integers!, statedMagnitudes({ lows, highs }));
  const span = Math.min(Number.MAX_SAFE_INTEGER, Math.max(least, 2 * total));
  const reached = reachedByEquations(step, { lows, highs });
  const spanOf = (variable: number) => Math.min(Number.MAX_SAFE_INTEGER, Math.max(span, 2 * reached[variable]));
  return {
    lows: lows.map((low, variable) => low === -Infinity ? -spanOf(variable) : low),
    highs: highs.map((high, variable) => high === Infinity ? spanOf(variable) : high),
  };
}

/** How large each variable gets if equations pass the stated bounds on, as from days to hours to milliseconds. */
function reachedByEquations({ table, problem }: EncodedStep, domains: Domains): number[] {
  /** Equations can multiply each other's values without end, so their sizes are passed on only this many times. */
  const MOST_PASSES = 6;
  const { kinds, relations } = table.theory!;
  const { expressions: { starts, items }, coefficients, operands } = problem.integers!;
  const magnitudes = statedMagnitudes(domains);
  const isUnbounded = (variable: number) => domains.highs[variable] - domains.lows[variable] === Infinity;
  const equations = range(0, kinds.length).filter((i) => kinds[i] < TheoryKind.Dom && relations[i] === Relation.Equal)
    .map((index) => row(operands, index)[0]).map((expression) => range(starts[expression], starts[expression + 1]));
  const sizeOf = (term: number) => Math.abs(coefficients[term]) * (magnitudes[items[term]] ?? 1);
  for (let pass = 0, hasGrown = true; hasGrown && pass < MOST_PASSES; pass++) {
    hasGrown = false;
    for (const terms of equations) {
      const largest = terms.reduce((most, term) => Math.max(most, sizeOf(term)), 0);
      for (const term of terms) {
        const magnitude = Math.floor(largest / Math.abs(coefficients[term]));
        if (!isUnbounded(items[term]) || magnitude <= magnitudes[items[term]]) continue;
        magnitudes[items[term]] = magnitude;
        hasGrown = true;
      }
    }
    // Going back and forth follows a chain in whichever order it is written.
    equations.reverse();
  }
  return magnitudes;
}

/** Zero for a variable with no stated bound. */
function statedMagnitudes({ lows, highs }: Domains): number[] {
  const finite = (bound: number) => Number.isFinite(bound) ? Math.abs(bound) : 0;
  return Array.from(lows, (low, variable) => Math.max(finite(low), finite(highs[variable])));
}

function statedBounds({ table, problem }: EncodedStep, trail: Trail): Domains {
  const { kinds, atoms, relations, variables } = table.theory!;
  const { expressions: { starts, items }, coefficients, termAtoms, operands } = problem.integers!;
  const lows = new Float64Array(variables.length).fill(-Infinity);
  const highs = new Float64Array(variables.length).fill(Infinity);
  /** The one variable of an expression, with its coefficient and the constant. */
  const split = (expression: number) => {
    const found = { variable: CONSTANT, coefficient: 0, constant: 0 };
    for (let i = starts[expression]; i < starts[expression + 1]; i++) {
      if (termAtoms[i] !== ALWAYS || (items[i] !== CONSTANT && found.variable !== CONSTANT)) return undefined;
      if (items[i] === CONSTANT) found.constant = coefficients[i];
      else [found.variable, found.coefficient] = [items[i], coefficients[i]];
    }
    return found;
  };
  kinds.forEach((kind, index) => {
    if (kind > TheoryKind.Dom || !(atoms[index] === ALWAYS || trail.isTrue(problem.nodeLiterals[atoms[index]]))) return;
    const [subject, ...ends] = Array.from(row(operands, index), split);
    if (subject === undefined || subject.variable === CONSTANT || subject.variable >= variables.length) return;
    const { variable, coefficient, constant } = subject;
    // Rounding outwards is enough, since the constraint itself is added as well.
    const bound = (relation: Relation.Type, value: number): void => {
      const allowed = coefficient > 0 ? relation : mirrorRelation(relation);
      const quotient = (value - constant) / coefficient;
      if (!(allowed & Relation.Less)) lows[variable] = Math.max(lows[variable], Math.floor(quotient));
      if (!(allowed & Relation.Greater)) highs[variable] = Math.min(highs[variable], Math.ceil(quotient));
    };
    if (kind !== TheoryKind.Dom) return bound(relations[index], 0);
    if (ends.length === 0) return;
    bound(Relation.AtLeast, ends.reduce((least, end) => Math.min(least, end!.constant), Infinity));
    bound(Relation.AtMost, ends.reduce((most, end) => Math.max(most, end!.constant), -Infinity));
  });
  return { lows, highs };
}
