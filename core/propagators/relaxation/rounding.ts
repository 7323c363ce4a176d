/**
 * Rounds the fractional columns that can be rounded for nothing, such as a literal which only says that an amount is
 * not zero. Branching on one would gain nothing on one side, and might spoil a good solution on the other.
 */
import type { LinearProgram } from "../../kernel/search/relaxation.ts";

/** A value this close to an integer counts as one. */
const INTEGRAL = 1e-5;

/**
 * Changes the values of the columns and of the rows, so that no row is violated and the objective does not rise.
 * Returns the columns that are still fractional.
 */
export function roundFreely(program: LinearProgram, values: Float64Array): number[] {
  const { operands: { length }, starts, partners, coefficients, upper, units } = program;
  const [objective, perturbed] = [length, length + 1];
  const moves = (column: number, value: number): boolean => {
    const change = value - values[column];
    for (let i = starts[column]; i < starts[column + 1]; i++) {
      const [row, rise] = [partners[i], change * coefficients[i]];
      const room = row === objective ? 0 : upper[row] - values[row] + 1e-9 * units[row];
      if (rise > room && rise > 0 && row !== perturbed) return false;
    }
    for (let i = starts[column]; i < starts[column + 1]; i++) values[partners[i]] += change * coefficients[i];
    values[column] = value;
    return true;
  };
  const fractional: number[] = [];
  for (let column = 0; column < length; column++) {
    const value = values[column];
    if (Math.abs(value - Math.round(value)) <= INTEGRAL) continue;
    if (!moves(column, Math.floor(value)) && !moves(column, Math.ceil(value))) fractional.push(column);
  }
  return fractional;
}
