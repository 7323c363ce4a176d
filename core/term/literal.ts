/** How a literal stands to its atom. Anything under `not` is read in the candidate. */
export enum Sign {
  Positive,
  Not,
  NotNot,
}

export const SIGN_PREFIXES: readonly string[] = ["", "not ", "not not "];

/** The sign of `not` before a literal; three negations are one. */
export function negateSign(sign: Sign): Sign {
  return sign === Sign.Not ? Sign.NotNot : Sign.Not;
}
