// Tells the host the constraints that the kernel holds, as linear ones, so that it can build a relaxation of them. This
// way the relaxation also covers what modes and earlier steps have added.
import { FALSE, isFalse, isTrue, TRUE, variableCount } from "../../search/assignment";
import { BINARY, clauseAt, endReference, FIRST_REFERENCE, nextReference, watchers } from "../../search/clauses";
import { Counter } from "../../search/counters";
import { shortClauses } from "../../search/short_clauses";
import { constraintEnd, constraints, PRODUCT, terms } from "../integers/constraints";

/** An operand is a literal, or the complement of the view of an integer variable. */
declare function takeTerm(operand: i32, coefficient: f64): void;
/** The terms since the last call add up to at most the bound if the condition is true. */
declare function takeConstraint(condition: i32, bound: f64): void;

/** At level zero, after propagation. It leaves out the learnt clauses but for the binary ones, and the products. */
export function listConstraints(): void {
  for (let literal = 0; literal < 2 * variableCount; literal++) listWatched(literal);
  for (let reference = FIRST_REFERENCE; reference < endReference(); reference = nextReference(reference)) {
    const clause = clauseAt(reference);
    if (clause.glue != 0) continue;
    for (let i = 0; i < clause.size; i++) takeTerm(clause.literals[i], -1);
    takeConstraint(TRUE, -1);
  }
  for (let index = 1; index < constraintEnd; index++) {
    const constraint = constraints[index];
    if (constraint.kind == PRODUCT) continue;
    for (let i = constraint.firstTerm; i < constraint.endTerm; i++) {
      takeTerm(~terms[i].view, <f64> terms[i].coefficient);
    }
    takeConstraint(constraint.condition, <f64> constraint.bound);
  }
}

/** Lists the short clauses and the counters in which a literal comes first. */
function listWatched(literal: i32): void {
  const lists = watchers[literal];
  for (let i = lists.shortStart; i < lists.ternaryEnd; i += i < lists.binaryEnd ? 1 : 2) {
    const third = i < lists.binaryEnd ? FALSE : shortClauses[i + 1];
    if (third == FALSE || literal < third) listShortClause(literal, shortClauses[i], third);
  }
  for (let i = 0; i < lists.watches.size; i += 2) {
    if (lists.watches[i + 1] == BINARY) listShortClause(literal, lists.watches[i], FALSE);
  }
  for (let i = 0; changetype<usize>(lists.counters) && i < lists.counters.size; i += 2) {
    if (lists.counters[i + 1] == 0) listCounter(changetype<Counter>(lists.counters[i]));
  }
}

function listShortClause(first: i32, second: i32, third: i32): void {
  if (first > second) return;
  takeTerm(first, -1);
  takeTerm(second, -1);
  takeTerm(third, -1);
  takeConstraint(TRUE, -1);
}

/**
 * One row covers all thresholds: the total stays below the first, and each true literal allows it to reach the next.
 */
function listCounter(counter: Counter): void {
  let threshold = counter.pending;
  if (!threshold) return;
  let most = counter.total;
  for (let i = 0; i < counter.size; i++) {
    if (isTrue(counter.members[i]) || isFalse(counter.members[i])) continue;
    takeTerm(counter.members[i], counter.weights[i]);
    most += counter.weights[i];
  }
  const bound = threshold.bound - 1 - counter.total;
  for (; threshold && threshold.bound <= most && !isFalse(threshold.literal); threshold = threshold.next) {
    const next = threshold.next;
    takeTerm(threshold.literal, threshold.bound - (next ? min(next.bound, most + 1) : most + 1));
  }
  takeConstraint(TRUE, bound);
}
