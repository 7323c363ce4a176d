/**
 * Removes a variable that stands in one atom, and that comparisons only keep above, below or apart from other terms. A
 * helper atom then says whether the atom holds for any such value, and a chain in the order of the values derives it.
 *
 *     :- on(A,S), on(B,T), T < S, …                 h(B,S) :- on(B,S-1).  h(B,S) :- h(B,S-1).
 *                                                   :- on(A,S), h(B,S), …
 */
import { cached, countWhile, type Task } from "../../../base/mod.ts";
import { compound, type Term, variable } from "../../../syntax/tree.ts";
import * as Relation from "../../../term/relation.ts";
import { mirrorRelation, NO_TERM, type TermId } from "../../../term/mod.ts";
import {
  type AtomGoal,
  type CompareGoal,
  type Goal,
  goalTerms,
  isPositiveAtom,
  positiveGoal,
  tupleOf,
  variableNames,
} from "../../clause.ts";
import { TermBuilder } from "../../join/frame.ts";
import { Planner } from "../../join/plan.ts";
import { FACT } from "../../join/relation.ts";
import { isWithin, mentions, type Names, namesIn, unsafeGoals } from "../goals.ts";
import type { Helpers } from "../helpers.ts";
import { solvedFor, termOf } from "../linear.ts";
import { groupsOf, orderOf } from "./groups.ts";
import { LEAST_SHRINKAGE, type Step } from "./step.ts";
import { addImplication, CERTAIN, Stretches } from "./stretches.ts";

/** The variable stands in this relation to this term. */
interface Limit {
  readonly relation: Relation.Type;
  readonly term: Term;
}

interface Chain {
  readonly source: AtomGoal;
  readonly name: string;
  readonly limits: readonly Limit[];
  /** The other variables of the source. */
  readonly keys: readonly Term[];
  /** The arguments of the helper, and goals that find all values for them that the rule can ask for. */
  readonly columns: readonly Term[];
  readonly demand: readonly Goal[];
}

export function* chains(helpers: Helpers, goals: readonly Goal[], kept: Names): Task<Step[]> {
  const steps: Step[] = [];
  for (const name of namesIn(goals)) {
    const step = kept.has(name) ? undefined : yield* chainOver(helpers, goals, name);
    if (step) steps.push(step);
  }
  return steps;
}

function* chainOver(helpers: Helpers, goals: readonly Goal[], name: string): Task<Step | undefined> {
  const [source, ...further] = goals.filter((goal) => goal.kind !== "compare" && mentions(goal, name));
  if (!source || further.length > 0 || !isPositiveAtom(source) || helpers.isGrowing(source)) return undefined;
  const comparisons = goals.filter((goal) => goal.kind === "compare").filter((goal) => mentions(goal, name));
  const limits = comparisons.flatMap((goal) => limitOf(helpers, goal, name) ?? []);
  if (limits.length === 0 || limits.length < comparisons.length) return undefined;

  const keyNames = [...namesIn([source])].filter((other) => other !== name);
  const wanted = new Set(variableNames(limits.map(({ term }) => term)).filter((other) => !keyNames.includes(other)));
  const names = new Set([...keyNames, ...wanted]);
  const rest = goals.filter((goal) => !mentions(goal, name));
  const demand = [
    yield* helpers.domain(source.atom, names),
    ...yield* helpers.domains(rest, wanted, names),
    ...rest.filter((goal) => goal.kind !== "atom" && isWithin(goalTerms(goal), names)),
  ];
  if (unsafeGoals(demand).length > 0 || namesIn(demand).size < names.size) return undefined;

  const [keys, columns] = [keyNames, [...names]].map((some) => some.map((each) => variable(helpers.at, each)));
  const { steps, solutions } = yield* helpers.estimate(demand, columns);
  const sourceSize = (yield* helpers.estimate([source])).solutions;
  const { ruleCost, factCost } = helpers.tuning;
  return {
    method: "a comparison became a chain",
    cost: steps + limits.length * (solutions + 2 * sourceSize) * (helpers.isOpen(source) ? ruleCost : factCost),
    isPromising: helpers.fanOut(source, new Set(keyNames)) >= 2 * LEAST_SHRINKAGE,
    *apply() {
      const helper = yield* groundChain(helpers, { source, name, limits, keys, columns, demand });
      return [positiveGoal(compound(helpers.at, helper, columns)), ...rest];
    },
  };
}

function limitOf({ ranges }: Helpers, goal: CompareGoal, name: string): Limit | undefined {
  const { left, relation, right } = goal;
  if (relation === Relation.Equal) return undefined;
  const isOnly = (side: Term, other: Term) =>
    side.kind === "variable" && side.name === name && !variableNames([other]).includes(name);
  if (isOnly(left, right)) return { relation, term: right };
  if (isOnly(right, left)) return { relation: mirrorRelation(relation), term: left };
  const difference = ranges.differenceOf(goal);
  const solved = difference && solvedFor(difference, name);
  return solved && {
    relation: solved.factor > 0 ? relation : mirrorRelation(relation),
    term: termOf(ranges.terms, left.at, solved.value),
  };
}

/** Returns the name of the helper. */
function* groundChain(helpers: Helpers, { source, name, limits, keys, columns, demand }: Chain): Task<string> {
  const { state, state: { terms }, at } = helpers;
  const groups = yield* groupsOf(state, source.atom, keys, [variable(at, name)]);
  const [helper, newLink] = [helpers.declare(columns.length), linkMaker(helpers)];
  const lists = new Map<TermId, { values: TermId[]; stretches: Stretches }>();
  const listOf = (key: TermId) =>
    cached(lists, key, () => {
      const members = groups.get(key) ?? [];
      const atoms = members.map(([, atom]) => source.domainOnly ? CERTAIN : atom);
      return { values: members.map(([value]) => value), stretches: new Stretches(state, at, atoms, newLink) };
    });

  const planner = new Planner(
    helpers.surroundings,
    helpers.clause(demand, [...columns, ...limits.map((it) => it.term)]),
  );
  const [key, head] = [tupleOf(at, keys), compound(at, helper, columns)].map((it) =>
    new TermBuilder(planner.frame, it)
  );
  const evaluators = limits.map(({ term }) => planner.frame.evaluator(term));
  const relation = state.relation(head.functor);
  const join = planner.join(() => {
    const { values, stretches } = listOf(key.intern());
    let [first, last] = [0, values.length - 1];
    const gaps: number[] = [];
    for (let i = 0; i < limits.length; i++) {
      const [bound, accepted] = [evaluators[i](), limits[i].relation];
      const below = countWhile(values, (value) => orderOf(terms, value, bound) < 0);
      const isPresent = (values[below] ?? NO_TERM) === bound;
      if (!(accepted & Relation.Less)) first = Math.max(first, below);
      if (!(accepted & Relation.Greater)) last = Math.min(last, isPresent ? below : below - 1);
      if (!(accepted & Relation.Equal) && isPresent) gaps.push(below);
    }
    const premises: TermId[] = [];
    for (const gap of gaps.sort((a, b) => a - b)) {
      stretches.cover(first, Math.min(last, gap - 1), premises);
      first = Math.max(first, gap + 1);
    }
    stretches.cover(first, last, premises);
    if (premises.length === 0) return;
    const [atom, isCertain] = [head.intern(), premises.includes(CERTAIN)];
    if (!isCertain) { for (const premise of premises) addImplication(state, at, atom, premise); }
    state.derive(relation, atom, isCertain ? FACT : 0);
  });
  while (!join.run()) yield;
  return helper;
}

function linkMaker(helpers: Helpers): () => TermId {
  const { state, state: { terms } } = helpers;
  const functor = terms.functor(helpers.declare(1), 1);
  const relation = state.relation(functor);
  const argument = new Int32Array(1);
  return () => {
    argument[0] = terms.integer(relation.rows.length);
    const link = terms.intern(functor, argument, 1);
    state.derive(relation, link, 0);
    return link;
  };
}
