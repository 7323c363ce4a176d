// Chooses the variable that enters the basis. As the dual step gets longer, one reduced cost after another reaches
// zero. Such a column can jump to its other bound instead of entering, for as long as the leaving variable still
// violates its own. So one step fills a whole knapsack.
import { create, Vector } from "../../memory";
import { touched } from "./basis";
import { program } from "./program";

/** A pivot is measured in the units of its two variables. One below this is taken for zero. */
const LEAST_PIVOT = 1e-9;
/** The step is cut short if that gives a pivot this many times as large. */
const SAFER_PIVOT = 1e4;

const candidates = create<Vector>();

/**
 * The pivot row must be that of the leaving variable, which has to move by `distance`. Returns -1 if nothing moves it.
 */
export function chooseEntering(leaving: i32, distance: f64, costTolerance: f64): i32 {
  const ratios = program.ratios;
  candidates.size = 0;
  for (let i = 0; i < touched.size; i++) {
    const variable = touched[i];
    const rate = program.pivotRow[variable];
    const rises = rate * distance > 0;
    const canMove = rises
      ? program.values[variable] < program.upper[variable] && variable < program.columnCount
      : program.values[variable] > program.lower[variable];
    if (!canMove || pivotSize(variable) <= LEAST_PIVOT * program.units[leaving]) continue;
    // The tolerance lets the larger pivot win a tie.
    const cost = max(0, rises ? program.reducedCosts[variable] : -program.reducedCosts[variable]);
    ratios[variable] = (cost + costTolerance / program.units[variable]) / abs(rate);
    candidates.push(variable);
  }
  const passed = partition(abs(distance) - LEAST_PIVOT * program.units[leaving]);
  if (passed == candidates.size) return -1;
  let safer = -1;
  for (let i = 0; i < passed; i++) {
    const isSafer = pivotSize(candidates[i]) > SAFER_PIVOT * pivotSize(candidates[passed]);
    if (isSafer && (safer < 0 || ratios[candidates[i]] > ratios[safer])) safer = candidates[i];
  }
  return safer < 0 ? candidates[passed] : safer;
}

function pivotSize(variable: i32): f64 {
  return abs(program.pivotRow[variable]) * program.units[variable];
}

/** How far a variable moves the leaving one by jumping to its other bound. */
function reachOf(variable: i32): f64 {
  return abs(program.pivotRow[variable]) * (program.upper[variable] - program.lower[variable]);
}

/**
 * Moves the candidates with the least ratios to the front, as many as can jump without covering the distance, and the
 * next one after them. Returns their number. This is the quickselect algorithm for a weighted median.
 */
function partition(distance: f64): i32 {
  let first = 0;
  for (let end = candidates.size; first < end;) {
    swap((first + end) >> 1, end - 1);
    const middle = candidates[end - 1];
    let split = first;
    let reach: f64 = 0;
    for (let i = first; i < end; i++) {
      // Equal ratios are dealt to both sides, or many ties would take quadratic time.
      const difference = program.ratios[candidates[i]] - program.ratios[middle];
      if (difference > 0 || (difference == 0 && (i & 1 || i == end - 1))) continue;
      reach += reachOf(candidates[i]);
      swap(i, split++);
    }
    swap(split, end - 1);
    if (split > first && reach >= distance) end = split;
    else if (reach + reachOf(middle) >= distance) return split;
    else {
      distance -= reach + reachOf(middle);
      first = split + 1;
    }
  }
  return first;
}

function swap(first: i32, second: i32): void {
  const variable = candidates[first];
  candidates[first] = candidates[second];
  candidates[second] = variable;
}
