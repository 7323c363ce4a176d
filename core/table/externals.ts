/** Decides when a rule turns an external atom into a defined one. */
import { row } from "../base/mod.ts";
import * as Sign from "../term/sign.ts";
import { isPositive, makeLiteral, negateLiteral, type Rules } from "./table.ts";

/**
 * Whether a rule could ever be the reason why one of its head atoms is true. It cannot be if its body contradicts
 * itself, denies the atom, or needs one of the head's atoms. As in clingo, such a rule leaves an external as it is.
 */
export function canDerive({ heads, bodies }: Pick<Rules, "heads" | "bodies">, rule: number, atom: number): boolean {
  const body = new Set(row(bodies, rule));
  if (body.has(makeLiteral(atom, Sign.Not)) || row(heads, rule).some((head) => body.has(makeLiteral(head)))) {
    return false;
  }
  return ![...body].some((literal) => literal >= 0 && isPositive(literal) && body.has(negateLiteral(literal)));
}

/** Those of the candidates that some rule can derive. */
export function findDerivable(rules: Pick<Rules, "heads" | "bodies">, candidates: ReadonlySet<number>): Set<number> {
  const { starts, items } = rules.heads;
  const derivable = new Set<number>();
  for (let rule = 0; candidates.size > 0 && rule + 1 < starts.length; rule++) {
    for (let i = starts[rule]; i < starts[rule + 1]; i++) {
      const atom = items[i];
      if (candidates.has(atom) && !derivable.has(atom) && canDerive(rules, rule, atom)) derivable.add(atom);
    }
  }
  return derivable;
}
