// Which value a decision tries: the one that a directive demands, else the last one, else the preferred one.
import { noSpan, resized } from "../memory";
import { variableCount, variableOf } from "./assignment";

// Each is 1 for true, -1 for false and 0 for no opinion.
let forced = noSpan<i8>();
let saved = noSpan<i8>();
let preferred = noSpan<i8>();

export function resizePhases(capacity: i32): void {
  forced = resized(forced, capacity);
  saved = resized(saved, capacity);
  preferred = resized(preferred, capacity);
}

function phaseOf(literal: i32): i8 {
  return <i8> (1 - 2 * (literal & 1));
}

export function savePhase(literal: i32): void {
  saved[variableOf(literal)] = phaseOf(literal);
}

export function forgetPhases(): void {
  saved.clear(variableCount);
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
  if (phase == 0) phase = saved[variable];
  if (phase == 0) phase = preferred[variable];
  return (variable << 1) | i32(phase < 0);
}
