/** The goals by which rewritten clauses compute with numbers. Each hands its work to the network of the grounding. */
import { range } from "../../../base/mod.ts";
import { type Compound, constant, type Term, type Variable, variable, withArguments } from "../../../syntax/tree.ts";
import { difference, stepOf } from "../../../table/theory/sums.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import { NO_TERM, type TermId, type TermStore } from "../../../term/mod.ts";
import * as JoinStep from "../../join/join_step.ts";
import type { ComputedGoal } from "../../join/plan.ts";
import { FALSE, not, TRUE } from "../network/gates.ts";
import type { Places } from "../network/lookups.ts";
import { type Network, networkOf } from "../network/network.ts";
import type { Range } from "../network/quantity.ts";
import { Obstacle, type Origin } from "../obstacle.ts";
import * as Why from "../why.ts";

/** A value for the target of a goal, and the literal that the rule gets with it. */
export type Outcome = readonly [value: TermId, literal: number];

/** What the planner assumes of a goal that tries the values of a number one by one. */
const ENUMERATION_SIZE = 1e10;

/** What makes new names unique: a text that no other step of the program has, and how many this one has taken. */
export interface Names {
  readonly step: string;
  count: number;
}

/** Makes the goals and the names for one clause. */
export class GoalMaker {
  constructor(readonly terms: TermStore, readonly origin: Origin, readonly names: Names) {}

  name(prefix: string): string {
    return `${prefix}${this.names.step}n${++this.names.count}`;
  }

  fresh(): Variable {
    return variable(this.origin.at, this.name(""));
  }

  /** The goal binds `target` to each outcome that `compute` finds for the values of the inputs. */
  goal(
    target: Variable,
    inputs: readonly Term[],
    compute: (network: Network, values: TermId[]) => readonly Outcome[],
    size = 1,
  ): ComputedGoal {
    const { origin } = this;
    const compile: ComputedGoal["compile"] = (state, frame, match, { literals, index }) => {
      const network = networkOf(state);
      const { arithmetic: { conditions }, gates } = network;
      const evaluators = inputs.map((input) => network.arithmetic.evaluator(frame, input));
      let [outcomes, next, isDefined] = [[] as readonly Outcome[], 0, TRUE];
      return {
        open(): void {
          gates.origin = origin;
          const values = evaluators.map((evaluate) => evaluate());
          isDefined = conditions.length > 0 ? gates.and(conditions.splice(0)) : TRUE;
          [outcomes, next] = [values.includes(NO_TERM) || isDefined === FALSE ? [] : compute(network, values), 0];
        },
        next(): JoinStep.Type {
          while (next < outcomes.length) {
            const [value, literal] = outcomes[next++];
            if (literal === FALSE || !match(value)) continue;
            literals[index] = isDefined === TRUE ? literal : gates.and([literal, isDefined]);
            return JoinStep.Match;
          }
          return JoinStep.Exhausted;
        },
      };
    };
    return { kind: "member", target, source: { kind: "call", at: origin.at, name: "#", args: inputs }, size, compile };
  }

  test(inputs: readonly Term[], literalOf: (network: Network, values: TermId[]) => number): ComputedGoal {
    /**
     * A test comes after the goals that can still fail, since its literal stays in the program whether it is used or
     * not.
     */
    const TEST_SIZE = 1e20;
    const anything = this.terms.integer(0);
    return this.goal(this.fresh(), inputs, (network, values) => [[anything, literalOf(network, values)]], TEST_SIZE);
  }

  assignment(target: Variable, term: Term): ComputedGoal {
    return this.goal(target, [term], (_, [value]) => [[value, TRUE]]);
  }

  comparison(relation: Relation.Type, left: Term, right: Term): ComputedGoal {
    return this.test([left, right], ({ comparisons }, values) => comparisons.compare(relation, values[0], values[1]));
  }

  /** Compares the average of a set with a term. The set is given by its sum and by its count, which is positive. */
  averageComparison(relation: Relation.Type, sum: Term, count: Term, bound: Term): ComputedGoal {
    return this.test([sum, count, bound], ({ quantities, comparisons, arithmetic }, [sum, count, bound]) => {
      if (!quantities.isInteger(bound)) return comparisons.compare(relation, sum, bound);
      const scaled = arithmetic.product(quantities.sumOf(count), quantities.sumOf(bound));
      return comparisons.withZero(relation, difference(quantities.sumOf(sum), scaled));
    });
  }

  /** Tests whether a term lies in an interval. */
  within(term: Term, ends: readonly Term[]): ComputedGoal {
    return this.test([term, ...ends], (network, [value, low, high]) => isWithin(network, value, low, high));
  }

  /** Gives a plain variable each value that an interval with numbers as its ends may have in it. */
  between(target: Variable, ends: readonly Term[]): ComputedGoal {
    const outcomesOf = (network: Network, [low, high]: TermId[]) =>
      valuesIn(network, spanOf(network, low, high)).map((it): Outcome => [it, isWithin(network, it, low, high)]);
    return this.goal(target, ends, outcomesOf, ENUMERATION_SIZE);
  }

  /** Gives a plain variable each value that a term with numbers may have. */
  link(target: Variable, term: Term): ComputedGoal {
    const outcomesOf = (network: Network, [value]: TermId[]) =>
      instancesOf(network, value).map((it): Outcome => [it, network.comparisons.compare(Relation.Equal, value, it)]);
    return this.goal(target, [term], outcomesOf, ENUMERATION_SIZE);
  }

  lookUp(sign: Sign.Type, atom: Compound, places: Places, isComplete: boolean): ComputedGoal {
    return this.test([this.withBlanks(atom, places.ignored)], ({ lookups }, [value]) => {
      const literal = isComplete ? lookups.literalOf(value, places) : lookups.postponedLiteralOf(value, places);
      return sign === Sign.Positive ? literal : sign === Sign.Not ? not(literal) : not(not(literal));
    });
  }

  withBlanks(atom: Compound, places: readonly number[]): Compound {
    const blank = constant(atom.at, this.terms.symbol("#blank"));
    return withArguments(atom, atom.args.map((argument, place) => places.includes(place) ? blank : argument));
  }
}

function isWithin({ quantities, comparisons, gates }: Network, value: TermId, low: TermId, high: TermId): number {
  if (![value, low, high].every((term) => quantities.isInteger(term))) return FALSE;
  return gates.and([
    comparisons.compare(Relation.AtLeast, value, low),
    comparisons.compare(Relation.AtMost, value, high),
  ]);
}

/** All that an interval may have in it. It is empty if an end is no integer. */
export function spanOf({ quantities, gates }: Network, low: TermId, high: TermId): Range {
  if (!quantities.isInteger(low) || !quantities.isInteger(high)) return [1, 0];
  const span: Range = [quantities.rangeOf(quantities.sumOf(low))[0], quantities.rangeOf(quantities.sumOf(high))[1]];
  if (Number.isFinite(span[1] - span[0])) return span;
  throw new Obstacle(gates.origin, Why.OwnRecursion);
}

export function valuesIn(network: Network, [low, high]: Range, step = 1): TermId[] {
  const count = requireFew(network, Math.floor((high - low) / step) + 1);
  return range(0, Math.max(0, count)).map((i) => network.state.terms.integer(low + i * step));
}

function requireFew({ gates }: Network, count: number): number {
  /** A number with more values than this is not linked to an atom for each. */
  const MOST_LINKED_VALUES = 100_000;
  if (count <= MOST_LINKED_VALUES) return count;
  throw new Obstacle(gates.origin, Why.ListedValues, count);
}

function instancesOf(network: Network, term: TermId): TermId[] {
  const { quantities, quantities: { terms } } = network;
  if (!quantities.hasNumbers(term)) return [term];
  if (quantities.isNumber(term)) return valuesIn(network, spanOf(network, term, term), stepOf(quantities.sumOf(term)));
  const extend = (rows: TermId[][], part: TermId) => {
    const values = instancesOf(network, part);
    requireFew(network, rows.length * values.length);
    return rows.flatMap((row) => values.map((value) => [...row, value]));
  };
  return terms.arguments(term).reduce(extend, [[]]).map((args) =>
    terms.intern(terms.functorOf(term), args, args.length)
  );
}
