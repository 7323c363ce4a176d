// The bounded dual simplex method. Each variable that is not basic lies at the bound that its reduced cost favours, so
// the objective is always a lower bound. A step takes a basic variable that violates a bound out of the basis. After
// the search has changed some bounds, a few steps lead to the optimum again.
//
// All of this is in floating point, and only gives advice. certificate.ts decides what follows.
import { create, Vector } from "../../memory";
import {
  addEffort,
  basicColumns,
  clearBasis,
  computePivotRow,
  computeRow,
  effort,
  exchange,
  restoreTightRows,
  tightRows,
  touched,
} from "./basis";
import {
  assignedBound,
  isBasic,
  isColumn,
  LinearProgram,
  moveTo,
  perturbedRow,
  program,
  setProgram,
  suspect,
  suspects,
} from "./program";
import { chooseEntering } from "./ratio_test";

// How a call of `solveRelaxation` ends.
const OPTIMAL = 0;
const INFEASIBLE = 1;
const CUT_OFF = 2;
const UNFINISHED = 3;

/** A variable violates a bound if it is beyond it by this share of its unit. */
const TOLERANCE = 1e-9;
/** A reduced cost below this share of the objective's unit may have either sign. */
const COST_TOLERANCE = 1e-13;
/** The variable with the best estimate is given up at most this often for another, once its true weight is known. */
const MOST_REPRICINGS = 4;

/** After `INFEASIBLE`: the variable that cannot get within its bounds. */
export let culprit = 0;
let stepsSinceInversion = 0;
const formerRows = create<Vector>();

export function loadRelaxation(given: LinearProgram): void {
  setProgram(given);
  touched.size = 0;
  clearBasis();
  invert();
}

export function basisSize(): i32 {
  return tightRows.size;
}

/** Computes the inverse and all that follows from it anew, since each step adds rounding errors. */
function invert(): void {
  const wasBasic = program.ratios;
  wasBasic.clear(program.variableCount);
  for (let p = 0; p < basicColumns.size; p++) wasBasic[basicColumns[p]] = 1;
  formerRows.size = 0;
  for (let q = 0; q < tightRows.size; q++) formerRows.push(tightRows[q]);
  clearBasis();
  for (let q = 0; q < formerRows.size; q++) {
    computeRow(formerRows[q]);
    computePivotRow(formerRows[q]);
    let best = -1;
    let largest = TOLERANCE * program.units[formerRows[q]];
    for (let i = 0; i < touched.size; i++) {
      const size = abs(program.pivotRow[touched[i]]) * program.units[touched[i]] * wasBasic[touched[i]];
      if (size <= largest) continue;
      largest = size;
      best = touched[i];
    }
    if (best >= 0) exchange(formerRows[q], best);
  }
  computeRow(perturbedRow());
  computePivotRow(perturbedRow());
  for (let variable = 0; variable < program.variableCount; variable++) {
    program.reducedCosts[variable] = program.pivotRow[variable];
    program.values[variable] = 0;
    suspect(variable);
  }
  for (let column = 0; column < program.columnCount; column++) moveTo(column, program.lower[column]);
  for (let variable = 0; variable < program.variableCount; variable++) moveToBound(variable);
  stepsSinceInversion = 0;
}

/** Puts a variable that is not basic at the bound that its reduced cost favours. A row has only the upper one. */
function moveToBound(variable: i32): void {
  if (isBasic(variable)) return;
  const cost = program.reducedCosts[variable];
  if (!isColumn(variable)) program.reducedCosts[variable] = min(0, cost);
  else {
    const isFree = abs(cost) * program.units[variable] <= costTolerance();
    const isUp = isFree ? program.values[variable] >= program.upper[variable] : cost < 0;
    addEffort(moveTo(variable, isUp ? program.upper[variable] : program.lower[variable]));
  }
}

function costTolerance(): f64 {
  return COST_TOLERANCE * program.units[perturbedRow()];
}

export function setColumnBounds(column: i32, lower: f64, upper: f64): void {
  if (program.lower[column] == lower && program.upper[column] == upper) return;
  program.lower[column] = lower;
  program.upper[column] = upper;
  suspect(column);
  moveToBound(column);
}

/** Gives each column the bounds that the assignment leaves it. */
export function readColumnBounds(): void {
  for (let column = 0; column < program.columnCount; column++) {
    setColumnBounds(column, <f64> assignedBound(column, 1), <f64> -assignedBound(column, -1));
  }
  addEffort(6 * program.columnCount);
}

/** Goes on until the effort is spent, the objective is above `cutoff`, or the basis has `mostRows` rows. */
export function solveRelaxation(mostEffort: f64, cutoff: f64, mostRows: i32): i32 {
  while (true) {
    if (stepsSinceInversion > 500 + 8 * tightRows.size) invert();
    restoreTightRows();
    if (program.values[perturbedRow()] > cutoff) return CUT_OFF;
    const leaving = culprit = chooseLeaving();
    if (leaving < 0) return OPTIMAL;
    if (effort > mostEffort || tightRows.size >= mostRows) return UNFINISHED;
    computePivotRow(leaving);
    const distance = distanceToBound(leaving);
    const entering = chooseEntering(leaving, distance, costTolerance());
    if (entering < 0) return INFEASIBLE;
    step(leaving, entering, distance);
  }
}

/** How far a variable must move to get within its bounds. */
export function distanceToBound(variable: i32): f64 {
  const value = program.values[variable];
  return max(program.lower[variable], min(value, program.upper[variable])) - value;
}

/**
 * The steepest edge: the variable whose violation is greatest for its weight. Weights are not updated at each step, but
 * computed for the most promising variables, along with the row that the step needs anyway.
 */
function chooseLeaving(): i32 {
  dropInnocents();
  let best = -1;
  for (let tries = 0; tries <= MOST_REPRICINGS; tries++) {
    let bestScore: f64 = 0;
    let secondScore: f64 = 0;
    best = -1;
    for (let i = 0; i < suspects.size; i++) {
      const distance = distanceToBound(suspects[i]);
      const score = distance * distance / program.weights[suspects[i]];
      secondScore = max(secondScore, min(score, bestScore));
      if (score > bestScore) best = suspects[i];
      bestScore = max(score, bestScore);
    }
    addEffort(4 * suspects.size);
    if (best < 0) return best;
    const estimate = program.weights[best];
    const weight = program.weights[best] = computeRow(best);
    if (2 * bestScore * estimate >= secondScore * weight) break;
  }
  return best;
}

function dropInnocents(): void {
  let kept = 0;
  for (let i = 0; i < suspects.size; i++) {
    const variable = suspects[i];
    if (abs(distanceToBound(variable)) > TOLERANCE * program.units[variable] && isBasic(variable)) {
      suspects[kept++] = variable;
    } else program.isSuspect[variable] = 0;
  }
  addEffort(4 * suspects.size);
  suspects.size = kept;
}

function step(leaving: i32, entering: i32, distance: f64): void {
  const reducedCosts = program.reducedCosts;
  const pivot = program.pivotRow[entering];
  const length = reducedCosts[entering] / pivot;
  const target = program.values[leaving] + distance;
  exchange(leaving, entering);
  program.weights[entering] = program.weights[leaving] / (pivot * pivot);
  reducedCosts[leaving] = length;
  if (isColumn(leaving)) moveTo(leaving, target);
  moveToBound(leaving);
  for (let i = 0; i < touched.size; i++) {
    reducedCosts[touched[i]] -= length * program.pivotRow[touched[i]];
    moveToBound(touched[i]);
  }
  reducedCosts[entering] = 0;
  suspect(entering);
  addEffort(10 * touched.size);
  stepsSinceInversion++;
}
