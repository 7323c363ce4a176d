// The basis of the simplex method. Most rows have room to spare, and only the tight ones determine a vertex. So the
// basis is a square matrix of the tight rows and as many basic columns, and it is kept as its explicit inverse. That
// needs no factorisation, and a row that is never tight costs no more than keeping its value up to date.
import { create, newSpan, noSpan, release, Span, Vector } from "../../memory";
import { isColumn, moveTo, program } from "./program";

/** Below this share of the numbers that it was computed from, a number is taken for a rounding error. */
const NOISE = 1e-12;

export const basicColumns = create<Vector>();
export const tightRows = create<Vector>();
/** Row `p` says how the `p`-th basic column changes with each of the tight rows. */
let inverse = noSpan<f64>();
let capacity = 0;
/** The last variable that was given to `computeRow`, in terms of the tight rows. */
export let ofTightRows = noSpan<f64>();
/** How the basic columns change with the entering variable, or how far the tight rows are from their bounds. */
let changes = noSpan<f64>();
const nonzeros = create<Vector>();
/** The variables that may have an item in `program.pivotRow`. */
export const touched = create<Vector>();
/** The numbers that have been read or written since the host last asked. */
export let effort: f64 = 0;

export function addEffort(amount: i32): void {
  effort += amount;
}

export function takeEffort(): f64 {
  const taken = effort;
  effort = 0;
  return taken;
}

export function clearBasis(): void {
  basicColumns.size = tightRows.size = 0;
  program.positions.clear(program.variableCount);
  if (capacity == 0) grow();
}

function grow(): void {
  const wider = capacity + (capacity >> 1) + 15;
  const grown = newSpan<f64>(wider * (wider + 2));
  for (let p = 0; p < capacity; p++) memory.copy(grown.address(p * wider), inverse.address(p * capacity), 8 * capacity);
  release(changetype<usize>(inverse));
  release(changetype<usize>(ofTightRows));
  release(changetype<usize>(changes));
  inverse = grown;
  capacity = wider;
  ofTightRows = newSpan<f64>(wider);
  changes = newSpan<f64>(wider);
}

/** Fills `ofTightRows` for a basic variable, and returns its weight. */
export function computeRow(variable: i32): f64 {
  if (tightRows.size + 1 >= capacity) grow();
  const size = tightRows.size;
  const units = program.units;
  let weight: f64 = 0;
  ofTightRows.clear(size);
  if (isColumn(variable)) addRowOf(variable, 1);
  else {
    weight = units[variable] * units[variable];
    for (let i = program.starts[variable]; i < program.starts[variable + 1]; i++) {
      addRowOf(program.partners[i], program.coefficients[i]);
    }
  }
  for (let q = 0; q < size; q++) {
    const scaled = ofTightRows[q] * units[tightRows[q]];
    if (abs(scaled) < NOISE * units[variable]) ofTightRows[q] = 0;
    weight += scaled * scaled;
  }
  effort += 2 * size;
  return weight;
}

function addRowOf(column: i32, factor: f64): void {
  const position = program.positions[column];
  if (position == 0) return;
  const size = tightRows.size;
  const start = (position - 1) * capacity;
  const sums = ofTightRows;
  const items = inverse;
  for (let q = 0; q < size; q++) sums[q] += factor * items[start + q];
  effort += size;
}

/** After `computeRow`: fills `program.pivotRow` with how that variable changes with each that is not basic. */
export function computePivotRow(variable: i32): void {
  for (let i = 0; i < touched.size; i++) program.pivotRow[touched[i]] = 0;
  touched.size = 0;
  if (!isColumn(variable)) addToPivotRow(variable, 1);
  for (let q = 0; q < tightRows.size; q++) {
    if (ofTightRows[q] == 0) continue;
    program.pivotRow[tightRows[q]] = ofTightRows[q];
    touched.push(tightRows[q]);
    addToPivotRow(tightRows[q], -ofTightRows[q]);
  }
}

function addToPivotRow(row: i32, factor: f64): void {
  const pivotRow = program.pivotRow;
  const partners = program.partners;
  const coefficients = program.coefficients;
  const positions = program.positions;
  const end = program.starts[row + 1];
  for (let i = program.starts[row]; i < end; i++) {
    const column = partners[i];
    if (positions[column] != 0) continue;
    if (pivotRow[column] == 0) touched.push(column);
    // An item never returns to zero, so that it is listed only once.
    const sum = pivotRow[column] + factor * coefficients[i];
    pivotRow[column] = sum == 0 ? f64.MIN_NORMAL_VALUE : sum;
  }
  effort += 2 * (end - program.starts[row]);
}

/** After `computePivotRow` for the leaving variable: makes another one basic in its place. */
export function exchange(leaving: i32, entering: i32): void {
  const size = tightRows.size;
  changes.clear(size);
  if (!isColumn(entering)) addColumnOf(entering, 1);
  else {
    for (let i = program.starts[entering]; i < program.starts[entering + 1]; i++) {
      addColumnOf(program.partners[i], -program.coefficients[i]);
    }
  }
  // The matrix first gains a row or a column of zeros for what joins it. Then one update serves all cases.
  if (isColumn(entering)) {
    memory.fill(inverse.address(size * capacity), 0, 8 * size);
    changes[size] = 1;
    join(basicColumns, entering);
  }
  if (!isColumn(leaving)) {
    for (let p = 0; p <= size; p++) inverse[p * capacity + size] = 0;
    ofTightRows[size] = -1;
    join(tightRows, leaving);
  }
  subtractProduct(1 / program.pivotRow[entering]);
  if (isColumn(leaving)) {
    const p = leave(basicColumns, leaving);
    memory.copy(inverse.address(p * capacity), inverse.address(basicColumns.size * capacity), 8 * tightRows.size);
  }
  if (!isColumn(entering)) {
    const q = leave(tightRows, entering);
    for (let p = 0; p < basicColumns.size; p++) inverse[p * capacity + q] = inverse[p * capacity + tightRows.size];
  }
  effort += 8 * size;
}

function addColumnOf(row: i32, factor: f64): void {
  const position = program.positions[row];
  if (position == 0) return;
  for (let p = 0; p < basicColumns.size; p++) changes[p] += factor * inverse[p * capacity + position - 1];
  effort += 3 * basicColumns.size;
}

function subtractProduct(factor: f64): void {
  const row = ofTightRows;
  const items = inverse;
  listNonzeros(row);
  const indexes = nonzeros.items;
  const count = nonzeros.size;
  for (let p = 0; p < basicColumns.size; p++) {
    const multiple = changes[p] * factor;
    if (multiple == 0) continue;
    for (let i = 0, start = p * capacity; i < count; i++) {
      const before = items[start + indexes[i]];
      const after = before - multiple * row[indexes[i]];
      items[start + indexes[i]] = abs(after) < NOISE * abs(before) ? 0 : after;
    }
    effort += 2 * count;
  }
}

function listNonzeros(numbers: Span<f64>): void {
  nonzeros.size = 0;
  for (let q = 0; q < tightRows.size; q++) if (numbers[q] != 0) nonzeros.push(q);
}

function join(members: Vector, variable: i32): void {
  members.push(variable);
  program.positions[variable] = members.size;
}

/** The last member takes the place of the one that leaves. Returns that place. */
function leave(members: Vector, variable: i32): i32 {
  const index = program.positions[variable] - 1;
  const last = members.items[index] = members.pop();
  program.positions[last] = index + 1;
  program.positions[variable] = 0;
  return index;
}

/** Moves the basic columns so that each tight row is at its bound again. This also corrects rounding errors. */
export function restoreTightRows(): void {
  for (let q = 0; q < tightRows.size; q++) {
    const row = tightRows[q];
    const distance = program.upper[row] - program.values[row];
    changes[q] = abs(distance) < NOISE * program.units[row] ? 0 : distance;
  }
  listNonzeros(changes);
  const count = nonzeros.size;
  for (let p = 0; p < basicColumns.size && count > 0; p++) {
    let change: f64 = 0;
    for (let i = 0; i < count; i++) change += inverse[p * capacity + nonzeros[i]] * changes[nonzeros[i]];
    effort += 2 * count + moveTo(basicColumns[p], program.values[basicColumns[p]] + change);
  }
}
