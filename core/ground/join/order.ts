/** Orders a clause's goals so that each has the bindings it needs. Safety and join planning both rest on it. */
import { argumentsOf, type Term } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { type AggregateGoal, type Goal, goalTerms, variablesIn } from "../clause.ts";

export type Bound = ReadonlySet<string>;

/**
 * Estimates how many bindings a goal with unbound variables yields. An infinite estimate forbids choosing the goal now.
 */
export type Estimate = (goal: Goal, bound: Bound) => number;

export function isBound(term: Term, bound: Bound): boolean {
  return term.kind === "variable" ? bound.has(term.name) : areBound(argumentsOf(term), bound);
}

function areBound(terms: readonly Term[], bound: Bound): boolean {
  for (let i = 0; i < terms.length; i++) if (!isBound(terms[i], bound)) return false;
  return true;
}

/** Whether knowing the term's value determines its variables. */
function isMatchable(term: Term, bound: Bound): boolean {
  /** The id of the integer 0. */
  const ZERO = 1;
  if (term.kind === "variable" || term.kind === "compound" || isBound(term, bound)) return true;
  if (term.kind === "unary") return term.operator === "-" && isMatchable(term.args[0], bound);
  if (term.kind !== "binary") return false;
  const [known, open] = isBound(term.args[0], bound) ? term.args : term.args.toReversed();
  const invertible = term.operator === "*"
    ? known.kind === "constant" && known.id !== ZERO
    : (term.operator === "+" || term.operator === "-") && isBound(known, bound);
  return invertible && isMatchable(open, bound);
}

export function mayAssign({ sign, guards }: AggregateGoal): boolean {
  return sign === Sign.Positive && guards.length === 1 && guards[0].relation === Relation.Equal;
}

export function isAssignment(goal: Goal): goal is AggregateGoal {
  return goal.kind === "aggregate" && mayAssign(goal) && goal.guards[0].term.kind === "variable";
}

/** Whether the goal yields at most one binding and can run now. */
function isCheck(goal: Goal, bound: Bound): boolean {
  if (goal.kind !== "compare" || goal.relation !== Relation.Equal) return areBound(goalTerms(goal), bound);
  const { left, right } = goal;
  return isBound(left, bound) ? isMatchable(right, bound) : isBound(right, bound) && isMatchable(left, bound);
}

function canEnumerate(goal: Goal, bound: Bound): boolean {
  if (goal.kind === "atom") return goal.sign === Sign.Positive;
  if (goal.kind === "member") return isBound(goal.source, bound);
  return goal.kind === "aggregate" && mayAssign(goal) && isBound(goal.set.key, bound);
}

export function bindAll(goal: Goal, bound: Set<string>): void {
  for (const { name } of variablesIn(goalTerms(goal))) bound.add(name);
}

/**
 * Orders goals greedily: each check comes as soon as it can run, and otherwise the cheapest enumeration comes next.
 * `visit` is called for each goal before its variables are added to `bound`, and is told how many steps of work the
 * choice took. Returns the goals that could not be placed.
 */
export function orderGoals(
  goals: readonly Goal[],
  bound: Set<string>,
  estimate: Estimate,
  visit: (goal: Goal, enumerates: boolean, steps: number) => void,
): Goal[] {
  /** Each choice of a goal looks at no more than this many, which keeps very long bodies from taking quadratic time. */
  const WINDOW = 64;
  /** Looking at this many goals counts as one step of work. */
  const GOALS_PER_STEP = 8;
  const pending = [...goals];
  for (let window = WINDOW; pending.length > 0;) {
    const index = chooseGoal(pending, Math.min(window, pending.length), bound, estimate);
    if (index < 0 && window >= pending.length) break;
    const steps = Math.floor(Math.min(window, pending.length) / GOALS_PER_STEP);
    window = index < 0 ? pending.length : WINDOW;
    if (index < 0) continue;
    const [goal] = pending.splice(index, 1);
    visit(goal, !isCheck(goal, bound), steps);
    bindAll(goal, bound);
  }
  return pending;
}

function chooseGoal(pending: readonly Goal[], count: number, bound: Bound, estimate: Estimate): number {
  // Aggregates come after the other checks, which are cheaper.
  let aggregate = -1;
  for (let i = 0; i < count; i++) {
    if (!isCheck(pending[i], bound)) continue;
    if (pending[i].kind !== "aggregate") return i;
    if (aggregate < 0) aggregate = i;
  }
  if (aggregate >= 0) return aggregate;
  let best = -1;
  for (let i = 0, least = Infinity; i < count; i++) {
    const cost = canEnumerate(pending[i], bound) ? estimate(pending[i], bound) : Infinity;
    if (cost < least) {
      best = i;
      least = cost;
    }
  }
  return best;
}
