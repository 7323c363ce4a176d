/**
 * Each term has an integer mark in the term store. The low bits of an atom's mark are the flags below. The bits from
 * `ROW_SHIFT` up are its row plus one, or zero while the atom is not derived.
 */
export const FACT = 1;
/** This flag on an aggregate's atom says that a rule waits for it. */
export const REQUESTED = 2;
/** This flag, set after grounding, says that the atom's number in the table has replaced its row. */
export const NUMBERED = 4;
export const ROW_SHIFT = 3;

export function rowOfMark(mark: number): number {
  return (mark >> ROW_SHIFT) - 1;
}
