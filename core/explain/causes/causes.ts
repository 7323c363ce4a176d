/**
 * The parts of a ground program that can be blamed. Each only takes answer sets away, so a set of them that leaves
 * none leaves none in any program that has them:
 *
 * - a fact makes its atom true, and a rule its head when its body holds;
 * - the support of an atom says that it needs one of its rules. Without that, the atom may be true as it likes.
 */
import { type Budget, Grouping, row, type Rows, rowSize, type Task } from "../../base/mod.ts";
import type { SolverSetup } from "../../solver/setup.ts";
import {
  ALWAYS,
  elementsOf,
  isPositive,
  literalsOfSet,
  nodeOf,
  ruleCount,
  setOf,
  type Table,
  TheoryBuilder,
} from "../../table/mod.ts";
import type { TermId } from "../../term/mod.ts";
import { type SwitchedProblem, SwitchedRules } from "../../modes/switches.ts";
import { isAuxiliary, isFactClause, isUsersName } from "../../analysis/clauses.ts";
import type { Instances } from "./instances.ts";

export type Cause =
  | { readonly kind: "fact" | "rule"; readonly rules: readonly number[] }
  | { readonly kind: "support"; readonly atom: number };

/** A value that no answer set gives an atom. */
export interface Supposition {
  readonly atom: TermId;
  readonly value: boolean;
}

export class Causes {
  readonly table: Table;
  /** For each atom, the rules that can derive it. An auxiliary constraint counts as one of its first atom's. */
  readonly definitions: Rows;
  /** For each atom that stands for a theory atom, the atoms that are the conditions of its elements. */
  readonly #conditions = new Map<number, number[]>();

  constructor(readonly instances: Instances, readonly setup: SolverSetup, readonly budget: Budget) {
    const { heads, bodies, atoms } = this.table = instances.table;
    const grouping = new Grouping();
    for (let rule = 0; rule < ruleCount(this.table); rule++) {
      for (const atom of row(heads, rule)) grouping.add(atom, rule);
      if (rowSize(heads, rule) > 0 || !this.#isAuxiliary(rule)) continue;
      grouping.add(nodeOf(row(bodies, rule).find(isPositive)!), rule);
    }
    this.definitions = grouping.build(atoms.length);
    const { theory } = this.table;
    theory?.atoms.forEach((atom, index) => {
      const conditions = elementsOf(theory, index).map((element) => theory.elementAtoms[element]);
      this.#conditions.set(atom, conditions.filter((condition) => condition !== ALWAYS));
    });
  }

  isTheoryAtom(atom: number): boolean {
    return this.#conditions.has(atom);
  }

  isUsers(atom: number): boolean {
    return isUsersName(this.table.terms.name(this.table.atoms[atom]));
  }

  /** Returns all causes that bear on the given rules and atom. Facts come first and supports last. */
  *behind(seeds: readonly number[], atom: number | undefined): Task<Cause[]> {
    const { rules, atoms } = yield* this.#reach(seeds, atom, () => true);
    const blamable = [...rules].filter((rule) => !this.table.isChoice[rule] && !this.#isAuxiliary(rule));
    const groups = this.instances.group(blamable.sort((a, b) => a - b));
    const isFact = ([rule]: number[]) => this.#isFact(rule);
    return [
      ...groups.filter(isFact).map((rules): Cause => ({ kind: "fact", rules })),
      ...groups.filter((group) => !isFact(group)).map((rules): Cause => ({ kind: "rule", rules })),
      ...[...atoms].filter((atom) => this.isUsers(atom)).map((atom): Cause => ({ kind: "support", atom })),
    ];
  }

  /**
   * Returns a program that has only these causes. Each has a switch, a literal that must be true for it to apply, at
   * the same index.
   */
  switchedProblem(causes: readonly Cause[], asked: number | undefined): Task<SwitchedProblem> {
    return this.#switched(causes, asked, this.table.theory);
  }

  /** The same program without arithmetic: its theory atoms are atoms like any other. */
  switchedRules(causes: readonly Cause[], asked: number | undefined): Task<SwitchedProblem> {
    return this.#switched(causes, asked, undefined);
  }

  *#switched(causes: readonly Cause[], asked: number | undefined, theory: Table["theory"]): Task<SwitchedProblem> {
    const { heads } = this.table;
    const demands = new Map<number, number>();
    const supports = new Map<number, number>();
    causes.forEach((cause, index) => {
      if (cause.kind === "support") supports.set(cause.atom, index);
      else for (const rule of cause.rules) demands.set(rule, index);
    });
    const needsRule = (atom: number) => supports.has(atom) || !this.isUsers(atom);
    const { rules, atoms } = yield* this.#reach([...demands.keys()], asked, needsRule, [...supports.keys()]);
    // A theory atom that the causes do not reach has no rule here. It must be left out, or it would count as false.
    const reached = new TheoryBuilder();
    if (theory) reached.addAll(theory, (atom) => atom, (index) => atoms.has(theory.atoms[index]));
    const switched = new SwitchedRules({ ...this.table, theory: reached.build() }, causes.length);
    for (const atom of atoms) if (this.isUsers(atom)) switched.allowAtom(atom, supports.get(atom));
    for (const rule of rules) {
      const index = demands.get(rule);
      if (this.#isAuxiliary(rule)) switched.copy(rule);
      else if (index === undefined) switched.allow(rule);
      else if (row(heads, rule).some(needsRule)) switched.copyWhile(rule, index);
      else switched.demand(rule, index);
    }
    return yield* switched.build(this.setup, this.budget);
  }

  /** The atoms that some rules mention, and so on through the rules of the atoms that `follows` selects. */
  *#reach(
    seeds: readonly number[],
    asked: number | undefined,
    follows: (atom: number) => boolean,
    others: readonly number[] = [],
  ): Task<{ rules: Set<number>; atoms: Set<number> }> {
    const { table, budget } = this;
    const rules = new Set<number>();
    const sets = new Set<number>();
    const atoms = new Set(asked === undefined ? others : [asked, ...others]);
    const visit = (rule: number): void => {
      if (rules.has(rule)) return;
      rules.add(rule);
      for (const atom of row(table.heads, rule)) atoms.add(atom);
      for (const literal of row(table.bodies, rule)) {
        const node = nodeOf(literal);
        if (node < table.atoms.length) atoms.add(node);
        else if (!sets.has(setOf(table, node))) {
          sets.add(setOf(table, node));
          for (const inner of literalsOfSet(table, setOf(table, node))) atoms.add(nodeOf(inner));
        }
      }
    };
    seeds.forEach(visit);
    for (const atom of atoms) {
      if (follows(atom)) row(this.definitions, atom).forEach(visit);
      for (const condition of this.#conditions.get(atom) ?? []) atoms.add(condition);
      if (budget.tick(4)) yield;
    }
    return { rules, atoms };
  }

  #isAuxiliary(rule: number): boolean {
    const form = this.instances.formOf(rule);
    return form !== undefined && isAuxiliary(form.clause);
  }

  #isFact(rule: number): boolean {
    const form = this.instances.formOf(rule);
    return form === undefined || isFactClause(form.clause);
  }
}
