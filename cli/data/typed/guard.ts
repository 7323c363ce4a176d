/**
 * A spreadsheet runs a cell that starts like a formula, and readers trim cells. An apostrophe before the text prevents
 * both. It is taken off again only where it would have been put on, so that a name such as 't Hart keeps its own.
 */

const NEEDS_GUARD = /^'*(?:[-=+@＝＋－＠\s]|$)|\s$/;

export function guarded(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** The text of a cell that has a guard, and nothing for any other cell. */
export function unguarded(cell: string): string | undefined {
  return cell[0] === "'" && NEEDS_GUARD.test(cell.slice(1)) ? cell.slice(1) : undefined;
}
