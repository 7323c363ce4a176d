/**
 * Rewrites the aggregates of a clause. One that only has numbers in its conditions stays an aggregate. One that assigns
 * a value which depends on choices, or that has numbers in its tuples or its guards, becomes a quantity. Its set then
 * has rules of its own:
 *
 *     #key(globals)          is declared for each binding of the body so far
 *     #member(key, tuple)    holds if the condition of an element does
 *     #value(key, value)     holds for the one value that the set has
 */
import { printSyntaxTerm } from "../../../syntax/print.ts";
import { type Compound, compound, constant, type Term, type Variable } from "../../../syntax/tree.ts";
import * as SetFunction from "../../../table/set_function.ts";
import { isExtremum } from "../../../table/mod.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import { INFIMUM, SUPREMUM, type TermId } from "../../../term/mod.ts";
import {
  type AggregateGoal,
  type Clause,
  compare,
  domainGoal,
  functorOf,
  type Goal,
  type Head,
  isPositiveAtom,
  positiveGoal,
  variableNames,
} from "../../clause.ts";
import { isAssignment, mayAssign } from "../../join/order.ts";
import { SOME_PREFIX } from "../network/foundedness.ts";
import { FALSE, TRUE } from "../network/gates.ts";
import { Obstacle } from "../obstacle.ts";
import * as Why from "../why.ts";
import type { Body, ClauseScope } from "./body.ts";

interface Element {
  readonly body: Body;
  readonly head: Head & { kind: "tuple" };
}

export class AggregateRewriter {
  readonly #clause: Clause;
  readonly scope: ClauseScope;
  readonly #isChosen: (atom: Compound) => boolean;
  /** The rules for the sets. */
  readonly clauses: Clause[] = [];
  /** Whether some aggregate has become a quantity. */
  hasQuantities = false;

  /** `isChosen` tells the atoms that have one number for each key, so that no two of them can be equal. */
  constructor(clause: Clause, scope: ClauseScope, isChosen: (atom: Compound) => boolean) {
    this.#clause = clause;
    this.scope = scope;
    this.#isChosen = isChosen;
  }

  add(body: Body, goal: AggregateGoal, others: Goal[]): void {
    const { structure, make } = this.scope;
    const elements = this.#elements(body, goal);
    const assigns = isAssignment(goal) && !body.bound.has((goal.guards[0].term as Variable).name);
    const isQuantity = (assigns && (structure.isOpen(goal) || body.hasNumbers([goal.set.key]))) ||
      body.hasNumbers(goal.guards.map(({ term }) => term)) || this.#mayHaveEqualTuples(goal, elements);
    if (!isQuantity) return this.#addPlain(body, goal, elements, assigns);

    // A value that must have a derivation can be tested in any way, but a test alone may hold before there is one.
    if (structure.isRecursive(this.#clause, goal) && (!mayAssign(goal) || goal.set.function === SetFunction.Avg)) {
      throw new Obstacle(make.origin, Why.RecursiveTest);
    }
    this.hasQuantities = true;
    this.scope.uses.computations += 1 + elements.filter(({ body, head }) => body.hasNumbers([head.tuple])).length;
    const demand = body.domain();
    const goals = this.#valueGoals(body, goal, this.#defineSet(goal, elements, demand), assigns);
    if (mayAssign(goal) && goal.set.function !== SetFunction.Avg) {
      others.forEach((other, i) => {
        if (other === goal || other.kind !== "aggregate" || other.set !== goal.set || other.sign !== goal.sign) return;
        others[i] = compare(other.guards[0].relation, goal.guards[0].term, other.guards[0].term);
      });
    }
    if (goal.sign === Sign.Positive) return void body.goals.push(...goals);
    const outcome = compound(goal.atom.at, make.name("#outcome"), goal.atom.args);
    this.#addRule(outcome, [...demand, ...goals]);
    body.goals.push({ kind: "atom", atom: outcome, sign: goal.sign });
  }

  #elements(outer: Body, { set }: AggregateGoal): Element[] {
    const elements: Element[] = [];
    for (const { head, goals } of set.elements) {
      if (head.kind !== "tuple") continue;
      // A conclusion belongs to the premise with the very same tuple, so it takes its bindings from that.
      const premise = head.isConclusion && elements[0].body.hasNumbers([head.tuple]) ? elements[0].body : undefined;
      const body = premise ? premise.inner(premise.bound) : outer.inner(variableNames([set.key]));
      body.goals.push(...premise?.domain() ?? []);
      body.add(goals.slice(1), [head.tuple]);
      if (head.isConclusion && !premise && body.hasNumbers([head.tuple])) {
        throw new Obstacle(this.scope.make.origin, Why.Conclusion);
      }
      elements.push({ body, head: { ...head, tuple: body.result(head.tuple) as Compound } });
    }
    return elements;
  }

  /** Whether different tuples may be equal in an answer set. A conditional literal does not mind that. */
  #mayHaveEqualTuples({ set }: AggregateGoal, elements: readonly Element[]): boolean {
    const text = (term: Term) => printSyntaxTerm(this.scope.structure.terms, term);
    const isOwnAtom = ({ body, head: { tuple: { args: [atom, ...rest] } } }: Element) =>
      rest.length === 0 && atom?.kind === "compound" && (this.#isChosen(atom) || !body.hasNumbers([atom])) &&
      body.goals.some((goal) => isPositiveAtom(goal) && text(goal.atom) === text(atom));
    if (set.function === SetFunction.All || (set.function === SetFunction.Count && elements.every(isOwnAtom))) {
      return false;
    }
    return elements.some(({ body, head }) => body.hasNumbers([head.tuple]));
  }

  /** A set that changes gets a new name, since other clauses may share the old one. */
  #addPlain(body: Body, goal: AggregateGoal, elements: readonly Element[], assigns: boolean): void {
    const { make } = this.scope;
    for (const name of variableNames([goal.atom])) body.bound.add(name);
    const isAsWritten = ({ body }: Element) => body.numbers.size === 0 && !body.goals.some((it) => "compile" in it);
    if (elements.every(isAsWritten)) return void body.goals.push({ ...goal, mustAssign: goal.mustAssign || assigns });
    const key = { ...goal.set.key, name: make.name("#set") };
    const clauses = elements.map(({ body, head }) => ({
      at: this.#clause.at,
      head,
      goals: [domainGoal(key), ...body.goals],
    }));
    const atom = compound(goal.atom.at, make.name("#aggregate"), [key, ...goal.atom.args.slice(1)]);
    body.goals.push({ ...goal, set: { ...goal.set, key, elements: clauses }, atom, mustAssign: assigns });
  }

  /** Returns the function that makes the atom for a value of the set. An average has two values: a sum and a count. */
  #defineSet({ set }: AggregateGoal, elements: readonly Element[], demand: Goal[]): (values: Term[]) => Compound {
    const { make, structure: { terms } } = this.scope;
    const { at } = set.key;
    const key = { ...set.key, name: make.name("#key") };
    const [memberName, valueName] = [make.name("#member"), make.name("#value")];
    const member = (tuple: Term) => compound(at, memberName, [key, tuple]);
    const valueAtom = (values: Term[]) => compound(at, valueName, [key, ...values]);
    this.clauses.push({ at: this.#clause.at, head: { kind: "declare", atoms: [key] }, goals: demand });
    for (const { body, head } of elements) this.#addRule(member(head.tuple), [domainGoal(key), ...body.goals]);

    const members = functorOf(terms, member(key));
    const measures = (set.function === SetFunction.Avg ? [SetFunction.Sum, SetFunction.Avg] : [set.function]).map((
      it,
    ) =>
      make.goal(make.fresh(), [key], ({ sets }, [key]) => [
        sets.valueOf(key, { function: it, positiveOnly: set.positiveOnly, members }),
      ])
    );
    const integer = valueAtom(measures.map(({ target }) => target));
    if (!isExtremum(set.function)) {
      // No member is its own key. The goal is there so that the members are grounded first.
      const afterMembers = make.fresh();
      const wait: Goal[] = [compare(Relation.Equal, afterMembers, key), negated(member(afterMembers))];
      this.#addRule(integer, [domainGoal(key), ...wait, ...measures]);
      return valueAtom;
    }
    const [ofNone, beyondAll] = set.function === SetFunction.Max ? [INFIMUM, SUPREMUM] : [SUPREMUM, INFIMUM];
    const some = this.#hasMember(compound(at, make.name(SOME_PREFIX), [key]), member, undefined);
    const beyond = this.#hasMember(valueAtom([constant(at, beyondAll)]), member, beyondAll);
    this.#addRule(integer, [positiveGoal(some), negated(beyond), ...measures]);
    this.#addRule(valueAtom([constant(at, ofNone)]), [domainGoal(key), negated(some), negated(beyond)]);
    return valueAtom;
  }

  /** Derives an atom if the set has a member with a certain weight, or else with any integer as its weight. */
  #hasMember(atom: Compound, member: (tuple: Term) => Compound, weight: TermId | undefined): Compound {
    const { make, structure: { terms } } = this.scope;
    const tuple = make.fresh();
    const test = make.test([tuple], ({ quantities }, [tuple]) => {
      if (terms.arity(tuple) === 0) return FALSE;
      const first = terms.argument(tuple, 0);
      return (weight === undefined ? quantities.isInteger(first) : first === weight) ? TRUE : FALSE;
    });
    this.#addRule(atom, [positiveGoal(member(tuple)), test]);
    return atom;
  }

  /** The goals that read the value of a set, and assign it or compare it with the guards. */
  #valueGoals(body: Body, goal: AggregateGoal, valueAtom: (values: Term[]) => Compound, assigns: boolean): Goal[] {
    const { make, structure: { terms } } = this.scope;
    const { guards, atom: { at } } = goal;
    const assigned = assigns ? guards[0].term as Variable : undefined;
    const named = (name = make.fresh()): Variable => (goal.sign === Sign.Positive && body.bind(name.name, true), name);
    if (goal.set.function !== SetFunction.Avg) {
      const value = named(assigned);
      const tests = assigned ? [] : guards.map(({ relation, term }) => make.comparison(relation, value, term));
      return [positiveGoal(valueAtom([value])), ...tests];
    }
    const [sum, count, zero] = [named(), named(), constant(at, terms.integer(0))];
    const divided = (operator: "/" | "\\"): Term => ({ kind: "binary", at, operator, args: [sum, count] });
    const goals = [positiveGoal(valueAtom([sum, count])), make.comparison(Relation.Greater, count, zero)];
    if (!assigned) {
      return [
        ...goals,
        ...guards.map(({ relation, term }) => make.averageComparison(relation, sum, count, term)),
      ];
    }
    return [
      ...goals,
      make.comparison(Relation.Equal, divided("\\"), zero),
      make.assignment(named(assigned), divided("/")),
    ];
  }

  #addRule(head: Compound, goals: readonly Goal[]): void {
    this.clauses.push({ at: this.#clause.at, head: { kind: "rule", atoms: [head] }, goals });
  }
}

function negated(atom: Compound): Goal {
  return { kind: "atom", atom, sign: Sign.Not };
}
