/**
 * Semi-naive evaluation of one clause. A goal is growing if atoms for it can still be derived, and the instantiator
 * remembers how many rows of each such goal it has seen. A run takes each growing goal in turn, and joins its new rows
 * with all rows of the goals before it and the old rows of those after it. So every combination is met exactly once.
 */
import { groundTermOf } from "../../syntax/tree.ts";
import * as Sign from "../../term/sign.ts";
import { NO_TERM, type TermId } from "../../term/mod.ts";
import type { Runnable } from "../aggregate/aggregator.ts";
import { type AggregateGoal, type AtomGoal, type Clause, functorOf, type Goal } from "../clause.ts";
import type { Emitter, Join } from "./join.ts";
import { Planner, type Surroundings } from "./plan.ts";
import { type AtomRelation, rowOfMark } from "./relation.ts";
import type { RowRange } from "./scan.ts";

interface GoalCursor {
  readonly goal: AtomGoal | AggregateGoal;
  readonly relation: AtomRelation;
  readonly window: RowRange;
  seen: number;
  /** The relation's size when the current run began. */
  size: number;
  /** The join that starts from this goal's new rows. */
  join?: Join;
}

/** Joins are planned again once their relations have grown by this factor. */
export const REPLAN_GROWTH = 16;

export class Instantiator implements Runnable {
  readonly #surroundings: Surroundings;
  readonly clause: Clause;
  readonly #emitter: (planner: Planner) => Emitter;
  readonly #cursors: GoalCursor[] = [];
  /**
   * The atoms of the growing goals that have no variables. The clause does not run until all are derived, and needs no
   * cursor for them.
   */
  readonly #awaited: TermId[] = [];
  #hasRun: boolean;
  #plannedSize = 0;
  #planBytes = 0;
  /** The index of the next cursor in the current run. Between runs it is past the last cursor. */
  #turn = 0;
  #paused: Join | undefined;

  /** `emitter` is called for each plan, and returns the function that takes the plan's solutions. */
  constructor(surroundings: Surroundings, clause: Clause, emitter: (planner: Planner) => Emitter) {
    this.#surroundings = surroundings;
    this.clause = clause;
    this.#emitter = emitter;
    const { state } = surroundings;
    const { continues = false } = clause;
    this.#hasRun = continues;
    for (const goal of clause.goals) {
      if (goal.kind !== "atom" && goal.kind !== "aggregate") continue;
      const isKey = goal === this.#key;
      const grows = goal.kind === "aggregate"
        ? surroundings.use(goal) === "awaited"
        : isKey || continues || (goal.sign === Sign.Positive && surroundings.isGrowing(goal));
      if (!grows) continue;
      const ground = goal.kind === "atom" && !continues ? groundTermOf(state.terms, goal.atom) : NO_TERM;
      if (ground !== NO_TERM) {
        this.#awaited.push(ground);
      } else {
        const relation = state.relation(functorOf(state.terms, goal.atom));
        const size = continues ? relation.settled : 0;
        this.#cursors.push({ goal, relation, window: { start: 0, end: 0 }, seen: 0, size });
      }
    }
  }

  /** The goal that names the set of an element. */
  get #key(): Goal | undefined {
    return this.clause.head.kind === "tuple" ? this.clause.goals[0] : undefined;
  }

  run(): boolean {
    let join = this.#paused ?? this.#begin();
    for (; join !== undefined; join = this.#nextJoin()) {
      if (!join.run()) break;
    }
    this.#paused = join;
    return join === undefined;
  }

  dropPlans(): void {
    for (const cursor of this.#cursors) cursor.join = undefined;
    this.#surroundings.state.planBytes -= this.#planBytes;
    this.#planBytes = 0;
  }

  #begin(): Join | undefined {
    const { terms } = this.#surroundings.state;
    const awaited = this.#awaited;
    while (awaited.length > 0 && rowOfMark(terms.mark(awaited[awaited.length - 1])) >= 0) awaited.pop();
    if (awaited.length > 0) return undefined;
    const cursors = this.#cursors;
    let total = 0;
    for (let i = 0; i < cursors.length; i++) {
      cursors[i].seen = cursors[i].size;
      total += cursors[i].size = cursors[i].relation.rows.length;
    }
    if (total > this.#plannedSize * REPLAN_GROWTH) {
      this.#plannedSize = total;
      this.dropPlans();
    }
    this.#turn = 0;
    if (this.#hasRun) return this.#nextJoin();
    this.#hasRun = true;
    this.#turn = cursors.length;
    this.#setWindows(cursors.length);
    // An element's join starts from its key even on the first run, so that the same plan can serve all later keys.
    const [key] = cursors;
    if (key !== undefined && key.goal === this.#key) return this.#keptJoin(key);
    const planner = this.#planner();
    return planner.join(this.#emitter(planner));
  }

  #nextJoin(): Join | undefined {
    while (this.#turn < this.#cursors.length) {
      const cursor = this.#cursors[this.#turn++];
      if (cursor.seen === cursor.size) continue;
      this.#setWindows(this.#turn - 1);
      return cursor.join ?? this.#keptJoin(cursor);
    }
    return undefined;
  }

  #setWindows(turn: number): void {
    for (let i = 0; i < this.#cursors.length; i++) {
      const { window, seen, size } = this.#cursors[i];
      window.start = i === turn ? seen : 0;
      window.end = i > turn ? seen : size;
    }
  }

  /** Plans the join that starts from a cursor, and keeps it for later runs. */
  #keptJoin(cursor: GoalCursor): Join {
    const planner = this.#planner(cursor.goal);
    this.#planBytes += planner.bytes;
    return cursor.join = planner.keptJoin(this.#emitter(planner));
  }

  #planner(first?: AtomGoal | AggregateGoal): Planner {
    const windows = new Map<Goal, RowRange>(this.#cursors.map(({ goal, window }) => [goal, window]));
    return new Planner(this.#surroundings, this.clause, { windows, first });
  }
}
