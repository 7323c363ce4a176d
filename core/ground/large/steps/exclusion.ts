/**
 * Turns a body that looks for any pair in some group into one that counts the group. It must have two
 * halves that are copies of each other, and that comparisons only require to be equal in some terms, the keys, and
 * different in others.
 *
 *     :- q(R,C), q(S,D), R - C = S - D, R != S.      h(R-C,R) :- q(R,C).
 *                                                    :- #count{ R : h(K,R) } >= 2, for each K.
 */
import type { Task } from "../../../base/mod.ts";
import { argumentsOf, type Compound, compound, constant, type Term, variable } from "../../../syntax/tree.ts";
import { HELPER_PREFIX } from "../../../table/mod.ts";
import * as SetFunction from "../../../table/set_function.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import { mirrorRelation, outcomeOf, type TermStore } from "../../../term/mod.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  type CompareGoal,
  domainGoal,
  type Goal,
  goalTerms,
  mapVariables,
  namesInGoals,
  positiveGoal,
  tupleOf,
  variableNames,
} from "../../clause.ts";
import { type Separated, separated } from "../comparisons.ts";
import { goalText, isWithin, type Names, namesIn, substituted, unsafeGoals } from "../goals.ts";
import type { Helpers } from "../helpers.ts";
import { scaled, termOf, textOf } from "../linear.ts";
import { groupsOf, type Member, orderOf } from "./groups.ts";
import type { Step } from "./step.ts";

/** Maps each variable of one half to its twin in the other. The variables that the halves share are not in it. */
type Twins = ReadonlyMap<string, Term>;

/** The search for twins is exponential, so it is left out in longer bodies. */
const MOST_ATOMS = 10;

export function* exclusions(helpers: Helpers, goals: readonly Goal[], kept: Names): Task<Step[]> {
  const atoms = goals.filter((goal) => goal.kind === "atom");
  for (const twins of atoms.length <= MOST_ATOMS ? twinnings(atoms, new Map()) : []) {
    if (helpers.state.budget.tick(goals.length)) yield;
    const step = twins.size > 0 ? yield* exclusion(helpers, goals, kept, twins) : undefined;
    if (step) return [step];
  }
  return [];
}

/** Finds the renamings under which some of the atoms become others. `exclusion` checks them in full. */
function* twinnings(atoms: readonly AtomGoal[], twins: Twins): Generator<Twins> {
  const [first, ...rest] = atoms;
  if (first === undefined) return yield twins;
  for (const other of rest) {
    for (const [from, to] of [[first, other], [other, first]]) {
      const extended = new Map(twins);
      if (from.sign !== to.sign || !addTwins(from.atom, to.atom, extended)) continue;
      yield* twinnings(rest.filter((atom) => atom !== other), extended);
    }
  }
  yield* twinnings(rest, twins);
}

function addTwins(from: Term, to: Term, twins: Map<string, Term>): boolean {
  if (from.kind === "variable" && to.kind === "variable") {
    if (from.name !== to.name && !twins.has(from.name)) twins.set(from.name, to);
    return textOf(twins.get(from.name) ?? from) === textOf(to);
  }
  const isAlike = textOf(from, () => "") === textOf(to, () => "");
  return isAlike && argumentsOf(from).every((argument, i) => addTwins(argument, argumentsOf(to)[i], twins));
}

function* exclusion(helpers: Helpers, goals: readonly Goal[], kept: Names, twins: Twins): Task<Step | undefined> {
  const [own, theirs] = [new Set(twins.keys()), new Set(variableNames([...twins.values()]))];
  if (new Set([...own, ...theirs]).size < 2 * own.size || [...kept].some((name) => own.has(name) || theirs.has(name))) {
    return undefined;
  }
  const having = (hasOwn: boolean, hasTheirs: boolean) =>
    goals.filter((goal) =>
      namesInGoals([goal]).some((name) => own.has(name)) === hasOwn &&
      namesInGoals([goal]).some((name) => theirs.has(name)) === hasTheirs
    );
  const half = having(true, false);
  const textsOf = (some: Goal[]) => String(some.map((goal) => canonicalText(helpers, goal)).sort());
  if (textsOf(half.map((goal) => substituted(goal, twins))) !== textsOf(having(false, true))) return undefined;
  const inside = namesIn(half);
  const links = having(true, true).map((goal) => goal.kind === "compare" && linkOf(helpers, goal, inside, twins));
  if (!links.every((link) => !!link) || unsafeGoals(half).length > 0) return undefined;
  const isOrder = ({ relation }: Separated) => Number(relation !== Relation.Unequal);
  const marks = links.filter(({ relation }) => relation !== Relation.Equal).sort((a, b) => isOrder(b) - isOrder(a));
  if (marks.length === 0) return undefined;

  const shared = [...inside].filter((name) => !own.has(name)).map((name) => variable(helpers.at, name));
  const keys = [...shared, ...links.filter(({ relation }) => relation === Relation.Equal).map(({ inner }) => inner)];
  const columns = [...keys, ...marks.map(({ inner }) => inner)];
  const common = having(false, false);
  const filtered = [...half, ...common.filter((goal) => goal.kind === "compare" && isWithin(goalTerms(goal), inside))];
  const [only] = half;
  const isAtomItself = half.length === 1 && only.kind === "atom" && !only.domainOnly &&
    columns.every(({ kind }) => kind === "variable") && new Set(variableNames(columns)).size === columns.length &&
    isWithin(goalTerms(only), new Set(variableNames(columns)));
  return {
    method: "pairs became groups of at most one",
    cost: (yield* helpers.estimate(filtered)).cost * (isAtomItself ? 1 : 1.5),
    isPromising: true,
    isLast: true,
    *apply() {
      const args = columns.map((term, i) => i < shared.length || isAtomItself ? term : helpers.variableFor(term));
      const atom = isAtomItself ? only.atom : compound(helpers.at, yield* helpers.define(filtered, columns), args);
      const [keyArgs, markArgs] = [args.slice(0, keys.length), args.slice(keys.length)];
      if (marks.length > 1) {
        const groups = yield* groupsOf(helpers.state, atom, keyArgs, markArgs);
        if (![...groups.values()].every((members) => differInAll(helpers.state.terms, members, marks))) {
          return undefined;
        }
      }
      const domain = yield* helpers.domain(atom, new Set(variableNames(keyArgs)));
      return [domain, ...common, atLeastTwo(helpers, atom, keyArgs)];
    },
  };
}

/** The same for comparisons that say the same in other words, such as `A < B` and `B - A > 0`. */
function canonicalText({ ranges, at }: Helpers, goal: Goal): string {
  if (goal.kind !== "compare") return goalText(goal);
  const difference = ranges.differenceOf(goal);
  const forms = [1, -1].map((sign) => {
    const relation = sign > 0 ? goal.relation : mirrorRelation(goal.relation);
    if (!difference) {
      return `${relation} ${(sign > 0 ? [goal.left, goal.right] : [goal.right, goal.left]).map((it) => textOf(it))}`;
    }
    const { summands, offset } = scaled(difference, sign);
    const texts = summands.map((summand) => textOf(termOf(ranges.terms, at, { summands: [summand], offset: 0 })));
    return `${relation} ${texts.sort()} ${offset}`;
  });
  return forms.sort()[0];
}

/** Takes a comparison apart, if it says that a term equals its twin or strictly differs from it. */
function linkOf({ ranges }: Helpers, goal: CompareGoal, inside: Names, twins: Twins): Separated | undefined {
  const link = separated(goal, inside, new Set(twins.keys()), ranges);
  if (link === undefined || link.relation === Relation.AtMost || link.relation === Relation.AtLeast) return undefined;
  const twin = mapVariables(link.inner, (it) => twins.get(it.name) ?? it);
  const difference = ranges.differenceOf({ left: twin, right: link.outer });
  const isTwin = difference
    ? difference.summands.length === 0 && difference.offset === 0
    : textOf(twin) === textOf(link.outer);
  return isTwin ? link : undefined;
}

/** Whether every two members of a group meet all the comparisons, in one order or the other. */
function differInAll(terms: TermStore, members: readonly Member[], marks: readonly Separated[]): boolean {
  return marks.every(({ relation }, column) => {
    if (relation === Relation.Unequal) return new Set(members.map((it) => it[column])).size === members.length;
    // The members rise in the first column, which is an order if any column is.
    const expected = relation === marks[0].relation ? Relation.Less : Relation.Greater;
    return members.every((it, i) =>
      i === 0 || outcomeOf(orderOf(terms, members[i - 1][column], it[column])) === expected
    );
  });
}

/** The goal that at least two instances of the atom hold for the values of its keys. */
function atLeastTwo(helpers: Helpers, atom: Compound, keys: readonly Term[]): AggregateGoal {
  const { at, state: { terms } } = helpers;
  const suffix = HELPER_PREFIX + terms.functorCount;
  const key = compound(at, `#set${suffix}`, keys);
  const head = { kind: "tuple", tuple: tupleOf(at, [atom]), isConclusion: false } as const;
  const elements = [{ at, head, goals: [domainGoal(key), positiveGoal(atom)] }];
  const two = constant(at, terms.integer(2));
  const name = `#aggregate${suffix}`;
  // Storing the name makes sure that the next one differs.
  terms.functor(name, 2);
  return {
    kind: "aggregate",
    sign: Sign.Positive,
    set: { function: SetFunction.Count, positiveOnly: false, key, elements },
    guards: [{ relation: Relation.AtLeast, term: two }],
    atom: compound(at, name, [key, two]),
  };
}
