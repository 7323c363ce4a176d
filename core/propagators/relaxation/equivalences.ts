/**
 * Finds the literals that imply each other, so that they can share a column. A choice such as `{ at(T,S) : open(S) } =
 * 1` counts a conjunction for each atom, which is equivalent to the atom and would double the linear program.
 */
import { type Budget, findComponents, Grouping, type IntList, range, type Task } from "../../base/mod.ts";
import { type Literal, negate } from "../../kernel/literals.ts";

/**
 * `exclusions` has pairs of literals that cannot both be true, and gains those that follow from a pair and a triple.
 * Returns the least equivalent of each literal.
 */
export function* findEquivalents(
  exclusions: IntList,
  triples: readonly (readonly Literal[])[],
  literalCount: number,
  budget: Budget,
): Task<Int32Array> {
  const keyOf = (end: number) => exclusions.items[end] * literalCount + exclusions.items[end ^ 1];
  const pairs = new Set(range(0, triples.length > 0 ? exclusions.length : 0).map(keyOf));
  const implies = (from: Literal, to: Literal) => pairs.has(from * literalCount + negate(to));
  for (const [a, b, c] of triples) {
    for (const [implied, first, second] of [[a, b, c], [b, a, c], [c, a, b]]) {
      if (implies(first, implied) || implies(second, implied)) exclusions.pushAll([first, second]);
    }
    if (budget.tick(8)) yield;
  }
  const implications = new Grouping();
  exclusions.view().forEach((literal, end, all) => implications.add(literal, negate(all[end ^ 1])));
  const { of } = yield* findComponents(implications.build(literalCount), budget);
  const least = new Int32Array(literalCount);
  for (let literal = literalCount - 1; literal >= 0; literal--) least[of[literal]] = literal;
  return of.map((component) => least[component]);
}
