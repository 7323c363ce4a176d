/** Rewrites the body of one pool-free rule, and builds the sets of its aggregates and conditional literals. */
import {
  type Aggregate,
  type BodyItem,
  type Compound,
  compound,
  type Conditional,
  constant,
  type Element,
  type Guard,
  isAnonymous,
  type Literal,
  mapArguments,
  type Term,
  termsOf,
  type Variable,
} from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import { FUNCTION_NAMES } from "../../table/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { INFIMUM, type Position } from "../../term/mod.ts";
import type { Evaluation } from "../arithmetic.ts";
import {
  type AggregateGoal,
  type Clause,
  distinct,
  domainGoal,
  domainOf,
  type Goal,
  goalTerms,
  type Head,
  namesInGoals,
  type SetDefinition,
  tupleOf,
  variableNames,
  variablesIn,
} from "../clause.ts";
import { inlineEquations } from "./equations.ts";
import type { Flattener } from "./flatten.ts";
import type { RewritingMeter } from "./meter.ts";
import { makeSafe } from "./safety.ts";
import type { Unpooler } from "./unpool.ts";

export interface Rewriting extends Evaluation {
  readonly flatten: Flattener;
  readonly unpool: Unpooler;
  readonly meter: RewritingMeter;
  readonly clauses: Clause[];
  readonly herbrand: boolean;
  /** Whether `_` in a positive body atom is projected away, which shrinks rules but adds internal atoms. */
  readonly projects: boolean;
}

/** One way for a tuple to hold. */
export interface FlatElement {
  readonly tuple: readonly Term[];
  readonly goals: Goal[];
  readonly isConclusion?: boolean;
  /** The positive atom that the element counts, if any, and the goals that select it. */
  readonly chosen?: { readonly atom: Compound; readonly condition: Goal[] };
}

export class RuleScope {
  /** The variables that occur outside braces and conditions. */
  readonly globals: readonly Variable[];
  readonly #body: readonly BodyItem[];

  /** `headTerms` are the terms of the head that lie outside its braces and conditions. */
  constructor(
    readonly context: Rewriting,
    readonly at: Position,
    headTerms: readonly Term[],
    body: readonly BodyItem[],
  ) {
    const outside = [...headTerms];
    this.#body = body.map((item) => {
      if (item.kind === "conditional") return item;
      if (item.kind !== "aggregate") {
        outside.push(...termsOf(item));
        return item;
      }
      outside.push(...item.guards.map(({ term }) => term));
      return item.notation === "paper" ? this.#separateLocals(item, outside) : item;
    });
    this.globals = distinct(variablesIn(outside)).filter((variable) => !isAnonymous(variable));
  }

  /** Completes `goals` with the body, and checks that they bind `results`. */
  body(goals: Goal[], results: readonly Term[]): void {
    const { flatten, projects, herbrand } = this.context;
    for (const item of this.#body) {
      if (item.kind === "aggregate") this.#bodyAggregate(item, goals);
      else if (item.kind === "conditional") goals.push(this.conditional(item, this.globals));
      else flatten.literal(item, goals, projects && this.#body.length > 1);
    }
    makeSafe(this.context, goals, results, { herbrand });
  }

  emit(head: Head, goals: readonly Goal[]): void {
    this.context.clauses.push(this.#clause(head, inlineEquations(goals)));
  }

  guards(guards: readonly Guard[], goals: Goal[]): Guard[] {
    return guards.map(({ relation, term }) => ({ relation, term: this.context.flatten.simple(term, goals) }));
  }

  /**
   * Rewrites the conditional literal `L : C`. For each binding of the variables that `C` shares with `L`, some instance
   * of `L` must hold.
   */
  conditional({ at, literal, condition }: Conditional, outer: readonly Variable[]): AggregateGoal {
    const { flatten, unpool } = this.context;
    const premise = flatten.conjunction(condition);
    makeSafe(this.context, premise, [], { outer });
    const inPremise = new Set(namesInGoals(premise));
    const tuple = distinct(variablesIn(termsOf(literal))).filter(({ name }) => inPremise.has(name));
    const alternatives = unpool.literal(literal);
    this.context.meter.addSet(1 + alternatives.length);
    const conclusions = alternatives.map((alternative) => {
      const goals = [...domainOf(premise), ...flatten.conjunction([alternative])];
      makeSafe(this.context, goals, [], { outer });
      return { tuple, goals, isConclusion: true };
    });
    const set = this.#defineSet(at, SetFunction.All, [{ tuple, goals: premise }, ...conclusions], outer);
    return this.aggregateGoal(Sign.Positive, set, []);
  }

  element(aggregate: Aggregate, element: Element): FlatElement[] {
    const { flatten, unpool, terms } = this.context;
    const { literal } = element;
    const goals = flatten.conjunction(element.condition);
    const tuple = element.terms.map((term) => literal ? flatten.simple(term, goals) : flatten.expression(term, goals));
    const safe = (all: Goal[]): FlatElement => {
      makeSafe(this.context, all, tuple, { outer: this.globals });
      return { tuple, goals: all };
    };
    if (literal === undefined) return [safe(goals)];
    const countsLiterals = aggregate.name === "set" || aggregate.notation === "smodels";
    const label = (text: string) => constant(literal.at, terms.string(text));
    if (literal.kind !== "atom") {
      const lifted = mapLiteral(literal, (term) => flatten.expression(term, goals));
      if (countsLiterals) tuple.push(label(flatten.uniqueName("")), ...variablesIn(termsOf(lifted)));
      return unpool.literal(lifted).map((link) => safe([...goals, ...flatten.conjunction([link])]));
    }
    const atom = flatten.literal(literal, goals)!;
    if (countsLiterals) {
      tuple.push(atom, ...literal.sign === Sign.Positive ? [] : [label("not ".repeat(literal.sign))]);
    }
    // Smodels counts a repeated literal each time.
    if (aggregate.notation === "smodels") tuple.push(constant(literal.at, terms.integer(literal.at)));
    const chosen = literal.sign === Sign.Positive ? { atom, condition: goals.slice(0, -1) } : undefined;
    return [{ ...safe(goals), chosen }];
  }

  set({ at, name }: Aggregate, elements: readonly FlatElement[]): SetDefinition {
    const setFunction = FUNCTION_NAMES.indexOf(name === "set" ? "count" : name.replace("+", ""));
    return this.#defineSet(at, setFunction, elements, this.globals, name === "sum+");
  }

  aggregateGoal(sign: Sign.Type, set: SetDefinition, written: readonly Guard[]): AggregateGoal {
    const { at } = set.key;
    // An average without a guard still fails on the empty set, where it is undefined.
    const guards = set.function === SetFunction.Avg && written.length === 0
      ? [{ relation: Relation.Greater, term: constant(at, INFIMUM) }]
      : written;
    const args = [set.key, ...guards.map(({ term }) => term)];
    return {
      kind: "aggregate",
      sign,
      set,
      guards,
      atom: compound(at, this.context.flatten.uniqueName("#aggregate"), args),
    };
  }

  #bodyAggregate(aggregate: Aggregate, goals: Goal[]): void {
    const guards = this.guards(aggregate.guards, goals);
    this.context.meter.addSet(aggregate.elements.length);
    const set = this.set(aggregate, aggregate.elements.flatMap((element) => this.element(aggregate, element)));
    const { sign, notation } = aggregate;
    // If one guard assigns a variable, each guard becomes a goal of its own, so that the other guard can use the value.
    const assigns = guards.some(({ relation, term }) => relation === Relation.Equal && term.kind === "variable");
    if (sign !== Sign.Positive || (!assigns && notation !== "smodels") || guards.length === 0) {
      goals.push(this.aggregateGoal(sign, set, guards));
      return;
    }
    for (const guard of guards) {
      // Smodels tests an upper bound on the candidate, like a negation, so it is put under `not not`.
      const isUpper = notation === "smodels" &&
        (guard.relation === Relation.AtMost || guard.relation === Relation.Less);
      goals.push(this.aggregateGoal(isUpper ? Sign.NotNot : sign, set, [guard]));
    }
  }

  #defineSet(
    at: Position,
    setFunction: SetFunction.Type,
    elements: readonly FlatElement[],
    outer: readonly Variable[],
    positiveOnly = false,
  ): SetDefinition {
    this.context.budget.tick(outer.length);
    const names = new Set(outer.map(({ name }) => name));
    const used = variablesIn(elements.flatMap(({ tuple, goals }) => [...tuple, ...goals.flatMap(goalTerms)]));
    const globals = distinct(used).filter(({ name }) => names.has(name));
    const key = compound(at, this.context.flatten.uniqueName("#set"), globals);
    const clauses = elements.map(({ tuple, goals, isConclusion = false }) => {
      const head: Head = { kind: "tuple", tuple: tupleOf(tuple[0]?.at ?? at, tuple), isConclusion };
      return this.#clause(head, [domainGoal(key), ...inlineEquations(goals)]);
    });
    return { function: setFunction, positiveOnly, key, elements: clauses };
  }

  #clause(head: Head, goals: readonly Goal[]): Clause {
    const clause = { at: this.at, head, goals };
    this.context.meter.addClause(clause);
    return clause;
  }

  /**
   * In the paper's notation, exactly the variables of the tuple are local, even if the rule uses the same names. This
   * renames them, and adds the others to `outside`.
   */
  #separateLocals(aggregate: Aggregate, outside: Term[]): Aggregate {
    const suffix = this.context.flatten.uniqueName("");
    const locals = new Set(variableNames(aggregate.elements.flatMap(({ terms }) => terms)));
    const rename = (term: Term): Term => {
      if (term.kind !== "variable") return mapArguments(term, rename);
      if (!locals.has(term.name)) outside.push(term);
      return locals.has(term.name) ? { ...term, name: term.name + suffix } : term;
    };
    const elements = aggregate.elements.map(({ terms, condition }) => ({
      terms: terms.map(rename),
      condition: condition.map((literal) => mapLiteral(literal, rename)),
    }));
    return { ...aggregate, elements };
  }
}

/** Changes the arguments of an atom, or the sides of a comparison. */
export function mapLiteral(literal: Literal, change: (term: Term) => Term): Literal {
  if (literal.kind === "truth") return literal;
  if (literal.kind === "atom") return { ...literal, atom: mapArguments(literal.atom, change) };
  const guards = literal.guards.map(({ relation, term }) => ({ relation, term: change(term) }));
  return { ...literal, left: change(literal.left), guards };
}
