/**
 * What the readers of typed columns share. Each sees all cells of its column, since one cell may settle how to read
 * another.
 */

/** Thrown for the cell at `index`. `cause` continues a sentence that starts with the cell. */
export class CellFault {
  constructor(readonly index: number, readonly cause: string, readonly hint?: string) {}
}

/** Full-width digits, odd spaces, dashes and invisible marks become plain ones. */
export function plainText(cell: string): string {
  if (/^[!-~]*$/.test(cell)) return cell;
  return cell.normalize("NFKC").replace(/\p{Cf}/gu, "").replace(/[−–‐‑]/g, "-").replace(/\s+/g, " ").trim();
}

/**
 * Removes the differences that nobody can see, so that a name matches the same name in another file: an accented letter
 * saved as two characters, a no-break space, a zero-width space.
 */
export function visibleText(cell: string): string {
  return cell.normalize().replace(/[\u00a0\u202f]/g, " ").replace(/[\u200b\u200e\u200f\u00ad\ufeff]/g, "");
}
