/**
 * Decides whether one name is a slip for another. Names that differ on purpose far outnumber slips, so this is strict.
 */
import { nearest } from "../term/mod.ts";

const SHORTEST_WITH_ANY_SLIP = 4;

/** Letter case, accents, spaces and punctuation are the differences that data picks up on its way. */
export function folded(name: string): string {
  return /^[a-z\d]*$/.test(name) ? name : name.normalize("NFKD").toLowerCase().replace(/[\p{M}\s_.'-]/gu, "");
}

/** What is left of two names without the start and the end that they share. */
export function differingParts(one: string, other: string): [string, string] {
  let [start, end] = [0, 0];
  const shorter = Math.min(one.length, other.length);
  while (start < shorter && one[start] === other[start]) start++;
  while (start + end < shorter && one[one.length - 1 - end] === other[other.length - 1 - end]) end++;
  return [one.slice(start, one.length - end), other.slice(start, other.length - end)];
}

/**
 * Whether a letter is missing, added, wrong or swapped. Names such as `room1` and `room2`, or `roomA` and `room_b`, are
 * a series.
 */
export function isSlip(one: string, other: string): boolean {
  if (Math.abs(one.length - other.length) > 2 || (one[0] !== other[0] && one.at(-1) !== other.at(-1))) return false;
  const parts = differingParts(one, other);
  if (/[^\p{L}]/u.test(parts.join("")) || parts.every((part) => part === "")) return false;
  const series = (name: string) => name.replace(/(?<=[a-z])[A-Z]+$|[\s_-]\p{L}{1,2}$/u, "");
  if (series(one) === series(other)) return false;
  if (parts[0].length === 2 && parts[0] === parts[1][1] + parts[1][0]) return one.length >= 3;
  const longer = one.length > other.length ? one : other;
  // One slip is likely in any word, but two only in a long one. A prefix such as "un" or "non" changes the meaning.
  const isSingle = parts.every((part) => part.length <= 1);
  if (isSingle) return longer.length >= SHORTEST_WITH_ANY_SLIP + Number(one[0] !== other[0]);
  return longer.length >= 9 && one.slice(0, 2) === other.slice(0, 2) && nearest(one, [other]) !== undefined;
}
