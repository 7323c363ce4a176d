/**
 * A goal such as `time(T)` usually gives `T` its values. If `T` can be a number instead, the goal only has to test it,
 * and is called a filter.
 */
import { groupBy, range } from "../../../base/mod.ts";
import type { Compound, Term } from "../../../syntax/tree.ts";
import { type AtomGoal, equatedVariables, type Goal, goalTerms, isPositiveAtom, variableNames } from "../../clause.ts";
import { addComputed, mentions } from "../../values/positions.ts";
import type { Places } from "../network/lookups.ts";
import type { Structure } from "./structure.ts";

/** Adds the variables that equations compute from the given ones. */
export function withComputed(names: Iterable<string>, goals: readonly Goal[]): Set<string> {
  return addComputed(new Set(names), equatedVariables(goals));
}

/** The variables that occur only once, which may be anything. */
export function singletonsIn(goals: readonly Goal[], others: readonly Term[]): Set<string> {
  const occurrences = groupBy(variableNames([...goals.flatMap(goalTerms), ...others]), (name) => name);
  return new Set([...occurrences.keys()].filter((name) => occurrences.get(name)!.length === 1));
}

/** How an atom can test one of some variables. That must be a whole argument, and no other of them may occur. */
export function placesOfFilter(
  { args }: Compound,
  tested: ReadonlySet<string>,
  singletons: ReadonlySet<string>,
): Places | undefined {
  const compared = range(0, args.length).filter((place) => mentions(args[place], tested));
  if (compared.length !== 1 || args[compared[0]].kind !== "variable") return undefined;
  const isIgnored = (place: number) => args[place].kind === "variable" && mentions(args[place], singletons);
  return { compared, ignored: range(0, args.length).filter(isIgnored) };
}

/** The variables that a filter needs to be bound before it can test. */
export function keysOfFilter({ args }: Compound, { compared, ignored }: Places): string[] {
  return variableNames(args.filter((_, place) => !compared.includes(place) && !ignored.includes(place)));
}

/**
 * Finds the filters among the goals. `candidates` are the variables that can be numbers. One that a goal binds as part
 * of a key is plain after all, and so is removed from those, unless it is `reserved` as a number.
 */
export function findFilters(
  structure: Structure,
  goals: readonly Goal[],
  variables: { candidates: Set<string>; reserved: ReadonlySet<string>; given: ReadonlySet<string> },
  singletons: ReadonlySet<string>,
  keysOf: (atom: Compound) => readonly Term[],
): Map<Goal, Places> {
  const { candidates, reserved, given } = variables;
  const atoms = goals.filter(isPositiveAtom);
  let filters = atoms.filter((goal) => !structure.isOpen(goal));
  for (;;) {
    const joined = atoms.filter((goal) => !filters.includes(goal));
    const bound = new Set([...given, ...variableNames(joined.map(({ atom }) => atom))]);
    for (const name of variableNames(joined.flatMap(({ atom }) => keysOf(atom)))) {
      if (!reserved.has(name)) candidates.delete(name);
    }
    const places = new Map<Goal, Places>();
    for (const goal of filters) {
      const found = placesOfFilter(goal.atom, candidates, singletons);
      if (found) places.set(goal, found);
    }
    // The atoms that cannot test anything are joined first, since they may bind what the others need.
    const isReady = (goal: AtomGoal) => keysOfFilter(goal.atom, places.get(goal)!).every((name) => bound.has(name));
    const kept = places.size < filters.length ? filters.filter((goal) => places.has(goal)) : filters.filter(isReady);
    if (kept.length === filters.length) return places;
    filters = kept;
  }
}
