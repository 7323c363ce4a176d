// Which value a decision tries: the one that a directive demands, else the target, else the last one that the
// variable had, else the preferred one. The target is the longest assignment without a conflict so far, so that
// the search keeps working on the best that it has had; or a solution that is to be improved.
import { noSpan, resized } from "../memory";
import { positiveLiteral, trail, trailSize, values, variableCount, variableOf } from "./assignment";

// Each is 1 for true, -1 for false and 0 for no opinion.
let forced = noSpan<i8>();
let targets = noSpan<i8>();
let saved = noSpan<i8>();
let preferred = noSpan<i8>();
export let solution = noSpan<i8>();

let followsTargets = false;
let targetSize = 0;
/**
 * The trail up to here is in the target already. A long start of it, such as the premises, is thus copied only once.
 */
let copied = 0;

export function backtrackTarget(): void {
  copied = min(copied, trailSize);
}

export function resizePhases(capacity: i32): void {
  forced = resized(forced, capacity);
  targets = resized(targets, capacity);
  saved = resized(saved, capacity);
  preferred = resized(preferred, capacity);
  solution = resized(solution, capacity);
}

function phaseOf(literal: i32): i8 {
  return <i8> (1 - 2 * (literal & 1));
}

export function savePhase(literal: i32): void {
  saved[variableOf(literal)] = phaseOf(literal);
}

/** Makes a literal the first that its variable tries. Without one, that is the positive literal. */
export function preferLiteral(literal: i32): void {
  preferred[variableOf(literal)] = phaseOf(literal);
}

export function forcePhase(variable: i32, phase: i32): void {
  forced[variable] = <i8> phase;
}

export function chooseLiteral(variable: i32): i32 {
  let phase = forced[variable];
  if (phase == 0 && followsTargets) phase = targets[variable];
  if (phase == 0) phase = saved[variable];
  if (phase == 0) phase = preferred[variable];
  return positiveLiteral(variable) | i32(phase < 0);
}

export function isForced(variable: i32): bool {
  return forced[variable] != 0;
}

export function wasUnusual(variable: i32): bool {
  return saved[variable] * preferred[variable] < 0;
}

export function followTargets(follows: bool): void {
  followsTargets = follows;
}

/** The first `size` literals of the trail have been propagated without a conflict. */
export function offerTarget(size: i32): void {
  if (!followsTargets || size <= targetSize) return;
  targetSize = size;
  for (; copied < size; copied++) targets[variableOf(trail[copied])] = phaseOf(trail[copied]);
}

/** Remembers the current assignment, which is total, for `rephaseToSolution`. */
export function keepSolution(): void {
  for (let variable = 0; variable < variableCount; variable++) solution[variable] = values[positiveLiteral(variable)];
}

/** Makes the search try a literal, whatever the target says, until the phases are next set. */
export function aimAt(literal: i32): void {
  saved[variableOf(literal)] = targets[variableOf(literal)] = phaseOf(literal);
  copied = 0;
}

export function rephaseToPreferred(): void {
  saved.clear(variableCount);
  targets.clear(variableCount);
  targetSize = copied = 0;
}

/** Goes on from the target, and lets a shorter assignment replace it. */
export function rephaseToTarget(): void {
  for (let variable = 0; variable < variableCount; variable++) {
    if (targets[variable] != 0) saved[variable] = targets[variable];
  }
  targetSize = 0;
}

/** Nothing replaces this target. */
export function rephaseToSolution(): void {
  for (let variable = 0; variable < variableCount; variable++) saved[variable] = targets[variable] = solution[variable];
  targetSize = i32.MAX_VALUE;
  copied = 0;
}
