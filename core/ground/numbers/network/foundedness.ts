/**
 * Around a cycle, the equations of aggregates have solutions in which values support each other. The semantics rejects
 * those, and so the rule of a recursive value has an atom that says that the value has a derivation. This gives that
 * atom its rules, after which the solver's check for unfounded sets does the work.
 *
 * A #min or #max has its value as soon as one member with that weight is derived. A sum has it only once all members
 * are derived that add something to it.
 */
import { cached, findComponents, groupBy, Grouping, type Task } from "../../../base/mod.ts";
import * as SetFunction from "../../../table/set_function.ts";
import { difference, isOneVariable, type Sum } from "../../../table/theory/sums.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import type { TermId } from "../../../term/mod.ts";
import { TO_CONCLUSION } from "../../aggregate/tuple_store.ts";
import { atomOfLiteral, termLiteral } from "../../literal.ts";
import { Obstacle } from "../obstacle.ts";
import * as Why from "../why.ts";
import type { Comparisons } from "./comparisons.ts";
import { not, TRUE } from "./gates.ts";
import type { GroundRules } from "./ground_rules.ts";
import * as QuantityKind from "./quantity_kind.ts";
import type { RecursiveValue, WeightedMember } from "./sets.ts";

/** The name of the atoms which say that a #min or #max has a member. rewrite/sets.ts derives them. */
export const SOME_PREFIX = "#some";

/** The head depends positively on the body. */
type Edge = readonly [head: TermId, body: TermId];

/** All quantities must be closed. */
export function* requireFounded(
  values: readonly RecursiveValue[],
  rules: GroundRules,
  comparisons: Comparisons,
): Task<void> {
  if (values.length === 0) return;
  const { gates } = comparisons;
  const byAtom = new Map(values.map((value) => [value.atom, value]));
  const cycles = yield* findCycles(dependenciesOf(byAtom, rules), rules);
  const doubtful = yield* findCycles(cycles.flatMap((cycle) => withoutProgress(cycle, byAtom, comparisons)), rules);
  const cycleOf = new Map(doubtful.flatMap((cycle) => cycle.map(([head]) => [head, cycle] as const)));
  for (const value of values) {
    gates.origin = value.origin;
    const cycle = cycleOf.get(value.atom);
    const isInCycle = ({ literal }: WeightedMember) => cycleOf.get(atomOfLiteral(literal)) === cycle;
    if (cycle === undefined) gates.makeFact(value.atom);
    else if (value.kind === QuantityKind.Total) foundTotal(value, value.members.filter(isInCycle), comparisons);
    else foundExtremum(value, comparisons);
    if (rules.state.budget.tick(value.members.length)) yield;
  }
}

function foundExtremum({ atom, value, kind, members }: RecursiveValue, comparisons: Comparisons): void {
  const { gates } = comparisons;
  const reaches = kind === QuantityKind.Maximum ? Relation.AtLeast : Relation.AtMost;
  for (const { literal, weight } of members) {
    gates.addRule([atom], [literal, comparisons.withZero(reaches, difference(weight, value))]);
  }
  // The set has a value whether or not that has a derivation, and the rule that reads it must hold.
  gates.addRule([], [not(termLiteral(atom)), gates.or(members.map(({ literal }) => literal))]);
}

/** The members outside the cycle are derived before it. */
function foundTotal(
  { atom, origin }: RecursiveValue,
  members: readonly WeightedMember[],
  comparisons: Comparisons,
): void {
  const { gates, quantities } = comparisons;
  const ranges = members.map(({ weight }) => quantities.rangeOf(weight));
  // In clingo's reading, members that cancel each other can give a sum its value before they are derived.
  if (
    gates.state.policies.table.semantics === "flp" && ranges.some(([low]) => low < 0) &&
    ranges.some(([, high]) => high > 0)
  ) {
    throw new Obstacle(origin, Why.SignedCycle);
  }
  const isSettled = ({ literal, weight, twins, counts }: WeightedMember) =>
    gates.or([
      literal,
      not(counts),
      comparisons.withZero(Relation.Equal, weight),
      ...twins.map(([twin, isEqual]) => gates.and([twin.literal, isEqual])),
    ]);
  gates.addRule([atom], members.map(isSettled));
  gates.addRule([], [not(termLiteral(atom))]);
}

/** The positive dependencies that can be reached from the values. */
function dependenciesOf(values: ReadonlyMap<TermId, RecursiveValue>, rules: GroundRules): Edge[] {
  const { state, state: { terms } } = rules;
  const literalsBehind = (atom: TermId): readonly number[] => {
    const aggregator = rules.aggregatorOf(atom);
    if (aggregator === undefined) {
      const members = values.get(atom)?.members.map(({ literal }) => literal) ?? [];
      return [...members, ...rules.rulesOf(atom).flatMap(({ body }) => body)];
    }
    const tuples = aggregator.demand(terms.argument(atom, 0)).tuples();
    const conclusions = aggregator.definition.function === SetFunction.All
      ? tuples.map((it) => it + TO_CONCLUSION)
      : [];
    return [...tuples, ...conclusions].flatMap((tuple) => rules.conditionsOf(tuple).flat());
  };
  const edges: Edge[] = [];
  const reached = new Set(values.keys());
  for (const head of reached) {
    for (const literal of literalsBehind(head)) {
      const body = atomOfLiteral(literal);
      if (literal === TRUE || (literal & 3) !== Sign.Positive || state.isFact(body)) continue;
      // The member that gives an extremum its value also shows that it has some member.
      if (terms.name(body).startsWith(SOME_PREFIX)) continue;
      edges.push([head, body]);
      reached.add(body);
    }
  }
  return edges;
}

/** The edges of each strongly connected component that has some. */
function* findCycles(edges: readonly Edge[], { state: { budget } }: GroundRules): Task<Edge[][]> {
  const nodes = new Map<TermId, number>();
  const nodeOf = (atom: TermId) => cached(nodes, atom, () => nodes.size);
  const successors = new Grouping();
  for (const [head, body] of edges) successors.add(nodeOf(head), nodeOf(body));
  const { of } = yield* findComponents(successors.build(nodes.size), budget);
  const inner = edges.filter(([head, body]) => of[nodeOf(head)] === of[nodeOf(body)]);
  return [...groupBy(inner, ([head]) => of[nodeOf(head)]).values()];
}

/**
 * If no step of a cycle makes a value smaller, values cannot support each other through a step that makes them greater:
 * a task cannot end after itself. The same goes for the other direction. This returns the other steps.
 */
function withoutProgress(
  cycle: readonly Edge[],
  values: ReadonlyMap<TermId, RecursiveValue>,
  { quantities }: Comparisons,
): readonly Edge[] {
  const carriedBy = (atom: TermId): Sum | undefined => {
    const [number, ...others] = new Set(quantities.numbersIn(atom));
    return number === undefined || others.length > 0 ? undefined : quantities.sumOf(number);
  };
  const changes = cycle.map(([head, body]) => {
    const [after, before] = [carriedBy(head), carriedBy(body)];
    if (!after || !before || values.get(head)?.kind === QuantityKind.Total) return [-Infinity, Infinity];
    return isTakenOver(head, after, body, before) ? [0, 0] : quantities.rangeOf(difference(after, before));
  });
  /** Whether the head has the body's value whenever it is derived from that. */
  function isTakenOver(head: TermId, after: Sum, body: TermId, before: Sum): boolean {
    const value = quantities.termOf(before);
    const isSource = ({ literal, sum }: { literal: number; sum: Sum }) =>
      literal === termLiteral(body) && quantities.termOf(sum) === value;
    const { kind, parts } = quantities.all[after.variables[0]];
    return isOneVariable(after) && (values.has(head) || kind === QuantityKind.Cases) && parts!.some(isSource);
  }
  if (changes.every(([low]) => low >= 0)) return cycle.filter((_, i) => changes[i][0] === 0);
  return changes.every(([, high]) => high <= 0) ? cycle.filter((_, i) => changes[i][1] === 0) : cycle;
}
