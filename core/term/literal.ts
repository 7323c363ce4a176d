import * as Sign from "./sign.ts";

export const SIGN_PREFIXES: readonly string[] = ["", "not ", "not not "];

/** The sign of a literal after another `not` is put before it. `not not not` is the same as `not`. */
export function negateSign(sign: Sign.Type): Sign.Type {
  return sign === Sign.Not ? Sign.NotNot : Sign.Not;
}
