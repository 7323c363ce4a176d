/** Decides what is done with a rule that may be large, and makes the instantiators that ground what is left of it. */
import type { Task } from "../../base/mod.ts";
import { variable } from "../../syntax/tree.ts";
import { type AtomGoal, type Clause, functorOf, type Goal, isConstraint, isPositiveAtom } from "../clause.ts";
import { Instantiator } from "../join/instantiator.ts";
import type { Emitter } from "../join/join.ts";
import type { Planner, Surroundings } from "../join/plan.ts";
import { noteMethod } from "../profile.ts";
import { bandsOf } from "./bands.ts";
import { type Body, bodyOf } from "./body.ts";
import { edgeGoalOf } from "./closure.ts";
import { casesOf } from "./comparisons.ts";
import { namesIn } from "./goals.ts";
import { Helpers } from "./helpers.ts";
import { defer } from "./lazy/defer.ts";
import { type Allowance, reduce, type Reduction } from "./reduction.ts";
import type { LargeTuning } from "./tuning.ts";

export interface LargeRule {
  readonly surroundings: Surroundings;
  readonly clause: Clause;
  readonly emitter: (planner: Planner) => Emitter;
  readonly tuning: LargeTuning;
  /** Whether a constraint is left to the search never, where that pays, or wherever it can be. */
  readonly laziness: "never" | "ifLarge" | "always";
}

const LAZY_METHOD = "left to the search";
const BANDED_METHOD = "only nearby values were tried";

/**
 * Returns the instantiators to run in place of the rule's own, in order, or nothing if that is the best way.
 * `firstSize` is the number of atoms that its first atom could match before it ran.
 */
export function* shorten(rule: LargeRule, firstSize: number): Task<Instantiator[] | undefined> {
  const { clause, clause: { at, head }, tuning } = rule;
  const surroundings = withGrowingPredicates(rule);
  const body = yield* bodyOf(surroundings, clause);
  if (body === undefined) return undefined;
  const helpers = new Helpers(surroundings, at, body.ranges, tuning);
  const allowance = allowanceOf(rule, body);
  if (rule.laziness === "always" && allowance.mayBeLazy && (yield* defer(helpers, body.plain))) {
    noteMethod(helpers.state, at, LAZY_METHOD);
    return [];
  }

  const plainCost = helpers.plainCost = (yield* helpers.estimate(body.plain, allowance.columns)).cost;
  if (plainCost < tuning.leastCost || plainCost === Infinity) return undefined;
  const edge = edgeGoalOf(helpers, clause, firstSize);
  if (edge) {
    noteMethod(helpers.state, at, "paths were extended by single edges");
    return [new Instantiator(surroundings, { ...clause, goals: [...clause.goals, edge] }, rule.emitter)];
  }
  const reductions = yield* cheapestWay(helpers, body, allowance, head.kind !== "tuple");
  if (reductions === undefined) return undefined;

  const remainders: Instantiator[] = [];
  for (const { goals, isLazy, methods } of reductions) {
    const isDeferred = isLazy && (yield* defer(helpers, goals));
    for (const method of isDeferred ? [...methods, LAZY_METHOD] : methods) noteMethod(helpers.state, at, method);
    if (isDeferred) continue;
    if (methods.length === 0) noteMethod(helpers.state, at, "its comparisons were simplified");
    const remainder = {
      ...clause,
      goals: head.kind === "tuple" ? [...body.others, ...goals] : [...goals, ...body.others],
    };
    remainders.push(new Instantiator(helpers.surroundings, remainder, rule.emitter));
  }
  return [...helpers.growing, ...remainders];
}

/**
 * Returns the bodies that are to take the place of a rule's own, or nothing if they would not save enough. Without
 * `mayBranch` it is just one, since an element may count on finding each tuple only once.
 */
function* cheapestWay(
  helpers: Helpers,
  { plain, ranges }: Body,
  allowance: Allowance,
  mayBranch: boolean,
): Task<Reduction[] | undefined> {
  const { mostShare, leastBandGain, takesEveryStep } = helpers.tuning;
  const takeBack = helpers.checkpoint();
  const reductions: Reduction[] = [];
  for (const goals of casesOf(plain, ranges, mayBranch)) reductions.push(yield* reduce(helpers, goals, allowance));
  const cost = reductions.reduce((sum, reduction) => sum + reduction.cost, 0);
  const bands = bandsOf(plain, ranges, helpers.at);
  const goals = [...plain, ...bands];
  const bandedCost = bands.length > 0 ? (yield* helpers.estimate(goals, allowance.columns)).cost : Infinity;
  // Helper atoms may slow the search, so they must save much. The cost of a lazy constraint allows for that already.
  const weighedCost = reductions.some(({ isLazy }) => isLazy) ? cost : cost / mostShare;
  const isBandedBetter = leastBandGain * bandedCost < Math.min(weighedCost, helpers.plainCost!);
  if (!isBandedBetter && weighedCost < (takesEveryStep ? Infinity : helpers.plainCost!)) return reductions;
  takeBack();
  return isBandedBetter ? [{ goals, cost: bandedCost, isLazy: false, methods: [BANDED_METHOD] }] : undefined;
}

/**
 * The scheduler knows only the goals that were written, and rewriting makes new ones. So here a goal counts as growing
 * if any goal of its predicate does, as the key of an element does too.
 */
function withGrowingPredicates({ surroundings, clause: { head, goals } }: LargeRule): Surroundings {
  const predicateOf = ({ atom }: AtomGoal) => functorOf(surroundings.state.terms, atom);
  const isKey = (goal: Goal) => head.kind === "tuple" && goal === goals[0];
  const growing = goals.filter(isPositiveAtom).filter((goal) => isKey(goal) || surroundings.isGrowing(goal));
  const predicates = new Set(growing.map(predicateOf));
  const isGrowing = (goal: AtomGoal) =>
    surroundings.isGrowing(goal) || (isPositiveAtom(goal) && predicates.has(predicateOf(goal)));
  return { ...surroundings, isGrowing };
}

function allowanceOf(rule: LargeRule, { plain, others, kept }: Body): Allowance {
  const { clause, clause: { at, head }, surroundings: { state }, tuning, laziness } = rule;
  // A count must not become part of a loop, which a later step could close too. An element can hold no aggregate.
  const isInNoLoop = state.recursion.length === 0 && !state.earlier && head.kind !== "tuple";
  const isDefinite = head.kind === "rule" && head.atoms.length === 1;
  const mayPrune = others.some((goal, i) => goal.kind !== "compare" && (head.kind !== "tuple" || i > 0));
  const columns = [...namesIn(plain)].filter((name) => kept.has(name)).map((name) => variable(at, name));
  return {
    kept,
    columns: isDefinite && !mayPrune ? columns : undefined,
    mayCount: isConstraint(clause) || isInNoLoop,
    mayBeLazy: isConstraint(clause) && others.length === 0 && laziness !== "never",
    mostStepCost: mayPrune ? tuning.mostUnsureCost : Infinity,
  };
}
