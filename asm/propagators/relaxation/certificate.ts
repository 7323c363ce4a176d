// Draws exact conclusions from the simplex method's multipliers (Neumaier and Shcherbina 2004). They are rounded to
// integers, and the rows are added up with those in 64 bits. Any such sum of rows holds, however wrong the multipliers
// are. It is then propagated like any linear constraint, and the bounds that this needs are the reason.
import { conflict, isOpen, levelOf, negate } from "../../search/assignment";
import { addToExplanation } from "../../search/propagators";
import { addToReason, beginReason, endReason, falsify } from "../../search/stored_reasons";
import { divideDown } from "../integers/arithmetic";
import { views } from "../integers/bounds";
import { beginConflict, endConflict, need } from "../integers/explanation";
import { addEffort, ofTightRows, tightRows } from "./basis";
import { assignedBound, isColumn, objectiveRow, program } from "./program";
import { culprit, distanceToBound } from "./simplex";

/** The multipliers are scaled so that no sum of the combined row can be larger. */
const MOST_MAGNITUDE = <f64> (<i64> 1 << 61);

/** How far the combined row is below its bound when each of its terms is least. */
let slack: i64 = 0;
let objectiveFactor: i64 = 0;
let objectiveLimit: i64 = 0;

/**
 * Adds up the tight rows and one more: the objective, which is to be at most `limit`, or else the variable that made
 * the program infeasible.
 */
export function combineRows(isInfeasible: bool, limit: f64): void {
  const extra = isInfeasible ? culprit : objectiveRow();
  const sign: f64 = isInfeasible && distanceToBound(culprit) > 0 ? 1 : -1;
  const multipliers = program.ratios;
  let magnitude = isColumn(extra) ? 0 : program.magnitudes[extra];
  for (let q = 0; q < tightRows.size; q++) {
    const row = tightRows[q];
    const multiplier = isInfeasible ? sign * ofTightRows[q] : -program.reducedCosts[row];
    // This test also keeps out what is not a number.
    multipliers[row] = multiplier > 0 && multiplier < 1e100 ? multiplier : 0;
    magnitude += multipliers[row] * program.magnitudes[row];
  }
  const scale = MOST_MAGNITUDE / max(magnitude, 1e-100);
  program.combined.clear(program.columnCount);
  slack = 0;
  objectiveFactor = isInfeasible ? 0 : <i64> scale;
  objectiveLimit = <i64> limit;
  if (!isColumn(extra)) addRow(extra, <i64> scale, isInfeasible ? program.upper[extra] : limit);
  for (let q = 0; q < tightRows.size; q++) {
    addRow(tightRows[q], <i64> (scale * multipliers[tightRows[q]]), program.upper[tightRows[q]]);
  }
  for (let column = 0; column < program.columnCount; column++) {
    const coefficient = program.combined[column];
    if (coefficient != 0) slack -= abs(coefficient) * assignedBound(column, signOf(column));
  }
  addEffort(8 * program.columnCount);
}

function addRow(row: i32, factor: i64, bound: f64): void {
  if (factor == 0) return;
  slack += factor * <i64> bound;
  for (let i = program.starts[row]; i < program.starts[row + 1]; i++) {
    program.combined[program.partners[i]] += factor * <i64> program.coefficients[i];
  }
  addEffort(3 * (program.starts[row + 1] - program.starts[row]));
}

function signOf(column: i32): i32 {
  return program.combined[column] > 0 ? 1 : -1;
}

/** After `combineRows` with the objective: the least that it can be under the assignment. */
export function provenBound(): f64 {
  return objectiveFactor == 0 ? -Infinity : <f64> (objectiveLimit - divideDown(slack, objectiveFactor));
}

/**
 * Makes each literal false that would take the combined row over its bound. `guard` is the true literal under which the
 * objective has its limit. Returns false on a conflict.
 */
export function propagateCombined(guard: i32): bool {
  if (slack < 0) return explain(guard, -slack - 1);
  let least = i64.MAX_VALUE;
  for (let column = 0; column < program.columnCount; column++) {
    if (isTooCostly(column)) least = min(least, abs(program.combined[column]));
  }
  if (least == i64.MAX_VALUE) return true;
  explain(guard, least - slack - 1);
  const reason = beginReason();
  for (let i = 0; i < conflict.size; i++) addToReason(conflict[i]);
  endReason(reason);
  for (let column = 0; column < program.columnCount; column++) {
    if (isTooCostly(column)) falsify(costlyLiteral(column), reason);
  }
  return true;
}

function isTooCostly(column: i32): bool {
  return abs(program.combined[column]) > slack && program.operands[column] >= 0 && isOpen(program.operands[column]);
}

/** The one of a column's two literals that raises the combined row. */
function costlyLiteral(column: i32): i32 {
  return signOf(column) > 0 ? program.operands[column] : negate(program.operands[column]);
}

/**
 * Fills `conflict` with the literals that have raised the combined row, and returns false. It leaves out the smallest
 * gains, as far as `spare` allows.
 */
function explain(guard: i32, spare: i64): bool {
  beginConflict();
  if (objectiveFactor != 0 && levelOf(guard) > 0) addToExplanation(negate(guard));
  const isLeftOut = program.ratios;
  isLeftOut.clear(program.columnCount);
  for (let shift = 6; shift >= 0; shift -= 3) {
    for (let column = 0; column < program.columnCount; column++) {
      if (program.combined[column] == 0 || isLeftOut[column] != 0) continue;
      const gain = gainOf(column);
      if (gain <= spare >> shift) {
        spare -= gain;
        isLeftOut[column] = 1;
      } else if (shift == 0) needBound(column);
    }
  }
  addEffort(12 * program.columnCount);
  return endConflict();
}

/** How much a column has raised the combined row since level zero. */
function gainOf(column: i32): i64 {
  const operand = program.operands[column];
  const sign = signOf(column);
  const atRoot = operand < 0 ? views[costlyView(column)].root : sign > 0 ? 0 : -1;
  return operand >= 0 && levelOf(operand) == 0
    ? 0
    : abs(program.combined[column]) * (assignedBound(column, sign) - atRoot);
}

function costlyView(column: i32): i32 {
  return ~program.operands[column] ^ i32(signOf(column) < 0);
}

function needBound(column: i32): void {
  if (program.operands[column] >= 0) addToExplanation(negate(costlyLiteral(column)));
  else need(costlyView(column), assignedBound(column, signOf(column)));
}
