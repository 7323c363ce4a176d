// The one dispatch to the kernel's propagators: the constraints that are neither clauses nor counters.
//
// A propagator registers itself when it gets its first constraint, so the search imports none of them, and a program
// pays only for those that it uses. It reads the trail from where it last stopped. It gives each literal that it
// implies either a reason at once (stored_reasons.ts), or one that it builds when conflict analysis asks
// (`implyLazily`).
import { create, Vector } from "../memory";
import { assign, BY_PROPAGATOR, conflict, isFalse, isTrue, trail, trailSize, variableOf } from "./assignment";

/** The functions are indexes into the module's table, since an unmanaged record cannot hold references. */
@unmanaged
export class Propagator {
  cost: i32;
  propagate: u32;
  backtrack: u32;
  explain: u32;
}

/** The addresses of the propagators, by rising cost. */
const propagators = create<Vector>();

/** The reason that a propagator has last been asked for. */
export const explanation = create<Vector>();

/**
 * `propagate` runs when the clauses and all propagators of a lower `cost` have nothing to add, and returns false on a
 * conflict. `backtrack` runs after the trail has been cut. `explain` calls `addToExplanation` for the false literals
 * that implied a literal, and gets the data that `implyLazily` got.
 */
export function register(
  cost: i32,
  propagate: () => bool,
  backtrack: () => void,
  explain: ((literal: i32, data: i32) => void) | null = null,
): Propagator {
  const propagator = create<Propagator>();
  propagator.cost = cost;
  propagator.propagate = propagate.index;
  propagator.backtrack = backtrack.index;
  propagator.explain = explain ? explain.index : 0;
  let at = propagators.size;
  propagators.push(0);
  for (; at > 0 && propagatorAt(at - 1).cost > cost; at--) propagators[at] = propagators[at - 1];
  propagators[at] = changetype<i32>(propagator);
  return propagator;
}

function propagatorAt(index: i32): Propagator {
  return changetype<Propagator>(propagators[index]);
}

/** Runs the propagators until one of them has assigned a literal. Returns false on a conflict. */
export function runPropagators(): bool {
  for (let i = 0, size = trailSize; i < propagators.size && trailSize == size; i++) {
    if (!call_indirect<bool>(propagatorAt(i).propagate)) return false;
  }
  return true;
}

export function backtrackPropagators(): void {
  for (let i = 0; i < propagators.size; i++) call_indirect<void>(propagatorAt(i).backtrack);
}

/** Makes a literal true, and leaves its reason until it is needed. Returns false on a conflict. */
export function implyLazily(propagator: Propagator, literal: i32, data: i32): bool {
  if (isTrue(literal)) return true;
  if (isFalse(literal)) {
    askForReason(propagator, literal, data);
    conflict.size = 0;
    conflict.push(literal);
    for (let i = 0; i < explanation.size; i++) conflict.push(explanation[i]);
    return false;
  }
  const variable = assign(literal, BY_PROPAGATOR);
  variable.partner = changetype<i32>(propagator);
  variable.extra = data;
  return true;
}

/** Fills `explanation`. */
export function askForReason(propagator: Propagator, literal: i32, data: i32): void {
  explanation.size = 0;
  call_indirect<void>(propagator.explain, literal, data);
  if (!ASC_NO_ASSERT) assert(isFalse(literal) || precedesOnTrail(literal));
}

export function addToExplanation(literal: i32): void {
  if (!ASC_NO_ASSERT) assert(isFalse(literal));
  explanation.push(literal);
}

/** Whether all of `explanation` was false before a literal became true, as conflict analysis needs it to be. */
function precedesOnTrail(implied: i32): bool {
  for (let position = trailSize - 1; position >= 0; position--) {
    for (let i = 0; i < explanation.size; i++) {
      if (variableOf(explanation[i]) == variableOf(trail[position])) return false;
    }
    if (trail[position] == implied) break;
  }
  return true;
}
