/**
 * A trigger finds the instances of a rule in which one given atom stands in one place: in a goal, or as the head. It is
 * the rule's join, which starts by matching that atom.
 */
import type { Task } from "../base/mod.ts";
import { type AtomGoal, compare, functorOf, type Goal, headAtoms } from "../ground/clause.ts";
import { TermBuilder } from "../ground/join/frame.ts";
import type { Check, Join } from "../ground/join/join.ts";
import { Planner, type Surroundings } from "../ground/join/plan.ts";
import { variable } from "../syntax/tree.ts";
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";
import type { TermId } from "../term/mod.ts";
import type { AtomStore } from "./atom_store.ts";
import { type PlainRule, toPattern } from "./plain_rules.ts";

/** Takes an instance. It returns true if it needs no further instance with the same head. */
export type InstanceVisitor = (instance: Instance) => boolean;

export interface Instance {
  readonly head: TermBuilder;
  /** The atoms of the body that belong to the rule's own recursion. */
  readonly recursive: readonly TermBuilder[];
}

/** A join is planned again after this much work, since the sizes of its relations may have changed. */
const WORK_BETWEEN_PLANS = 50_000;

export class Trigger {
  readonly #recursiveGoals: readonly AtomGoal[];
  #plan: { join: Join; values: Int32Array; work: number } | undefined;
  #visit!: InstanceVisitor;

  /** Without a place, it finds all instances. */
  constructor(
    readonly atoms: AtomStore,
    readonly rule: PlainRule,
    recursiveGoals: readonly AtomGoal[],
    readonly place?: AtomGoal | "head",
  ) {
    this.#recursiveGoals = recursiveGoals;
  }

  /** Visits the instances whose other goals hold. It must not be called again from `visit`. */
  *run(atom: TermId, visit: InstanceVisitor): Task<void> {
    const { state, state: { budget } } = this.atoms;
    state.enter(this.rule.at);
    const plan = this.#plan ?? this.#makePlan();
    const start = budget.work;
    // A join that is stopped halfway cannot start over, so the plan is kept only if it runs to its end.
    this.#plan = undefined;
    this.#visit = visit;
    plan.values[0] = atom;
    while (!plan.join.run()) yield;
    if ((plan.work += budget.work - start) < WORK_BETWEEN_PLANS) this.#plan = plan;
    if (budget.tick()) yield;
  }

  dropPlan(): void {
    this.#plan = undefined;
  }

  #makePlan(): { join: Join; values: Int32Array; work: number } {
    const { atoms, atoms: { state }, rule, rule: { at }, place } = this;
    const given = variable(at, "#given");
    const goals = rule.goals.filter((goal) => goal !== place);
    let [head] = headAtoms(rule);
    if (place) {
      const atom = place === "head" ? head : place.atom;
      const pattern = toPattern(atom, goals, "#part");
      goals.unshift(compare(Relation.Equal, given, pattern));
      if (place === "head") head = pattern;
    }

    // A join matches false rows too, and leaves a literal for them. So a check follows each positive goal.
    let checks: Check[] = [];
    const guard = (goal: Goal): Check[] => {
      const earlier = checks;
      checks = [];
      if (goal.kind === "atom" && goal.sign === Sign.Positive) {
        const [index, skips] = [goals.indexOf(goal), atoms.skipsOf(functorOf(state.terms, goal.atom))];
        checks.push(() => planner.body.slots[index] === 0 || ++skips.count < 0);
      }
      return earlier;
    };
    // Plain rules have no aggregates, which is all that the rest of the surroundings is for.
    const surroundings = { state, isGrowing: () => false } as Partial<Surroundings> as Surroundings;
    const clause = { at, head: { kind: "rule", atoms: [head] }, goals } as const;
    const planner: Planner = new Planner(surroundings, clause, { given: [given], guard });
    const { frame } = planner;
    const instance = {
      head: new TermBuilder(frame, head),
      recursive: this.#recursiveGoals.map(({ atom }) => new TermBuilder(frame, atom)),
    };
    const [lastCheck = () => true] = checks;
    const join = planner.join(() => lastCheck() && instance.head.evaluate() && this.#visit(instance));
    // The given variable has the frame's first slot.
    return { join, values: frame.values, work: 0 };
  }
}
