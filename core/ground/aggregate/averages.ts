/** How far the open tuples of a set can move its average. */
import * as Relation from "../../term/relation.ts";

/** An exact fraction, as the integers on either side of it. */
interface Rounded {
  readonly floor: number;
  readonly ceiling: number;
}

export interface AverageRange {
  readonly lowest: Rounded;
  readonly highest: Rounded;
}

/**
 * `total` and `count` describe the facts, and `open` has the other weights. There must be at least one fact or open
 * weight.
 */
export function averageRange(total: number, count: number, open: readonly number[]): AverageRange {
  const ascending = open.toSorted((a, b) => a - b);
  return { lowest: extreme(total, count, ascending, -1), highest: extreme(total, count, ascending.reverse(), 1) };
}

/** Returns the outcomes that comparing an average in the range with an integer can have, and perhaps some more. */
export function averageOutcomes({ lowest, highest }: AverageRange, bound: number): number {
  return (lowest.floor < bound ? Relation.Less : 0) | (highest.ceiling > bound ? Relation.Greater : 0) |
    (lowest.ceiling <= bound && bound <= highest.floor ? Relation.Equal : 0);
}

/** Adds the weights in order for as long as they move the average in the given direction. */
function extreme(total: number, count: number, weights: readonly number[], direction: number): Rounded {
  for (const weight of weights) {
    const average = count > 0 ? round(total, count) : undefined;
    if (average && (direction < 0 ? weight >= average.ceiling : weight <= average.floor)) break;
    total += weight;
    count++;
  }
  return round(total, count);
}

function round(total: number, count: number): Rounded {
  const remainder = total % count;
  const quotient = (total - remainder) / count;
  return { floor: quotient - Number(remainder < 0), ceiling: quotient + Number(remainder > 0) };
}
