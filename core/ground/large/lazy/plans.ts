/**
 * Plans the joins of a lazy constraint. There is one for each two of its open atoms: it starts from a row of the first
 * that has come to hold, and finds the rows of the second that must therefore be false.
 */
import { cached } from "../../../base/mod.ts";
import { constant, type Term } from "../../../syntax/tree.ts";
import { LAZY_INSTRUCTIONS, type LazyIndex, type LazyPlan } from "../../../table/lazy.ts";
import * as Relation from "../../../term/relation.ts";
import * as Sign from "../../../term/sign.ts";
import { type AtomGoal, type CompareGoal, equatedVariables, goalTerms, namesInGoals } from "../../clause.ts";
import { isWithin, type Names } from "../goals.ts";
import type { Helpers } from "../helpers.ts";
import { differenceOf, solvedFor, termOf, textOf } from "../linear.ts";
import { type LazyGoals, pairsOf } from "./goals.ts";
import { columnsOf, type Numbers, type Rows } from "./relations.ts";

/** The share of an open relation's rows that a plan expects to hold. */
const TRUE_SHARE = 0.1;

export class LazyPlanner {
  readonly helpers: Helpers;
  readonly goals: LazyGoals;
  readonly rows: readonly Rows[];
  readonly numbers: Numbers;
  readonly indexes: LazyIndex[] = [];
  readonly #indexNumbers = new Map<string, number>();

  /** The last of the atoms is the one that switches the constraint on. */
  constructor(helpers: Helpers, goals: LazyGoals, rows: readonly Rows[], numbers: Numbers) {
    this.helpers = helpers;
    this.goals = goals;
    this.rows = rows;
    this.numbers = numbers;
  }

  /** Returns nothing if some variable cannot be bound. */
  plans(): LazyPlan[] | undefined {
    const open = this.goals.atoms.filter((goal) => this.rows[this.relationOf(goal)].isOpen);
    // A symmetric constraint has the same plan many times.
    const plans = new Map<string, LazyPlan>();
    for (const trigger of open) {
      const others = open.filter((goal) => goal !== trigger);
      const targets = others.filter((goal) => goal !== open.at(-1));
      for (const target of targets.length > 0 ? targets : others) {
        const plan = new PlanWriter(this, trigger, target).write();
        if (plan === undefined) return undefined;
        plans.set(JSON.stringify(plan), plan);
      }
    }
    return [...plans.values()];
  }

  relationOf(goal: AtomGoal): number {
    return this.rows.findIndex(({ goals }) => goals.includes(goal));
  }

  indexOf(index: LazyIndex): number {
    return cached(this.#indexNumbers, JSON.stringify(index), () => this.indexes.push(index) - 1);
  }
}

class PlanWriter {
  readonly #planner: LazyPlanner;
  readonly #trigger: AtomGoal;
  readonly #target: AtomGoal;
  readonly #code: number[] = [];
  readonly #registers: number[] = [];
  /** The register of each variable that is bound, and of each term that has been computed, by its text. */
  readonly #variables = new Map<string, number>();
  readonly #computed = new Map<string, number>();

  constructor(planner: LazyPlanner, trigger: AtomGoal, target: AtomGoal) {
    this.#planner = planner;
    this.#trigger = trigger;
    this.#target = target;
  }

  get #bound(): Names {
    return new Set(this.#variables.keys());
  }

  write(): LazyPlan | undefined {
    const planner = this.#planner;
    for (const { name } of columnsOf(this.#trigger)) this.#variables.set(name, this.#newRegister());
    const atoms = new Set(planner.goals.atoms.filter((goal) => goal !== this.#trigger));
    const comparisons = new Set(planner.goals.comparisons);
    while (atoms.size + comparisons.size > 0) {
      const comparison = [...comparisons].find((goal) => this.#tryComparison(goal));
      if (comparison && comparisons.delete(comparison)) continue;
      const [next] = [...atoms].map((goal) => ({ goal, cost: this.#costOf(goal) }))
        .filter(({ cost }) => cost < Infinity).sort((a, b) => a.cost - b.cost);
      if (next === undefined) return undefined;
      atoms.delete(next.goal);
      this.#match(next.goal);
    }
    this.#add("end");
    return { relation: planner.relationOf(this.#trigger), registers: this.#registers, code: this.#code };
  }

  /** How many rows a goal is expected to go on with. */
  #costOf(goal: AtomGoal): number {
    const { helpers, rows } = this.#planner;
    const share = goal !== this.#target && rows[this.#planner.relationOf(goal)].isOpen ? TRUE_SHARE : 1;
    if (isWithin([goal.atom], this.#bound)) return share * TRUE_SHARE ** 2;
    if (goal.sign === Sign.Not) return Infinity;
    return share * Math.max(1, helpers.fanOut(goal, this.#bound));
  }

  #match(goal: AtomGoal): void {
    const planner = this.#planner;
    const relation = planner.relationOf(goal);
    const names = columnsOf(goal).map(({ name }) => name);
    const keyColumns = names.reduce((bits, name, i) => this.#variables.has(name) ? bits | 1 << i : bits, 0);
    const isTarget = goal === this.#target;
    const hasOnlyTrue = !isTarget && planner.rows[relation].isOpen && !isWithin([goal.atom], this.#bound);
    const registers = names.map((name) => cached(this.#variables, name, () => this.#newRegister()));
    this.#add(isTarget ? "target" : "premise", planner.indexOf({ relation, keyColumns, hasOnlyTrue }), ...registers);
  }

  /** Checks a comparison, or binds a variable by it, if enough is bound for either. */
  #tryComparison(goal: CompareGoal): boolean {
    const { terms } = this.#planner.helpers.state;
    const bound = this.#bound;
    if (isWithin(goalTerms(goal), bound)) {
      const pairs = pairsOf(goal.left, goal.right)!.map((pair) => pair.map((term) => this.#valueOf(term)));
      if (pairs.length === 1) this.#add("compare", goal.relation, ...pairs[0]);
      else {
        const zero = this.#newRegister();
        const orders = pairs.map(([left, right]) => this.#operate("order", left, right));
        this.#add("compare", goal.relation, orders.reduce((a, b) => this.#operate("then", a, b), zero), zero);
      }
      return true;
    }
    const [name, ...further] = new Set(namesInGoals([goal]).filter((other) => !bound.has(other)));
    if (goal.relation !== Relation.Equal || further.length > 0) return false;
    // The arithmetic of an equation is known to be on integers, which an equation without any need not have.
    const solved = solvedFor(differenceOf(terms, goal), name);
    const value = equatedVariables([goal]).find(([other, term]) => other === name && isWithin([term], bound))?.[1] ??
      (solved && termOf(terms, goal.left.at, solved.value));
    if (value) this.#variables.set(name, this.#valueOf(value));
    return value !== undefined;
  }

  /** The register that has the value of a term from here on. */
  #valueOf(term: Term): number {
    if (term.kind === "variable") return this.#variables.get(term.name)!;
    return cached(this.#computed, textOf(term), () => {
      if (term.kind === "constant") return this.#newRegister(this.#planner.numbers.of(term.id));
      if (term.kind === "binary") return this.#operate(term.operator, ...term.args.map((it) => this.#valueOf(it)));
      if (term.kind !== "unary") throw new Error(`a lazy constraint cannot compute a ${term.kind}`);
      const operand = this.#valueOf(term.args[0]);
      if (term.operator === "|") return this.#operate("|", operand, operand);
      const minuend = this.#planner.helpers.state.terms.integer(term.operator === "~" ? -1 : 0);
      return this.#operate("-", this.#valueOf(constant(term.at, minuend)), operand);
    });
  }

  #operate(instruction: string, ...operands: number[]): number {
    const result = this.#newRegister();
    this.#add(instruction, result, ...operands);
    return result;
  }

  #newRegister(value = 0): number {
    return this.#registers.push(value) - 1;
  }

  #add(instruction: string, ...operands: number[]): void {
    this.#code.push(LAZY_INSTRUCTIONS.indexOf(instruction), ...operands);
  }
}
