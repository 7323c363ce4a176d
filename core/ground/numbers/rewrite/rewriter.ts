/**
 * Rewrites a program so that grounding keeps its numbers as they are. It follows the numbers from where they arise to
 * the arguments that they reach, until no new argument is found.
 *
 * The rules of such a predicate `p` derive `given_p`, and one further rule merges those atoms into atoms of `p`. A
 * clause that cannot work with numbers reads `linked_p` instead, which has an atom for each value.
 */
import { cached, range } from "../../../base/mod.ts";
import { type Compound, compound, type Term, withArguments } from "../../../syntax/tree.ts";
import { EDGE, isInternalName } from "../../../table/mod.ts";
import * as Relation from "../../../term/relation.ts";
import {
  type Clause,
  compare,
  domainGoal,
  type Goal,
  type Head,
  headAtoms,
  headTerms,
  isConstraint,
  positiveGoal,
  type SetDefinition,
} from "../../clause.ts";
import { isAssignment, orderGoals } from "../../join/order.ts";
import type { KnownNumbers } from "../grounding.ts";
import { TRUE } from "../network/gates.ts";
import { type Culprit, Obstacle } from "../obstacle.ts";
import * as Why from "../why.ts";
import { AggregateRewriter } from "./aggregates.ts";
import { Body, type ClauseScope, type Uses } from "./body.ts";
import { choiceGoals, type ChosenValue } from "./chosen_values.ts";
import { GoalMaker, type Names } from "./computed_goals.ts";
import { findRunningTotals, hasUnboundedKey } from "./running_totals.ts";
import { atomGoalsOf, isDefinite, type Structure } from "./structure.ts";

/** The directives that are about particular atoms. */
const PLAIN_DIRECTIVES = [EDGE, "#heuristic", "#project", "#external"];

/** What earlier attempts have shown. */
export interface Exceptions {
  /** The clauses and predicates that must stay plain. */
  readonly blocked: ReadonlyMap<Culprit, Obstacle>;
  /** The predicates whose atoms must stay as their rules derive them. */
  readonly unmerged: ReadonlySet<number>;
}

export class Rewriter {
  readonly structure: Structure;
  readonly #chosen: ReadonlyMap<number, readonly ChosenValue[]>;
  readonly exceptions: Exceptions;
  /** The arguments of each predicate that may be numbers. */
  readonly places: Map<number, number[]> = new Map();
  /** The rewritten program. What the facts decide comes first, since the computed goals take it for complete. */
  clauses: Clause[] = [];
  /** The clauses in which an aggregate has become a quantity. */
  readonly measuring: Set<Clause> = new Set();
  /** The predicates that some clause needs an atom for each value of, each with one such clause. */
  readonly linked: Map<number, Clause> = new Map();
  /** The obstacles that it has met. If there are any, the result is of no use. */
  readonly obstacles: Obstacle[] = [];
  uses: Uses = { computations: 0, enumerations: 0 };
  /** The predicate that the tuples of weak constraints get. See network/costs.ts. */
  readonly costs: number;
  readonly #names: Names;
  readonly #merged = new Map<number, Clause>();
  /** The linking rules, by their predicates and the arguments that they fix. */
  readonly #linkingRules = new Map<string, Clause>();
  #placeCount = 0;

  constructor(
    structure: Structure,
    chosen: ReadonlyMap<number, readonly ChosenValue[]>,
    exceptions: Exceptions,
    earlier: KnownNumbers | undefined,
  ) {
    this.structure = structure;
    this.#chosen = chosen;
    this.exceptions = exceptions;
    const { clauses, terms } = structure.program;
    this.#names = { step: `#${structure.earlier?.size ?? 0}`, count: 0 };
    this.costs = terms.functor(`${this.#names.step}cost`, 3);
    earlier?.places.forEach((places, functor) => this.places.set(functor, [...places]));
    const open = clauses.filter((clause) => !structure.isDecided(clause));
    for (const [functor, values] of chosen) for (const { place } of values) this.#addPlace(functor, place);
    for (const clause of open.filter((clause) => !exceptions.blocked.has(clause))) {
      for (const [functor, place] of findRunningTotals(structure, clause)) {
        if (this.#canCarry(functor)) this.#addPlace(functor, place);
      }
    }
    // Constraints on plain atoms come early, because they show which atoms exclude each other.
    const isEarly = (clause: Clause) => isConstraint(clause) && !this.#reads(clause, (it) => !chosen.has(it));
    for (let before = -1; before < this.#placeCount && this.obstacles.length === 0;) {
      before = this.#placeCount;
      this.#linkingRules.clear();
      this.uses = { computations: 0, enumerations: 0 };
      this.clauses = [...open.filter(isEarly), ...open.filter((it) => !isEarly(it))].flatMap((it) =>
        this.#tryToRewrite(it)
      );
    }
    // What is a key shows only once all numbers have been found.
    if (this.obstacles.length === 0) this.obstacles.push(...open.flatMap((clause) => this.#unboundedKey(clause)));
    this.clauses = [
      ...clauses.filter((clause) => structure.isDecided(clause)).map((clause) => this.#withCostHead(clause)),
      ...this.clauses,
      ...[...this.#merged].map(([functor, { at }]) => this.#mergingRule(functor, at)),
      ...this.#linkingRules.values(),
    ];
  }

  get hasNumbers(): boolean {
    return this.places.size + this.measuring.size > 0;
  }

  #placesOf(atom: Compound): readonly number[] {
    return this.places.get(this.structure.functorOf(atom)) ?? [];
  }

  #addPlace(functor: number, place: number): void {
    const places = cached(this.places, functor, () => []);
    if (!places.includes(place)) this.#placeCount += Number(places.push(place) > 0);
  }

  /** Whether a clause reads a predicate with numbers, among those that `selects` accepts. */
  #reads({ goals }: Clause, selects = (_functor: number) => true): boolean {
    return atomGoalsOf(goals).map(({ atom }) => this.structure.functorOf(atom))
      .some((functor) => this.places.has(functor) && selects(functor));
  }

  /** Whether rules may derive atoms of a predicate that have numbers. If atoms are chosen, equal ones must be one. */
  #canCarry(functor: number): boolean {
    const { terms, clausesOf } = this.structure;
    return !this.exceptions.blocked.has(functor) && !PLAIN_DIRECTIVES.includes(terms.functorName(functor)) &&
      (clausesOf.get(functor) ?? []).every(isDefinite);
  }

  #tryToRewrite(clause: Clause): Clause[] {
    const { structure } = this;
    structure.program.budget.tick(4 * clause.goals.length);
    const [functor] = headAtoms(clause).map((atom) => structure.functorOf(atom));
    const values = this.#chosen.get(functor)?.filter((value) => value.clause === clause) ?? [];
    const assigns = clause.goals.some((goal) => isAssignment(goal) && structure.isOpen(goal));
    const isConditional = clause.head.kind === "declare" || clause.head.kind === "disjunct";
    const needsNumbers = values.length > 0 || assigns || this.#reads(clause);
    try {
      const isPlain = !needsNumbers || this.exceptions.blocked.has(clause) || isConditional;
      const [rewritten, ...added] = isPlain ? [this.#withLinks(clause)] : this.#withNumbers(clause, values);
      return [this.#withCostHead(this.#withGivenHead(rewritten, clause)), ...added];
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      // A choice is first tried without choosing a number.
      const origin = values.length > 0 ? { ...error.origin, culprit: functor } : error.origin;
      this.obstacles.push(new Obstacle(origin, error.why, error.detail));
      return [];
    }
  }

  #withNumbers(clause: Clause, values: readonly ChosenValue[]): Clause[] {
    const { structure, structure: { terms } } = this;
    const { at, head } = clause;
    const make = new GoalMaker(terms, { culprit: clause, at }, this.#names);
    const scope: ClauseScope = {
      structure,
      make,
      uses: this.uses,
      placesOf: (atom) => this.#placesOf(atom),
      addAggregate: (...args) => aggregates.add(...args),
    };
    const aggregates = new AggregateRewriter(clause, scope, (atom) => this.#chosen.has(structure.functorOf(atom)));
    const origin = { culprit: values.length > 0 ? structure.functorOf(headAtoms(clause)[0]) : clause, at };
    const choice = values.length > 0 ? choiceGoals(new GoalMaker(terms, origin, this.#names), values) : undefined;
    const body = new Body(scope);
    body.add(clause.goals, headTerms(head), choice?.goals);
    const atoms = headAtoms(clause).map((atom) => body.result(atom) as Compound);
    for (const atom of atoms) {
      const places = range(0, atom.args.length).filter((place) => body.hasNumbers([atom.args[place]]));
      this.#carry(clause, atom, places.filter((place) => !values.some((value) => value.place === place)));
    }
    if (aggregates.hasQuantities) this.measuring.add(clause);
    const limits = choice ? [choice.limit] : [];
    if (limits.some((it) => this.#reads(it) || orderGoals(it.goals, new Set(), () => 0, () => {}).length > 0)) {
      throw new Obstacle(origin, Why.UnknownKey);
    }
    return [{ ...clause, head: { ...head, atoms } as Head, goals: body.goals }, ...aggregates.clauses, ...limits];
  }

  #carry(clause: Clause, atom: Compound, places: readonly number[]): void {
    if (places.length === 0) return;
    const origin = { culprit: clause, at: clause.at };
    const functor = this.structure.functorOf(atom);
    if (!isDefinite(clause)) {
      throw new Obstacle(origin, Why.ChosenArgument);
    }
    if (atom.name === "#cost" && places.includes(1)) {
      throw new Obstacle(origin, Why.Priority);
    }
    if (!this.#canCarry(functor)) throw new Obstacle(origin, Why.PlainPredicate, atom.name);
    this.uses.computations += Number(atom.name === "#cost");
    for (const place of places) this.#addPlace(functor, place);
  }

  #derivesNumbers(clause: Clause): boolean {
    return this.measuring.has(clause) || headAtoms(clause).some((atom) => this.#placesOf(atom).length > 0);
  }

  #unboundedKey(clause: Clause): Obstacle[] {
    const { structure, exceptions: { blocked } } = this;
    const isUnbounded = hasUnboundedKey(structure, clause, headAtoms(clause).flatMap((atom) => this.#placesOf(atom)));
    if (!isUnbounded || blocked.has(clause) || !structure.recursionOf(clause).some((it) => this.#derivesNumbers(it))) {
      return [];
    }
    const origin = { culprit: clause, at: clause.at };
    return [new Obstacle(origin, Why.GrowingKey)];
  }

  /** The clause as it is, except that it reads an atom for each value where a predicate has numbers. */
  #withLinks(clause: Clause): Clause {
    if (!this.#reads(clause)) return clause;
    const make = new GoalMaker(this.structure.terms, { culprit: clause, at: clause.at }, this.#names);
    const sets = new Map<SetDefinition, SetDefinition>();
    const relink = (goal: Goal): Goal => {
      if (goal.kind === "aggregate") {
        const set = cached(sets, goal.set, () => {
          const key = { ...goal.set.key, name: make.name("#set") };
          const relinked = ({ goals, ...element }: Clause) => ({
            ...element,
            goals: [domainGoal(key), ...goals.slice(1).map(relink)],
          });
          return { ...goal.set, key, elements: goal.set.elements.map(relinked) };
        });
        return {
          ...goal,
          set,
          atom: compound(goal.atom.at, make.name("#aggregate"), [set.key, ...goal.atom.args.slice(1)]),
        };
      }
      if (goal.kind !== "atom" || this.#placesOf(goal.atom).length === 0) return goal;
      this.uses.enumerations++;
      this.#link(goal.atom, clause);
      return { ...goal, atom: this.#renamed("linked", goal.atom) };
    };
    return { ...clause, goals: clause.goals.map(relink) };
  }

  /** The atoms that only aspa reads are not merged, since no recursion can make them many. */
  #withGivenHead(rewritten: Clause, clause: Clause): Clause {
    const [atom] = headAtoms(rewritten);
    if (!isDefinite(rewritten) || isInternalName(atom.name) || this.#placesOf(atom).length === 0) return rewritten;
    const functor = this.structure.functorOf(atom);
    if (this.exceptions.blocked.has(functor) || this.exceptions.unmerged.has(functor)) return rewritten;
    if (!this.#merged.has(functor) || this.structure.recursionOf(clause).length > 0) this.#merged.set(functor, clause);
    return { ...rewritten, head: { kind: "rule", atoms: [this.#renamed("given", atom)] } };
  }

  #withCostHead(clause: Clause): Clause {
    const [atom] = headAtoms(clause);
    if (atom?.name !== "#cost") return clause;
    return {
      ...clause,
      head: { kind: "rule", atoms: [{ ...atom, name: this.structure.terms.functorName(this.costs) }] },
    };
  }

  #mergingRule(functor: number, at: number): Clause {
    const make = new GoalMaker(this.structure.terms, { culprit: functor, at }, this.#names);
    const [given, merged] = [
      this.#renamed("given", this.#generalAtom(functor, make)),
      this.#generalAtom(functor, make),
    ];
    const places = this.places.get(functor)!;
    const merge = make.goal(make.fresh(), [given], ({ merging }, [atom]) => [[merging.merge(atom, places), TRUE]]);
    const goals = [positiveGoal(given), merge, compare(Relation.Equal, merge.target, this.#renamed("given", merged))];
    return { at, head: { kind: "rule", atoms: [merged] }, goals };
  }

  /**
   * Adds a rule that gives an atom for each value to the keys that `read` can match. Without its constants, each step
   * of a plan would do so for all the steps before it.
   */
  #link(read: Compound, reader: Clause): void {
    const functor = this.structure.functorOf(read);
    const { at } = cached(this.linked, functor, () => reader);
    const places = this.#placesOf(read);
    const fixed = read.args.map((term, place) =>
      term.kind === "constant" && !places.includes(place) ? term : undefined
    );
    const key = `${functor},${fixed.map((term) => term?.id)}`;
    if (this.#linkingRules.has(key)) return;
    const make = new GoalMaker(this.structure.terms, { culprit: functor, at }, this.#names);
    const atom = withArguments(read, fixed.map((term) => term ?? make.fresh()));
    const links = new Map(places.map((place) => [place, make.link(make.fresh(), atom.args[place])]));
    const args = atom.args.map((argument, place): Term => links.get(place)?.target ?? argument);
    const head = this.#renamed("linked", withArguments(atom, args));
    const rule: Clause = { at, head: { kind: "rule", atoms: [head] }, goals: [positiveGoal(atom), ...links.values()] };
    this.#linkingRules.set(key, rule);
  }

  #renamed(role: string, atom: Compound): Compound {
    return { ...atom, name: `${this.#names.step}${role}_${atom.name}` };
  }

  #generalAtom(functor: number, make: GoalMaker): Compound {
    const { terms } = this.structure;
    const args = range(0, terms.functorArity(functor)).map(() => make.fresh());
    return compound(make.origin.at, terms.functorName(functor), args, (functor & 1) === 1);
  }
}
