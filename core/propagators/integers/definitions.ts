/**
 * Chooses the variables that the kernel does without, because their definitions can stand in their places. A sum of
 * literals that is compared with a bound then becomes a counter, and one that is minimised becomes costs of literals.
 * That is what an expert would have written.
 */
import { row, rowCount } from "../../base/mod.ts";
import * as TheoryKind from "../../table/theory/kind.ts";
import { CONSTANT, type LinearTheory } from "../../table/theory/linear.ts";
import type { Theory } from "../../table/mod.ts";

/** Copying a sum into more constraints than this costs more than it saves. */
export const MOST_USES = 8;
/** Definitions are nested at most this deep, or a running total would take quadratic space. */
export const MOST_NESTING = 4;

export function variablesOf({ expressions }: LinearTheory, expression: number): Int32Array {
  return row(expressions, expression).filter((variable) => variable !== CONSTANT);
}

/** The variable that a `Define` or a `Maximum` is about. */
export function subjectOf(linear: LinearTheory, index: number): number {
  return variablesOf(linear, row(linear.operands, index)[0])[0];
}

/** How many constraints each variable would be in if all definitions were put in the places of their variables. */
export function countUses({ kinds, variables }: Theory, linear: LinearTheory): Float64Array {
  const uses = new Float64Array(variables.length + rowCount(linear.definitions));
  const add = (expression: number, count: number) => variablesOf(linear, expression).forEach((it) => uses[it] += count);
  for (let index = 0; index < rowCount(linear.definitions); index++) {
    for (const operand of row(linear.definitions, index).subarray(1, 3)) add(operand, 1);
  }
  kinds.forEach((kind, index) => {
    if (kind !== TheoryKind.Dom && kind !== TheoryKind.Define) row(linear.operands, index).forEach((it) => add(it, 1));
  });
  // A definition comes after those that it uses.
  for (let index = kinds.length - 1; index >= 0; index--) {
    if (kinds[index] === TheoryKind.Define) add(row(linear.operands, index)[1], uses[subjectOf(linear, index)]);
  }
  return uses;
}
