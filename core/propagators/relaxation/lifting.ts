/**
 * Ties a capacity to the literal that its use implies. If each item in a bin makes the bin used, then the items weigh
 * at most the capacity times that literal. Without this, a bin that is half used would have all its room for half its
 * price.
 */
import { Grouping, row } from "../../base/mod.ts";
import { withValue } from "../../kernel/literals.ts";
import { times, total } from "../../table/theory/sums.ts";
import type { LinearPart } from "./linear_part.ts";

export function liftCapacities(part: LinearPart): void {
  const { solver: { constraints, budget }, exclusions } = part;
  const byLiteral = new Grouping();
  exclusions.view().forEach((literal, end, all) => byLiteral.add(literal, all[end ^ 1]));
  const excluded = byLiteral.build(2 * constraints.variableCount());
  part.rows = part.rows.map((sum) => {
    const { variables, coefficients } = sum;
    const room = part.highestOf(times(sum, -1));
    if (variables.length <= 3 || room <= 0 || variables.some((operand) => operand < 0)) return sum;
    if (!part.isExact(part.magnitudeOf(sum))) return sum;
    // These are the literals under which no term of the row takes any room.
    let common: Set<number> | undefined;
    for (let i = 0; i < variables.length && common?.size !== 0; i++) {
      const [own, before] = [row(excluded, withValue(variables[i], coefficients[i] > 0)), common];
      common = new Set(before ? own.filter((literal) => before.has(literal)) : own);
      budget.tick(own.length);
    }
    const [unused] = common!;
    return unused === undefined ? sum : total([sum, times(part.valueOf(unused), room)]);
  });
}
