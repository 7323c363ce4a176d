/**
 * The plug-in for rules whose instances would outnumber their atoms by far. Every run loads this file, which only picks
 * out the rules that may be so large. shorten.ts takes a closer look at those.
 */
import type { Task } from "../../base/mod.ts";
import type { Runnable } from "../aggregate/aggregator.ts";
import {
  type AtomGoal,
  type Clause,
  functorOf,
  type Goal,
  headTerms,
  isPositiveAtom,
  namesInGoals,
  variableNames,
} from "../clause.ts";
import { fanOut } from "../join/fan_out.ts";
import { Instantiator } from "../join/instantiator.ts";
import { type Bound, orderGoals } from "../join/order.ts";
import type { AtomRelation } from "../join/relation.ts";
import type { Shortener } from "../schedule.ts";
import type { LargeRule } from "./shorten.ts";
import { DEFAULT_LARGE_TUNING, LARGE_TUNING, type LargeTuning } from "./tuning.ts";

/** The options that this plug-in reads. */
export interface LargeOptions {
  readonly constraints?: "auto" | "lazy" | "ground";
  /** Whether the table may be stored, and must then do without the propagator. */
  readonly isStored?: boolean;
  readonly kernel?: WebAssembly.Module;
  readonly [LARGE_TUNING]?: Partial<LargeTuning>;
}

/** A longer body is most likely generated, and the search for steps would take long. */
const MOST_GOALS = 40;
/** A recursive rule is looked at again whenever the combinations of its atoms have grown by this factor. */
const GROWTH = 4;

export function shortenerFor(options: LargeOptions): Shortener | undefined {
  const { constraints = "auto", isStored, kernel } = options;
  if (constraints === "ground") return undefined;
  const tuning = { ...DEFAULT_LARGE_TUNING, ...options[LARGE_TUNING] };
  const hasPropagator = !kernel || WebAssembly.Module.exports(kernel).some(({ name }) => name === "addLazyPlan");
  const laziness = isStored || !hasPropagator ? "never" : constraints === "lazy" ? "always" : "ifLarge";
  return (surroundings, clause, emitter) => {
    // Relative to a candidate, the ground rules must be the written ones, and they are few anyway.
    if (surroundings.state.policies.joins.keepsKnownLiterals || !mayShrink(clause)) return undefined;
    return new WatchedRule({ surroundings, clause, emitter, tuning, laziness });
  };
}

/** Whether the rule joins several goals, and has a comparison or a variable that its head does without. */
function mayShrink({ head, goals, continues }: Clause): boolean {
  if (continues || goals.length < 2 || goals.length > MOST_GOALS) return false;
  const inHead = variableNames(headTerms(head));
  return goals.some(({ kind }) => kind === "compare") || namesInGoals(goals).some((name) => !inHead.includes(name));
}

/** Grounds a rule the plain way, unless it proves large and there is a better one. */
class WatchedRule implements Runnable {
  readonly #rule: LargeRule;
  readonly #relations: readonly AtomRelation[];
  #parts: Runnable[];
  #nextPart = 0;
  #isPaused = false;
  /** The rule is looked at again once the sizes of its relations have this product. */
  #dueProduct = 1;
  #review: Task<void> | undefined;

  constructor(rule: LargeRule) {
    this.#rule = rule;
    this.#relations = rule.clause.goals.filter(isPositiveAtom).map((goal) => this.#relationOf(goal));
    this.#parts = [new Instantiator(rule.surroundings, rule.clause, rule.emitter)];
  }

  run(): boolean {
    if (!this.#isPaused && this.#isDue()) this.#review = this.#shorten();
    this.#isPaused = true;
    if (this.#review?.next().done === false) return false;
    this.#review = undefined;
    for (; this.#nextPart < this.#parts.length; this.#nextPart++) if (!this.#parts[this.#nextPart].run()) return false;
    this.#nextPart = 0;
    this.#isPaused = false;
    return true;
  }

  dropPlans(): void {
    for (const part of this.#parts) part.dropPlans();
  }

  #isDue(): boolean {
    const { clause: { head }, tuning, laziness } = this.#rule;
    let product = 1;
    for (const { rows } of this.#relations) product *= rows.length;
    if (product < this.#dueProduct) return false;
    // An element cannot start over, since it would count its tuples again.
    this.#dueProduct = head.kind === "tuple" ? Infinity : GROWTH * product;
    if (laziness === "always" && head.kind === "rule" && head.atoms.length === 0) return true;
    const least = tuning.leastCost / tuning.ruleCost;
    const hasInterval = this.#rule.clause.goals.some(({ kind }) => kind === "member");
    return (hasInterval || product >= least) && this.#roughSize() >= least;
  }

  /** The most bindings that a join would have at once, if no comparison ruled any out. */
  #roughSize(): number {
    /** What an interval is taken to hold, as its ends may depend on the bindings. */
    const INTERVAL_SIZE = 300;
    const estimate = (goal: Goal, bound: Bound) =>
      goal.kind === "atom"
        ? fanOut(this.#relationOf(goal), goal.atom, bound)
        : goal.kind === "member"
        ? INTERVAL_SIZE
        : Infinity;
    const bound = new Set<string>();
    let [size, most] = [1, 1];
    orderGoals(this.#rule.clause.goals, bound, estimate, (goal, enumerates) => {
      if (enumerates) most = Math.max(most, size *= estimate(goal, bound));
    });
    return most;
  }

  #relationOf({ atom }: AtomGoal): AtomRelation {
    const { state } = this.#rule.surroundings;
    return state.relation(functorOf(state.terms, atom));
  }

  /** A recursive rule starts over in its new form. It then repeats the instances so far, which changes nothing. */
  *#shorten(): Task<void> {
    const { shorten } = yield* this.#rule.surroundings.state.budget.waitFor(import("./shorten.ts"));
    const parts = yield* shorten(this.#rule);
    if (parts === undefined) return;
    this.dropPlans();
    this.#parts = parts;
    this.#dueProduct = Infinity;
  }
}
