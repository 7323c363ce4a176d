/**
 * Takes the totals out of a relaxation. A total is a variable that occurs in no row but the equation that defines it.
 * What is left of that equation is a limit on the other terms, if the total's own bounds are any.
 */
import { cached } from "../../base/mod.ts";
import type { Operand } from "../../kernel/search/relaxation.ts";
import { type Sum, times, total } from "../../table/theory/sums.ts";
import { isZero, type LinearPart } from "./linear_part.ts";

/** Returns the cost without them. The variables in `kept` stay. */
export function removeTotals(part: LinearPart, cost: Sum, kept: ReadonlySet<Operand>): Sum {
  const rowsOf = new Map<Operand, Set<Sum>>();
  const enter = (row: Sum): void => {
    for (const it of row.variables) if (!kept.has(it)) cached(rowsOf, it, () => new Set()).add(row);
  };
  part.rows.forEach(enter);
  const removed = new Set<Sum>();
  const prices = new Map(cost.variables.map((variable, i) => [variable, cost.coefficients[i]]));
  const additions: Sum[] = [];
  let magnitude = part.magnitudeOf(cost);
  // Removing a total can make totals of its subtotals, so those are looked at again.
  for (const pending = [...rowsOf.keys()]; pending.length > 0;) {
    const variable = pending.pop()!;
    const rows = rowsOf.get(variable)?.size === 2 ? [...rowsOf.get(variable)!] : [];
    if (rows.length === 0 || !isZero(total(rows))) continue;
    if (prices.get(variable)) {
      // The equation is added to the cost so that the total cancels out. That suits a literal which stands for a few
      // others. An integer variable keeps its column, since the search may have to branch on it.
      const definition = rows.find((row) => row.coefficients[row.variables.indexOf(variable)] === -1);
      const addition = definition && variable >= 0 ? times(definition, prices.get(variable)!) : undefined;
      if (!addition || !part.isExact(magnitude + part.magnitudeOf(addition))) continue;
      magnitude += part.magnitudeOf(addition);
      addition.variables.forEach((it, i) => prices.set(it, (prices.get(it) ?? 0) + addition.coefficients[i]));
      additions.push(addition);
    }
    const count = part.rows.length;
    for (const row of rows) {
      removed.add(row);
      for (const it of row.variables) if (rowsOf.get(it)?.delete(row)) pending.push(it);
      part.add(part.without(row, (it) => it === variable));
    }
    part.rows.slice(count).forEach(enter);
  }
  part.rows = part.rows.filter((row) => !removed.has(row));
  return total([cost, ...additions]);
}
