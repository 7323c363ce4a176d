// Finds constraints that raise each other's bounds without end, such as `x < y` and `y < x`. Over a billion values they
// would take a billion steps to fail.
//
// Each entry knows its parent, the latest bound that caused it. If the chain of parents meets a view twice, adding up
// the constraints in between may give `x >= x + c` with a positive c. That is a conflict, whatever the bounds of x are.
import { create, Vector } from "../../memory";
import { spend } from "../../search/work";
import { divideUp, greatestDivisor } from "./arithmetic";
import { boundBefore, entries, opposite, viewCount } from "./bounds";
import { constraints, PRODUCT, terms } from "./constraints";
import { beginConflict, endConflict, need, needCondition } from "./explanation";

/** For each view, the entry at which the current walk has met it, or zero. */
const met = create<Vector>();

/** Follows the parents of an entry as far back as `first`. Returns false if that finds a conflict. */
export function checkForCycle(start: i32, first: i32): bool {
  met.padTo(viewCount);
  let older = start;
  for (; older >= first && met[entries[older].view] == 0; older = entries[older].parent) {
    met[entries[older].view] = older;
  }
  const newer = older >= first ? met[entries[older].view] : 0;
  for (let index = start; index != older; index = entries[index].parent) {
    met[entries[index].view] = 0;
    spend(1);
  }
  if (newer == 0 || !isContradictory(newer, older)) return true;
  beginConflict();
  for (let index = newer; index != older; index = entries[index].parent) {
    const constraint = constraints[entries[index].cause];
    needCondition(constraint);
    for (let i = constraint.firstTerm; i < constraint.endTerm; i++) {
      if (!isOnChain(terms[i].view, index)) need(terms[i].view, boundBefore(terms[i].view, index));
    }
  }
  return endConflict();
}

function isOnChain(view: i32, index: i32): bool {
  return view == opposite(entries[index].view) || view == entries[entries[index].parent].view;
}

/** Whether the constraints from one entry back to an older one of the same view add up to a contradiction. */
function isContradictory(newer: i32, older: i32): bool {
  // Invariant: left * (the view of `newer`) >= right * (the view of `index`) + gain.
  let left: i64 = 1;
  let right: i64 = 1;
  let gain: i64 = 0;
  for (let index = newer; index != older; index = entries[index].parent) {
    const constraint = constraints[entries[index].cause];
    if (constraint.kind == PRODUCT) return false;
    let own: i64 = 0;
    let parents: i64 = 0;
    let rest = -constraint.bound;
    for (let i = constraint.firstTerm; i < constraint.endTerm; i++) {
      const term = terms[i];
      if (!isOnChain(term.view, index)) rest += term.coefficient * boundBefore(term.view, index);
      else if (term.view == opposite(entries[index].view)) own = term.coefficient;
      else parents = term.coefficient;
    }
    const size = <f64> max(left, abs(gain)) * <f64> own + <f64> right * <f64> max(parents, abs(rest));
    if (size > 4e18) return false;
    const divisor = greatestDivisor(left * own, right * parents);
    gain = divideUp(gain * own + right * rest, divisor);
    left = left * own / divisor;
    right = right * parents / divisor;
  }
  return left == right && gain > 0;
}
