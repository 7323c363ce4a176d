/** What the dependencies of a program say about its clauses, before any of them is rewritten. */
import { append } from "../../../base/mod.ts";
import type { Compound } from "../../../syntax/tree.ts";
import * as Sign from "../../../term/sign.ts";
import type { TermStore } from "../../../term/mod.ts";
import {
  type AggregateGoal,
  type AtomGoal,
  type Clause,
  functorOf,
  type Goal,
  GROUP_PREFIX,
  headAtoms,
  isConstraint,
} from "../../clause.ts";
import type { Dependencies } from "../../dependencies.ts";
import { FACT } from "../../join/relation.ts";
import type { EarlierSteps } from "../../policies.ts";
import type { NormalProgram } from "../../rewrite/normalize.ts";

/** The goals for atoms, those in the elements of aggregates included. */
export function atomGoalsOf(goals: readonly Goal[]): AtomGoal[] {
  return goals.flatMap((goal) => {
    if (goal.kind === "aggregate") return goal.set.elements.flatMap((element) => atomGoalsOf(element.goals.slice(1)));
    return goal.kind === "atom" ? [goal] : [];
  });
}

/** Whether a clause derives its one atom whenever its body holds. */
export function isDefinite({ head }: Clause): boolean {
  return head.kind === "rule" && head.atoms.length === 1 && !head.atoms[0].name.startsWith(GROUP_PREFIX);
}

export class Structure {
  readonly program: NormalProgram;
  readonly #dependencies: Dependencies;
  readonly earlier: EarlierSteps | undefined;
  readonly terms: TermStore;
  /** The clauses of each predicate. */
  readonly clausesOf: Map<number, Clause[]> = new Map();
  /** A predicate is open if its atoms may differ between answer sets. The others are grounded before any open one. */
  readonly open: Set<number> = new Set();
  readonly #components = new Map<Clause, number>();
  readonly #recursions = new Map<number, Clause[]>();

  /** In a program that grows, the `earlier` steps may have left predicates open, or given them numbers. */
  constructor(
    program: NormalProgram,
    dependencies: Dependencies,
    earlier: EarlierSteps | undefined,
    withNumbers: Iterable<number>,
  ) {
    this.program = program;
    this.#dependencies = dependencies;
    this.earlier = earlier;
    const { terms, clauses } = program;
    this.terms = terms;
    const readers = new Map<number, Clause[]>();
    clauses.forEach((clause, node) => {
      const component = dependencies.components.of[node];
      this.#components.set(clause, component);
      const { starts } = dependencies.components.members;
      if (starts[component + 1] - starts[component] > 1) append(this.#recursions, component, clause);
      for (const atom of headAtoms(clause)) append(this.clausesOf, this.functorOf(atom), clause);
      for (const { atom } of atomGoalsOf(clause.goals)) append(readers, this.functorOf(atom), clause);
    });
    const open = (clause: Clause) => headAtoms(clause).forEach((atom) => this.open.add(this.functorOf(atom)));
    clauses.filter((clause) => this.#leavesChoice(clause)).forEach(open);
    for (const functor of withNumbers) this.open.add(functor);
    for (const [functor, { rows, settled }] of earlier?.relations ?? []) {
      const isOpen = (atom: number) => !(terms.mark(atom) & FACT);
      if (readers.has(functor) && rows.items.subarray(0, settled).some(isOpen)) this.open.add(functor);
    }
    for (const functor of this.open) readers.get(functor)?.forEach(open);
  }

  functorOf(atom: Compound): number {
    return functorOf(this.terms, atom);
  }

  isOpen(goal: Goal): boolean {
    return atomGoalsOf([goal]).some(({ atom }) => this.open.has(this.functorOf(atom)));
  }

  /** Whether a clause has the same effect in all answer sets. */
  isDecided(clause: Clause): boolean {
    return !this.#leavesChoice(clause) && !clause.goals.some((goal) => this.isOpen(goal));
  }

  /** The clauses that depend on each other with this one. There are none if it is not recursive. */
  recursionOf(clause: Clause): readonly Clause[] {
    return this.#recursions.get(this.#components.get(clause)!) ?? [];
  }

  /** Whether a goal of a clause, or of one of its elements, reads what depends on that clause. */
  feedsBack(clause: Clause, goal: AtomGoal): boolean {
    return this.#dependencies.components.of[this.#dependencies.goalNodes.get(goal)!] === this.#components.get(clause);
  }

  /** Whether an aggregate may have to wait for the head of its own clause. */
  isRecursive(clause: Clause, goal: AggregateGoal): boolean {
    return goal.sign === Sign.Positive &&
      atomGoalsOf([goal]).some((inner) => inner.sign === Sign.Positive && this.feedsBack(clause, inner));
  }

  #leavesChoice(clause: Clause): boolean {
    if (!isDefinite(clause)) return !isConstraint(clause);
    return this.recursionOf(clause).length > 0 && clause.goals.some((goal) => {
      const isNegated = (inner: AtomGoal) =>
        inner.sign !== Sign.Positive || ("sign" in goal && goal.sign !== inner.sign);
      return atomGoalsOf([goal]).some((inner) => isNegated(inner) && this.feedsBack(clause, inner));
    });
  }
}
