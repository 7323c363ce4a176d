// The linear program of a relaxation: minimise a sum of columns, while each row is at most its bound.
//
// A column is a literal or an integer variable. A row is a sum of columns, and it is treated as a variable too: the
// variables below `columnCount` are the columns, and the others are the rows. All coefficients are exact integers,
// except those of the perturbed objective.
import { create, Span, Vector } from "../../memory";
import { isFalse, isTrue } from "../../search/assignment";
import { isEliminated } from "../../search/extension";
import { lowerBound, upperBound } from "../integers/bounds";

/** The host fills this record by the names of its fields, and owns its arrays. */
@unmanaged
export class LinearProgram {
  columnCount: i32;
  variableCount: i32;
  /** What each column stands for: a literal, or the complement of the view of an integer variable. */
  operands: Span<i32>;
  /** The entries of a column name its rows, and those of a row name its columns. */
  starts: Span<i32>;
  partners: Span<i32>;
  coefficients: Span<f64>;
  lower: Span<f64>;
  upper: Span<f64>;
  values: Span<f64>;
  /** The size that a variable's values typically have. Tolerances are relative to it, so nothing needs scaling. */
  units: Span<f64>;
  /** For a row, the most that its terms and its bound can add up to if their signs are ignored. */
  magnitudes: Span<f64>;
  /** How much the objective rises with a variable that is not basic. */
  reducedCosts: Span<f64>;
  /** The squared length of a basic variable's row in the inverse of the basis, as it was when last computed. */
  weights: Span<f64>;
  /** For a basic column or a tight row, its index in the basis plus one. For the others it is zero. */
  positions: Span<i32>;
  /** Whether a variable is in `suspects`. */
  isSuspect: Span<u8>;
  /** These three are room for the simplex method and for the certificates. */
  pivotRow: Span<f64>;
  ratios: Span<f64>;
  combined: Span<i64>;
}

export let program = create<LinearProgram>();

/** All basic variables that violate a bound, and some others. It spares a step from looking at all rows. */
export const suspects = create<Vector>();

export function setProgram(given: LinearProgram): void {
  program = given;
  suspects.size = 0;
}

export function suspect(variable: i32): void {
  if (!program.isSuspect[variable]) suspects.push(variable);
  program.isSuspect[variable] = 1;
}

/** The first row is the objective, and the second is the same with small perturbations. Neither has a bound. */
export function objectiveRow(): i32 {
  return program.columnCount;
}

export function perturbedRow(): i32 {
  return program.columnCount + 1;
}

export function isColumn(variable: i32): bool {
  return variable < program.columnCount;
}

export function isBasic(variable: i32): bool {
  return (program.positions[variable] != 0) == isColumn(variable);
}

/** Gives a column a value, and its rows the values that follow. Returns the effort. */
export function moveTo(column: i32, value: f64): i32 {
  const values = program.values;
  const partners = program.partners;
  const coefficients = program.coefficients;
  const upper = program.upper;
  const change = value - values[column];
  if (change == 0) return 0;
  values[column] = value;
  suspect(column);
  const end = program.starts[column + 1];
  for (let i = program.starts[column]; i < end; i++) {
    const row = partners[i];
    values[row] += change * coefficients[i];
    if (values[row] > upper[row]) suspect(row);
  }
  return 2 * (end - program.starts[column]);
}

/** The least value that the assignment leaves a column. With a `sign` of -1, minus the greatest. */
export function assignedBound(column: i32, sign: i32): i64 {
  return boundOfOperand(program.operands[column], sign);
}

/** The same for the host, and for any operand. */
export function boundOf(operand: i32, sign: i32): f64 {
  return <f64> boundOfOperand(operand, sign);
}

function boundOfOperand(operand: i32, sign: i32): i64 {
  if (operand < 0) return sign > 0 ? lowerBound(~operand) : -upperBound(~operand);
  // An eliminated variable always has some value, which means nothing.
  const isKnown = !isEliminated(operand >> 1);
  return sign > 0 ? i64(isKnown && isTrue(operand)) : i64(isKnown && isFalse(operand)) - 1;
}
