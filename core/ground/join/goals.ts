/** The checks and enumerations for goals other than scans and aggregates. */
import type { Binary, Call, Compound } from "../../syntax/tree.ts";
import { NO_TERM, outcomeOf, rememberingOrder, type TermId } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import type { CompareGoal } from "../clause.ts";
import { type Evaluator, type Frame, type Matcher, TermBuilder } from "./frame.ts";
import { callFunction } from "../functions.ts";
import type { Check, Enumeration } from "./join.ts";
import * as JoinStep from "./join_step.ts";
import { type Bound, isBound } from "./order.ts";
import { FACT, rowOfMark } from "./relation.ts";
import type { LiteralSlot, RowRange } from "./scan.ts";
import type { GroundState } from "../state.ts";
import { termLiteral } from "../literal.ts";

/** Checks a positive atom whose variables are all bound. */
export function lookUp(
  state: GroundState,
  builder: TermBuilder,
  window: RowRange,
  { literals, index }: LiteralSlot,
): Check {
  const hiddenFlag = state.policies.joins.keepsKnownLiterals ? 0 : FACT;
  return () => {
    const atom = builder.evaluate() ? builder.find() : NO_TERM;
    if (atom === NO_TERM) return false;
    const mark = state.terms.mark(atom);
    const row = rowOfMark(mark);
    literals[index] = mark & hiddenFlag ? 0 : termLiteral(atom);
    return row >= window.start && row < window.end;
  };
}

/**
 * Checks an atom under `not` or `not not`. An atom that has not been derived is known to be false only if its predicate
 * `isComplete`.
 */
export function negation(
  state: GroundState,
  frame: Frame,
  atom: Compound,
  sign: Sign.Type,
  isComplete: boolean,
  { literals, index }: LiteralSlot,
): Check {
  const builder = new TermBuilder(frame, atom);
  const { terms, policies: { joins: { keepsKnownLiterals, dropsFalseBodies } } } = state;
  return () => {
    if (!builder.evaluate()) return false;
    const term = builder.find();
    const mark = term === NO_TERM ? 0 : terms.mark(term);
    const isKnown = !keepsKnownLiterals && ((mark & FACT) !== 0 || (isComplete && mark === 0));
    const holds = (mark === 0) === (sign === Sign.Not);
    if (isKnown && !holds && dropsFalseBodies) return false;
    literals[index] = isKnown && holds ? 0 : termLiteral(term || builder.store(), sign);
    return true;
  };
}

export function comparison(frame: Frame, { relation, left, right }: CompareGoal, bound: Bound): Check {
  const { terms } = frame.context;
  if (relation === Relation.Equal) {
    const [known, other] = isBound(left, bound) ? [left, right] : [right, left];
    const evaluate = frame.evaluator(known);
    const match = frame.matcher(other, bound);
    return () => {
      const value = evaluate();
      return value !== NO_TERM && match(value);
    };
  }
  const evaluateLeft = frame.evaluator(left);
  const evaluateRight = frame.evaluator(right);
  if (relation === Relation.Unequal) {
    // Terms are interned, so equal terms have equal ids and nothing needs to be ordered.
    return () => {
      const a = evaluateLeft();
      const b = evaluateRight();
      return a !== b && a !== NO_TERM && b !== NO_TERM;
    };
  }
  const compare = rememberingOrder(terms);
  return () => {
    const a = evaluateLeft();
    const b = evaluateRight();
    if (a & b & 1) return (relation & outcomeOf((a >> 1) - (b >> 1))) !== 0;
    return a !== NO_TERM && b !== NO_TERM && (relation & compare(a, b)) !== 0;
  };
}

export class Interval implements Enumeration {
  readonly #frame: Frame;
  readonly #interval: Binary;
  readonly #target: number;
  readonly #evaluateLow: Evaluator;
  readonly #evaluateHigh: Evaluator;
  #next = 0;
  #high = 0;

  constructor(frame: Frame, interval: Binary, target: number) {
    this.#frame = frame;
    this.#interval = interval;
    this.#target = target;
    this.#evaluateLow = frame.evaluator(interval.args[0]);
    this.#evaluateHigh = frame.evaluator(interval.args[1]);
  }

  open(): void {
    const { terms } = this.#frame.context;
    const low = this.#evaluateLow();
    const high = this.#evaluateHigh();
    const isDefined = terms.isInteger(low) && terms.isInteger(high);
    if (!isDefined) this.#frame.undefinedOperation(this.#interval, [low, high]);
    this.#next = isDefined ? terms.integerValue(low) : 1;
    this.#high = isDefined ? terms.integerValue(high) : 0;
  }

  next(): JoinStep.Type {
    if (this.#next > this.#high) return JoinStep.Exhausted;
    this.#frame.values[this.#target] = this.#frame.context.terms.integer(this.#next++);
    return JoinStep.Match;
  }

  /** Whether the target, already bound, lies in the interval. */
  contains(): boolean {
    const { terms } = this.#frame.context;
    const term = this.#frame.values[this.#target];
    this.open();
    return terms.isInteger(term) && terms.integerValue(term) >= this.#next &&
      terms.integerValue(term) <= this.#high;
  }
}

export class CallResults implements Enumeration {
  readonly #args: Evaluator[];
  #results: TermId[] = [];

  constructor(readonly state: GroundState, frame: Frame, readonly call: Call, readonly match: Matcher) {
    this.#args = call.args.map((argument) => frame.evaluator(argument));
  }

  open(): void {
    const { program } = this.state;
    const args = this.#args.map((evaluate) => evaluate());
    this.#results = args.includes(NO_TERM) ? [] : callFunction(program, program.functions, this.call, args).reverse();
  }

  next(): JoinStep.Type {
    while (this.#results.length > 0) if (this.match(this.#results.pop()!)) return JoinStep.Match;
    return JoinStep.Exhausted;
  }
}
