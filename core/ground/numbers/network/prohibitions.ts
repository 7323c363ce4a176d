/** What the ground constraints forbid, indexed by the literals in them. */
import { append, cached } from "../../../base/mod.ts";
import * as SetFunction from "../../../table/set_function.ts";
import { negateRelation } from "../../../term/mod.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import { atomOfLiteral } from "../../literal.ts";
import type { GroundRules } from "./ground_rules.ts";

/** One of several options of which at most one can be taken. It is taken if all its literals are true. */
export interface Option {
  readonly group: number;
  readonly index: number;
  readonly literals: readonly number[];
}

/** Whether a count that stands in a relation to a bound may be any number from 2 up. */
export function allowsAllFromTwo(relation: Relation.Type, bound: number): boolean {
  return (relation & Relation.Greater) !== 0 && bound <= (relation === Relation.AtLeast ? 2 : 1);
}

/** Whether the literal of a count is true whenever the count is 2 or more. */
export function holdsFromTwo(sign: Sign.Type, guards: readonly (readonly [Relation.Type, number])[]): boolean {
  return sign === Sign.Not
    ? guards.some(([relation, bound]) => allowsAllFromTwo(negateRelation(relation), bound))
    : guards.every(([relation, bound]) => allowsAllFromTwo(relation, bound));
}

/** In an answer set, `not not a` is true exactly if `a` is. */
export function plainLiteral(literal: number): number {
  return (literal & 3) === Sign.NotNot ? literal - Sign.NotNot : literal;
}

export class Prohibitions {
  readonly rules: GroundRules;
  /** For each literal: those that it cannot be true together with, and the longer bodies that it is in. */
  readonly pairs: Map<number, Set<number>> = new Map();
  readonly bodies: Map<number, (readonly number[])[]> = new Map();
  /** The options by their first literal. */
  readonly options: Map<number, Option[]> = new Map();
  #constraintCount = 0;

  constructor(rules: GroundRules) {
    this.rules = rules;
  }

  catchUp(): void {
    const { constraints, state } = this.rules;
    for (; this.#constraintCount < constraints.length; this.#constraintCount++) {
      const written = constraints[this.#constraintCount].body;
      const body = written.map(plainLiteral).filter((it) => !(state.isFact(atomOfLiteral(it)) && (it & 3) === 0));
      for (const literal of body) {
        const others = body.filter((other) => other !== literal);
        if (this.rules.aggregatorOf(atomOfLiteral(literal))) this.#addOptions(literal, others);
        else if (others.length === 1) cached(this.pairs, literal, () => new Set()).add(others[0]);
        else append(this.bodies, literal, body);
      }
    }
  }

  /**
   * If the aggregate of a constraint rules out two tuples, its tuples are options as long as the rest of the body
   * holds.
   */
  #addOptions(literal: number, context: readonly number[]): void {
    const { rules, rules: { state: { terms, tuples } } } = this;
    const atom = atomOfLiteral(literal);
    const aggregator = rules.aggregatorOf(atom)!;
    const [key, ...bounds] = terms.arguments(atom);
    if (aggregator.definition.function > SetFunction.Sum || !bounds.every((it) => terms.isInteger(it))) return;
    const set = aggregator.demand(key);
    const relations = aggregator.forms.get(terms.functorOf(atom))!;
    const guards = relations.map((it, i) => [it, terms.integerValue(bounds[i]) - set.factTotal] as const);
    if (set.openLoss < 0 || !holdsFromTwo(literal & 3, guards)) return;
    set.tuples().forEach((tuple, index) => {
      if (tuples.isFact(tuple) || terms.integerValue(set.weightOf(tuple)) === 0) return;
      for (const condition of rules.conditionsOf(tuple)) {
        const literals = [...condition.map(plainLiteral), ...context];
        append(this.options, literals[0], { group: this.#constraintCount, index, literals });
      }
    });
  }
}
