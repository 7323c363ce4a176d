/**
 * The first bounds of the variables when their constraints can be switched off, to find those to blame. A constraint
 * that is off must not bound its variable, so each variable spans as far as it can without an overflow.
 */
import { range, row, rowCount } from "../../base/mod.ts";
import { CONSTANT, type LinearTheory } from "../../table/theory/linear.ts";
import { Magnitudes } from "./magnitudes.ts";

/** How far each variable spans on either side of zero. It is at least `leastSpan`, unless that would overflow. */
export function switchedSpans(linear: LinearTheory, variableCount: number, leastSpan: number): Float64Array {
  const stated = statedMagnitudes(linear, variableCount);
  const { total } = new Magnitudes(linear, stated);
  const spans = new Float64Array(variableCount).fill(Math.min(Number.MAX_SAFE_INTEGER, Math.max(leastSpan, 2 * total)));
  for (;;) {
    const oversized = new Magnitudes(linear, spans).oversized((variable) => spans[variable] > stated[variable]);
    if (oversized.length === 0) return spans;
    for (const variable of oversized) spans[variable] = Math.max(stated[variable], Math.floor(spans[variable] / 2));
  }
}

/** For each variable, the largest bound that any constraint on it alone names. */
function statedMagnitudes({ expressions, coefficients, operands }: LinearTheory, variableCount: number): Float64Array {
  const { starts, items } = expressions;
  const magnitudes = new Float64Array(variableCount);
  for (let index = 0; index < rowCount(operands); index++) {
    const terms = Array.from(row(operands, index)).flatMap((it) => range(starts[it], starts[it + 1]));
    const [subject, other] = terms.filter((term) => items[term] !== CONSTANT);
    if (subject === undefined || other !== undefined || items[subject] >= variableCount) continue;
    for (const term of terms) {
      const bound = Math.ceil(Math.abs(coefficients[term] / coefficients[subject]));
      magnitudes[items[subject]] = Math.max(magnitudes[items[subject]], bound);
    }
  }
  return magnitudes;
}
