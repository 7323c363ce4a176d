/**
 * Turns a clause into a join. It chooses an order for the goals, and compiles each goal to a check or an enumeration.
 */
import { termSize, type Variable } from "../../syntax/tree.ts";
import { isExtremum } from "../../table/mod.ts";
import * as Sign from "../../term/sign.ts";
import { AggregateEnumeration, postponed, request } from "../aggregate/aggregate_goals.ts";
import type { Aggregator } from "../aggregate/aggregator.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  type Clause,
  functorOf,
  type Goal,
  goalTerms,
  headTerms,
  type MemberGoal,
  variablesIn,
} from "../clause.ts";
import { fanOut } from "./fan_out.ts";
import { Frame, type Matcher, TermBuilder } from "./frame.ts";
import { type Check, type Emitter, type Enumeration, Join, type Level } from "./join.ts";
import { bindAll, type Bound, isBound, orderGoals } from "./order.ts";
import { type LiteralSlot, type RowRange, Scan } from "./scan.ts";
import type { GroundState } from "../state.ts";
import { CallResults, comparison, Interval, lookUp, negation } from "./goals.ts";
import { BodyLiterals } from "../literal.ts";
import { integerOf } from "../arithmetic.ts";

/**
 * How a join handles an aggregate. With "complete", it fills the whole set and judges the aggregate at once. With
 * "awaited", the set is recursive, and the join waits for the aggregate's atom to be derived. With "postponed", it
 * leaves the aggregate in the rule unexamined.
 */
export type AggregateUse = "complete" | "awaited" | "postponed";

/** What a clause's place in the dependency order says about its goals. */
export interface Surroundings {
  readonly state: GroundState;
  /** Whether atoms for the goal can still be derived while the clause is in use. */
  isGrowing(goal: AtomGoal): boolean;
  aggregator(goal: AggregateGoal): Aggregator;
  use(goal: AggregateGoal): AggregateUse;
}

/** A goal that a pass has added, with its own way to find the values of its target. It may leave a literal too. */
export interface ComputedGoal extends MemberGoal {
  /** What the planner takes for the number of its solutions. */
  readonly size: number;
  readonly compile: (state: GroundState, frame: Frame, match: Matcher, slot: LiteralSlot) => Enumeration;
}

export interface PlanOptions {
  /** Restricts the rows of some goals. */
  readonly windows?: ReadonlyMap<Goal, RowRange>;
  /** The goal that the join starts from. Its rows are read in order, without an index. */
  readonly first?: AtomGoal | AggregateGoal;
  /** Variables that the caller binds before each run. */
  readonly given?: readonly Variable[];
  /** Is called just before each goal is compiled, and returns checks to run ahead of that goal. */
  readonly guard?: (goal: Goal, bound: Bound, frame: Frame) => Check[];
}

const ALL_ROWS: RowRange = { start: 0, end: 2 ** 30 - 1 };
const UNUSED_SLOT: LiteralSlot = { literals: new Int32Array(1), index: 0 };
/**
 * Estimates of the heap bytes that a join takes: in itself, for each of its goals and head atoms, and for each node of
 * their terms.
 */
const enum Bytes {
  Join = 2000,
  Step = 800,
  Node = 100,
}
/** The number of bindings assumed for a #min or #max, and for a call or an interval whose ends are not constants. */
const enum AssumedSize {
  Extremum = 4,
  Unknown = 30,
}

export class Planner {
  readonly surroundings: Surroundings;
  readonly clause: Clause;
  readonly frame: Frame;
  readonly body: BodyLiterals;
  /** The goals in the order chosen. */
  readonly order: Goal[] = [];
  /** An estimate of the heap bytes that the join takes. */
  readonly bytes: number;
  readonly #prelude: Check[] = [];
  readonly #levels: Level[] = [];
  readonly #bound = new Set<string>();
  readonly #indexes: Map<Goal, number>;
  readonly #windows: PlanOptions["windows"];
  #headDepth = -1;

  constructor(surroundings: Surroundings, clause: Clause, { windows, first, given = [], guard }: PlanOptions = {}) {
    this.surroundings = surroundings;
    this.clause = clause;
    const { goals, head } = clause;
    this.#windows = windows;
    const terms = [...given, ...headTerms(head), ...goals.flatMap(goalTerms)];
    const size = terms.reduce((sum, term) => sum + termSize(term), 0);
    this.bytes = Bytes.Join + Bytes.Step * terms.length + Bytes.Node * size;
    // Planning cannot pause. If the budget asks for a pause here, the join takes it when it runs.
    surroundings.state.budget.tick(size);
    this.frame = new Frame(surroundings.state, terms);
    for (const { name } of given) this.#bound.add(name);
    this.body = new BodyLiterals(goals.length);
    this.#indexes = new Map(goals.map((goal, index) => [goal, index]));
    const openInHead = variablesIn(headTerms(head));
    const compileNext = (compile: () => void): void => {
      while (openInHead.length > 0 && this.#bound.has(openInHead.at(-1)!.name)) openInHead.pop();
      compile();
      if (openInHead.length > 0) this.#headDepth = this.#levels.length - 1;
    };
    if (first) {
      compileNext(() => this.#match(first, true));
      bindAll(first, this.#bound);
    }
    const rest = goals.filter((goal) => goal !== first);
    const stuck = orderGoals(
      rest,
      this.#bound,
      (goal, bound) => this.#estimate(goal, bound),
      (goal, enumerates, steps) => {
        surroundings.state.budget.tick(steps);
        this.order.push(goal);
        for (const check of guard?.(goal, this.#bound, this.frame) ?? []) this.#check(check);
        compileNext(() => this.#compile(goal, enumerates));
      },
    );
    if (stuck.length > 0) throw new Error("a safe clause has no join order");
  }

  join(emit: Emitter): Join {
    return new Join(this.#prelude, this.#levels, emit, this.#headDepth, this.surroundings.state.budget);
  }

  /** Makes a join that is kept until its component is grounded, and so counts against the memory limit. */
  keptJoin(emit: Emitter): Join {
    this.surroundings.state.planBytes += this.bytes;
    return this.join(emit);
  }

  #estimate(goal: Goal, bound: Bound): number {
    /**
     * The estimate of a goal that shares no variable with earlier goals is multiplied by this, because such a goal
     * multiplies the size of the join.
     */
    const CROSS_PRODUCT_PENALTY = 1000;
    /** This estimate puts an assignment after every other goal that can run. */
    const LAST_RESORT = 1e30;
    const { state } = this.surroundings;
    if (goal.kind === "aggregate") {
      if (this.surroundings.use(goal) !== "complete") return goal.mustAssign ? LAST_RESORT : Infinity;
      // A #min or #max has few values. A sum can have exponentially many, so it assigns only as a last resort.
      if (isExtremum(goal.set.function)) return AssumedSize.Extremum;
      return goal.mustAssign ? LAST_RESORT : 10 * LAST_RESORT;
    }
    if ("compile" in goal) return (goal as ComputedGoal).size;
    const variables = variablesIn(goalTerms(goal));
    const isLinked = bound.size === 0 || variables.some(({ name }) => bound.has(name));
    let size = AssumedSize.Unknown;
    if (goal.kind === "atom") {
      size = fanOut(state.relation(functorOf(state.terms, goal.atom)), goal.atom, bound);
    } else if (goal.kind === "member" && goal.source.kind === "binary") {
      const [low, high] = goal.source.args.map((edge) => integerOf(state.terms, edge));
      size = high - low + 1 || size;
    }
    return isLinked || size <= 1 ? size : size * CROSS_PRODUCT_PENALTY;
  }

  #compile(goal: Goal, enumerates: boolean): void {
    const { surroundings, frame } = this;
    if (goal.kind === "compare") return this.#check(comparison(frame, goal, this.#bound));
    if (goal.kind === "member") return this.#member(goal, enumerates);
    const slot = this.#slot(goal);
    if (goal.kind === "atom") {
      if (goal.sign === Sign.Positive) return this.#match(goal, false);
      return this.#check(
        negation(surroundings.state, frame, goal.atom, goal.sign, !surroundings.isGrowing(goal), slot),
      );
    }
    const aggregator = surroundings.aggregator(goal);
    const use = surroundings.use(goal);
    if (use === "complete") {
      return this.#enumerate(new AggregateEnumeration(aggregator, frame, goal, enumerates, slot));
    }
    if (use === "postponed") return this.#check(postponed(aggregator, frame, goal, slot));
    this.#check(request(aggregator, frame, goal, enumerates));
    this.#match(goal, false);
  }

  #match(goal: AtomGoal | AggregateGoal, sequential: boolean): void {
    const { frame, surroundings: { state } } = this;
    const window = this.#windows?.get(goal) ?? ALL_ROWS;
    const slot = this.#slot(goal);
    if (isBound(goal.atom, this.#bound)) {
      this.#check(lookUp(state, new TermBuilder(frame, goal.atom), window, slot));
    } else this.#enumerate(new Scan(state, frame, goal.atom, this.#bound, window, slot, sequential));
  }

  #member(goal: MemberGoal | ComputedGoal, enumerates: boolean): void {
    const { frame, surroundings: { state } } = this;
    const { target, source } = goal;
    if (source.kind === "call") {
      const match = frame.matcher(target, this.#bound);
      return this.#enumerate(
        "compile" in goal
          ? goal.compile(state, frame, match, this.#slot(goal))
          : new CallResults(state, frame, source, match),
      );
    }
    const interval = new Interval(frame, source, frame.slot(target));
    if (enumerates) this.#enumerate(interval);
    else this.#check(() => interval.contains());
  }

  #slot(goal: Goal): LiteralSlot {
    if (goal.kind === "atom" && goal.domainOnly) return UNUSED_SLOT;
    return { literals: this.body.slots, index: this.#indexes.get(goal)! };
  }

  #check(check: Check): void {
    (this.#levels.at(-1)?.checks ?? this.#prelude).push(check);
  }

  #enumerate(enumeration: Enumeration): void {
    this.#levels.push({ enumeration, checks: [] });
  }
}
