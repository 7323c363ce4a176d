/**
 * Confirms an answer against a lazy constraint. It matches its goals, as the grounder has them, to
 * the atoms that are true. So it shares neither plans nor arithmetic with the propagator.
 */
import { type Budget, cached, type Task } from "../../../base/mod.ts";
import * as Sign from "../../../term/sign.ts";
import type { TermId } from "../../../term/mod.ts";
import { type AtomGoal, functorOf, type Goal, goalTerms } from "../../clause.ts";
import { fanOut } from "../../join/fan_out.ts";
import { Frame, TermBuilder } from "../../join/frame.ts";
import { comparison, Interval } from "../../join/goals.ts";
import { type Check, Join, type Level } from "../../join/join.ts";
import { type Bound, orderGoals } from "../../join/order.ts";
import { AtomRelation } from "../../join/relation.ts";
import type { NormalProgram } from "../../rewrite/normalize.ts";
import { GroundState } from "../../state.ts";
import { scanOver } from "../goals.ts";

export class LazyCheck {
  readonly #program: NormalProgram;
  readonly #goals: readonly Goal[];
  readonly #rowAtoms: Int32Array;
  /** The atoms that each goal can count on in any answer. */
  readonly #certain = new Map<Goal, AtomRelation>();

  /** `rowAtoms` has the atom of each row of the constraint, or zero where that is certain. */
  constructor(state: GroundState, goals: readonly Goal[], rowAtoms: Int32Array) {
    this.#program = state.program;
    this.#goals = goals;
    this.#rowAtoms = rowAtoms;
    for (const goal of goals.filter((goal) => goal.kind === "atom")) {
      const certain = new AtomRelation(state.terms);
      const possible = state.relation(functorOf(state.terms, goal.atom)).rows.view();
      certain.rows.pushAll(goal.domainOnly ? possible : possible.filter((atom) => state.isFact(atom)));
      this.#certain.set(goal, certain);
    }
  }

  /** `holds` says whether the atom of a row is true. */
  *isViolated(holds: (row: number) => boolean, budget: Budget): Task<boolean> {
    const { terms } = this.#program;
    const chosen = new Map<number, Set<TermId>>();
    this.#rowAtoms.forEach((atom, row) => {
      if (atom !== 0 && holds(row)) cached(chosen, terms.functorOf(atom), () => new Set()).add(atom);
    });
    const relations = new Map<Goal, AtomRelation>();
    const relationOf = (goal: AtomGoal) =>
      cached(relations, goal, () => {
        const [certain, added] = [this.#certain.get(goal)!, chosen.get(functorOf(terms, goal.atom))];
        if (goal.domainOnly || added === undefined) return certain;
        const relation = new AtomRelation(terms);
        relation.rows.pushAll([...certain.rows.view(), ...added]);
        return relation;
      });
    let isViolated = false;
    const join = this.#join(relationOf, budget, () => isViolated = true);
    while (!join.run()) yield;
    return isViolated;
  }

  /** The grounder's planner would read the marks of atoms, which by now mean something else. */
  #join(relationOf: (goal: AtomGoal) => AtomRelation, budget: Budget, emit: () => boolean): Join {
    const state = new GroundState({ ...this.#program, budget }, { semantics: "fixpoint", prunes: true });
    const frame = new Frame(state, this.#goals.flatMap(goalTerms));
    const [prelude, levels]: [Check[], Level[]] = [[], []];
    const check = (test: Check) => (levels.at(-1)?.checks ?? prelude).push(test);
    const bound = new Set<string>();
    const estimate = (goal: Goal, known: Bound) =>
      goal.kind === "atom" ? fanOut(relationOf(goal), goal.atom, known) : Number.MAX_VALUE;
    orderGoals(this.#goals, bound, estimate, (goal, enumerates) => {
      if (goal.kind === "compare") check(comparison(frame, goal, bound));
      else if (goal.kind === "member" && goal.source.kind === "binary") {
        const interval = new Interval(frame, goal.source, frame.slot(goal.target));
        if (enumerates) levels.push({ enumeration: interval, checks: [] });
        else check(() => interval.contains());
      } else if (goal.kind === "atom" && enumerates) {
        state.relations.set(functorOf(state.terms, goal.atom), relationOf(goal));
        levels.push({ enumeration: scanOver(state, frame, goal.atom, bound)[0], checks: [] });
      } else if (goal.kind === "atom") {
        const [builder, atoms] = [new TermBuilder(frame, goal.atom), new Set(relationOf(goal).rows.view())];
        check(() => builder.evaluate() && atoms.has(builder.find()) !== (goal.sign === Sign.Not));
      }
    });
    return new Join(prelude, levels, emit, -1, budget);
  }
}
