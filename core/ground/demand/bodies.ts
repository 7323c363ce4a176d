/**
 * Passes bindings sideways through a body. Each look-up in a costly predicate is served for the keys that the other
 * goals allow, and its answers may then supply the keys of the next. A look-up is served in full before its clause is
 * run, so `not` and aggregates always read a complete relation.
 */
import type { Task } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import type { Position } from "../../term/mod.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  atomGoalsOf,
  type Clause,
  type Goal,
  goalTerms,
  isPositiveAtom,
  namesInGoals,
  variableNames,
  variablesIn,
} from "../clause.ts";
import { isArithmetic, mentions, type Name, readingFrom, substituted } from "./goals.ts";
import type { KeyFinder, Keys } from "./keys.ts";
import type { Stratum } from "./strata.ts";

/** Computes the atoms of a predicate. */
export interface Supplier {
  readonly finder: KeyFinder;
  /** Whether all of a predicate's atoms are cheap to have, or there already. */
  isAtHand(atom: Compound): boolean;
  /** The atoms are then under the predicate's own name. */
  inFull(atom: Compound): Task<void>;
  /** Returns the name of a relation that has the atoms with these keys. */
  forKeys(atom: Compound, keys: Keys): Task<Name>;
}

/** Says what a caller needs from a body. */
export interface Needs {
  /** A recursion that is under way. Its atoms supply no keys, and are left as they are. */
  readonly within?: Stratum;
  /** Whether the atoms of a stratum must be computed. Others are computed only to supply keys. */
  isRequired(stratum: Stratum): boolean;
  /** Is offered each required look-up without few keys. Unless it returns true, the predicate is computed in full. */
  takesOver(goal: AtomGoal, isInAggregate: boolean): boolean;
}

/** Longer bodies supply no keys, since comparing all their look-ups would take too long. */
const MOST_GOALS = 40;
/** A look-up with at most this share of all keys is not narrowed further, since that would cost more than it saves. */
const VERY_FEW_KEYS = 1 / 1000;

export class BodyServer {
  readonly #goodKeys = new Map<AtomGoal, Keys>();

  constructor(readonly supplier: Supplier, readonly needs: Needs, readonly at: Position) {}

  /** Returns the goals with the names of the relations that serve them. `given` are further goals that hold. */
  *serve(goals: readonly Goal[], given: readonly Goal[], isInAggregate = false): Task<Goal[]> {
    const { supplier, needs } = this;
    const { strata } = supplier.finder.workspace;
    const served = new Map<Goal, Goal>();
    const binders = [...given, ...goals.filter(isArithmetic)];
    const pending = new Set(goals.filter((goal): goal is AtomGoal => goal.kind === "atom" && this.#isUsable(goal)));
    const settle = (goal: AtomGoal, name: Name): void => {
      pending.delete(goal);
      const reading = readingFrom(goal, name);
      served.set(goal, reading);
      // That an atom is within an upper bound does not make it true, so its negation rules nothing out.
      if (strata.ofAtom(goal.atom)?.isExact !== false || isPositiveAtom(goal)) binders.push(reading);
    };
    const settleInFull = function* (goal: AtomGoal): Task<void> {
      yield* supplier.inFull(goal.atom);
      settle(goal, goal.atom);
    };
    const aggregates = goals.filter((goal) => goal.kind === "aggregate");
    const waitingSets = aggregates.filter(({ set }) => set.elements.flatMap(atomGoalsOf).some(this.#isAwaited));
    for (;;) {
      for (const goal of pending) if (supplier.isAtHand(goal.atom)) yield* settleInFull(goal);
      const waiting = [...[...pending].filter(this.#isAwaited), ...waitingSets];
      if (waiting.length === 0 || goals.length > MOST_GOALS) break;
      const isUseful = (goal: AtomGoal) => isPositiveAtom(goal) && waiting.some((it) => sharesVariable(goal, it));
      const best = yield* this.#narrowest([...pending].filter((it) => this.#isAwaited(it) || isUseful(it)), binders);
      if (best) {
        settle(best.goal, yield* supplier.forKeys(best.goal.atom, best.keys));
        continue;
      }
      // A recursion is better off with the keys that it finds as it goes.
      if (needs.within && !isInAggregate) break;
      // Otherwise the smallest predicate is computed in full, if its atoms may be keys for another.
      const source = yield* this.#smallest([...pending].filter(isUseful));
      const isOfSource = (goal: Goal) =>
        goal.kind === "atom" && strata.ofAtom(goal.atom) === strata.ofAtom(source!.atom);
      if (source === undefined || waiting.every(isOfSource)) break;
      yield* settleInFull(source);
    }
    for (const goal of pending) {
      const isOwed = needs.isRequired(strata.ofAtom(goal.atom)!) && !needs.takesOver(goal, isInAggregate);
      if (isOwed) yield* settleInFull(goal);
    }
    for (const goal of aggregates) served.set(goal, yield* this.#serveSet(goal, binders));
    return goals.map((goal) => served.get(goal) ?? goal);
  }

  #isUsable({ atom }: AtomGoal): boolean {
    const { strata } = this.supplier.finder.workspace;
    return strata.isComputable(atom) && (this.needs.within === undefined || strata.ofAtom(atom) !== this.needs.within);
  }

  readonly #isAwaited = (goal: AtomGoal): boolean =>
    this.#isUsable(goal) && !this.supplier.isAtHand(goal.atom) &&
    this.needs.isRequired(this.supplier.finder.workspace.strata.ofAtom(goal.atom)!);

  /** The look-up with the fewest keys. Positive ones come first, since their answers narrow the others. */
  *#narrowest(goals: readonly AtomGoal[], binders: readonly Goal[]): Task<{ goal: AtomGoal; keys: Keys } | undefined> {
    let [best, least] = [undefined as { goal: AtomGoal; keys: Keys } | undefined, Infinity];
    for (const goal of [...goals.filter(isPositiveAtom), ...goals.filter((it) => !isPositiveAtom(it))]) {
      if (best && !isPositiveAtom(goal)) break;
      const keys = this.#goodKeys.get(goal) ?? (yield* this.supplier.finder.keysFor(this.at, goal.atom, binders));
      const share = keys?.share ?? Infinity;
      if (keys && share <= VERY_FEW_KEYS) this.#goodKeys.set(goal, keys);
      if (keys && share < least) [best, least] = [{ goal, keys }, share];
    }
    return best;
  }

  *#smallest(goals: readonly AtomGoal[]): Task<AtomGoal | undefined> {
    let [best, least] = [undefined as AtomGoal | undefined, Infinity];
    for (const goal of goals) {
      const volume = yield* this.supplier.finder.sizes.volumeOf(goal.atom);
      if (volume < least) [best, least] = [goal, volume];
    }
    return best;
  }

  *#serveSet(goal: AggregateGoal, binders: readonly Goal[]): Task<Goal> {
    const outer = this.#apartFrom(goal, binders);
    const elements: Clause[] = [];
    let isChanged = false;
    for (const element of goal.set.elements) {
      const goals = [element.goals[0], ...yield* this.serve(element.goals.slice(1), outer, true)];
      isChanged ||= goals.some((it, i) => it !== element.goals[i]);
      elements.push({ ...element, goals });
    }
    return isChanged ? { ...goal, set: { ...goal.set, elements } } : goal;
  }

  /**
   * Renames the variables of the binders that a set does not see. A local variable of the set may have the name of one
   * in the condition of a choice, which stands in the same clause.
   */
  #apartFrom({ set: { key } }: AggregateGoal, binders: readonly Goal[]): Goal[] {
    const { workspace } = this.supplier.finder;
    const globals = new Set(variableNames([key]));
    const others = variablesIn(binders.flatMap(goalTerms)).filter(({ name }) => !globals.has(name));
    const fresh = new Map(others.map(({ name, at }) => [name, workspace.newVariable(at)]));
    return binders.map((goal) => substituted(goal, fresh));
  }
}

function sharesVariable(goal: Goal, other: Goal): boolean {
  return goal !== other && mentions(other, namesInGoals([goal]));
}
