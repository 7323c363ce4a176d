/**
 * How far some costs may be above the optimum, as a share. It is that of the first level on which they are above their
 * lower bounds, and it is measured against the larger of the two in size.
 */
export function gapOf(costs: readonly number[], lowerBounds: readonly number[]): number {
  const level = costs.findIndex((cost, index) => cost > lowerBounds[index]);
  return level < 0 ? 0 : (costs[level] - lowerBounds[level]) / Math.max(costs[level], -lowerBounds[level]);
}

/** The fields that a result and a report of progress have in common. */
export function boundsOf(
  costs: readonly number[] | undefined,
  lowerBounds: readonly number[] | undefined,
): { costs?: readonly number[]; lowerBounds?: readonly number[]; gap?: number } {
  return { ...costs && { costs }, ...lowerBounds && { lowerBounds, ...costs && { gap: gapOf(costs, lowerBounds) } } };
}
