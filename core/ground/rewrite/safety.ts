/** Checks that every variable gets its values from somewhere, and says why when one does not. */
import { compound, constant, type Term, type Variable } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import * as Sign from "../../term/sign.ts";
import { nearest } from "../../term/mod.ts";
import type { Evaluation } from "../arithmetic.ts";
import {
  distinct,
  domainGoal,
  type Goal,
  goalTerms,
  namesInGoals,
  standsForTheoryAtom,
  standsForTheoryElement,
  variableNames,
  variablesIn,
  writtenName,
} from "../clause.ts";
import { UNIVERSE } from "./herbrand.ts";
import { inferIntervals } from "./intervals.ts";
import { orderGoals } from "../join/order.ts";

export interface SafetyScope {
  /** Variables that the enclosing rule binds; absent for the rule itself. */
  readonly outer?: readonly Variable[];
  readonly herbrand?: boolean;
}

/**
 * Checks that `goals` bind their own variables and those of `results`. It appends range goals where those help, and
 * reports the variables that remain unsafe.
 */
export function makeSafe(context: Evaluation, goals: Goal[], results: readonly Term[], scope: SafetyScope): void {
  const occurrences = variablesIn([...results, ...goals.flatMap(goalTerms)]);
  if (occurrences.length === 0) return;
  for (;;) {
    const bound = bindable(context, goals, scope.outer ?? []);
    context.budget.tick(occurrences.length + bound.size);
    const unsafe = distinct(occurrences.filter(({ name }) => !bound.has(name)));
    if (unsafe.length === 0) return;
    const remedy = rangeGoal(context, goals, unsafe) ??
      (scope.herbrand ? universeGoal(goals, unsafe) : undefined);
    if (remedy === undefined) return report(context, goals, results, unsafe, bound, scope);
    goals.push(remedy);
  }
}

function bindable({ budget }: Evaluation, goals: readonly Goal[], outer: readonly Variable[]): Set<string> {
  const bound = new Set(outer.map(({ name }) => name));
  orderGoals(goals, bound, (goal) => goal.kind === "aggregate" ? 1 : 0, (goal, enumerates, steps) => {
    budget.tick(steps);
    if (goal.kind === "aggregate") goal.mustAssign = enumerates;
  });
  return bound;
}

function rangeGoal({ terms }: Evaluation, goals: readonly Goal[], unsafe: readonly Variable[]): Goal | undefined {
  const intervals = inferIntervals(terms, goals);
  const target = unsafe.find(({ name }) => intervals.has(name));
  if (target === undefined) return undefined;
  const [low, high] = intervals.get(target.name)!.map((edge) => constant(target.at, terms.integer(edge)));
  return { kind: "member", target, source: { kind: "binary", at: target.at, operator: "..", args: [low, high] } };
}

/**
 * Lets an unsafe variable range over the Herbrand universe. It prefers one that nothing could assign, because an
 * assigned value need not be in the universe.
 */
function universeGoal(goals: readonly Goal[], unsafe: readonly Variable[]): Goal | undefined {
  const assigned = goals.flatMap((goal) => {
    if (goal.kind === "aggregate") return goal.guards.map(({ term }) => term);
    return goal.kind === "compare" ? [goal.left] : [];
  });
  const written = unsafe.filter(writtenName);
  const isAssigned = ({ name }: Variable) => assigned.some((term) => term.kind === "variable" && term.name === name);
  const target = written.find((candidate) => !isAssigned(candidate)) ?? written[0];
  return target && domainGoal(compound(target.at, UNIVERSE, [target]));
}

function report(
  { reporter }: Evaluation,
  goals: readonly Goal[],
  results: readonly Term[],
  unsafe: readonly Variable[],
  bound: ReadonlySet<string>,
  { outer }: SafetyScope,
): void {
  const written = unsafe.filter(writtenName);
  const isLocal = outer !== undefined || results.some(standsForTheoryElement);
  const inTheoryAtoms = new Set(variableNames(results.filter(standsForTheoryAtom)));
  for (const variable of written.length > 0 ? written : unsafe) {
    const name = writtenName(variable);
    const near = nearest(name, [...bound].filter((other) => !other.includes("#")));
    const isOnlyInTheory = inTheoryAtoms.has(variable.name) && goalsWith(goals, variable).length === 0;
    const why = isOnlyInTheory ? "a theory atom gives it no values" : whyUnsafe(goals, variable, isLocal);
    const fix = isOnlyInTheory
      ? `bind ${name} with a positive atom in the body; the name of an integer variable starts in lower case`
      : howToBind(goals, variable, isLocal);
    reporter.error(
      variable.at,
      `the variable ${name} is unsafe: ${why}`,
      near ? `did you mean ${near}? If not, ${fix}` : fix,
    );
  }
}

function goalsWith(goals: readonly Goal[], { name }: Variable): Goal[] {
  return goals.filter((goal) => namesInGoals([goal]).includes(name));
}

function isConditional(goal: Goal): boolean {
  return goal.kind === "aggregate" && goal.set.function === SetFunction.All;
}

function howToBind(goals: readonly Goal[], variable: Variable, isLocal: boolean): string {
  const name = writtenName(variable);
  const bind = `bind ${name} with a positive atom in ${isLocal ? "its condition" : "the body"}`;
  if (goalsWith(goals, variable).some(isConditional)) {
    return `${bind}; ":" means "for all", and "," in its place means "for some"`;
  }
  if (name.startsWith("'")) return "a string needs double quotes";
  const fix = isLocal ? bind : `${bind}, or pass --herbrand to let it range over the constants`;
  const looksLikeWord = /^[A-Z][a-zA-Z]{2}/.test(name) || (goals.length === 0 && /^[A-Z]/.test(name));
  return looksLikeWord
    ? `a capital starts a variable: for a constant write "${name}" or ${name.toLowerCase()}, else ${fix}`
    : fix;
}

function whyUnsafe(goals: readonly Goal[], variable: Variable, isLocal: boolean): string {
  const uses = goalsWith(goals, variable);
  if (uses.length === 0) {
    return isLocal ? "it does not occur in its condition" : "no literal of the body binds it";
  }
  const places = uses.map((goal) => {
    if (isConditional(goal)) return "in a literal with a condition, which binds nothing outside itself";
    if (goal.kind === "aggregate") return "in an aggregate that cannot assign it";
    if (goal.kind === "atom" && goal.sign !== Sign.Positive) return 'under "not"';
    if (goal.kind === "member") return "in an interval or a call";
    return "in a comparison or arithmetic that cannot be solved for it";
  });
  return `it occurs only ${[...new Set(places)].join(" and ")}`;
}
