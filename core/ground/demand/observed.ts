/** Finds the predicates whose atoms can be seen other than through a rule. */
import { readAtom } from "../../term/read_terms.ts";
import type { Term } from "../../term/mod.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";

/**
 * The predicates that are shown, projected on, or assumed. It returns nothing if the assumptions cannot be read here,
 * because they are faulty or can be read only once.
 */
export function observedPredicates(
  { terms, declarations }: NormalProgram,
  assume: object = {},
): Set<number> | undefined {
  const observed = new Set(declarations.flatMap(({ name, functor }) => name === "defined" ? [] : functor ?? []));
  try {
    const isList = Array.isArray(assume) || assume instanceof Map || assume instanceof Set;
    if (!isList && Symbol.iterator in assume) return undefined;
    for (const [given] of (isList ? assume : Object.entries(assume)) as Iterable<[Term | string]>) {
      const { name, arguments: args } = readAtom(given, "an assumption");
      for (const isNegated of [false, true]) observed.add(terms.functor(name, args.length, isNegated));
    }
  } catch {
    // Solving reports the fault, after those of grounding.
    return undefined;
  }
  return observed;
}
