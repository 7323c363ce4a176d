// Decisions, and taking them back.
import { Span } from "../memory";
import {
  assign,
  clearValue,
  isFalse,
  isOpen,
  level,
  levelStarts,
  negate,
  NO_REASON,
  openLevel,
  trail,
  trailEnd,
  trailSize,
  truncateTrail,
  variableOf,
} from "./assignment";
import { backtrackCounters } from "./counters";
import { extendSolution, isTotal } from "./extension";
import { enqueue, nextVariable, precedes } from "./order";
import { backtrackTarget, chooseLiteral, savePhase } from "./phases";
import { backtrackPropagation } from "./propagate";
import { backtrackPropagators } from "./propagators";
import { backtrackStoredReasons } from "./stored_reasons";
import { backtrackSweep, isSweeping, nextInSweep } from "./sweep";

/**
 * Enumeration has flipped decisions on the levels up to this one. A flipped literal stands for a whole explored
 * subtree and has no reason, so no backjump may go below it. This is what saves storing a clause per answer set.
 */
export let floor = 0;
/** The decisions up to this level are never flipped, because another thread has their other sides. */
export let root = 0;

export function setRoot(toLevel: i32): void {
  root = toLevel;
  floor = max(floor, toLevel);
}

export function backtrack(toLevel: i32): void {
  unassign(toLevel, true);
}

/** A trial that is no part of the search must not leave its values behind as saved phases. */
export function undoProbe(toLevel: i32): void {
  unassign(toLevel, false);
}

function unassign(toLevel: i32, savesPhases: bool): void {
  if (toLevel >= level) return;
  for (let i = trailSize - 1, end = trailEnd(toLevel); i >= end; i--) {
    const literal = trail[i];
    clearValue(variableOf(literal));
    if (savesPhases) savePhase(literal);
    enqueue(variableOf(literal));
  }
  truncateTrail(toLevel);
  backtrackPropagation();
  backtrackCounters(toLevel);
  backtrackPropagators();
  backtrackStoredReasons();
  backtrackSweep();
  backtrackTarget();
}

export function decideLiteral(literal: i32): void {
  openLevel();
  assign(literal, NO_REASON);
}

/** Opens one level for all the literals. Returns false if one of them is false. */
export function decideAll(literals: Span<i32>, count: i32): bool {
  openLevel();
  for (let i = 0; i < count; i++) {
    if (isFalse(literals[i])) return false;
    if (isOpen(literals[i])) assign(literals[i], NO_REASON);
  }
  return true;
}

/** Returns false if every variable has a value. */
export function decide(): bool {
  if (isTotal()) {
    extendSolution();
    return false;
  }
  decideLiteral(chooseLiteral(isSweeping ? nextInSweep() : nextVariable()));
  return true;
}

/** The literal that opened a level above zero. */
export function decisionAt(atLevel: i32): i32 {
  return trail[levelStarts[atLevel - 1]];
}

/** Leaves the subtree of the last decision for good. Returns false if there is no decision left. */
export function flipLastDecision(): bool {
  if (level <= root) return false;
  const decision = decisionAt(level);
  backtrack(floor = level - 1);
  assign(negate(decision), NO_REASON);
  return true;
}

/** Goes back to `kept` levels, or to the floor, but keeps the decisions that would be made again at once. */
export function restart(kept: i32): void {
  let toLevel = max(kept, floor);
  if (!isTotal()) {
    const next = nextVariable();
    while (toLevel < level && precedes(variableOf(decisionAt(toLevel + 1)), next)) toLevel++;
  }
  backtrack(toLevel);
}
