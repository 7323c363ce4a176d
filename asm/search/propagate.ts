// Unit propagation: binary clauses first, then watched clauses and counters, and last unfounded sets.
import { assign, BY_BINARY, conflict, trail, trailSize, values } from "./assignment";
import { clauseAt, watchers } from "./clauses";
import { propagateCounters } from "./counters";
import { ASSIGNED, hasLoops, propagateUnfounded, QUIET } from "./unfounded";

/** The trail up to here has been propagated. */
let head = 0;
/** Literals propagated so far, as a measure of work. */
export let propagations: f64 = 0;

export function backtrackPropagation(): void {
  head = min(head, trailSize);
}

/** Returns false on a conflict. */
export function propagate(): bool {
  const start = head;
  let isConsistent = propagateUnits();
  while (isConsistent && hasLoops()) {
    const result = propagateUnfounded();
    if (result == QUIET) break;
    isConsistent = result == ASSIGNED && propagateUnits();
  }
  propagations += head - start;
  return isConsistent;
}

function propagateUnits(): bool {
  while (head < trailSize) {
    const falsified = trail[head++] ^ 1;
    const lists = watchers[falsified];
    if (lists.binaries.size != 0 && !propagateBinaries(falsified)) return false;
    if (lists.watches.size != 0 && !propagateWatches(falsified)) return false;
    if (changetype<usize>(lists.counters) && !propagateCounters(lists.counters)) return false;
  }
  return true;
}

function propagateBinaries(falsified: i32): bool {
  const binaries = watchers[falsified].binaries;
  const items = binaries.items;
  const truth = values;
  for (let i = 0, end = binaries.size; i < end; i++) {
    const other = items[i];
    const value = truth[other];
    if (value > 0) continue;
    if (value < 0) {
      conflict.size = 0;
      conflict.pushPair(other, falsified);
      return false;
    }
    assign(other, BY_BINARY).partner = falsified;
  }
  return true;
}

function propagateWatches(falsified: i32): bool {
  const watches = watchers[falsified].watches;
  const items = watches.items;
  const end = watches.size;
  const truth = values;
  let kept = 0;
  let next = 0;
  let isConsistent = true;
  while (next < end) {
    const blocker = items[kept] = items[next];
    const reference = items[kept + 1] = items[next + 1];
    next += 2;
    kept += 2;
    if (truth[blocker] > 0) continue;

    const clause = clauseAt(reference);
    const literals = clause.literals;
    const other = literals[0] ^ literals[1] ^ falsified;
    const otherValue = truth[other];
    items[kept - 2] = other;
    if (otherValue > 0) continue;

    // The search goes round from where it last ended, so that long clauses are not rescanned from the front.
    const size = clause.size;
    const from = clause.searchFrom;
    let index = from;
    while (index < size && truth[literals[index]] < 0) index++;
    if (index == size) {
      index = 2;
      while (index < from && truth[literals[index]] < 0) index++;
      if (index == from) index = size;
    }
    literals[0] = other;
    if (index < size) {
      const replacement = literals[1] = literals[index];
      literals[index] = falsified;
      clause.searchFrom = index;
      watchers[replacement].watches.pushPair(other, reference);
      kept -= 2;
      continue;
    }
    literals[1] = falsified;
    if (otherValue == 0) assign(other, reference);
    else {
      failOn(reference);
      isConsistent = false;
      break;
    }
  }
  while (next < end) items[kept++] = items[next++];
  watches.size = kept;
  return isConsistent;
}

/** The clause of the last conflict, or zero. Whoever reads it clears it. */
export let conflictReference = 0;

export function clearConflictReference(): void {
  conflictReference = 0;
}

function failOn(reference: i32): void {
  const clause = clauseAt(reference);
  conflictReference = reference;
  conflict.size = 0;
  for (let i = 0; i < clause.size; i++) conflict.push(clause.literals[i]);
}
