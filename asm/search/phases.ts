// Which value a decision tries: the one a directive demands, the one on the best trail so far, or the last.
import { noSpan, resized } from "../memory";
import { trail, variableCount, variableOf } from "./assignment";

// Each is 1 for true, -1 for false and 0 for no preference.
let forced = noSpan<i8>();
let targets = noSpan<i8>();
let saved = noSpan<i8>();
let initial = noSpan<i8>();
let targetSize = 0;
let followsTarget = false;

export function resizePhases(capacity: i32): void {
  forced = resized(forced, capacity);
  targets = resized(targets, capacity);
  saved = resized(saved, capacity);
  initial = resized(initial, capacity);
}

function phaseOf(literal: i32): i8 {
  return <i8> (1 - 2 * (literal & 1));
}

export function savePhase(literal: i32): void {
  saved[variableOf(literal)] = phaseOf(literal);
}

/** Makes a literal the first that its variable tries. Without one, that is the negative literal. */
export function preferLiteral(literal: i32): void {
  initial[variableOf(literal)] = phaseOf(literal);
}

export function forcePhase(variable: i32, phase: i32): void {
  forced[variable] = <i8> phase;
}

export function chooseLiteral(variable: i32): i32 {
  let phase = forced[variable];
  if (phase == 0 && followsTarget) phase = targets[variable];
  if (phase == 0) phase = saved[variable];
  if (phase == 0) phase = initial[variable];
  return (variable << 1) | i32(phase <= 0);
}

/** Takes a conflict-free start of the trail as the target, if it is the longest so far. */
export function updateTarget(size: i32): void {
  if (!followsTarget || size <= targetSize) return;
  targetSize = size;
  for (let i = 0; i < size; i++) targets[variableOf(trail[i])] = phaseOf(trail[i]);
}

/** Forgets the target, and says whether to keep one from now on. */
export function resetTarget(follow: bool): void {
  followsTarget = follow;
  targetSize = 0;
  targets.clear(variableCount);
}

export function forgetPhases(): void {
  saved.clear(variableCount);
}
