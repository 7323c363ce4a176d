// The constraints on integer variables. A linear one says: if a condition literal is true, then a sum of views with
// positive coefficients is at most a bound. A product says that its first view is the product of the other two.
import { noRecords, resizedRecords } from "../../memory";
import { views } from "./bounds";

export const LINEAR: u8 = 0;
/** A linear constraint on two views, each with the coefficient 1. It is an edge in the graph of differences. */
export const DIFFERENCE: u8 = 1;
/**
 * A linear constraint on one view that is violated whenever its condition is false. That condition is an order literal.
 */
export const ORDER: u8 = 2;
export const PRODUCT: u8 = 3;

@unmanaged
export class Constraint {
  bound: i64;
  condition: i32;
  /** Its terms are those from `firstTerm` up to, not including, `endTerm`. */
  firstTerm: i32;
  endTerm: i32;
  /** The next constraint that has the same condition, or zero. */
  nextOfCondition: i32;
  kind: u8;
  isQueued: bool;
  private padding: i32;
}

@unmanaged
export class Term {
  coefficient: i64;
  /** While a reason is built: the lower bound that the reason needs of the view. */
  premise: i64;
  view: i32;
  private padding: i32;
}

/** They count from one. */
export let constraints = noRecords<Constraint>();
export let constraintEnd = 1;
let constraintCapacity = 0;
export let terms = noRecords<Term>();
export let termCount = 0;
let termCapacity = 0;

export function addTerm(view: i32, coefficient: i64): void {
  if (termCount == termCapacity) terms = resizedRecords(terms, termCapacity = max(64, 2 * termCapacity));
  terms[termCount].view = view;
  terms[termCount++].coefficient = coefficient;
}

/** Makes a constraint of the terms that have been added since `firstTerm`, and returns its index. */
export function addConstraint(kind: u8, condition: i32, firstTerm: i32, bound: i64): i32 {
  if (constraintEnd >= constraintCapacity) {
    constraints = resizedRecords(constraints, constraintCapacity = max(64, 2 * constraintCapacity));
  }
  const constraint = constraints[constraintEnd];
  constraint.kind = kind;
  constraint.condition = condition;
  constraint.firstTerm = firstTerm;
  constraint.endTerm = termCount;
  constraint.bound = bound;
  return constraintEnd++;
}

/** The position of the first of a view's thresholds whose bound is at least a value. */
export function firstThreshold(view: i32, value: i64): i32 {
  const thresholds = views[view].thresholds;
  let low = 0;
  for (let high = thresholds.size; low < high;) {
    const middle = (low + high) / 2;
    if (constraints[thresholds[middle]].bound < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
