/**
 * Rewrites the goals of a clause or of an element, for a grounding in which some variables are bound to numbers. Such a
 * variable cannot be matched or compared as a term, so each goal that would do that becomes a goal that computes.
 */
import { range } from "../../../base/mod.ts";
import {
  argumentsOf,
  type BinaryOperator,
  type Compound,
  constant,
  mapArguments,
  type Term,
  type Variable,
  withArguments,
} from "../../../syntax/tree.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import type { TermId, TermStore } from "../../../term/mod.ts";
import { integerOf } from "../../arithmetic.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  compare,
  type CompareGoal,
  domainGoal,
  type Goal,
  goalTerms,
  isPositiveAtom,
  type MemberGoal,
  namesInGoals,
  variableNames,
} from "../../clause.ts";
import { isAssignment, isBound, orderGoals } from "../../join/order.ts";
import type { ComputedGoal } from "../../join/plan.ts";
import { mentions } from "../../values/positions.ts";
import { takesNumbers } from "../network/arithmetic.ts";
import type { Places } from "../network/lookups.ts";
import { Obstacle } from "../obstacle.ts";
import * as Why from "../why.ts";
import type { GoalMaker } from "./computed_goals.ts";
import { findFilters, singletonsIn, withComputed } from "./filters.ts";
import type { Structure } from "./structure.ts";

/** How often a program does something with numbers that suits them, and how often it needs their values one by one. */
export interface Uses {
  computations: number;
  enumerations: number;
}

/** What the bodies of one clause share. */
export interface ClauseScope {
  readonly structure: Structure;
  readonly make: GoalMaker;
  readonly uses: Uses;
  /** The arguments of a predicate that may be numbers. */
  placesOf(atom: Compound): readonly number[];
  /** Adds the goals for an aggregate to a body. It may replace the `others` over the same set by comparisons. */
  addAggregate(body: Body, goal: AggregateGoal, others: Goal[]): void;
}

export class Body {
  readonly scope: ClauseScope;
  readonly goals: Goal[] = [];
  readonly bound: Set<string> = new Set();
  /** The bound variables whose values may have numbers in them. */
  readonly numbers: Set<string> = new Set();
  #pending: Goal[] = [];
  /** The variables that are better left for a number to bind. */
  #candidates = new Set<string>();
  #filters = new Map<Goal, Places>();

  constructor(scope: ClauseScope) {
    this.scope = scope;
  }

  /** A body in which some variables of this one are bound from the start. */
  inner(names: Iterable<string>): Body {
    const body = new Body(this.scope);
    for (const name of names) body.bind(name, this.numbers.has(name));
    return body;
  }

  bind(name: string, isNumber: boolean): void {
    this.bound.add(name);
    if (isNumber) this.numbers.add(name);
  }

  hasNumbers(terms: readonly Term[]): boolean {
    return terms.some((term) => mentions(term, this.numbers));
  }

  /** Goals that give the bindings so far, and perhaps more, without a literal. */
  domain(): Goal[] {
    return this.goals.flatMap((goal): Goal[] => {
      if (goal.kind === "atom") return goal.sign === Sign.Positive ? [domainGoal(goal.atom)] : [];
      if (goal.kind === "aggregate") return goal.mustAssign ? [goal] : [];
      const isTest = goal.kind === "member" && "compile" in goal && !this.bound.has(goal.target.name);
      return isTest ? [] : [goal];
    });
  }

  /** Adds goals. `results` are the terms that use their variables, and `choices` bind the values that are chosen. */
  add(goals: readonly Goal[], results: readonly Term[], choices: readonly ComputedGoal[] = []): void {
    const { structure, placesOf } = this.scope;
    const reserved = new Set([...this.numbers, ...choices.map(({ target }) => target.name)]);
    const sources = goals.flatMap((goal) => {
      if (isAssignment(goal)) return structure.isOpen(goal) ? [goal.guards[0].term] : [];
      return isPositiveAtom(goal) ? placesOf(goal.atom).map((place) => goal.atom.args[place]) : [];
    });
    const candidates = this.#candidates = withComputed([...reserved, ...variableNames(sources)], goals);
    for (const name of this.bound) if (!reserved.has(name)) candidates.delete(name);
    const keysOf = (atom: Compound) => atom.args.filter((_, place) => !placesOf(atom).includes(place));
    const singletons = singletonsIn(goals, results);
    for (const name of [...this.bound, ...reserved]) singletons.delete(name);
    this.#filters = findFilters(structure, goals, { candidates, reserved, given: this.bound }, singletons, keysOf);

    const joined = goals.filter(isPositiveAtom).filter((goal) => !this.#filters.has(goal));
    this.#pending = [...choices, ...goals.filter((goal) => !joined.includes(goal as AtomGoal))];
    for (const name of variableNames(joined.flatMap(({ atom }) => keysOf(atom)))) {
      if (!reserved.has(name)) this.bound.add(name);
    }
    // In `p(K,V), V = #min{ … }` the aggregate gives the value, since it has just one where `p` may have several.
    const assigned = goals.filter(isAssignment).filter((goal) => structure.isOpen(goal))
      .flatMap(({ guards, set }) =>
        variableNames([guards[0].term]).filter((it) => !variableNames([set.key]).includes(it))
      );
    for (const goal of joined) this.#join(goal, reserved, new Set([...reserved, ...assigned]));
    this.#placePending();
  }

  /** Returns a term without arithmetic on numbers that has the same value. */
  result(term: Term): Term {
    if (term.kind === "variable" || !this.hasNumbers([term])) return term;
    if (term.kind === "compound") return mapArguments(term, (part) => this.result(part));
    const name = this.scope.make.fresh();
    this.#assign(name, term);
    return name;
  }

  #placePending(): void {
    while (this.#pending.length > 0) {
      // Aggregates come late, so that they assign only what nothing else binds.
      const isPlaced = this.#placeOne((goal) => goal.kind !== "aggregate" && this.#place(goal)) ||
        this.#placeOne((goal) => goal.kind === "aggregate" && this.#placeAggregate(goal)) ||
        this.#placeOne((goal) => this.#placeAsSource(goal));
      if (!isPlaced) {
        throw this.#obstacle(Why.Equation);
      }
    }
  }

  #placeOne(place: (goal: Goal) => boolean): boolean {
    const placed = [...this.#pending].find(place);
    if (placed) this.#pending.splice(this.#pending.indexOf(placed), 1);
    return placed !== undefined;
  }

  /** The `reserved` variables are numbers that no atom may bind. The `awaited` ones may still be bound by a key. */
  #join(goal: AtomGoal, reserved: ReadonlySet<string>, awaited: ReadonlySet<string>): void {
    const places = this.scope.placesOf(goal.atom);
    if (places.length === 0 && !mentions(goal.atom, reserved)) return void this.goals.push(goal);
    const plainKey = (term: Term): Term => {
      if (term.kind !== "variable") return mapArguments(term, plainKey);
      if (!reserved.has(term.name)) return term;
      this.scope.uses.enumerations++;
      return this.#standIn(term, false);
    };
    const args = goal.atom.args.map((it, place) => places.includes(place) ? this.#pattern(it, awaited) : plainKey(it));
    this.goals.push({ ...goal, atom: withArguments(goal.atom, args) });
  }

  /** A pattern for a term that may have numbers. It binds new variables, and leaves all comparing to other goals. */
  #pattern(term: Term, reserved: ReadonlySet<string>): Term {
    if (term.kind === "compound") return mapArguments(term, (part) => this.#pattern(part, reserved));
    if (term.kind === "constant" && !hasIntegers(this.scope.structure.terms, term.id)) return term;
    if (term.kind !== "variable" || reserved.has(term.name)) return this.#standIn(term, true);
    if (this.bound.has(term.name)) {
      this.scope.uses.enumerations += Number(!this.numbers.has(term.name));
      return this.#standIn(term, true);
    }
    this.bind(term.name, true);
    return term;
  }

  /** A new variable, which is to be compared with a term. */
  #standIn(term: Term, isNumber: boolean): Variable {
    const name = this.scope.make.fresh();
    this.bind(name.name, isNumber);
    this.#pending.push(compare(Relation.Equal, name, term));
    return name;
  }

  #place(goal: Exclude<Goal, AggregateGoal>): boolean {
    if (goal.kind === "compare") return this.#placeComparison(goal);
    if (goal.kind === "member") return isBound(goal.source, this.bound) && this.#placeMember(goal);
    const { structure, make, placesOf } = this.scope;
    const { args } = goal.atom;
    const { ignored = [] } = this.#filters.get(goal) ?? {};
    if (!args.every((argument, place) => ignored.includes(place) || isBound(argument, this.bound))) return false;
    const isCompared = (place: number) => placesOf(goal.atom).includes(place) || this.hasNumbers([args[place]]);
    const compared = range(0, args.length).filter(isCompared);
    if (compared.length === 0) return this.#keep(goal);
    this.#requireComputable(goal.atom);
    this.goals.push(make.lookUp(goal.sign, goal.atom, { compared, ignored }, !structure.isOpen(goal)));
    return true;
  }

  #placeComparison(goal: CompareGoal): boolean {
    const { relation, left, right } = goal;
    if (!this.hasNumbers([left, right])) {
      return orderGoals([goal], new Set(this.bound), () => 0, () => {}).length === 0 && this.#keep(goal);
    }
    const [known, other] = isBound(left, this.bound) ? [left, right] : [right, left];
    if (!isBound(known, this.bound)) return false;
    if (!isBound(other, this.bound)) {
      return relation === Relation.Equal && !this.#isAssignable(other) && this.#solve(other, known);
    }
    [left, right].forEach((side) => this.#requireComputable(side));
    if (relation !== Relation.Equal && relation !== Relation.Unequal) this.#countComputation([left, right], 0);
    this.goals.push(this.scope.make.comparison(relation, left, right));
    return true;
  }

  /** Whether an aggregate is ready to bind a variable. */
  #isAssignable(term: Term): boolean {
    return term.kind === "variable" && this.#pending.filter(isAssignment)
      .some(({ set, guards }) => isBound(set.key, this.bound) && variableNames([guards[0].term])[0] === term.name);
  }

  /** Binds the variables of a term so that it equals a known one, if the term is linear in one of them. */
  #solve(open: Term, known: Term): boolean {
    const { at } = open;
    if (open.kind === "variable") return this.#assign(open, known);
    if (open.kind === "compound") {
      this.goals.push(compare(Relation.Equal, this.result(known), this.#pattern(open, new Set())));
      return true;
    }
    if (open.kind === "unary") return open.operator === "-" && this.#solve(open.args[0], { ...open, args: [known] });
    if (open.kind !== "binary") return false;
    const { terms } = this.scope.structure;
    const [left, right] = open.args;
    const operation = (operator: BinaryOperator, ...args: [Term, Term]): Term => ({
      kind: "binary",
      at,
      operator,
      args,
    });
    const [factor, other] = left.kind === "constant" ? [left, right] : [right, left];
    if (open.operator === "*" && integerOf(terms, factor) && this.#solve(other, operation("/", known, factor))) {
      this.#pending.push(compare(Relation.Equal, operation("\\", known, factor), constant(at, terms.integer(0))));
      return true;
    }
    if (open.operator !== "+" && open.operator !== "-") return false;
    if (isBound(right, this.bound)) {
      return this.#solve(left, operation(open.operator === "+" ? "-" : "+", known, right));
    }
    if (!isBound(left, this.bound)) return false;
    return this.#solve(right, open.operator === "+" ? operation("-", known, left) : operation("-", left, known));
  }

  #assign(target: Variable, term: Term): true {
    this.#requireComputable(term);
    this.#countComputation([term], 1);
    this.goals.push(this.scope.make.assignment(target, term));
    this.bind(target.name, true);
    return true;
  }

  #placeMember(goal: MemberGoal | ComputedGoal): boolean {
    const { target, source } = goal;
    if ("compile" in goal) {
      if (this.bound.has(target.name)) throw this.#obstacle(Why.FixedChoice);
      this.goals.push(goal);
      this.bind(target.name, true);
      return true;
    }
    const hasNumbers = this.hasNumbers([target, source]);
    if (source.kind === "call" && hasNumbers) {
      throw this.#obstacle(Why.Call, source.name);
    }
    if (!this.bound.has(target.name)) return !this.#candidates.has(target.name) && this.#placeAsSource(goal);
    if (!hasNumbers) return this.#keep(goal);
    source.args.forEach((end) => this.#requireComputable(end));
    this.goals.push(this.scope.make.within(target, source.args));
    return true;
  }

  /** Lets a filter or an interval bind its variable after all. */
  #placeAsSource(goal: Goal): boolean {
    if (this.#filters.has(goal)) return !this.hasNumbers(goalTerms(goal)) && this.#keep(goal);
    if (goal.kind !== "member" || "compile" in goal || !isBound(goal.source, this.bound)) return false;
    if (!this.hasNumbers([goal.source])) return this.#keep(goal);
    goal.source.args.forEach((end) => this.#requireComputable(end));
    this.scope.uses.computations++;
    this.goals.push(this.scope.make.between(goal.target, goal.source.args));
    this.bound.add(goal.target.name);
    return true;
  }

  #placeAggregate(goal: AggregateGoal): boolean {
    const isEquation = (other: Goal) => other.kind === "aggregate" && other.set === goal.set && isAssignment(other);
    const isReady = isAssignment(goal)
      ? isBound(goal.set.key, this.bound)
      : isBound((goal as Goal as AggregateGoal).atom, this.bound) && !this.#pending.some(isEquation);
    if (isReady) this.scope.addAggregate(this, goal, this.#pending);
    return isReady;
  }

  /** Counts the numbers in some terms, beyond those that would take an atom for each value just as well. */
  #countComputation(terms: readonly Term[], free: number): void {
    this.scope.uses.computations += Math.max(
      0,
      variableNames(terms).filter((it) => this.numbers.has(it)).length - free,
    );
  }

  #keep(goal: Goal): true {
    this.goals.push(goal);
    for (const name of namesInGoals([goal])) this.bound.add(name);
    return true;
  }

  #requireComputable(term: Term): void {
    if (!this.hasNumbers([term])) return;
    if ((term.kind === "unary" || term.kind === "binary") && !takesNumbers(this.scope.structure.terms, term)) {
      throw this.#obstacle(Why.Operator, term.operator);
    }
    argumentsOf(term).forEach((part) => this.#requireComputable(part));
  }

  #obstacle(why: Why.Type, detail?: string): Obstacle {
    return new Obstacle(this.scope.make.origin, why, detail);
  }
}

function hasIntegers(terms: TermStore, term: TermId): boolean {
  return terms.isInteger(term) || terms.arguments(term).some((part) => hasIntegers(terms, part));
}
