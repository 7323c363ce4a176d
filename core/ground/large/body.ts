/**
 * Takes a rule's body apart for rewriting. Its plain goals are the atoms, comparisons and intervals that may be moved
 * into helper rules. The others, such as aggregates, stay where they are.
 */
import type { Task } from "../../base/mod.ts";
import { type Compound, constant, type Term, termSize, type Variable, variable } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import {
  type Clause,
  compare,
  distinct,
  equatedVariables,
  functorOf,
  type Goal,
  goalTerms,
  headTerms,
  isPositiveAtom,
  standsForTheoryAtom,
  variableNames,
  variablesIn,
} from "../clause.ts";
import type { Surroundings } from "../join/plan.ts";
import type { GroundState } from "../state.ts";
import {
  forEachMatch,
  isComputed,
  isInterval,
  isWithin,
  mentions,
  type Names,
  namesIn,
  substituted,
  unsafeGoals,
} from "./goals.ts";
import { solvedFor, termOf } from "./linear.ts";
import { hullOf, type Range, Ranges } from "./ranges.ts";

export interface Body {
  readonly plain: readonly Goal[];
  readonly others: readonly Goal[];
  /** The variables that the head and the other goals need, so that no step may remove them. */
  readonly kept: Names;
  readonly ranges: Ranges;
}

/** A larger term is not put in the place of a variable, since a chain of equations could double it each time. */
const MOST_SUBSTITUTED_NODES = 32;

/**
 * Returns nothing for a body that calls a function or has an operation that may be undefined. Its notes and errors
 * would depend on the way in which it is grounded.
 */
export function* bodyOf(surroundings: Surroundings, clause: Clause): Task<Body | undefined> {
  const { goals } = clause;
  if (goals.some((goal) => goal.kind === "member" && goal.source.kind === "call" && !("compile" in goal))) return;
  // The key of an element has to stay its first goal. A copy of it lets the helpers ground only what is asked for.
  const candidates = goals.filter((goal) => mayBePlain(surroundings, goal))
    .map((goal, i) => i === 0 && clause.head.kind === "tuple" ? { ...goal } : goal);
  const unsafe = unsafeGoals(candidates);
  const written = candidates.filter((goal) => !unsafe.includes(goal));
  const others = goals.filter((goal) => !written.includes(goal));
  const needed = new Set([...variableNames(headTerms(clause.head)), ...namesIn(others)]);

  const { plain, aliases } = withoutAliases(withoutParameters(surroundings, written), needed);
  const equations = [...aliases].filter(([name]) => needed.has(name))
    .map(([name, value]) => compare(Relation.Equal, variable(clause.at, name), value));
  const checked = [...plain, ...others.filter(isComputed).map((goal) => substituted(goal, aliases))];
  const ranges = yield* rangesIn(surroundings, plain, checked, namesIn(others.filter((goal) => !isComputed(goal))));
  if (ranges === undefined) return;
  const kept = new Set([...needed, ...namesIn(equations)]);
  return { plain: withoutDefinitions(plain, kept, ranges), others: [...others, ...equations], kept, ranges };
}

function mayBePlain({ isGrowing }: Surroundings, goal: Goal): boolean {
  if (goal.kind !== "atom") return goal.kind === "compare" || isInterval(goal);
  return !standsForTheoryAtom(goal.atom) && (goal.sign === Sign.Positive || !isGrowing(goal));
}

/** Replaces an atom such as `size(N)`, whose predicate has just one fact, by equations. */
function withoutParameters({ state, isGrowing }: Surroundings, goals: readonly Goal[]): Goal[] {
  return goals.flatMap((goal) => {
    if (!isPositiveAtom(goal) || isGrowing(goal) || goal.atom.args.some(({ kind }) => kind !== "variable")) return goal;
    const { rows } = state.relation(functorOf(state.terms, goal.atom));
    if (rows.length !== 1 || !state.isFact(rows.items[0])) return goal;
    const values = state.terms.arguments(rows.items[0]);
    return goal.atom.args.map((argument, i) => compare(Relation.Equal, argument, constant(argument.at, values[i])));
  });
}

/** Removes the equations between a variable and another one or a constant. Returns what each variable has become. */
function withoutAliases(goals: Goal[], needed: Names): { plain: Goal[]; aliases: Map<string, Term> } {
  const aliases = new Map<string, Term>();
  for (let index = 0; index < goals.length; index++) {
    const isTarget = (name: string) => goals.some((goal) => isInterval(goal) && goal.target.name === name);
    const choices = equatedVariables([goals[index]])
      .filter(([name, value]) => value.kind === "variable" || (value.kind === "constant" && !isTarget(name)));
    const choice = choices.find(([name]) => !needed.has(name)) ?? choices[0];
    if (choice === undefined) continue;
    const [name, value] = choice;
    const change = new Map([choice]);
    goals = goals.filter((_, i) => i !== index).map((goal) => substituted(goal, change));
    for (const [alias, term] of aliases) if (term.kind === "variable" && term.name === name) aliases.set(alias, value);
    if (value.kind !== "variable" || value.name !== name) aliases.set(name, value);
    index = -1;
  }
  return { plain: goals, aliases };
}

/**
 * The ranges of the variables in the solutions of the plain goals, if all `checked` goals can be computed whatever the
 * order of the join. `foreign` are the variables that other goals may bind.
 */
function* rangesIn(
  { state, isGrowing }: Surroundings,
  plain: readonly Goal[],
  checked: readonly Goal[],
  foreign: Names,
): Task<Ranges | undefined> {
  const { terms } = state;
  const computed = namesIn(checked.filter(isComputed));
  const found = new Map<string, Range>();
  const unknown = new Set<string>();
  for (const goal of plain.filter(isPositiveAtom)) {
    const columns = distinct(variablesIn([goal.atom])).filter(({ name }) => computed.has(name));
    const ranges = isGrowing(goal) ? [] : yield* columnRanges(state, goal.atom, columns);
    columns.forEach(({ name }, i) => {
      const range = ranges[i];
      if (range) found.set(name, hullOf(range, found.get(name)));
      else unknown.add(name);
    });
  }
  // An aggregate that only reads a variable leaves its values as they are, but one that assigns it may try any.
  for (const name of foreign) if (!found.has(name) && !plain.some((goal) => mentions(goal, name))) unknown.add(name);
  for (const name of unknown) found.delete(name);

  const ranges = new Ranges(terms, found);
  if (!ranges.canCompute(checked, (name) => !unknown.has(name))) return undefined;
  ranges.spread(plain, (name) => !unknown.has(name) && !ranges.variables.has(name));
  return ranges;
}

/** For some variables of a pattern: the range of each, if it is an integer in every matching atom. */
function* columnRanges(
  state: GroundState,
  pattern: Compound,
  columns: readonly Variable[],
): Task<(Range | undefined)[]> {
  if (columns.length === 0) return [];
  const { terms } = state;
  const lows = new Float64Array(columns.length).fill(Infinity);
  const highs = new Float64Array(columns.length).fill(-Infinity);
  yield* forEachMatch(state, pattern, columns, (values) => {
    for (let i = 0; i < values.length; i++) {
      const value = terms.isInteger(values[i]) ? terms.integerValue(values[i]) : NaN;
      lows[i] = Math.min(lows[i], value);
      highs[i] = Math.max(highs[i], value);
    }
  });
  return Array.from(lows, (low, i) => low <= highs[i] ? { low, high: highs[i] } : undefined);
}

/**
 * Replaces each variable that only stands for a term by that term, so that the comparisons speak of the atoms'
 * variables directly. `q(R+N), N = 1..9` thus says how far apart two rows are.
 */
function withoutDefinitions(goals: readonly Goal[], kept: Names, ranges: Ranges): readonly Goal[] {
  const inAtoms = namesIn(goals.filter(isPositiveAtom));
  for (const goal of goals) {
    if (goal.kind !== "compare" || goal.relation !== Relation.Equal) continue;
    const difference = ranges.differenceOf(goal);
    for (const name of namesIn([goal])) {
      if (inAtoms.has(name) || kept.has(name)) continue;
      const solved = difference && solvedFor(difference, name);
      const value = solved
        ? termOf(ranges.terms, goal.left.at, solved.value)
        : equatedVariables([goal]).find(([defined]) => defined === name)?.[1];
      if (!value || !isWithin([value], inAtoms) || termSize(value) > MOST_SUBSTITUTED_NODES) continue;
      const rest = goals.filter((other) => other !== goal).flatMap((other) => asComparisons(other, name))
        .map((other) => substituted(other, new Map([[name, value]])));
      const isSound = rest.every((other) =>
        (isInterval(other) ? other.source.args : goalTerms(other)).every((term) => ranges.isTotal(term))
      );
      if (isSound && unsafeGoals(rest).length === 0) return withoutDefinitions(rest, kept, ranges);
    }
  }
  return goals;
}

/** If the goal is an interval for the variable: two comparisons that say the same once the variable is bound. */
export function asComparisons(goal: Goal, name: string): Goal[] {
  if (!isInterval(goal) || goal.target.name !== name) return [goal];
  const [low, high] = goal.source.args;
  return [compare(Relation.AtLeast, goal.target, low), compare(Relation.AtMost, goal.target, high)];
}
