/**
 * Finds the values of the variables behind a ground rule. The grounder does not record them, and it drops the facts
 * from each rule. So this joins the written body again: each positive literal must be an atom of the ground rule or a
 * fact, and each literal of the ground rule must stem from a written one.
 *
 * Some items cannot be judged this way, such as a call of a function. Several matches may then remain, of which only
 * one need be right. Only what all of them agree on is reported.
 */
import { type Budget, row } from "../../base/mod.ts";
import { functorOf } from "../../ground/clause.ts";
import {
  type Aggregate,
  type BodyItem,
  type Comparison,
  type Compound,
  constant,
  type Element,
  groundTermOf,
  type Term,
} from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import type { GroundProgram } from "../../table/steps/ground_program.ts";
import {
  conditionsOf,
  guardsOf,
  isInternalName,
  isPositive,
  makeLiteral,
  nodeOf,
  setOf,
  signOf,
  type Table,
  tuplesOf,
  unprojected,
} from "../../table/mod.ts";
import { difference } from "../../table/theory/sums.ts";
import { compareTerms, NO_TERM, outcomeOf, type TermId } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { type Bindings, Evaluator } from "./bindings.ts";
import { FactIndex } from "./fact_index.ts";
import { areParallel, NumberSums } from "./number_sums.ts";

export interface Match {
  readonly items: readonly BodyItem[];
  readonly bindings: Bindings;
  /** The fact that each of some positive literals stands for. */
  readonly facts: ReadonlyMap<BodyItem, TermId>;
  /** The literal of the ground rule that each of some items has become. */
  readonly literals: ReadonlyMap<BodyItem, number>;
  /** Whether every item could be judged, so that the match is sure to give this ground rule. */
  readonly isExact: boolean;
}

export class InstanceMatcher {
  readonly evaluator: Evaluator;
  readonly sums: NumberSums;

  constructor(readonly program: GroundProgram, readonly table: Table, readonly budget: Budget) {
    this.evaluator = new Evaluator(program.terms, FactIndex.of(program));
    this.sums = new NumberSums(program.outline);
  }

  /** `alternatives` are those of the statement that the rule comes from. */
  match(rule: number, alternatives: readonly BodyItem[][]): Match | undefined {
    const { heads, bodies } = this.table;
    const ground = [...row(heads, rule).map((atom) => makeLiteral(atom)), ...row(bodies, rule)];
    let best: Match[] = [];
    for (const items of alternatives) {
      for (const match of this.#matches(items, new Map(), ground)) {
        if (match.isExact) return match;
        // A match that accounts for more of the ground rule rules out those that account for less.
        const gain = best.length === 0 ? 0 : explainedBy(match).size - explainedBy(best[0]).size;
        if (gain > 0) best = [];
        if (gain >= 0) best.push(match);
      }
    }
    const agreed = <K, V>(part: (match: Match) => ReadonlyMap<K, V>) =>
      new Map([...part(best[0])].filter(([key, value]) => best.every((other) => part(other).get(key) === value)));
    return best[0] && {
      ...best[0],
      bindings: agreed(({ bindings }) => bindings),
      facts: agreed(({ facts }) => facts),
      literals: agreed(({ literals }) => literals),
    };
  }

  /** What the tuples that are facts add to a sum or a count. The table has left them out. NaN if that is not known. */
  factTotal(aggregate: Aggregate, bindings: Bindings): number {
    const { terms } = this.table;
    const weights = new Map<TermId | undefined, number>();
    for (const element of aggregate.elements) {
      for (const match of this.#matches(literalsOf(element), bindings, [])) {
        const subject = element.literal?.kind === "atom" && element.terms.length === 0 ? [element.literal.atom] : [];
        // After the weight, a symbol only tells tuples apart, so it serves as well as the value of a constant would.
        const tuple = [...element.terms, ...subject].map((term, place) =>
          this.evaluator.valueOf(term, match.bindings) ??
            (place > 0 || !aggregate.name.startsWith("sum") ? groundTermOf(terms, term) : NO_TERM)
        );
        if (!match.isExact || tuple.includes(NO_TERM)) return NaN;
        const weight = terms.isInteger(tuple[0] ?? NO_TERM) ? terms.integerValue(tuple[0]) : 0;
        const added = aggregate.name === "sum" ? weight : aggregate.name === "sum+" ? Math.max(0, weight) : 1;
        weights.set(terms.compound("", tuple), added);
      }
    }
    return [...weights.values()].reduce((total, weight) => total + weight, 0);
  }

  /** The matches of some items that account for all the user's atoms and all aggregates among some ground literals. */
  *#matches(
    items: readonly BodyItem[],
    bindings: Bindings,
    ground: readonly number[],
    extra: readonly BodyItem[] = [],
  ): Generator<Match> {
    const start = { items, bindings, facts: new Map(), literals: new Map(), isExact: true };
    for (const match of this.#extend(start, [...extra, ...items], ground)) {
      const explained = explainedBy(match);
      const rest = ground.filter((literal) => !explained.has(literal));
      if (rest.every((literal) => this.#isMadeUp(literal))) yield rest.length > 0 ? inexact(match) : match;
    }
  }

  /** Takes the item with the fewest ways to go on first. */
  *#extend(match: Match, items: readonly BodyItem[], ground: readonly number[]): Generator<Match> {
    this.budget.tick(items.length);
    if (items.length === 0) return yield match;
    let next: { item: BodyItem; ways: readonly number[] } | undefined;
    for (const item of items) {
      const ways = this.#waysOf(item, match.bindings, ground);
      if (ways && ways.length < (next?.ways.length ?? Infinity)) next = { item, ways };
    }
    if (next === undefined) {
      // What is left binds no variable. It can only be tested.
      return yield* items.reduce((matches, item) => matches.flatMap((it) => this.#judge(item, it, ground)), [match]);
    }
    const { item, ways } = next;
    for (const value of ways) {
      const rest = items.filter((other) => other !== item);
      const bindings = new Map(match.bindings);
      const pattern = item.kind === "atom" ? item.atom : this.#equation(item as Comparison, match.bindings)![0];
      const fit = item.kind === "atom"
        ? this.#fitAtom(pattern as Compound, value, bindings, rest)
        : this.#fit(pattern, value, bindings, rest);
      if (fit === "no") continue;
      const literal = item.kind === "atom"
        ? ground.find((it) => isPositive(it) && this.#atomOf(it) === value)
        : undefined;
      yield* this.#extend(
        {
          ...match,
          bindings,
          facts: item.kind === "atom" && literal === undefined ? new Map(match.facts).set(item, value) : match.facts,
          literals: literal === undefined ? match.literals : new Map(match.literals).set(item, literal),
          isExact: match.isExact && fit === "yes",
        },
        rest,
        ground,
      );
    }
  }

  /** The atoms that a positive literal may be, or the values that an equation gives to its other side. */
  #waysOf(item: BodyItem, bindings: Bindings, ground: readonly number[]): readonly TermId[] | undefined {
    const { evaluator, table: { terms } } = this;
    if (item.kind === "comparison") return this.#equation(item, bindings)?.[1];
    if (item.kind !== "atom" || item.sign !== Sign.Positive || item.theory || item.atom.kind !== "compound") {
      return undefined;
    }
    const { atom } = item;
    const known = atom.args.map((part) => evaluator.valueOf(part, bindings) ?? NO_TERM)
      .map((value) => value !== NO_TERM && evaluator.numbers.hasNumbers(value) ? NO_TERM : value);
    const own = ground.filter(isPositive).map((it) => this.#atomOf(it)).filter((it) => this.#isOf(it, atom));
    const facts = evaluator.facts.candidates(functorOf(terms, atom), known);
    return own.length > 0 ? [...new Set(own), ...facts] : facts;
  }

  /** One side of an equation, and the values of the other if those are known and hold no numbers. */
  #equation({ sign, left, guards }: Comparison, bindings: Bindings): [Term, TermId[]] | undefined {
    if (sign !== Sign.Positive || guards.length > 1 || guards[0].relation !== Relation.Equal) return undefined;
    const { evaluator } = this;
    for (const [side, other] of [[left, guards[0].term], [guards[0].term, left]]) {
      const values = evaluator.valuesOf(other, bindings);
      const isPattern = side.kind === "variable" || side.kind === "compound" || side.kind === "constant";
      if (isPattern && values?.every((value) => !evaluator.numbers.hasNumbers(value))) return [side, values];
    }
  }

  /** The ways in which a match goes on past an item that binds no variable. There are none if the item rules it out. */
  #judge(item: BodyItem, match: Match, ground: readonly number[]): Match[] {
    const { evaluator, table: { terms } } = this;
    const { bindings } = match;
    const becomes = (literal: number) => ({ ...match, literals: new Map(match.literals).set(item, literal) });
    // An item that cannot be evaluated may have become any literal that fits it, or may have been true and dropped.
    const perhaps = (ways: readonly Match[]) => [...ways, match].map(inexact);
    if (item.kind === "truth") return [match];
    if (item.kind === "aggregate") {
      return perhaps(ground.filter((literal) => this.#fitsAggregate(item, bindings, literal)).map(becomes));
    }
    if (item.kind === "comparison") {
      const sides = [item.left, ...item.guards.map(({ term }) => term)];
      const values = sides.flatMap((side) => evaluator.valueOf(side, bindings) ?? []);
      if (values.length < sides.length || values.some((value) => evaluator.numbers.hasNumbers(value))) {
        return perhaps(this.#testsOf(sides, bindings, ground).map(becomes));
      }
      const holds = item.guards.map(({ relation }, i) =>
        (relation & outcomeOf(compareTerms(terms, values[i], values[i + 1]))) !== 0
      );
      const tested = item.onlyLink === undefined ? holds : [holds[item.onlyLink]];
      return tested.every(Boolean) !== (item.sign === Sign.Not) ? [match] : [];
    }
    if (item.kind !== "atom" || item.theory || item.atom.kind !== "compound") return perhaps([]);
    const { atom: pattern, sign } = item;
    const atom = evaluator.atomOf(pattern, bindings);
    const namesakes = ground.filter((it) => signOf(it) === sign && this.#isOf(this.#atomOf(it), pattern));
    const literal = namesakes.find((it) => this.#atomOf(it) === atom);
    if (literal !== undefined) return [becomes(literal)];
    // The grounder drops a negation only if nothing derives its atom.
    if (atom !== undefined && sign === Sign.Not && !this.table.theory) {
      return this.program.numberOf(atom) === undefined ? [match] : [];
    }
    return perhaps(namesakes.flatMap((literal) => {
      const extended = new Map(bindings);
      return this.#fitAtom(pattern, this.#atomOf(literal), extended, []) === "no"
        ? []
        : { ...becomes(literal), bindings: extended };
    }));
  }

  /** The literals by which the theory may test a comparison of numbers. A side whose value is unknown is a constant. */
  #testsOf(sides: readonly Term[], bindings: Bindings, ground: readonly number[]): number[] {
    const sums = sides.flatMap((side) => this.sums.ofTerm(side, (it) => this.evaluator.valueOf(it, bindings)) ?? []);
    const written = sums.length === 2 ? difference(sums[0], sums[1]) : sums[0];
    return ground.filter((literal) => {
      const tested = this.#isMadeUp(literal) && this.sums.ofValue(this.#atomOf(literal));
      return written && tested && areParallel(written, tested);
    });
  }

  /** Whether a ground aggregate has the written bounds, and only tuples that stem from the written elements. */
  #fitsAggregate(aggregate: Aggregate, bindings: Bindings, literal: number): boolean {
    const { table, table: { terms } } = this;
    const node = nodeOf(literal);
    if (node < table.atoms.length || this.#isMadeUp(literal)) return false;
    const set = setOf(table, node);
    const stemsFrom = (element: Element, tuple: TermId, condition: Int32Array): boolean => {
      const values = element.literal ? [] : terms.arguments(tuple);
      if (!element.literal && values.length !== element.terms.length) return false;
      const equations = values.map((value, i) => equation(element.terms[i], value));
      return !this.#matches(literalsOf(element), bindings, [...condition], equations).next().done;
    };
    const hasOwnTuples = tuplesOf(table, set).every((tuple) =>
      conditionsOf(table, tuple).every((condition) =>
        condition.length === 0 || aggregate.elements.some((it) => stemsFrom(it, table.tupleTerms[tuple], condition))
      )
    );
    if (!hasOwnTuples) return false;
    const offset = table.setFunctions[set] <= SetFunction.Sum ? this.factTotal(aggregate, bindings) : 0;
    const bounds = guardsOf(table, node).map((guard) => table.guardTerms[guard]);
    return aggregate.guards.every(({ term }) => {
      const value = this.evaluator.valueOf(term, bindings);
      if (value === undefined || !terms.isInteger(value) || Number.isNaN(offset)) return true;
      return bounds.includes(terms.integer(terms.integerValue(value) - offset));
    });
  }

  #fitAtom({ args }: Compound, atom: TermId, bindings: Map<string, TermId>, deferred: BodyItem[]): Fit {
    const fits = args.map((part, i) => this.#fit(part, this.table.terms.argument(atom, i), bindings, deferred));
    return fits.includes("no") ? "no" : fits.includes("perhaps") ? "perhaps" : "yes";
  }

  /** Binds the variables of a pattern. Arithmetic whose operands are not known yet becomes a `deferred` equation. */
  #fit(pattern: Term, value: TermId, bindings: Map<string, TermId>, deferred: BodyItem[]): Fit {
    const { evaluator, evaluator: { numbers, terms } } = this;
    const name = evaluator.nameOf(pattern);
    if (name === "_") return "yes";
    if (name !== undefined && !bindings.has(name)) {
      bindings.set(name, value);
      return pattern.kind === "variable" ? "yes" : "perhaps";
    }
    if (name === undefined && pattern.kind === "compound") {
      const isAlike = terms.isCompound(value) && terms.functorOf(value) === functorOf(terms, pattern);
      return isAlike ? this.#fitAtom(pattern, value, bindings, deferred) : "no";
    }
    const own = evaluator.valuesOf(pattern, bindings);
    if (own === undefined) deferred.push(equation(pattern, value));
    if (own === undefined || own.includes(value)) return "yes";
    return [value, ...own].some((it) => numbers.isNumber(it)) ? "perhaps" : "no";
  }

  /** Whether an atom has the predicate of a pattern, or stands for such a literal with `_` in it. */
  #isOf(atom: TermId, { name, args, negated }: Compound): boolean {
    const { terms } = this.table;
    return atom !== NO_TERM && unprojected(terms.name(atom)) === name && terms.arity(atom) === args.length &&
      terms.isNegated(atom) === negated;
  }

  #atomOf(literal: number): TermId {
    return this.table.atoms[nodeOf(literal)] ?? NO_TERM;
  }

  /** Whether a ground literal is one that this does not trace back: an internal atom, or a conditional literal. */
  #isMadeUp(literal: number): boolean {
    const { table } = this;
    const atom = this.#atomOf(literal);
    if (atom === NO_TERM) return table.setFunctions[setOf(table, nodeOf(literal))] === SetFunction.All;
    return isInternalName(unprojected(table.terms.name(atom)));
  }
}

/** A number, or a constant whose value is not kept, may or may not have a certain value. */
type Fit = "yes" | "perhaps" | "no";

function explainedBy({ literals }: Match): Set<number> {
  return new Set(literals.values());
}

function inexact(match: Match): Match {
  return { ...match, isExact: false };
}

function literalsOf({ literal, condition }: Element): readonly BodyItem[] {
  return literal ? [literal, ...condition] : condition;
}

function equation(left: Term, value: TermId): Comparison {
  const { at } = left;
  return {
    kind: "comparison",
    at,
    sign: Sign.Positive,
    left,
    guards: [{ relation: Relation.Equal, term: constant(at, value) }],
  };
}
