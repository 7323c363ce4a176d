/**
 * The helper predicates of one rule. Each is grounded as soon as it is defined, so that the next step of rewriting can
 * be chosen by its real size. Steps that turn out not to pay are taken back.
 *
 * A helper atom has only definite rules, whose bodies are parts of the rule's own. So it is true exactly if one of
 * those holds, and the program has as many answer sets as before.
 */
import { cached, type Task } from "../../base/mod.ts";
import { type Compound, compound, type Term, type Variable, variable } from "../../syntax/tree.ts";
import { HELPER_PREFIX } from "../../table/mod.ts";
import type { Position } from "../../term/mod.ts";
import {
  type AtomGoal,
  type Clause,
  distinct,
  domainGoal,
  functorOf,
  type Goal,
  isPositiveAtom,
  variablesIn,
} from "../clause.ts";
import { ruleEmitter } from "../join/emit.ts";
import { fanOut } from "../join/fan_out.ts";
import { Instantiator } from "../join/instantiator.ts";
import { Planner, type Surroundings } from "../join/plan.ts";
import { noteTakenBack } from "../profile.ts";
import type { GroundState } from "../state.ts";
import { isWithin, mentions, type Names, namesIn, shapeOf } from "./goals.ts";
import type { Ranges } from "./ranges.ts";
import { estimateJoin, type JoinSize } from "./sampling.ts";
import type { LargeTuning } from "./tuning.ts";

interface Helper {
  readonly name: string;
  readonly arity: number;
  /** Set if it reads atoms that are still being derived, so that it has to run again whenever the rule does. */
  instantiator?: Instantiator;
}

export interface Estimate extends JoinSize {
  readonly cost: number;
}

const IMPOSSIBLE: Estimate = { steps: Infinity, solutions: Infinity, cost: Infinity };

export class Helpers {
  readonly state: GroundState;
  readonly at: Position;
  readonly ranges: Ranges;
  readonly tuning: LargeTuning;
  /** The rule's surroundings, which here also know the helper predicates. */
  readonly surroundings: Surroundings;
  /** What the plain way costs, once that is known. It decides how much work an estimate is worth. */
  plainCost: number | undefined;
  readonly #all: Helper[] = [];
  readonly #byShape = new Map<string, Helper>();
  readonly #estimates = new Map<string, Estimate>();
  readonly #openCounts = new Map<number, number>();
  #variableCount = 0;

  constructor(surroundings: Surroundings, at: Position, ranges: Ranges, tuning: LargeTuning) {
    this.state = surroundings.state;
    this.at = at;
    this.ranges = ranges;
    this.tuning = tuning;
    const isGrowing = (goal: AtomGoal) =>
      surroundings.isGrowing(goal) ||
      this.#all.some(({ name, instantiator }) => instantiator && name === goal.atom.name);
    this.surroundings = { ...surroundings, isGrowing };
  }

  /** The helpers that have to run again before each further run of the rule, in order. */
  get growing(): Instantiator[] {
    return this.#all.flatMap(({ instantiator }) => instantiator ?? []);
  }

  isGrowing(goal: Goal): boolean {
    return isPositiveAtom(goal) && this.surroundings.isGrowing(goal);
  }

  /** A new variable, which will stand for the values of a term. */
  variableFor(term: Term): Variable {
    const fresh = variable(this.at, `#value${this.#variableCount++}`);
    const range = this.ranges.of(term);
    if (range) this.ranges.variables.set(fresh.name, range);
    return fresh;
  }

  /** The name of a new predicate, for which the caller makes the rules. */
  declare(arity: number): string {
    const { terms } = this.state;
    const name = HELPER_PREFIX + terms.functorCount;
    terms.functor(name, arity);
    this.#all.push({ name, arity });
    return name;
  }

  /** The name of a predicate that holds for the values of `columns` in each solution of the goals. */
  *define(goals: readonly Goal[], columns: readonly Term[]): Task<string> {
    const known = this.nameOf(goals, columns);
    if (known) return known;
    const name = this.declare(columns.length);
    const helper = this.#all.at(-1)!;
    this.#byShape.set(shapeOf(goals, columns), helper);
    const instantiator = new Instantiator(this.surroundings, this.clause(goals, columns, name), ruleEmitter);
    while (!instantiator.run()) yield;
    if (goals.some((goal) => this.isGrowing(goal))) helper.instantiator = instantiator;
    return name;
  }

  /** The name that `define` has given to goals of this shape, unless that has been taken back. */
  nameOf(goals: readonly Goal[], columns: readonly Term[]): string | undefined {
    const known = this.#byShape.get(shapeOf(goals, columns));
    return known && this.#all.includes(known) ? known.name : undefined;
  }

  clause(goals: readonly Goal[], columns: readonly Term[] = [], name = ""): Clause {
    return { at: this.at, head: { kind: "rule", atoms: [compound(this.at, name, columns)] }, goals };
  }

  /** A goal that finds the values that some variables have in the possible atoms of a pattern. It has no literal. */
  *domain(atom: Compound, names: Names): Task<AtomGoal> {
    if (isWithin([atom], names)) return domainGoal(atom);
    const columns = distinct(variablesIn([atom])).filter(({ name }) => names.has(name));
    return domainGoal(compound(this.at, yield* this.define([domainGoal(atom)], columns), columns));
  }

  /**
   * Goals without literals that have a solution over `names` for each solution of `goals`. They bind the `wanted`
   * variables, as far as complete atoms do.
   */
  *domains(goals: readonly Goal[], wanted: Names, names: Names): Task<Goal[]> {
    const domains: Goal[] = [];
    for (const goal of goals.filter(isPositiveAtom)) {
      const isNeeded = [...namesIn([goal])].some((name) => wanted.has(name));
      if (isNeeded && !this.isGrowing(goal)) domains.push(yield* this.domain(goal.atom, names));
    }
    return domains;
  }

  /** About how many atoms match a goal once some variables are bound. */
  fanOut({ atom }: AtomGoal, bound: Names): number {
    return fanOut(this.state.relation(functorOf(this.state.terms, atom)), atom, bound);
  }

  /** About how many values a term has in the solutions of some goals, at the most. */
  valueCount(goals: readonly Goal[], term: Term): number {
    const countIn = (goal: AtomGoal, name: string) =>
      this.fanOut(goal, new Set()) / Math.max(1, this.fanOut(goal, new Set([name])));
    const countOf = ({ name }: Variable) =>
      Math.min(...goals.filter(isPositiveAtom).filter((goal) => mentions(goal, name)).map((it) => countIn(it, name)));
    const { low = 0, high = Infinity } = this.ranges.of(term) ?? {};
    return Math.min(high - low + 1, distinct(variablesIn([term])).reduce((count, it) => count * countOf(it), 1));
  }

  /** How many atoms of a goal's predicate are no facts. */
  openCount({ atom, domainOnly }: AtomGoal): number {
    const { state } = this;
    const functor = functorOf(state.terms, atom);
    return domainOnly ? 0 : cached(this.#openCounts, functor, () => {
      const { items, length } = state.relation(functor).rows;
      let count = 0;
      for (let row = 0; row < length; row++) count += Number(!state.isFact(items[row]));
      state.budget.tick(length >> 2);
      return count;
    });
  }

  isOpen(goal: Goal): goal is AtomGoal {
    return goal.kind === "atom" && this.openCount(goal) > 0;
  }

  /**
   * What it costs to make a rule for each solution of the goals. `columns` are those of its head, if that is definite.
   * The cost is infinite if the join could give a note, as an equation that rewriting has made solvable may cause.
   */
  *estimate(goals: readonly Goal[], columns?: readonly Term[]): Task<Estimate> {
    const shape = shapeOf(goals, columns ?? []) + (columns === undefined);
    const known = this.#estimates.get(shape);
    if (known) return known;
    const { ranges } = this;
    if (!ranges.canCompute(goals, (name) => ranges.variables.has(name))) return IMPOSSIBLE;
    const { ruleCost, factCost, samplingShare, mostSamplingSteps } = this.tuning;
    const makesFacts = columns !== undefined && !goals.some((goal) => this.isOpen(goal));
    const costOf = ({ steps, solutions }: JoinSize) => steps + solutions * (makesFacts ? factCost : ruleCost);
    const effortFor = (size: JoinSize) =>
      Math.min(
        mostSamplingSteps,
        samplingShare * (this.plainCost ?? Math.max(costOf(size), this.tuning.leastCost) * 10),
      );
    const join = new Planner(this.surroundings, this.clause(goals, columns)).join(() => {});
    const size = yield* estimateJoin(join, makesFacts, effortFor);
    return cached(this.#estimates, shape, () => ({ ...size, cost: costOf(size) }));
  }

  /** Returns a function that takes back all helpers and rules that are made from now on. */
  checkpoint(): () => void {
    const { state, state: { terms, relations, entries, rules: { length } } } = this;
    const count = this.#all.length;
    return () => {
      for (const { name, arity } of this.#all.splice(count)) {
        const functor = terms.functor(name, arity);
        const atoms = state.relation(functor).rows.view();
        for (const atom of atoms) terms.setMark(atom, 0);
        state.derived -= atoms.length;
        relations.delete(functor);
      }
      noteTakenBack(state, state.entries - entries);
      state.rules.length = length;
      state.entries = entries;
    };
  }
}
