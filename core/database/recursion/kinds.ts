/**
 * Decides whether a recursion can be maintained. A maintainer finds one set of atoms in which every atom has a
 * derivation and every rule holds, which is an answer set. That is enough only if the recursion cannot have a second
 * one. docs/values.md proves this for the kinds that are accepted here.
 */
import { type AggregateGoal, type Clause, compare, functorOf, type Goal, goalTerms } from "../../ground/clause.ts";
import { isAssignment, orderGoals } from "../../ground/join/order.ts";
import type { Input } from "../../ground/values/flow.ts";
import { mentions } from "../../ground/values/positions.ts";
import { combine } from "../../ground/values/trends.ts";
import { findWitness } from "../../ground/values/witness.ts";
import { integerOf } from "../../ground/arithmetic.ts";
import { argumentsOf, constant, type Term } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import { isExtremum } from "../../table/mod.ts";
import { INFIMUM, mirrorRelation, SUPREMUM, type TermId, type TermStore } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { worstOf } from "../tuple_group.ts";

/** How the aggregates of a recursion read their own results. */
export interface Recursion {
  /**
   * With "thresholds", each aggregate is a test that further tuples can only help to pass. With "best", each assigns a
   * #min, or each a #max, and a better value never gives a worse one. With "acyclic", each assigns a value that is
   * never tested, which has one outcome as long as the data lets no set read itself.
   */
  readonly kind: "thresholds" | "best" | "acyclic";
  /** Whether it computes with values, so that one which is no integer could block a rule. */
  readonly needsIntegers?: boolean;
  /**
   * For the clauses that multiply a value by data, as in `C*P/100`: goals that find a negative factor. The recursion is
   * monotone only while none of these lists has an instance.
   */
  readonly hazards?: ReadonlyMap<Clause, readonly Goal[][]>;
}

/**
 * Returns nothing if the clauses might have several answer sets. `isInput` tells the goals that read the recursion, of
 * which none outside an aggregate may be negated.
 */
export function classify(
  terms: TermStore,
  clauses: readonly Clause[],
  isInput: (goal: Input) => boolean,
): Recursion | undefined {
  const inputsOf = ({ goals }: Clause): Input[] =>
    goals.flatMap((goal) => (goal.kind === "atom" || goal.kind === "aggregate") && isInput(goal) ? goal : []);
  const aggregates = clauses.flatMap(inputsOf).filter((goal) => goal.kind === "aggregate");
  const elements = aggregates.flatMap(({ set }) => set.elements);
  if (elements.flatMap(inputsOf).some(({ sign }) => sign !== Sign.Positive)) return undefined;

  const isThreshold = ({ set, guards }: AggregateGoal): boolean => {
    // The first element of a conditional literal is its condition.
    if (set.function === SetFunction.All) return inputsOf(set.elements[0]).length === 0;
    const growth = set.function === SetFunction.Min ? Relation.Less : Relation.Greater;
    return set.function !== SetFunction.Avg && guards.length === 1 && (guards[0].relation & ~Relation.Equal) === growth;
  };
  if (aggregates.every(isThreshold)) return { kind: "thresholds" };
  if (!aggregates.every((goal) => isAssignment(goal) && goal.set.function !== SetFunction.Avg)) return undefined;

  const flow = new ValueDirections(terms, isInput, aggregates[0].set.function);
  for (let before = "none"; before !== String([...flow.columns]);) {
    before = String([...flow.columns]);
    for (const clause of [...clauses, ...elements]) flow.follow(clause);
  }
  const isBest = flow.isMonotone && aggregates.every(({ set }) => set.function === flow.extremum);
  if (flow.isErratic || (flow.hasBounds && !isBest)) return undefined;
  if (isBest) return { kind: "best", needsIntegers: flow.hasArithmetic, hazards: flow.hazards };
  return { kind: "acyclic", needsIntegers: flow.hasArithmetic || flow.hasTests };
}

/**
 * Follows the values that a recursion assigns through its clauses. A direction says how a term moves when those values
 * rise: 1 if it rises or stays, -1 if it falls or stays, 0 if it is fixed, and NaN if it can do anything.
 */
class ValueDirections {
  /** The direction of each argument of a predicate that holds values. */
  readonly columns = new Map<string, number>();
  isMonotone: boolean;
  /** Whether a value decides in some other way than those below if a rule applies. */
  isErratic = false;
  /** Whether a value is compared at all, and whether it is compared with anything but the value of an empty set. */
  hasTests = false;
  hasBounds = false;
  hasArithmetic = false;
  readonly hazards = new Map<Clause, Goal[][]>();
  /** The terms of the current clause that are taken not to be negative. */
  readonly #factors: Term[] = [];
  /** For each variable of the current clause that holds a value: its direction, or the terms that it is made of. */
  readonly #values = new Map<string, number | readonly Term[]>();

  constructor(
    readonly terms: TermStore,
    readonly isInput: (goal: Input) => boolean,
    readonly extremum: SetFunction.Type,
  ) {
    this.isMonotone = isExtremum(extremum);
  }

  follow(clause: Clause): void {
    const { terms, columns } = this;
    const values = this.#values;
    values.clear();
    const witnesses = clause.goals.filter(isAssignment).filter(this.isInput)
      .flatMap((aggregate) => findWitness(terms, clause, aggregate) ?? []);
    for (const { details } of witnesses) {
      this.hasBounds = true;
      for (const name of details) values.set(name, NaN);
    }
    /** The terms that select what a goal reads, in which no value may stand. */
    const keys: Term[] = [];
    let others = clause.goals.filter((goal) => {
      if (witnesses.some((witness) => witness.goal === goal)) return false;
      if (goal.kind === "compare" || goal.kind === "member" || !this.isInput(goal)) return true;
      if (goal.kind === "aggregate") {
        this.#define(goal.guards[0].term, 1);
        keys.push(goal.set.key);
      } else {
        goal.atom.args.forEach((argument, i) => {
          const direction = columns.get(`${functorOf(terms, goal.atom)}/${i}`);
          if (direction === undefined) keys.push(argument);
          else this.#define(argument, direction);
        });
      }
    });
    for (let count = -1; count !== others.length;) {
      count = others.length;
      others = others.filter((goal) => !this.#computes(goal, keys));
    }
    for (const goal of others) {
      if (goal.kind !== "compare") keys.push(...goalTerms(goal));
      else if (goalTerms(goal).some((side) => mentions(side, values))) this.#test(goal.left, goal.relation, goal.right);
    }
    this.isErratic ||= keys.some((key) => mentions(key, values));

    const { head } = clause;
    const result = head.kind === "tuple" ? head.tuple : head.atoms[0];
    result.args.forEach((argument, i) => {
      if (!mentions(argument, values)) return;
      const [column, direction] = [`${functorOf(terms, result)}/${i}`, this.#directionOf(argument)];
      if (head.kind !== "tuple") columns.set(column, combine(columns.get(column) ?? 0, direction));
      else if (i === 0) this.isMonotone &&= direction >= 0;
    });
    this.hazards.set(clause, this.#factors.splice(0).map((factor) => this.#hazardOf(clause, factor)));
  }

  /** A test on a value could hide an instance with a negative factor, so only goals that hold regardless are kept. */
  #hazardOf({ at, goals }: Clause, factor: Term): Goal[] {
    const isKept = (goal: Goal) =>
      goal.kind === "atom" ? goal.sign === Sign.Positive : goal.kind !== "aggregate" &&
        !goalTerms(goal).some((term) => mentions(term, this.#values));
    const hazard = [...goals.filter(isKept), compare(Relation.Less, factor, constant(at, this.terms.integer(0)))];
    this.isMonotone &&= orderGoals(hazard, new Set(), () => 1, () => {}).length === 0;
    return hazard;
  }

  #define(term: Term, source: number | readonly Term[]): void {
    if (term.kind === "variable" && !this.#values.has(term.name)) this.#values.set(term.name, source);
    else this.isErratic = true;
  }

  /** Whether a goal such as `S = C+W` or `M = #max{ C; W }` gives a further variable a value. If so, it is recorded. */
  #computes(goal: Goal, keys: Term[]): boolean {
    const values = this.#values;
    const defines = (target: Term, sources: readonly Term[]): boolean => {
      const isNew = target.kind === "variable" && !values.has(target.name) &&
        sources.some((source) => mentions(source, values));
      if (isNew) this.#define(target, sources);
      return isNew;
    };
    if (goal.kind === "compare") {
      const { relation, left, right } = goal;
      return relation === Relation.Equal && (defines(left, [right]) || defines(right, [left]));
    }
    if (!isAssignment(goal) || !isExtremum(goal.set.function)) return false;
    const { elements } = goal.set;
    const weights = elements.flatMap(({ head }) => head.kind === "tuple" ? head.tuple.args.slice(0, 1) : []);
    if (!defines(goal.guards[0].term, weights)) return false;
    keys.push(...elements.flatMap(({ goals }) => goals.slice(1).flatMap(goalTerms)));
    // The other weights may be anything, so the result need not be an integer even if all values are.
    this.hasBounds = true;
    return true;
  }

  #test(left: Term, relation: Relation.Type, right: Term): void {
    const direction = combine(this.#directionOf(left), -this.#directionOf(right));
    const [bound, rising] = direction > 0 ? [right, relation] : [left, mirrorRelation(relation)];
    const excludes = (end: TermId, side: Relation.Type) =>
      bound.kind === "constant" && bound.id === end && (rising === side || rising === Relation.Unequal);
    const isMin = this.extremum === SetFunction.Min;
    const improving = isMin ? Relation.Less : Relation.Greater;
    this.hasTests = true;
    this.hasBounds ||= !excludes(SUPREMUM, Relation.Less) && !excludes(INFIMUM, Relation.Greater);
    this.isMonotone &&= Math.abs(direction) === 1 &&
      ((rising & ~Relation.Equal) === improving || excludes(worstOf(this.extremum), improving));
  }

  #directionOf(term: Term): number {
    const values = this.#values;
    if (!mentions(term, values)) return 0;
    if (term.kind === "variable") {
      const source = values.get(term.name)!;
      if (typeof source === "number") return source;
      // Equations that define their variables by each other are a test.
      if (source.length === 0) this.isErratic = true;
      values.set(term.name, []);
      const direction = source.map((part) => this.#directionOf(part)).reduce(combine, 0);
      values.set(term.name, direction);
      return direction;
    }
    const [left, right = 0] = argumentsOf(term).map((argument) => this.#directionOf(argument));
    if (term.kind !== "binary" && term.kind !== "unary") return NaN;
    this.hasArithmetic = true;
    this.isMonotone &&= !Number.isNaN(left + right);
    const { operator, args } = term;
    if (operator === "+") return combine(left, right);
    if (operator === "-") return term.kind === "unary" ? -left : combine(left, -right);
    // Whether these operations are defined depends on the values.
    this.isErratic ||= operator === "**" || ((operator === "/" || operator === "\\") && right !== 0);
    if (operator !== "*" && operator !== "/") return NaN;
    if (left !== 0 && right !== 0) return NaN;
    const factor = args[left === 0 ? 0 : 1];
    const sign = Math.sign(integerOf(this.terms, factor));
    if (Number.isNaN(sign)) this.#factors.push(factor);
    return sign < 0 ? -(left + right) : left + right;
  }
}
