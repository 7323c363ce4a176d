/** Finds bounds that a quantity stays within in every answer set. */
import { append, cached } from "../../../base/mod.ts";
import type { Sum } from "../../../table/theory/sums.ts";
import { Obstacle, type Origin } from "../obstacle.ts";
import * as Why from "../why.ts";
import { TRUE } from "./gates.ts";
import type { Quantity, Range } from "./quantity.ts";
import * as QuantityKind from "./quantity_kind.ts";

export const UNBOUNDED: Range = [-Infinity, Infinity];
const EMPTY: Range = [Infinity, -Infinity];

type Bounds = (quantity: number) => Range;
/** Says whether at most one of some literals can be true. */
export type Excludes = (literals: readonly number[]) => boolean;

export function rangeOfSum({ variables, coefficients, constant }: Sum, boundsOf: Bounds): Range {
  let [low, high] = [constant, constant];
  for (let i = 0; i < variables.length; i++) {
    const [first, last] = boundsOf(variables[i]);
    if (first > last) return EMPTY;
    low += coefficients[i] * (coefficients[i] > 0 ? first : last);
    high += coefficients[i] * (coefficients[i] > 0 ? last : first);
  }
  return [low, high];
}

export function tooLarge(origin: Origin): Obstacle {
  return new Obstacle(origin, Why.LargeValues);
}

/** Throws unless all arithmetic on a range is exact. */
export function requireExact(range: Range, origin: Origin): Range {
  if (range[0] > range[1] || Math.abs(range[0]) + Math.abs(range[1]) <= Number.MAX_SAFE_INTEGER) return range;
  throw tooLarge(origin);
}

function hull(ranges: readonly Range[]): Range {
  return [
    ranges.reduce((least, [low]) => Math.min(least, low), Infinity),
    ranges.reduce((most, [, high]) => Math.max(most, high), -Infinity),
  ];
}

/**
 * The bounds that follow from those of the parts. With `isPartial`, a part that is always present may be missing yet.
 */
export function boundsFromParts({ kind, parts = [], origin }: Quantity, boundsOf: Bounds, isPartial = false): Range {
  const ranges = parts.map(({ sum }) => requireExact(rangeOfSum(sum, boundsOf), origin));
  const isCertain = (i: number) => parts[i].literal === TRUE && !isPartial;
  if (kind === QuantityKind.Total) {
    const shares = ranges.map((range, i) => isCertain(i) ? range : hull([range, [0, 0]]));
    requireExact([0, shares.reduce((sum, [low, high]) => sum + Math.max(-low, high), 0)], origin);
    return [shares.reduce((sum, [low]) => sum + low, 0), shares.reduce((sum, [, high]) => sum + high, 0)];
  }
  if (kind < QuantityKind.Product) {
    const [low, high] = hull(ranges);
    const certain = ranges.filter((_, i) => isCertain(i));
    if (kind === QuantityKind.Maximum) return [certain.reduce((most, [low]) => Math.max(most, low), low), high];
    if (kind === QuantityKind.Minimum) return [low, certain.reduce((least, [, high]) => Math.min(least, high), high)];
    return [low, high];
  }
  return ranges.some(([low, high]) => low > high) ? EMPTY : requireExact(rangeOfOperation(kind, ranges), origin);
}

function rangeOfOperation(kind: QuantityKind.Type, [[low, high], second]: readonly Range[]): Range {
  const largest = Math.max(-low, high);
  if (kind === QuantityKind.Magnitude) return [Math.max(0, low, -high), largest];
  const corners = (operate: (left: number, right: number) => number) =>
    hull([low, high].flatMap((left) => second.map((right): Range => [operate(left, right), operate(left, right)])));
  if (kind === QuantityKind.Product) return corners((left, right) => left * right + 0);
  if (second[0] > 0 || second[1] < 0) return corners((left, right) => (left - left % right) / right + 0);
  return low >= 0 && second[0] >= 0 ? [0, high] : [0 - largest, largest];
}

/**
 * Gives bounds to the quantities of a cycle. Every cycle passes through the cases of some atom. Values that support
 * each other are in no answer set, so each value has a derivation that passes through each of those cases at most once.
 */
export function boundCycle(cycle: ReadonlyMap<number, Quantity>, outside: Bounds, areExclusive: Excludes): void {
  const cases = [...cycle].filter(([, { kind }]) => kind === QuantityKind.Cases);
  const added = rangeOfAdditions(cycle, outside, areExclusive);
  const derived = added ? new Map(cases.map(([number]) => [number, added])) : boundByRounds(cycle, outside);
  for (const [number, [low, high]] of derived) if (low > high) derived.set(number, [0, 0]);
  // The others get all that the bounds of the cases allow, since they have values even where no derivation uses them.
  const boundsOf = spreadFrom(derived, cycle, outside, false);
  for (const [number, quantity] of cycle) quantity.bounds = requireExact(boundsOf(number), quantity.origin);
}

/** Computes the bounds of a cycle's quantities on demand, from those of its cases. */
function spreadFrom(
  cases: ReadonlyMap<number, Range>,
  cycle: ReadonlyMap<number, Quantity>,
  outside: Bounds,
  isPartial: boolean,
): Bounds {
  const known = new Map(cases);
  const boundsOf: Bounds = (number) =>
    cycle.has(number)
      ? cached(known, number, () => boundsFromParts(cycle.get(number)!, boundsOf, isPartial))
      : outside(number);
  return boundsOf;
}

/**
 * The range of a cycle that only adds its values up, and in which no derivation uses a quantity twice. That is so if
 * each step takes one earlier value, as in a schedule, or if each value goes into one other, as the loads in a tree do.
 */
function rangeOfAdditions(
  cycle: ReadonlyMap<number, Quantity>,
  outside: Bounds,
  areExclusive: Excludes,
): Range | undefined {
  const users = new Map<number, number[]>();
  let [low, high, isPath] = [0, 0, true];
  for (const { kind, parts } of cycle.values()) {
    if (kind > QuantityKind.Cases) return undefined;
    for (const { literal, sum: { variables, coefficients } } of parts!) {
      const inner = variables.filter((it) => cycle.has(it));
      if (variables.some((it, i) => cycle.has(it) && coefficients[i] !== 1)) return undefined;
      isPath &&= inner.length <= 1 && kind !== QuantityKind.Total;
      for (const number of inner) append(users, number, literal);
    }
    const added = parts!.map(({ sum }) =>
      hull([[0, 0], rangeOfSum(sum, (it) => cycle.has(it) ? [0, 0] : outside(it))])
    );
    for (const range of kind === QuantityKind.Total ? added : [hull(added)]) {
      [low, high] = [low + range[0], high + range[1]];
    }
  }
  return isPath || [...users.values()].every(areExclusive) ? [low, high] : undefined;
}

/** After `n` rounds, the bounds hold for all values whose derivations pass through at most `n` cases. */
function boundByRounds(cycle: ReadonlyMap<number, Quantity>, outside: Bounds): Map<number, Range> {
  /** A cycle whose bounds would take more steps than this to find is given up. */
  const MOST_STEPS = 20_000_000;
  const cases = [...cycle].filter(([, { kind }]) => kind === QuantityKind.Cases);
  const size = [...cycle.values()].reduce((size, { parts }) => size + parts!.length, 0);
  let bounds = new Map(cases.map(([number]) => [number, EMPTY]));
  for (let round = 0; round < cases.length; round++) {
    if (round * size > MOST_STEPS) throw tooLarge(cases[0][1].origin);
    const [before, boundsOf] = [bounds, spreadFrom(bounds, cycle, outside, true)];
    bounds = new Map(cases.map(([number, quantity]) => [number, boundsFromParts(quantity, boundsOf, true)]));
    if (cases.every(([number]) => String(before.get(number)) === String(bounds.get(number)))) break;
  }
  return bounds;
}
