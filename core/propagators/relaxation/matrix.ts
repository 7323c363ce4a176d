/** Lays rows out as the kernel's simplex method takes them. */
import { cached, Grouping, HASH_SEED, mixHash } from "../../base/mod.ts";
import type { LinearProgram, Operand } from "../../kernel/search/relaxation.ts";
import type { Sum } from "../../table/theory/sums.ts";
import type { LinearPart } from "./linear_part.ts";

/** A variable without a domain has a billion values, but is unlikely to use that many. */
const MOST_UNIT = 2 ** 22;

/** The objective has no constant. */
export function programOf(part: LinearPart, objective: Sum): LinearProgram {
  const columns = new Map<Operand, number>();
  const columnOf = (operand: Operand) => cached(columns, operand, () => columns.size);
  for (const { variables } of [objective, ...part.rows]) variables.forEach(columnOf);
  const operands = Int32Array.from(columns.keys());
  const count = operands.length + 2 + part.rows.length;
  const [lower, upper, units, magnitudes] = [0, 0, 0, 0].map(() => new Float64Array(count));
  operands.forEach((operand, column) => {
    [lower[column], upper[column]] = part.kernel.rangeOf(operand);
    units[column] = Math.max(1, Math.min(MOST_UNIT, upper[column] - lower[column]));
  });
  const unitOf = ({ variables, coefficients }: Sum) =>
    variables.reduce((most, it, i) => Math.max(most, Math.abs(coefficients[i]) * units[columnOf(it)]), 1);

  // Ties among the reduced costs make the method stall. The perturbations break them, but add up to less than one.
  const size = Math.max(1e-11 * unitOf(objective), Math.min(1e-6 * unitOf(objective), 0.1 / operands.length));
  const perturbed = Array.from(operands, (_, column) => {
    const cost = objective.coefficients[column] ?? 0;
    const noise = 1 + (mixHash(mixHash(HASH_SEED, column), column) >>> 0) / 2 ** 32;
    return cost + (cost < 0 ? -size : size) * noise / units[column];
  });
  const rows = [objective, { variables: [...operands], coefficients: perturbed, constant: 0 }, ...part.rows];

  // Each coefficient is an entry of its row and one of its column. The other end of entry `i` is `i ^ 1`.
  const [entries, ends, numbers] = [new Grouping(), [] as number[], [] as number[]];
  rows.forEach((sum, index) => {
    const row = operands.length + index;
    [lower[row], upper[row], units[row]] = [-Infinity, index < 2 ? Infinity : -sum.constant, unitOf(sum)];
    // The limit of the objective may be as large as its terms.
    magnitudes[row] = (index === 0 ? 2 : 1) * part.magnitudeOf(sum) + 1;
    sum.variables.forEach((operand, i) => {
      for (const end of [row, columnOf(operand)]) entries.add(end, ends.push(end) - 1);
      numbers.push(sum.coefficients[i]);
    });
  });
  const { starts, items } = entries.build(count);
  return {
    ...{ operands, starts, lower, upper, units, magnitudes, weights: units.map((unit) => unit * unit) },
    partners: items.map((entry) => ends[entry ^ 1]),
    coefficients: Float64Array.from(items, (entry) => numbers[entry >> 1]),
  };
}
