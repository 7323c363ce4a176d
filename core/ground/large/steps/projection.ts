/**
 * Moves the goals that have some variable into a helper rule, whose head leaves that variable out. Done for one
 * variable after another, this splits a long join along a tree decomposition.
 *
 *     :- sits(G,S), table(S,X), feud(G,H), …        h(G,X) :- sits(G,S), table(S,X).
 *                                                   :- h(G,X), feud(G,H), …
 *
 * Where a comparison links the two parts, the helper computes its own side of it.
 */
import { cached, type Task } from "../../../base/mod.ts";
import { compound, type Term, variable } from "../../../syntax/tree.ts";
import * as Relation from "../../../term/relation.ts";
import {
  compare,
  type Goal,
  goalTerms,
  isPositiveAtom,
  namesInGoals,
  positiveGoal,
  variableNames,
} from "../../clause.ts";
import { separated } from "../comparisons.ts";
import { isWithin, mentions, type Names, namesIn, unsafeGoals } from "../goals.ts";
import type { Helpers } from "../helpers.ts";
import { textOf } from "../linear.ts";
import { LEAST_SHRINKAGE, type Step } from "./step.ts";

export function* projections(helpers: Helpers, goals: readonly Goal[], kept: Names): Task<Step[]> {
  const steps: Step[] = [];
  const tried = new Set<string>();
  for (const names of seedsOf(goals, kept)) {
    const group = goals.filter((goal) => goal.kind !== "compare" && names.some((name) => mentions(goal, name)));
    const key = String(group.map((goal) => goals.indexOf(goal)));
    if (group.length === 0 || tried.has(key)) continue;
    tried.add(key);
    const step = yield* projection(helpers, goals, kept, namesIn(group));
    if (step) steps.push(step);
  }
  return steps;
}

/** Each variable that may go, and each two that a long comparison may let a single one stand for. */
function seedsOf(goals: readonly Goal[], kept: Names): string[][] {
  const MOST_PAIRED_VARIABLES = 8;
  const free = (some: readonly Goal[]) => [...namesIn(some)].filter((name) => !kept.has(name));
  const pairs = goals.filter((goal) => goal.kind === "compare" && namesIn([goal]).size > 2).flatMap((goal) => {
    const names = free([goal]).slice(0, MOST_PAIRED_VARIABLES);
    return names.flatMap((name, i) => names.slice(0, i).map((other) => [other, name]));
  });
  return [...free(goals).map((name) => [name]), ...pairs];
}

/** The step that moves all goals over the variables `bag` into a helper, if that simplifies the rest. */
function* projection(helpers: Helpers, goals: readonly Goal[], kept: Names, bag: Names): Task<Step | undefined> {
  const moved = goals.filter((goal) => isWithin(goalTerms(goal), bag));
  const left = goals.filter((goal) => !moved.includes(goal));
  if (left.length === 0) return undefined;
  const inside = namesIn([...moved.filter(({ kind }) => kind === "atom"), ...moved]);
  const { hidden, links } = linksOf(helpers, left, kept, inside);

  const columns: Term[] = [...inside].filter((name) => !hidden.has(name)).map((name) => variable(helpers.at, name));
  const args = [...columns];
  const comparisons: Goal[] = [];
  const argumentsByText = new Map<string, Term>();
  let mergedCount = 0;
  for (const { inner, relation, outer } of links.values()) {
    // If the other side is a variable, the helper's atom can have that as its argument, and no comparison is left.
    const isMerged = relation === Relation.Equal && outer.kind === "variable" && !argumentsByText.has(textOf(inner));
    const argument = cached(argumentsByText, textOf(inner), () => {
      columns.push(inner);
      args.push(isMerged ? outer : helpers.variableFor(inner));
      return args.at(-1)!;
    });
    if (isMerged) mergedCount++;
    else comparisons.push(compare(relation, argument, outer));
  }
  const savedCount = inside.size - (columns.length - mergedCount);
  const computes = columns.some(({ kind }) => kind !== "variable");
  // Merging goals saves no variable, but it lets a chain follow, which needs its variable in a single atom.
  const preparesChain = moved.length > 1 && links.size > 0;
  if (savedCount < 0 || (savedCount === 0 && !computes && !preparesChain)) return undefined;

  const remaining = (name: string) => [
    positiveGoal(compound(helpers.at, name, args)),
    ...left.filter((goal) => !links.has(goal)),
    // A filter on the helper's arguments stays, so that a like part of the body becomes the same helper.
    ...moved.filter((goal) => goal.kind === "compare" && !namesInGoals([goal]).some((name) => hidden.has(name))),
    ...comparisons,
  ];
  const unbound = new Set(namesInGoals(unsafeGoals(moved)));
  const body = [...moved, ...yield* helpers.domains(left, unbound, inside)];
  const isSafe = (some: Goal[], results: readonly string[]) =>
    unsafeGoals(some).length === 0 && results.every((name) => namesIn(some).has(name));
  const needed = [...namesIn(goals)].filter((name) => kept.has(name));
  if (!isSafe(body, variableNames(columns)) || !isSafe(remaining(""), needed)) return undefined;
  const { cost, solutions } = yield* helpers.estimate(body, columns);
  const mostAtoms = columns.reduce((count, column) => count * helpers.valueCount(body, column), 1);
  const shrinks = (yield* helpers.estimate(body)).solutions >= LEAST_SHRINKAGE * Math.min(solutions, mostAtoms);
  const largestInput = Math.max(...body.filter(isPositiveAtom).map((goal) => helpers.fanOut(goal, new Set())));
  return {
    method: "split into shorter joins",
    cost: helpers.nameOf(body, columns) ? 0 : cost,
    isPromising: shrinks || solutions < LEAST_SHRINKAGE * largestInput,
    *apply() {
      return remaining(yield* helpers.define(body, columns));
    },
  };
}

type Links = Map<Goal, NonNullable<ReturnType<typeof separated>>>;

/** Finds the variables that the rest needs only in comparisons, and takes those comparisons apart. */
function linksOf(
  { ranges }: Helpers,
  left: readonly Goal[],
  kept: Names,
  inside: Names,
): { hidden: Names; links: Links } {
  const shared = namesIn(left.filter(({ kind }) => kind !== "compare"));
  const hidden = new Set([...inside].filter((name) => !kept.has(name) && !shared.has(name)));
  for (;;) {
    const links: Links = new Map();
    const before = hidden.size;
    for (const goal of left) {
      if (goal.kind !== "compare" || !namesInGoals([goal]).some((name) => hidden.has(name))) continue;
      const link = separated(goal, inside, hidden, ranges);
      if (link) links.set(goal, link);
      else for (const name of namesInGoals([goal])) hidden.delete(name);
    }
    if (hidden.size === before) return { hidden, links };
  }
}
