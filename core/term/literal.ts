/**
 * The default negation before an atom: none, `not` or `not not`. Under `not`, the atom is evaluated in the candidate.
 */
export const enum Sign {
  Positive,
  Not,
  NotNot,
}

export const SIGN_PREFIXES: readonly string[] = ["", "not ", "not not "];

/** The sign of a literal after another `not` is put before it. `not not not` is the same as `not`. */
export function negateSign(sign: Sign): Sign {
  return sign === Sign.Not ? Sign.NotNot : Sign.Not;
}
