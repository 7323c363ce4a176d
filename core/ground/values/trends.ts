/**
 * Proves that a clause is monotone: when the values that it reads from a cycle get better, it still fires, and
 * what it derives is no worse. It follows the join goal by goal, and gives each variable a trend. What depends on
 * the data, such as the sign of a factor, becomes a check that throws `Unfit` when the join runs.
 */
import type { Binary, Term } from "../../syntax/tree.ts";
import { isExtremum } from "../../table/mod.ts";
import { INFIMUM, mirrorRelation, NO_TERM, type Position, SUPREMUM, type TermId } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { type AggregateGoal, type CompareGoal, type Goal, goalTerms } from "../clause.ts";
import type { Evaluator, Frame } from "../join/frame.ts";
import type { Check } from "../join/join.ts";
import { type Bound, isBound } from "../join/order.ts";
import { comparison } from "../join/goals.ts";
import { operandsOfExtremum } from "./case_splits.ts";
import { integerOf } from "../arithmetic.ts";
import { mentions } from "./positions.ts";

/** Is thrown when best values cannot be computed. Its reason completes a sentence that ends in "because". */
export class Unfit {
  constructor(readonly at: Position, readonly reason: string) {}
}

/** How a term moves when the inputs rise. */
export interface Trend {
  /** 1 if it rises or stays, -1 if it falls or stays, 0 if it is fixed, and NaN if it can do anything. */
  readonly direction: number;
  /** Has a bit for each input whose every change moves the term by at least as much. */
  readonly strict: number;
  /** Whether the term is an integer or is one of the inputs unchanged. */
  readonly isPlain: boolean;
}

const FIXED: Trend = { direction: 0, strict: 0, isPlain: false };
export const ERRATIC: Trend = { direction: NaN, strict: 0, isPlain: false };

export class Trends {
  readonly frame: Frame;
  readonly #isMin: boolean;
  readonly #context: { readonly isProving: boolean };
  /** The value of an empty set. Arithmetic on it is undefined, which blocks nothing that a better value would allow. */
  readonly #worst: TermId;
  /** Whether some check could fail once the values get good enough. */
  restrictsRange = false;
  /** The variables that are not fixed. */
  readonly #trends = new Map<string, Trend>();
  #checks: Check[] = [];
  #bound: Bound = new Set();

  constructor(frame: Frame, isMin: boolean, context: { readonly isProving: boolean }) {
    this.frame = frame;
    this.#isMin = isMin;
    this.#context = context;
    this.#worst = isMin ? SUPREMUM : INFIMUM;
  }

  /** Returns the checks gathered since the last call. They must pass before the goals analysed since then may run. */
  takeChecks(): Check[] {
    return this.#checks.splice(0);
  }

  /** Says which variables have their values at the point that is analysed next. */
  moveTo(bound: Bound): void {
    this.#bound = bound;
  }

  #varies(term: Term): boolean {
    return mentions(term, this.#trends);
  }

  analyse(goal: Goal): void {
    if (!goalTerms(goal).some((term) => this.#varies(term))) return;
    if (goal.kind === "compare") return goal.relation === Relation.Equal ? this.#equation(goal) : this.#test(goal);
    if (goal.kind === "aggregate") return this.#extremum(goal);
    if (goal.kind === "member") throw this.unfit(goal.source, "a value goes into an interval or a call");
    throw this.unfit(goal.atom, "this atom tests a value");
  }

  /** Accepts a test on these terms, because another clause takes over where it fails. */
  admit(sides: readonly Term[]): void {
    this.restrictsRange = true;
    for (const side of sides) {
      if (!(this.of(side).direction >= 0)) throw this.unfit(side, "a value is tested here");
    }
  }

  unfit(term: Term, reason: string): Unfit {
    return new Unfit(term.at, reason);
  }

  /** The trend of a term whose variables are bound. */
  of(term: Term): Trend {
    if (term.kind === "variable") return this.#trends.get(term.name) ?? FIXED;
    if (!this.#varies(term)) {
      const isInteger = term.kind === "constant" && this.frame.context.terms.isInteger(term.id);
      return { ...FIXED, isPlain: isInteger || term.kind === "binary" };
    }
    if (term.kind === "binary") return this.#arithmetic(term);
    if (term.kind !== "compound") throw this.unfit(term, "this operation on a value is not monotone");
    return { ...FIXED, direction: term.args.map((part) => this.of(part).direction).reduce(combine) };
  }

  /** Gives the free variables of a pattern the trend of the value that it matches, or what follows from it. */
  match(pattern: Term, trend: Trend): void {
    if (isBound(pattern, this.#bound) || this.#trends.has(pattern.kind === "variable" ? pattern.name : "")) {
      throw this.unfit(pattern, "a value is tested for equality here");
    }
    if (pattern.kind === "variable") this.#trends.set(pattern.name, trend);
    else if (Number.isNaN(trend.direction)) throw this.unfit(pattern, "a value is tested here");
    else if (pattern.kind === "binary") this.#solve(pattern, trend);
    else if (pattern.kind !== "compound") throw this.unfit(pattern, "this operation on a value is not monotone");
    else {
      // Terms are ordered by their first arguments, and the others can do anything when that one changes.
      const ofFirst = { ...FIXED, direction: trend.direction };
      pattern.args.forEach((part, i) => this.match(part, i === 0 ? ofFirst : ERRATIC));
    }
  }

  /** An equation that takes a value apart must hold for every value but the worst. */
  requireMatch(goal: CompareGoal, value: Evaluator): void {
    const matches = comparison(this.frame, goal, this.#bound);
    this.#checks.push(() => {
      if (matches()) return true;
      if (value() === this.#worst || !this.#context.isProving) return false;
      throw this.unfit(goal.left, "a value does not have the form that is expected here");
    });
  }

  #equation(goal: CompareGoal): void {
    const [known, pattern] = isBound(goal.left, this.#bound) ? [goal.left, goal.right] : [goal.right, goal.left];
    const trend = this.of(known);
    if (pattern.kind === "binary" && known.kind === "variable") this.#operand(known);
    this.match(pattern, trend);
    if (pattern.kind === "compound") this.requireMatch(goal, this.frame.evaluator(known));
  }

  /** `pattern` is a sum or a difference with one operand unknown. */
  #solve({ operator, args: [left, right], at }: Binary, result: Trend): void {
    if (operator === "*") throw new Unfit(at, "a value is tested for divisibility here");
    const isLeftKnown = isBound(left, this.#bound);
    const known = this.#operand(isLeftKnown ? left : right);
    const unknown = isLeftKnown ? right : left;
    if (unknown.kind === "compound" || unknown.kind === "unary") throw this.unfit(unknown, "a value is tested here");
    if (operator === "+") this.match(unknown, add(result, negate(known)));
    else this.match(unknown, isLeftKnown ? add(known, negate(result)) : add(result, known));
  }

  #test(goal: CompareGoal): void {
    const { relation, left, right } = goal;
    const isWorst = (term: Term) => term.kind === "constant" && term.id === this.#worst;
    const direction = combine(this.of(left).direction, -this.of(right).direction);
    if (relation === Relation.Unequal && ((isWorst(right) && direction > 0) || (isWorst(left) && direction < 0))) {
      return;
    }
    if (relation === Relation.Unequal || Number.isNaN(direction)) throw this.unfit(left, "a value is tested here");
    const rising = direction > 0 ? relation : mirrorRelation(relation);
    if (((rising & Relation.Less) !== 0) === this.#isMin) return;
    // A test that only better values can fail does no harm as long as none does.
    this.restrictsRange = true;
    const holds = comparison(this.frame, goal, this.#bound);
    this.#checks.push(() => {
      if (holds()) return true;
      throw this.unfit(left, "a better value fails this test");
    });
  }

  /**
   * Analyses a goal such as `M = #min{ C; W }`, a #min or #max that has values in its weights but reads no atom of the
   * recursion.
   */
  #extremum({ set, sign, guards, atom }: AggregateGoal): void {
    const isAssigning = sign === Sign.Positive && guards.length === 1 && !isBound(guards[0].term, this.#bound);
    if (!isExtremum(set.function) || !isAssigning) {
      throw this.unfit(atom, "this aggregate is not monotone in the value it is given");
    }
    const directions = set.elements.map(({ head, goals }) => {
      const [weight, ...tags] = head.kind === "tuple" ? head.tuple.args : [];
      const rest = [...tags, ...goals.slice(1).flatMap(goalTerms)];
      if (rest.some((term) => this.#varies(term))) throw this.unfit(atom, "this aggregate tests a value");
      return weight === undefined ? 0 : this.of(weight).direction;
    });
    this.match(guards[0].term, { ...FIXED, direction: directions.reduce(combine, 0) });
  }

  #arithmetic(term: Binary): Trend {
    const compared = operandsOfExtremum(this.frame.context.terms, term)?.map((operand) => this.#operand(operand));
    if (compared) return { ...add(compared[0], compared[1]), strict: 0 };
    const [left, right] = term.args.map((operand) => this.#operand(operand));
    if (term.operator === "+") return add(left, right);
    if (term.operator === "-") return add(left, negate(right));
    if (term.operator === "*" && left.direction === 0) return this.#scale(right, term.args[0], true);
    if ((term.operator === "*" || term.operator === "/") && right.direction === 0) {
      return this.#scale(left, term.args[1], term.operator === "*");
    }
    // Under a #min, no value lies below the best one. So a factor that is not negative at the best values is never
    // negative.
    if (term.operator !== "*" || !this.#isMin || left.direction < 0 || right.direction < 0) {
      throw this.unfit(term, "this operation on a value is not monotone");
    }
    this.restrictsRange = true;
    for (const factor of term.args) this.#requireNotNegative(factor);
    return { direction: 1, strict: 0, isPlain: true };
  }

  #scale(trend: Trend, factor: Term, multiplies: boolean): Trend {
    const value = integerOf(this.frame.context.terms, factor);
    if (Number.isNaN(value)) {
      this.#requireNotNegative(factor);
      return { direction: trend.direction, strict: 0, isPlain: true };
    }
    const scaled = { direction: trend.direction, strict: multiplies && value !== 0 ? trend.strict : 0, isPlain: true };
    return value < 0 ? negate(scaled) : scaled;
  }

  /** Returns the trend of an operand of arithmetic, and adds a check that its value is an integer. */
  #operand(term: Term): Trend {
    const trend = this.of(term);
    if (Number.isNaN(trend.direction)) {
      throw this.unfit(term, "this computes with a second value beside the one that is improved");
    }
    if (trend.direction === 0 || term.kind === "binary") return trend;
    const { terms } = this.frame.context;
    const evaluate = this.frame.evaluator(term);
    this.#checks.push(() => {
      const value = evaluate();
      if (terms.isInteger(value)) return true;
      if (value === this.#worst || !this.#context.isProving) return false;
      throw this.unfit(term, "arithmetic meets a value that is no integer");
    });
    return trend;
  }

  #requireNotNegative(factor: Term): void {
    if (!isBound(factor, this.#bound)) throw this.unfit(factor, "the sign of this factor is not known");
    const { terms } = this.frame.context;
    const evaluate = this.frame.evaluator(factor);
    this.#checks.push(() => {
      const value = evaluate();
      if (value === NO_TERM || !terms.isInteger(value) || terms.integerValue(value) >= 0) return true;
      throw this.unfit(factor, "this factor is negative, so a better value gives a worse one");
    });
  }
}

/** Returns the direction of a term that rises with each of two terms, given their directions. */
export function combine(first: number, second: number): number {
  if (first === 0) return second;
  return second === 0 || second === first ? first : NaN;
}

function add(first: Trend, second: Trend): Trend {
  return { direction: combine(first.direction, second.direction), strict: first.strict | second.strict, isPlain: true };
}

function negate(trend: Trend): Trend {
  return { ...trend, direction: -trend.direction };
}
