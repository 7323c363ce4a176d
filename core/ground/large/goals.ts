/** Small questions about lists of goals, and changes to them, which the steps of rewriting share. */
import { cached, type Task } from "../../base/mod.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import * as Sign from "../../term/sign.ts";
import type { TermId } from "../../term/mod.ts";
import { type Goal, goalTerms, mapVariables, type MemberGoal, namesInGoals, variableNames } from "../clause.ts";
import { Frame } from "../join/frame.ts";
import * as JoinStep from "../join/join_step.ts";
import { orderGoals } from "../join/order.ts";
import { Scan } from "../join/scan.ts";
import { atomOfLiteral } from "../literal.ts";
import type { GroundState } from "../state.ts";
import { textOf } from "./linear.ts";

export type Names = ReadonlySet<string>;

export function namesIn(goals: readonly Goal[]): Set<string> {
  return new Set(namesInGoals(goals));
}

export function mentions(goal: Goal, name: string): boolean {
  return namesInGoals([goal]).includes(name);
}

/** Whether all variables of the terms are among the names. */
export function isWithin(terms: readonly Term[], names: Names): boolean {
  return variableNames(terms).every((name) => names.has(name));
}

/** The goals that no order of a join can give the bindings that they need. */
export function unsafeGoals(goals: readonly Goal[]): Goal[] {
  return orderGoals(goals, new Set(), () => 1, () => {});
}

export function isInterval(goal: Goal): goal is MemberGoal {
  return goal.kind === "member" && goal.source.kind === "binary";
}

/** Whether a goal can have arithmetic in it. */
export function isComputed(goal: Goal): boolean {
  return goal.kind === "compare" || isInterval(goal) || (goal.kind === "atom" && goal.sign !== Sign.Positive);
}

/** Replaces variables in an atom, a comparison or an interval. An interval's target may only become a variable. */
export function substituted<G extends Goal>(goal: G, values: ReadonlyMap<string, Term>): G {
  const change = (term: Term) => mapVariables(term, (variable) => values.get(variable.name) ?? variable);
  if (goal.kind === "compare") return { ...goal, left: change(goal.left), right: change(goal.right) };
  if (goal.kind === "member") return { ...goal, target: change(goal.target), source: change(goal.source) };
  return { ...goal, atom: change(goal.atom) };
}

/** A text that two goals share exactly if they are the same, once their variables have been renamed. */
export function goalText(goal: Goal, rename?: (name: string) => string): string {
  const label = goal.kind === "compare" ? goal.relation : goal.kind === "atom" ? [goal.sign, goal.domainOnly] : "";
  return `${goal.kind} ${label} ${goalTerms(goal).map((term) => textOf(term, rename))}`;
}

/** A text that is the same for goals and terms that differ only in the names of their variables. */
export function shapeOf(goals: readonly Goal[], terms: readonly Term[]): string {
  const numbers = new Map<string, string>();
  const rename = (name: string) => cached(numbers, name, () => String(numbers.size));
  return [...goals.map((goal) => goalText(goal, rename)), ...terms.map((term) => textOf(term, rename))].join(";");
}

/** A slot for a scan to write its literal to, and a window over all rows. */
export function scanOver(state: GroundState, frame: Frame, atom: Compound, bound: Names): [Scan, Int32Array] {
  const literals = new Int32Array(1);
  return [new Scan(state, frame, atom, bound, { start: 0, end: 2 ** 30 }, { literals, index: 0 }, false), literals];
}

/**
 * Visits the derived atoms that match a pattern. `visit` gets the values of `columns`, which are variables of the
 * pattern, and the atom, or zero if that is a fact. The array of values is used again for the next atom.
 */
export function* forEachMatch(
  state: GroundState,
  pattern: Compound,
  columns: readonly Term[],
  visit: (values: Int32Array, atom: TermId) => void,
): Task<void> {
  const frame = new Frame(state, [pattern]);
  const [scan, literals] = scanOver(state, frame, pattern, new Set());
  const slots = columns.map((column) => frame.slot(column));
  const values = new Int32Array(slots.length);
  const advance = (): boolean => {
    for (;;) {
      const step = scan.next();
      if (step !== JoinStep.Match) return step === JoinStep.Exhausted;
      for (let i = 0; i < slots.length; i++) values[i] = frame.values[slots[i]];
      visit(values, atomOfLiteral(literals[0]));
      if (state.budget.tick()) return false;
    }
  };
  for (scan.open(); !advance();) yield;
}
