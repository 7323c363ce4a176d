/** Finds the arguments of choice rules that can be chosen quantities, and makes the goals that choose them. */
import { groupBy, occursOnce } from "../../../base/mod.ts";
import { argumentsOf, type Compound, compound, type Term, type Variable, variable } from "../../../syntax/tree.ts";
import type { TermId } from "../../../term/mod.ts";
import { integerOf } from "../../arithmetic.ts";
import {
  type AtomGoal,
  type Clause,
  domainOf,
  equatedVariables,
  type Goal,
  headAtoms,
  isConstraint,
  isPositiveAtom,
  type MemberGoal,
  namesInGoals,
  tupleOf,
  variableNames,
} from "../../clause.ts";
import type { ComputedGoal } from "../../join/plan.ts";
import { goalMentions, mentions } from "../../values/positions.ts";
import { TRUE } from "../network/gates.ts";
import type { Column, Places } from "../network/lookups.ts";
import type { Network } from "../network/network.ts";
import { Obstacle } from "../obstacle.ts";
import * as Why from "../why.ts";
import { type GoalMaker, type Outcome, spanOf, valuesIn } from "./computed_goals.ts";
import { keysOfFilter, placesOfFilter, singletonsIn, withComputed } from "./filters.ts";
import { findLimits, type Limit } from "./limits.ts";
import { atomGoalsOf, type Structure } from "./structure.ts";

/** An argument of a choice rule's head that has at most one value for each key. */
export interface ChosenValue {
  readonly clause: Clause;
  readonly place: number;
  readonly limit: Limit;
  /** The variable that is chosen. The argument is that, or a linear function of it. */
  readonly variable: Variable;
  /** The variable and those that are computed from it. */
  readonly names: ReadonlySet<string>;
  /** The goal that offers the values: an interval, or an atom that the facts decide, with the place of the value. */
  readonly offer: MemberGoal | (AtomGoal & { readonly places: Places });
}

/** Finds them by predicate. Every rule for it that depends on choices must be a choice with the same places. */
export function findChosenValues(structure: Structure): Map<number, ChosenValue[]> {
  const constraints = groupBy(
    structure.program.clauses.filter(isConstraint).flatMap((clause) =>
      [...new Set(atomGoalsOf(clause.goals).map(({ atom }) => structure.functorOf(atom)))].map((it) =>
        [it, clause] as const
      )
    ),
    ([functor]) => functor,
  );
  const found = new Map<number, ChosenValue[]>();
  for (const [functor, all] of structure.clausesOf) {
    const clauses = all.filter((clause) => !structure.isDecided(clause));
    const mayHaveValues = (clause: Clause) =>
      clause.head.kind === "choice" && variableNames(headAtoms(clause)).length > 0;
    if (clauses.length === 0 || !clauses.every(mayHaveValues)) continue;
    const limiting = constraints.get(functor)?.map(([, clause]) => clause) ?? [];
    const values = clauses.map((clause) => valuesOf(structure, clause, limiting));
    const isCommon = ({ place }: ChosenValue) => values.every((others) => others.some((it) => it.place === place));
    if (values[0].some(isCommon)) found.set(functor, values.flat().filter(isCommon));
  }
  return found;
}

/** The values of the limit that has the most. */
function valuesOf(structure: Structure, clause: Clause, constraints: readonly Clause[]): ChosenValue[] {
  structure.program.budget.tick(constraints.length);
  return constraints.flatMap((constraint) => findLimits(structure, clause, constraint))
    .map((limit) => {
      const values: ChosenValue[] = [];
      // Where one value depends on another, the later argument is more likely to be the number.
      for (const value of limit.places.toReversed().flatMap((place) => valueAt(structure, clause, place, limit))) {
        const dependsOn = (first: ChosenValue, second: ChosenValue) => goalMentions(first.offer, second.names);
        if (!values.some((other) => dependsOn(value, other) || dependsOn(other, value))) values.push(value);
      }
      return values;
    })
    .reduce((best, values) => values.length > best.length ? values : best, []);
}

function valueAt(structure: Structure, clause: Clause, place: number, limit: Limit): ChosenValue[] {
  const { goals } = clause;
  const [head] = headAtoms(clause);
  const argument = head.args[place];
  if (argument.kind !== "variable") return [];
  const definitions = equatedVariables(goals).filter(([name]) => name === argument.name).map(([, term]) => term);
  const singletons = singletonsIn(goals, [head]);
  return [argument, ...definitions.flatMap((term) => linearVariablesOf(structure, term))].flatMap((variable) => {
    const names = withComputed([variable.name], goals);
    const isElsewhere = [...names].some((name) => limit.shared.has(name)) ||
      head.args.some((other, i) => i !== place && mentions(other, names));
    const offer = offerFor(structure, variable, names, goals, singletons);
    return offer && !isElsewhere ? [{ clause, place, limit, variable, names, offer }] : [];
  }).slice(0, 1);
}

/** The variables that a term takes different values for, as long as the others stay the same. */
function linearVariablesOf(structure: Structure, term: Term): Variable[] {
  if (term.kind === "variable") return [term];
  if (term.kind !== "binary" && term.kind !== "unary") return [];
  const isScaled = term.operator === "*" && term.args.some((factor) => integerOf(structure.terms, factor));
  const names = variableNames([term]);
  const parts = isScaled || term.operator === "+" || term.operator === "-" ? argumentsOf(term) : [];
  return parts.flatMap((part) => linearVariablesOf(structure, part))
    .filter(({ name }) => occursOnce(names, name));
}

function offerFor(
  structure: Structure,
  { name }: Variable,
  names: ReadonlySet<string>,
  goals: readonly Goal[],
  singletons: ReadonlySet<string>,
): ChosenValue["offer"] | undefined {
  for (const goal of goals) {
    const isInterval = goal.kind === "member" && goal.source.kind === "binary" && goal.target.name === name;
    if (isInterval && !mentions(goal.source, names)) return goal;
    const places = isPositiveAtom(goal) && !structure.isOpen(goal) && placesOfFilter(goal.atom, names, singletons);
    if (!places || variableNames([(goal as AtomGoal).atom.args[places.compared[0]]])[0] !== name) continue;
    const others = goals.filter((other) => other !== goal).filter(isPositiveAtom);
    const bound = namesInGoals(others);
    if (keysOfFilter((goal as AtomGoal).atom, places).every((key) => bound.includes(key))) {
      return { ...goal as AtomGoal, places };
    }
  }
}

/** The terms from which `columnOfOffer` finds what an offer has. */
export function inputsOfOffer(make: GoalMaker, { offer }: ChosenValue): readonly Term[] {
  if (offer.kind === "member") return offer.source.args;
  return [make.withBlanks(offer.atom, [...offer.places.compared, ...offer.places.ignored])];
}

export function columnOfOffer(network: Network, { offer }: ChosenValue, inputs: readonly TermId[]): Column {
  if (offer.kind === "member") {
    const span = spanOf(network, inputs[0], inputs[1]);
    return { ranges: span[0] <= span[1] ? [span] : [], others: [] };
  }
  if (!network.quantities.hasNumbers(inputs[0])) return network.lookups.columnOf(inputs[0], offer.places);
  throw new Obstacle(network.gates.origin, Why.ComputedOffers);
}

/** The goals that choose the values of one clause, and the rule for the atom which says that their limit applies. */
export function choiceGoals(make: GoalMaker, values: readonly ChosenValue[]): { goals: ComputedGoal[]; limit: Clause } {
  const [{ clause, clause: { at }, limit: { conditions } }] = values;
  const [head] = headAtoms(clause);
  const names = new Set(values.flatMap(({ names }) => [...names]));
  const isAboutValue = (goal: Goal) => goalMentions(goal, names);
  const singletons = singletonsIn(clause.goals, [head]);
  const variablesOf = (goals: readonly Goal[]) =>
    [...new Set(namesInGoals(goals))].filter((name) => !names.has(name) && !singletons.has(name));
  const toTerms = (list: readonly string[]) => list.map((name) => variable(at, name));
  const identity = compound(at, make.name("#choice"), toTerms(variablesOf(clause.goals.filter(isAboutValue))));
  const context = conditions.length === 0 ? [] : domainOf(clause.goals.filter((goal) => !isAboutValue(goal)));
  const own = namesInGoals(clause.goals);
  const limited = toTerms(namesInGoals(conditions).filter((name) => own.includes(name)));
  const limit: Compound = compound(at, make.name("#limited"), [tupleOf(at, limited)]);
  const places = values.map(({ place }) => place);
  const goals = values.map((value) => {
    const inputs = [make.withBlanks(head, places), identity, limit, ...inputsOfOffer(make, value)];
    return make.goal(value.variable, inputs, (network, [key, identity, limit, ...offered]): Outcome[] => {
      const { ranges, others } = columnOfOffer(network, value, offered);
      const offer = { key, places, place: value.place, identity, limit, ranges: others.length > 0 ? [] : ranges };
      const number = network.choices.choose(offer);
      if (number !== undefined) return [[number, TRUE]];
      const place = value.offer.kind === "atom" ? value.offer.places.compared[0] : 0;
      const symbols = others.map((atom) => network.state.terms.argument(atom, place));
      return [...new Set([...ranges.flatMap((range) => valuesIn(network, range)), ...symbols])].map((it) => [it, TRUE]);
    });
  });
  return { goals, limit: { at, head: { kind: "rule", atoms: [limit] }, goals: [...context, ...conditions] } };
}
