// What the host puts into the integer propagator. All of it works at any level, as long as a constraint that is added
// above level zero has a new variable as its condition. Numbers cross the boundary as floats that hold integers.
import { Span } from "../../memory";
import { FALSE, negate, positiveLiteral, TRUE, variableOf } from "../../search/assignment";
import { freeze } from "../../search/extension";
import { addVariables } from "../../search/problem";
import { divideDown, greatestDivisor } from "./arithmetic";
import { addView, lowerBound, opposite, upperBound, viewCount, views } from "./bounds";
import {
  addConstraint,
  addTerm,
  constraints,
  DIFFERENCE,
  firstThreshold,
  LINEAR,
  ORDER,
  PRODUCT,
  termCount,
  terms,
} from "./constraints";
import { enqueue, firstOfCondition, registerIntegers } from "./propagate";
import { recurring } from "./recurring";

/** Returns the variable's number. The domain must not be empty. */
export function addInteger(low: f64, high: f64): i32 {
  registerIntegers();
  addView(<i64> low, true);
  addView(-<i64> high, false);
  return viewCount / 2 - 1;
}

export function rootLowerBound(variable: i32): f64 {
  return <f64> views[2 * variable].root;
}

export function rootUpperBound(variable: i32): f64 {
  return <f64> -views[2 * variable + 1].root;
}

/** Requires that a sum is at most a bound if a condition is true. The variables differ, and no coefficient is zero. */
export function addLinear(condition: i32, variables: Span<i32>, coefficients: Span<f64>, size: i32, bound: f64): void {
  let divisor: i64 = 0;
  for (let i = 0; i < size; i++) divisor = greatestDivisor(<i64> abs(coefficients[i]), divisor);
  const first = termCount;
  for (let i = 0; i < size; i++) {
    addTerm(2 * variables[i] + i32(coefficients[i] < 0), <i64> abs(coefficients[i]) / divisor);
  }
  const isDifference = size == 2 && terms[first].coefficient == 1 && terms[first + 1].coefficient == 1;
  attach(addConstraint(isDifference ? DIFFERENCE : LINEAR, condition, first, divideDown(<i64> bound, divisor)));
}

export function addProduct(product: i32, first: i32, second: i32): void {
  const firstTerm = termCount;
  addTerm(2 * product, 1);
  addTerm(2 * first, 1);
  addTerm(2 * second, 1);
  const index = addConstraint(PRODUCT, TRUE, firstTerm, 0);
  for (let i = firstTerm; i < termCount; i++) {
    views[terms[i].view].watchers.push(index);
    views[opposite(terms[i].view)].watchers.push(index);
  }
  enqueue(index);
}

/** Makes a literal that the search has already mean that a variable is at most a value. */
export function tieLiteral(literal: i32, variable: i32, value: f64): void {
  tie(literal, 2 * variable, <i64> value);
}

/**
 * The literal which says that a variable is at most a value. Above level zero, the current bounds must leave it open.
 */
export function atMostLiteral(variable: i32, value: f64): i32 {
  return orderLiteral(2 * variable, <i64> value);
}

/** The same for a view. The literal is made when it is first asked for. */
export function orderLiteral(view: i32, value: i64): i32 {
  if (value < views[view].root) return FALSE;
  if (value >= -views[opposite(view)].root) return TRUE;
  const thresholds = views[view].thresholds;
  for (let i = firstThreshold(view, value); i < thresholds.size && constraints[thresholds[i]].bound == value; i++) {
    if (constraints[thresholds[i]].kind == ORDER) return constraints[thresholds[i]].condition;
  }
  const literal = positiveLiteral(addVariables(1));
  tie(literal, view, value);
  return literal;
}

/** Makes the literals of the recurring bounds that are open. The others wait until the search has gone back further. */
export function nameRecurringBounds(): void {
  let kept = 0;
  for (let i = 0; i < recurring.size; i += 3) {
    const view = recurring[i];
    const bound = (<i64> recurring[i + 1] << 32) | <i64> <u32> recurring[i + 2];
    if (bound <= views[view].root || bound > -views[opposite(view)].root) continue;
    if (lowerBound(view) < bound && bound <= upperBound(view)) orderLiteral(view, bound - 1);
    else for (let j = 0; j < 3; j++) recurring[kept++] = recurring[i + j];
  }
  recurring.size = kept;
}

function tie(literal: i32, view: i32, value: i64): void {
  addTerm(view, 1);
  attach(addConstraint(ORDER, literal, termCount - 1, value));
  addTerm(opposite(view), 1);
  attach(addConstraint(ORDER, negate(literal), termCount - 1, -value - 1));
}

function attach(index: i32): void {
  const constraint = constraints[index];
  const condition = constraint.condition;
  const first = constraint.firstTerm;
  freeze(variableOf(condition));
  firstOfCondition.padTo(condition + 1);
  constraint.nextOfCondition = firstOfCondition[condition];
  firstOfCondition[condition] = index;
  enqueue(index);
  if (constraint.endTerm == first + 1) return addThreshold(terms[first].view, index);
  for (let i = first; i < constraint.endTerm; i++) {
    const view = views[terms[i].view];
    if (constraint.kind != DIFFERENCE) view.watchers.push(index);
    else {
      view.edges.pushPair(condition, terms[2 * first + 1 - i].view);
      view.edges.push(index);
    }
  }
}

function addThreshold(view: i32, index: i32): void {
  const thresholds = views[view].thresholds;
  const at = firstThreshold(view, constraints[index].bound + 1);
  thresholds.push(index);
  memory.copy(thresholds.items.address(at) + 4, thresholds.items.address(at), 4 * (thresholds.size - 1 - at));
  thresholds[at] = index;
}
