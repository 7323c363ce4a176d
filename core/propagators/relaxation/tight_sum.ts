/** Finds the sum, such as a budget, that is best treated as an objective in a search that has none. */
import { constantSum, type Sum, times } from "../../table/theory/sums.ts";
import type { LinearPart } from "./linear_part.ts";

/** Of the rows with unequal coefficients that are not half of an equation, it is the one that spans the most values. */
export function findTightSum(part: LinearPart): Sum {
  const textOf = ({ variables, coefficients, constant }: Sum) => `${variables} ${coefficients} ${constant}`;
  const weighted = part.rows.filter(({ coefficients }) => new Set(coefficients.map(Math.abs)).size > 2);
  const texts = new Set(weighted.map(textOf));
  let [best, widest] = [constantSum(0), 0];
  for (const row of weighted) {
    const width = texts.has(textOf(times(row, -1))) ? 0 : part.highestOf(row) + part.highestOf(times(row, -1));
    if (width > widest) [best, widest] = [row, width];
  }
  return best;
}
