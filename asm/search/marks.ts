// Temporary marks on variables and levels, for whoever walks the implication graph.
import { create, noSpan, resized, Slice, Vector } from "../memory";
import { levelOf, variableOf } from "./assignment";

export const SEEN: u8 = 1;
export const REMOVABLE: u8 = 2;
export const NEEDED: u8 = 3;

export let marks = noSpan<u8>();
export const marked = create<Vector>();
let levelStamps = noSpan<i32>();
let stamp = 0;

export function resizeMarks(capacity: i32): void {
  marks = resized(marks, capacity);
  levelStamps = resized(levelStamps, capacity + 1);
}

export function mark(variable: i32, value: u8): void {
  marks[variable] = value;
  marked.push(variable);
}

/** Marks a variable with the sign of a literal. */
export function markLiteral(literal: i32): void {
  mark(variableOf(literal), <u8> (1 + (literal & 1)));
}

/** 1 if `markLiteral` has marked the literal, -1 if its negation, and else 0. */
export function signOfMark(literal: i32): i32 {
  const marking = marks[variableOf(literal)];
  if (marking == 0) return 0;
  return marking == 1 + (literal & 1) ? 1 : -1;
}

export function clearMarks(): void {
  for (let i = 0; i < marked.size; i++) marks[marked[i]] = 0;
  marked.size = 0;
}

let assumedLevels = 0;

export function setAssumedLevels(count: i32): void {
  assumedLevels = count;
}

/**
 * Counts the distinct levels of some literals, and remembers them for `isLevelCounted`. Levels of assumptions count
 * little, since they come back the same after each restart.
 */
export function countLevels(literals: Slice, size: i32): i32 {
  let count = 0;
  let assumed = 0;
  stamp++;
  for (let i = 0; i < size; i++) {
    const level = levelOf(literals[i]);
    if (levelStamps[level] == stamp) continue;
    levelStamps[level] = stamp;
    if (level > assumedLevels || level == 0) count++;
    else assumed++;
  }
  return max(1, count + (assumed >> 3));
}

export function isLevelCounted(level: i32): bool {
  return levelStamps[level] == stamp;
}
