import type { Task } from "../../base/mod.ts";
import type * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import type { TermId } from "../../term/mod.ts";
import * as JoinStep from "../join/join_step.ts";
import type { Aggregator } from "./aggregator.ts";
import { assignableValues } from "./assignments.ts";
import type { AggregateGoal } from "../clause.ts";
import { type Frame, TermBuilder } from "../join/frame.ts";
import type { Check, Enumeration } from "../join/join.ts";
import { FACT } from "../join/relation.ts";
import type { LiteralSlot } from "../join/scan.ts";
import type { TupleSet } from "./tuple_set.ts";
import { termLiteral } from "../literal.ts";
import * as Verdict from "./verdict.ts";

/**
 * The join level for an aggregate whose set can be completed at once. It tests the aggregate, or enumerates the values
 * that it assigns.
 */
export class AggregateEnumeration implements Enumeration {
  readonly #aggregator: Aggregator;
  readonly #frame: Frame;
  readonly #goal: AggregateGoal;
  readonly #assigns: boolean;
  readonly #slot: LiteralSlot;
  readonly #key: TermBuilder;
  readonly #atom: TermBuilder;
  readonly #relations: Relation.Type[];
  readonly #guardSlots: number[];
  readonly #bounds: Int32Array;
  #set!: TupleSet;
  #isReady = false;
  #finding: Task<TermId[]> | undefined;
  #values: TermId[] = [];
  #remaining = 0;

  constructor(aggregator: Aggregator, frame: Frame, goal: AggregateGoal, assigns: boolean, slot: LiteralSlot) {
    this.#aggregator = aggregator;
    this.#frame = frame;
    this.#goal = goal;
    this.#assigns = assigns;
    this.#slot = slot;
    this.#key = new TermBuilder(frame, goal.set.key);
    this.#atom = new TermBuilder(frame, goal.atom);
    this.#relations = goal.guards.map(({ relation }) => relation);
    this.#guardSlots = goal.guards.map(({ term }) => frame.slot(term));
    this.#bounds = new Int32Array(goal.guards.length);
  }

  open(): void {
    this.#set = this.#aggregator.demand(this.#key.intern());
    this.#isReady = false;
    this.#remaining = 1;
  }

  next(): JoinStep.Type {
    if (!this.#isReady && !this.#prepare()) return JoinStep.Pause;
    while (this.#remaining > 0) {
      if (this.#assigns) {
        this.#frame.values[this.#guardSlots[0]] = this.#values[this.#values.length - this.#remaining];
      }
      this.#remaining--;
      if (this.#test()) return JoinStep.Match;
    }
    return JoinStep.Exhausted;
  }

  #prepare(): boolean {
    if (this.#finding === undefined && !this.#aggregator.run()) return false;
    if (this.#assigns) {
      const found = (this.#finding ??= assignableValues(this.#aggregator.state, this.#set, this.#goal.atom.at))
        .next();
      if (!found.done) return false;
      this.#finding = undefined;
      this.#values = found.value;
      this.#remaining = found.value.length;
    }
    this.#aggregator.condense(this.#set);
    this.#isReady = true;
    return true;
  }

  #test(): boolean {
    const { terms, policies: { joins, sets } } = this.#aggregator.state;
    const { sign } = this.#goal;
    for (let i = 0; i < this.#bounds.length; i++) this.#bounds[i] = this.#frame.values[this.#guardSlots[i]];
    const verdict = this.#set.verdict(this.#relations, this.#bounds, sets.judgesByFacts);
    const isKnown = verdict !== Verdict.Open && !joins.keepsKnownLiterals;
    const holds = (verdict === Verdict.Always) !== (sign === Sign.Not);
    if (isKnown && !holds && joins.dropsFalseBodies) return false;
    const atom = isKnown && holds ? 0 : this.#atom.intern();
    if (this.#assigns && atom !== 0) this.#aggregator.state.addEquation(atom);
    if (sets.judgesByFacts && verdict === Verdict.Always) terms.setMark(atom, FACT);
    this.#slot.literals[this.#slot.index] = atom && termLiteral(atom, sign);
    return true;
  }
}

/**
 * Handles a recursive aggregate that is left for the search to judge. Nothing is known about it yet, so the rule gets
 * its literal and the join goes on.
 */
export function postponed(aggregator: Aggregator, frame: Frame, goal: AggregateGoal, slot: LiteralSlot): Check {
  const atom = new TermBuilder(frame, goal.atom);
  return () => {
    slot.literals[slot.index] = termLiteral(atom.intern(), goal.sign);
    aggregator.demand(atom.args[0]);
    return true;
  };
}

/**
 * Asks the aggregator to derive the atoms of a positive recursive aggregate. The next goal of the join matches those
 * atoms.
 */
export function request(aggregator: Aggregator, frame: Frame, goal: AggregateGoal, assigns: boolean): Check {
  const key = new TermBuilder(frame, goal.set.key);
  const atom = new TermBuilder(frame, goal.atom);
  return () => {
    const set = aggregator.demand(key.intern());
    if (assigns) aggregator.requestValues(set, atom.functor);
    else aggregator.request(set, atom.intern());
    return true;
  };
}
