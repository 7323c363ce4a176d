/**
 * Magic sets, for the inside of a recursion, where the keys are not known beforehand. Each predicate gets a version for
 * each set of positions at which it is looked up. A version has a relation of the keys that are asked for, which guards
 * its rules, and a look-up adds to those keys what the goals before it allow.
 *
 * Only positive atoms outside aggregates are treated so. All others have been served before, so the result is
 * stratified.
 */
import { cached, type Task } from "../../base/mod.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import { NOWHERE, type Position } from "../../term/mod.ts";
import {
  type AtomGoal,
  type Clause,
  generalAtom,
  type Goal,
  isPositiveAtom,
  namesInGoals,
  variableNames,
} from "../clause.ts";
import { type Bound, isBound, orderGoals } from "../join/order.ts";
import { withoutArithmetic } from "../rewrite/flatten.ts";
import type { Supplier } from "./bodies.ts";
import {
  argumentsAt,
  goalOn,
  headOf,
  isArithmetic,
  type Name,
  readingFrom,
  renamed,
  rule,
  runnable,
  textOf,
} from "./goals.ts";
import type { Stratum } from "./strata.ts";
import type { Workspace } from "./workspace.ts";

export interface Version {
  readonly functor: number;
  readonly positions: readonly number[];
  readonly asked: Name;
  readonly copy: Name;
}

/** A clause whose first goals are evaluated before the rest, and are not rewritten. */
export interface GuardedClause {
  readonly clause: Clause;
  readonly guards: readonly Goal[];
}

/** The goals that hold if the head of a clause is among some keys. The first is the look-up in the keys. */
export function guardsFor(workspace: Workspace, clause: Clause, keys: Name, positions: readonly number[]): Goal[] {
  const equations: Goal[] = [];
  const args = argumentsAt(headOf(clause), positions)
    .map((term) => withoutArithmetic(term, equations, (at) => workspace.newVariable(at)));
  return [goalOn(clause.at, keys, args), ...equations];
}

/**
 * Returns a test of whether a key may be passed on. That needs a value which was asked for itself, or which the goals
 * find without it. A value computed from a key, as in `p(X) :- p(X+1)`, could lead to new keys without end.
 */
export function finiteKeys(asked: readonly Term[], goals: readonly Goal[]): (term: Term) => boolean {
  const [given, { bound }] = [new Set(variableNames(asked)), runnable(goals)];
  return (term) => isBound(term, bound) || (term.kind === "variable" && given.has(term.name));
}

export class MagicSets {
  readonly clauses: Clause[] = [];
  /** Whether some look-up in the recursion has no key, so that all of it is needed. The clauses are then of no use. */
  asksForAll = false;
  readonly #workspace: Workspace;
  readonly #versions = new Map<string, Version>();

  /** `rulesOf` gives a predicate's rules, with all look-ups served that this class does not treat. */
  constructor(
    readonly supplier: Supplier,
    readonly recursion: Stratum,
    readonly rulesOf: (functor: number) => Task<readonly Clause[]>,
  ) {
    this.#workspace = supplier.finder.workspace;
  }

  /** The version without positions is the predicate itself. */
  version(functor: number, positions: readonly number[]): Version {
    const workspace = this.#workspace;
    return cached(this.#versions, `${functor}/${positions}`, () => {
      const copy = positions.length > 0 ? workspace.newCopy(functor) : generalAtom(workspace.terms, functor, NOWHERE);
      return { functor, positions, asked: workspace.newName(), copy };
    });
  }

  /** Writes the rules of all versions, those that come up on the way included. */
  *complete(): Task<void> {
    for (const { functor, positions, asked, copy } of this.#versions.values()) {
      for (const clause of yield* this.rulesOf(functor)) {
        const guards = positions.length > 0 ? guardsFor(this.#workspace, clause, asked, positions) : [];
        yield* this.add({ clause: rule(clause.at, renamed(headOf(clause), copy), clause.goals), guards });
      }
    }
  }

  /** Adds a clause, and a rule for the keys of each of its look-ups. */
  *add({ clause, guards }: GuardedClause): Task<void> {
    const lookUps = new Set<Goal>(clause.goals.filter((goal) => isPositiveAtom(goal) && this.#isTreated(goal)));
    const before: Goal[] = [];
    const served = new Map<Goal, Goal>();
    for (const goal of lookUps.size > 0 ? this.#ordered(clause.goals, guards, lookUps) : []) {
      if (lookUps.has(goal) && goal.kind === "atom") {
        served.set(goal, readingFrom(goal, yield* this.#ask(clause.at, goal.atom, guards, before)));
      }
      before.push(served.get(goal) ?? goal);
      if (this.#workspace.budget.tick(before.length)) yield;
    }
    this.clauses.push({ ...clause, goals: [...guards, ...clause.goals.map((goal) => served.get(goal) ?? goal)] });
  }

  /** Asks for the keys of an atom that the goals before it allow, and returns the relation that will answer. */
  *#ask(at: Position, atom: Compound, guards: readonly Goal[], before: readonly Goal[]): Task<Name> {
    const { strata } = this.#workspace;
    if (this.#hasWholeVersion(atom)) return atom;
    const asked = guards.filter(isPositiveAtom).map(({ atom }) => atom);
    const isFinite = finiteKeys(asked, before);
    const positions = [...atom.args.keys()].filter((position) => isFinite(atom.args[position]));
    if (positions.length === 0) {
      if (strata.ofAtom(atom) === this.recursion) this.asksForAll = true;
      else yield* this.supplier.inFull(atom);
      return atom;
    }
    const version = this.version(strata.functorOf(atom), positions);
    const keys = goalOn(at, version.asked, argumentsAt(atom, positions)).atom;
    if (!asked.map(textOf).includes(textOf(keys))) {
      this.clauses.push(rule(at, keys, runnable([...guards, ...before]).goals));
    }
    return version.copy;
  }

  #isTreated({ atom }: AtomGoal): boolean {
    const { strata, computed } = this.#workspace;
    const stratum = strata.ofAtom(atom);
    return stratum !== undefined && !computed.has(stratum);
  }

  #hasWholeVersion(atom: Compound): boolean {
    return this.#versions.has(`${this.#workspace.strata.functorOf(atom)}/`);
  }

  /** The goals that can pass bindings on, in an order that follows shared variables from the guards. */
  #ordered(goals: readonly Goal[], guards: readonly Goal[], lookUps: ReadonlySet<Goal>): Goal[] {
    /** A look-up with a key comes after the goals that find fewer rows than this, since they may add further keys. */
    const WITH_KEY = 8;
    /** Goals that share no variable with those before them come last, and among them a look-up at the very end. */
    const [UNLINKED, WITHOUT_KEY] = [1e9, 1e30];
    const { sizes } = this.supplier.finder;
    const estimate = (goal: Goal, bound: Bound): number => {
      const isLinked = namesInGoals([goal]).some((name) => bound.has(name));
      if (!lookUps.has(goal) || goal.kind !== "atom") {
        const size = sizes.fanOutOf(goal, bound);
        return isLinked || size <= 1 ? size : UNLINKED + size;
      }
      if (this.#hasWholeVersion(goal.atom)) return isLinked ? 1 : WITH_KEY;
      return isLinked ? WITH_KEY : goal.atom.args.some((term) => isBound(term, bound)) ? UNLINKED : WITHOUT_KEY;
    };
    const order: Goal[] = [];
    const binders = goals.filter((goal) => isPositiveAtom(goal) || isArithmetic(goal));
    orderGoals(binders, runnable(guards).bound, estimate, (goal) => order.push(goal));
    return order;
  }
}
