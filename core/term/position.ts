/** An offset into all of a program's files laid end to end, so that one integer locates anything. */
export type Position = number;

/** The position of something that has no source text. */
export const NOWHERE: Position = -1;

/** The position of a fact that was passed as a value. The rows of a predicate count from 1. */
export function rowPosition(row: number): Position {
  return NOWHERE - row;
}
