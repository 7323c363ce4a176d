/**
 * Makes objectives of the weak constraints whose weights are numbers. The rewritten clauses derive their tuples under
 * another name, and only the tuples with plain weights become costs of the usual kind.
 */
import { groupBy } from "../../../base/mod.ts";
import { OBJECTIVE_TUPLE } from "../../../table/mod.ts";
import { INFIMUM, SUPREMUM, type TermId } from "../../../term/mod.ts";
import { Obstacle } from "../obstacle.ts";
import * as Why from "../why.ts";
import type { Comparisons } from "./comparisons.ts";
import { FALSE, TRUE } from "./gates.ts";
import type { Part } from "./quantity.ts";
import { countOnce } from "./tuples.ts";

const MOST_PRIORITY = 2 ** 31 - 1;

/**
 * Returns the parts of the objective of each priority. The `earlier` tuples are those that earlier steps have counted.
 */
export function countCosts(
  comparisons: Comparisons,
  earlier: readonly TermId[],
  added: readonly TermId[],
): Map<number, Part[]> {
  const { quantities, gates, gates: { state: { terms } } } = comparisons;
  const addCost = (weight: TermId, priority: TermId, tuple: TermId, literal: number): void => {
    const atom = terms.compound("#cost", [weight, priority, tuple]);
    if (gates.declare(atom)) gates.addRule([atom], [literal]);
  };
  const isAdded = new Set(added);
  const objectives = new Map<number, Part[]>();
  for (const [priority, level] of groupBy([...earlier, ...added], (atom) => terms.argument(atom, 1))) {
    const members = level.map((atom) => ({
      tuple: terms.compound("", terms.arguments(atom)),
      literal: gates.literalOf(atom),
    }));
    const parts: Part[] = [];
    countOnce(members, comparisons).forEach(({ counts }, i) => {
      const [weight, , tuple] = terms.arguments(level[i]);
      // What is no cost gets a note. The #min or #max of an empty set does not, as it is not known whether that can
      // occur.
      const isOfEmptySet = (weight === INFIMUM || weight === SUPREMUM) && counts !== TRUE;
      if (!isAdded.has(level[i]) || counts === FALSE || isOfEmptySet) return;
      if (quantities.isNumber(weight) && terms.isInteger(priority)) {
        parts.push({ literal: counts, sum: quantities.sumOf(weight) });
      } else addCost(weight, priority, earlier.length > 0 ? terms.compound("", [level[i]]) : tuple, counts);
    });
    if (parts.length === 0) continue;
    if (Math.abs(terms.integerValue(priority)) > MOST_PRIORITY) {
      throw new Obstacle(gates.origin, Why.LargePriority);
    }
    objectives.set(terms.integerValue(priority), parts);
    // This cost of nothing opens the level.
    addCost(terms.integer(0), priority, terms.compound("", [terms.symbol(OBJECTIVE_TUPLE)]), TRUE);
  }
  return objectives;
}
