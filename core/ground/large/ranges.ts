/**
 * Bounds the integers that a rule's variables and terms can be. A term that has a range is sure to be an integer, and
 * computing it can give neither a note nor an overflow. Only such terms may be rearranged, or computed for other
 * bindings than the plain way would.
 */
import type { Binary, Term } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import type { TermStore } from "../../term/mod.ts";
import { integerOf } from "../arithmetic.ts";
import { type CompareGoal, type Goal, goalTerms } from "../clause.ts";
import { isComputed, isInterval } from "./goals.ts";
import { differenceOf, scaled, type Sum, summandFor, without } from "./linear.ts";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** Half of what the grounder can compute with, which leaves room for rounding while the bounds are computed. */
const LARGEST = 2 ** 52;

function spanning(...values: number[]): Range {
  return { low: Math.min(...values), high: Math.max(...values) };
}

function magnitudeOf({ low, high }: Range): number {
  return Math.max(-low, high);
}

export function hullOf(first: Range, second: Range = first): Range {
  return spanning(first.low, first.high, second.low, second.high);
}

export class Ranges {
  readonly terms: TermStore;
  readonly variables: Map<string, Range>;

  constructor(terms: TermStore, variables: ReadonlyMap<string, Range>) {
    this.terms = terms;
    this.variables = new Map(variables);
  }

  of(term: Term): Range | undefined {
    const range = this.#unchecked(term);
    return range && magnitudeOf(range) <= LARGEST ? range : undefined;
  }

  /** The range of a sum, if its summands can be added in any order without an overflow. */
  ofSum({ summands, offset }: Sum): Range | undefined {
    let [low, high, magnitude] = [offset, offset, Math.abs(offset)];
    for (const { term, factor } of summands) {
      const range = this.of(term);
      if (range === undefined) return undefined;
      const part = spanning(factor * range.low, factor * range.high);
      low += part.low;
      high += part.high;
      magnitude += Math.max(magnitudeOf(part), Math.abs(factor));
    }
    return magnitude <= LARGEST ? { low, high } : undefined;
  }

  /** The left side of a comparison minus the right one, if the two are integers that can be rearranged. */
  differenceOf(comparison: Pick<CompareGoal, "left" | "right">): Sum | undefined {
    if (!this.of(comparison.left) || !this.of(comparison.right)) return undefined;
    const difference = differenceOf(this.terms, comparison);
    return this.ofSum(difference) && difference;
  }

  /** Whether the term has a value for every binding. */
  isTotal(term: Term): boolean {
    if (term.kind === "compound") return term.args.every((argument) => this.isTotal(argument));
    return term.kind === "variable" || term.kind === "constant" || this.of(term) !== undefined;
  }

  /**
   * Whether no order of a join over the goals can meet an undefined operation. Before it has checked them all, an
   * equation or an interval may have given a variable a value that its atoms do not have. `isInteger` tells the
   * variables that no atom can give anything but an integer.
   */
  canCompute(goals: readonly Goal[], isInteger: (name: string) => boolean): boolean {
    const tried = new Ranges(this.terms, this.variables);
    tried.spread(goals, isInteger);
    return goals.filter(isComputed).every((goal) => {
      const parts = isInterval(goal) ? goal.source.args : goalTerms(goal);
      const hasArithmetic = parts.some(({ kind }) => kind === "unary" || kind === "binary");
      const isSolved = hasArithmetic && goal.kind === "compare" && goal.relation === Relation.Equal;
      return parts.every((part) => isSolved || isInterval(goal) ? tried.of(part) : tried.isTotal(part));
    });
  }

  /**
   * Gives a range to each variable that an interval or an equation binds, if `mayChange` allows it. A variable that has
   * a range gets a wider one.
   */
  spread(goals: readonly Goal[], mayChange: (name: string) => boolean): void {
    const widen = (name: string, range: Range | undefined): void => {
      if (range && mayChange(name)) this.variables.set(name, hullOf(range, this.variables.get(name)));
    };
    const binders = goals.filter((goal) =>
      goal.kind === "member" || (goal.kind === "compare" && goal.relation === Relation.Equal)
    );
    // A join uses each of them once, so this many rounds cover every order in which it may do so.
    for (let round = 0; round < binders.length; round++) {
      for (const goal of binders) {
        if (goal.kind === "member") {
          const [low, high] = goal.source.kind === "binary" ? goal.source.args.map((end) => this.of(end)) : [];
          widen(goal.target.name, low && high && hullOf(low, high));
        } else if (goal.kind === "compare") {
          for (const [name, range] of this.#solutions(differenceOf(this.terms, goal))) widen(name, range);
        }
      }
    }
  }

  /** For each variable that a sum can be solved for: the range of its values for which the sum is zero. */
  #solutions(sum: Sum): [name: string, range: Range | undefined][] {
    return sum.summands.flatMap(({ term }) => {
      const summand = term.kind === "variable" ? summandFor(sum, term.name) : undefined;
      if (summand === undefined || term.kind !== "variable") return [];
      const rest = this.ofSum(scaled(without(sum, summand), -1));
      const range = rest && spanning(...[rest.low, rest.high].map((end) => Math.trunc(end / summand.factor)));
      return [[term.name, range]];
    });
  }

  #unchecked(term: Term): Range | undefined {
    if (term.kind === "variable") return this.variables.get(term.name);
    if (term.kind === "constant") {
      return this.terms.isInteger(term.id) ? spanning(integerOf(this.terms, term)) : undefined;
    }
    if (term.kind === "binary") {
      const [left, right] = term.args.map((argument) => this.of(argument));
      return left && right && combined(term.operator, left, right);
    }
    const operand = term.kind === "unary" ? this.of(term.args[0]) : undefined;
    if (operand === undefined || term.kind !== "unary") return undefined;
    if (term.operator === "|") return { low: Math.max(0, operand.low, -operand.high), high: magnitudeOf(operand) };
    const shift = term.operator === "~" ? 1 : 0;
    return spanning(-operand.low - shift, -operand.high - shift);
  }
}

function combined(operator: Binary["operator"], left: Range, right: Range): Range | undefined {
  const atCorners = (operate: (a: number, b: number) => number) =>
    spanning(...[left.low, left.high].flatMap((a) => [operate(a, right.low), operate(a, right.high)]));
  const mayBeZero = right.low <= 0 && right.high >= 0;
  switch (operator) {
    case "+":
      return atCorners((a, b) => a + b);
    case "-":
      return atCorners((a, b) => a - b);
    case "*":
      return atCorners((a, b) => a * b);
    case "/":
      return mayBeZero ? undefined : atCorners((a, b) => (a - a % b) / b);
    case "\\":
      return mayBeZero
        ? undefined
        : spanning(0, ...[left.low, left.high].map((a) => Math.sign(a) * magnitudeOf(right)));
    case "**": {
      const most = Math.max(1, magnitudeOf(left)) ** right.high;
      return right.low < 0 ? undefined : spanning(left.low < 0 ? -most : 0, most);
    }
    case "..":
      return undefined;
    default: {
      // A bitwise operation needs no more bits than its operands have.
      const most = 2 * Math.max(1, magnitudeOf(left), magnitudeOf(right));
      return spanning(Math.min(left.low, right.low) < 0 ? -most : 0, most);
    }
  }
}
