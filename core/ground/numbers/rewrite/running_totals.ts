/**
 * A recursion can compute numbers without any aggregate, as in `stock(T,S+M) :- stock(T-1,S), buy(T,M).` Each step then
 * multiplies the values that the argument might have, even if `M` has only a few.
 */
import { occursOnce } from "../../../base/mod.ts";
import type { Compound, Term } from "../../../syntax/tree.ts";
import * as Relation from "../../../term/relation.ts";
import { integerOf } from "../../arithmetic.ts";
import { type Clause, equatedVariables, headAtoms, isPositiveAtom, variableNames } from "../../clause.ts";
import { mentions } from "../../values/positions.ts";
import { isDefinite, type Structure } from "./structure.ts";

/** The arguments that a clause reads from its own recursion only to compute an argument of its head from them. */
export function findRunningTotals(
  structure: Structure,
  clause: Clause,
  argumentsOf = (atom: Compound): readonly Term[] => atom.args,
): [functor: number, place: number][] {
  if (!isDefinite(clause) || structure.recursionOf(clause).length === 0) return [];
  const atoms = clause.goals.filter(isPositiveAtom);
  const inAtoms = variableNames(atoms.map(({ atom }) => atom));
  const equations = equatedVariables(clause.goals);
  const computed = argumentsOf(headAtoms(clause)[0]).flatMap((argument) =>
    argument.kind === "variable"
      ? equations.filter(([name]) => name === argument.name).map(([, term]) => term)
      : argument
  );
  // An argument that only goes up or down by one is a counter or a time, and so more likely a key.
  const isStep = (term: Term) =>
    term.kind === "binary" && "+-".includes(term.operator) && term.args.some((it) =>
      integerOf(structure.terms, it) === 1
    ) &&
    term.args.some(({ kind }) => kind === "variable");
  const totals = computed.filter((term) => (term.kind === "binary" || term.kind === "unary") && !isStep(term));
  return atoms.filter((goal) => structure.feedsBack(clause, goal)).flatMap(({ atom }) =>
    argumentsOf(atom).flatMap((argument, place): [number, number][] => {
      const [name] = argument.kind === "variable" ? [argument.name] : [];
      const isTotal = name && occursOnce(inAtoms, name) &&
        totals.some((term) => mentions(term, new Set([name])));
      return isTotal ? [[structure.functorOf(atom), place]] : [];
    })
  );
}

/**
 * Whether a clause computes a key from its own recursion with nothing to bound it. Only a test of the values can then
 * end the recursion, and a test of numbers does not end it while grounding.
 */
export function hasUnboundedKey(structure: Structure, clause: Clause, places: readonly number[]): boolean {
  const atoms = clause.goals.filter(isPositiveAtom);
  const fedBack = atoms.filter((goal) => structure.feedsBack(clause, goal));
  const keys = headAtoms(clause).flatMap(({ args }) => args.filter((_, place) => !places.includes(place)));
  const matched = new Set(variableNames(fedBack.map(({ atom }) => atom)));
  const valueNames = new Set(
    variableNames(headAtoms(clause).flatMap(({ args }) => places.map((place) => args[place]))),
  );
  const limits = clause.goals.flatMap((goal) => {
    if (goal.kind === "member") return [goal.target];
    if (goal.kind !== "compare") return isPositiveAtom(goal) && !fedBack.includes(goal) ? [goal.atom] : [];
    const isOrder = goal.relation !== Relation.Equal && goal.relation !== Relation.Unequal &&
      ![goal.left, goal.right].some((it) => mentions(it, valueNames));
    return isOrder ? [goal.left, goal.right] : [];
  });
  const bounded = new Set(variableNames(limits));
  for (const [name, term] of equatedVariables(clause.goals)) {
    if (variableNames([term]).every((it) => bounded.has(it))) bounded.add(name);
    else if (bounded.has(name)) variableNames([term]).forEach((it) => bounded.add(it));
  }
  const isBounded = (key: Term) => variableNames([key]).every((name) => bounded.has(name));
  return fedBack.length > 0 &&
    keys.some((key) => !isBounded(key) && !(key.kind === "variable" && matched.has(key.name)));
}
