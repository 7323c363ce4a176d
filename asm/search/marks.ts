// Temporary marks on variables and levels, for whoever walks the implication graph.
import { create, noSpan, resized, Slice, Vector } from "../memory";
import { levelOf } from "./assignment";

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

export function clearMarks(): void {
  for (let i = 0; i < marked.size; i++) marks[marked[i]] = 0;
  marked.size = 0;
}

/** Counts the distinct levels of some literals, and remembers them for `isLevelCounted`. */
export function countLevels(literals: Slice, size: i32): i32 {
  let count = 0;
  stamp++;
  for (let i = 0; i < size; i++) {
    const level = levelOf(literals[i]);
    count += i32(levelStamps[level] != stamp);
    levelStamps[level] = stamp;
  }
  return count;
}

export function isLevelCounted(level: i32): bool {
  return levelStamps[level] == stamp;
}
