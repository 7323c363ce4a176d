import * as TupleState from "../analysis/tuple_state.ts";
import { range } from "../base/mod.ts";
import * as SetFunction from "../table/set_function.ts";
import { isExtremum, setOf } from "../table/mod.ts";
import { printTerm } from "../term/mod.ts";
import type { AggregateState } from "../analysis/aggregate_state.ts";

/** The least and the greatest value of the aggregate at a node, between its certain and its possible tuples. */
export function boundsOf(
  { judging: { table }, setFunction, states, weights }: AggregateState,
  node: number,
): [string, string] | undefined {
  if (setFunction === SetFunction.All) return undefined;
  const possible = range(0, states.length).filter((tuple) => states[tuple] !== TupleState.Impossible);
  const certain = possible.filter((tuple) => states[tuple] === TupleState.Certain);
  if (isExtremum(setFunction)) {
    const first = table.tupleStarts[setOf(table, node)];
    const print = (tuple: number | undefined, empty: string) =>
      tuple === undefined ? empty : printTerm(table.terms, table.terms.argument(table.tupleTerms[first + tuple], 0));
    return setFunction === SetFunction.Min
      ? [print(possible[0], "#sup"), print(certain[0], "#sup")]
      : [print(certain.at(-1), "#inf"), print(possible.at(-1), "#inf")];
  }
  const open = possible.filter((tuple) => states[tuple] === TupleState.Open).map((tuple) => weights[tuple]);
  const total = certain.reduce((sum, tuple) => sum + weights[tuple], 0);
  if (setFunction === SetFunction.Avg) {
    return [
      extremeAverage(total, certain.length, open, -1),
      extremeAverage(total, certain.length, open.toReversed(), 1),
    ];
  }
  const reach = (sign: number) => String(open.reduce((sum, weight) => weight * sign > 0 ? sum + weight : sum, total));
  return [reach(-1), reach(1)];
}

/** Takes the sorted prefix of the open weights that moves the average in one direction. */
function extremeAverage(total: number, count: number, open: readonly number[], direction: number): string {
  if (count === 0) return "undefined";
  for (const weight of open) {
    if ((weight * count - total) * direction <= 0) break;
    total += weight;
    count++;
  }
  return total % count === 0 ? String(total / count) : `${total}/${count}`;
}
