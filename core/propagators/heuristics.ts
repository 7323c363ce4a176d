/**
 * `#heuristic`. It implies nothing. It watches the conditions of the directives, and turns those that hold into the
 * tiers, factors and phases by which the kernel decides.
 */
import { append, cached, range, row, rowCount, type Rows, type Task } from "../base/mod.ts";
import {
  isConstant,
  isNegative,
  type Literal,
  positiveLiteral,
  TRUE,
  variableOf,
  withValue,
} from "../kernel/literals.ts";
import type { EncodedStep } from "../solver/problem.ts";
import type { Propagator, SolverAccess } from "../solver/propagator.ts";
import { ALWAYS, HEURISTIC_MODIFIERS } from "../table/mod.ts";

interface Advice {
  /** The term of the atom that it is about, since several atoms may share a variable. */
  readonly atom: number;
  /** "level", "sign", "init" or "factor". A sign is that of the variable. */
  readonly aspect: string;
  readonly value: number;
  readonly priority: number;
  readonly condition: Literal;
  isActive: boolean;
}

/** The literals that the search decides first whatever else holds: those that it wants true, and those with no sign. */
export interface Wishes {
  readonly signed: Literal[];
  readonly unsigned: Literal[];
}

/** The one tier below this is kept for variables that must be decided last. */
const LOWEST_LEVEL = 1 - 2 ** 31;

export class Heuristics implements Propagator {
  readonly #solver: SolverAccess;
  readonly fixesOrder = true;
  /** For each variable, the advice on it by rising priority. */
  #advice = new Map<number, Advice[]>();
  /** For each condition that level zero leaves open, the variables that have advice under it. */
  #dependents = new Map<Literal, number[]>();
  /** The conditions that are true, each with its level, and those that have changed since the last decision. */
  #held: [condition: Literal, level: number][] = [];
  #changed: Literal[] = [];

  constructor(solver: SolverAccess) {
    this.#solver = solver;
  }

  static isNeededBy({ table }: EncodedStep): boolean {
    return table.heuristics.items.length > 0;
  }

  *attach({ table, problem }: EncodedStep): Task<boolean> {
    this.advise(table.heuristics, table.atoms, problem.nodeLiterals);
    if (this.#solver.budget.tick(rowCount(table.heuristics))) yield;
    return true;
  }

  /** At level zero: takes directives as `Table.heuristics` has them, with the term and the literal of each atom. */
  advise(heuristics: Rows, atoms: Int32Array, atomLiterals: Int32Array): void {
    const { trail, decisions, constraints } = this.#solver;
    const added = new Map<number, Advice[]>();
    for (const index of range(0, rowCount(heuristics))) {
      const [number, modifier, value, priority, conditionAtom] = row(heuristics, index);
      const [atom, literal] = [atoms[number], atomLiterals[number]];
      const condition = conditionAtom === ALWAYS ? TRUE : atomLiterals[conditionAtom];
      if (isConstant(literal)) continue;
      const advice = cached(added, variableOf(literal), () => []);
      const add = (aspect: string, amount: number): void => {
        const value = aspect === "sign" && isNegative(literal) ? -amount : amount;
        advice.push({ atom, aspect, value, priority, condition, isActive: false });
      };
      const name = HEURISTIC_MODIFIERS[modifier];
      add(name === "true" || name === "false" ? "level" : name, value);
      if (name === "true" || name === "false") add("sign", name === "true" ? 1 : -1);
    }
    for (const [variable, advice] of added) {
      const all = [...this.#advice.get(variable) ?? [], ...advice].sort((a, b) => a.priority - b.priority);
      this.#advice.set(variable, all);
      this.#refresh(variable);
      const initial = all.findLast(({ aspect, isActive }) => aspect === "init" && isActive);
      if (advice.includes(initial!)) decisions.setActivity(variable, decisions.activityOf(variable) + initial!.value);
      constraints.freeze(positiveLiteral(variable));
      for (const { condition } of advice) {
        constraints.freeze(condition);
        if (!trail.isOpen(condition)) continue;
        this.#solver.watch(condition);
        append(this.#dependents, condition, variable);
      }
    }
  }

  propagate(changed: readonly Literal[]): boolean {
    const level = this.#solver.trail.level();
    for (const condition of changed) {
      this.#held.push([condition, level]);
      this.#changed.push(condition);
    }
    return true;
  }

  undo(level: number): void {
    while (this.#held.length > 0 && this.#held.at(-1)![1] > level) this.#changed.push(this.#held.pop()![0]);
  }

  /** It names no literal, but brings the kernel's tiers and phases up to date, which then choose one. */
  decide(): undefined {
    while (this.#changed.length > 0) {
      for (const variable of this.#dependents.get(this.#changed.pop()!)!) this.#refresh(variable);
    }
  }

  fork(): Heuristics {
    const copy = new Heuristics(this.#solver);
    const state = [this.#advice, this.#dependents, this.#held, this.#changed] as const;
    [copy.#advice, copy.#dependents, copy.#held, copy.#changed] = structuredClone(state);
    return copy;
  }

  /** The literals that the directives put before all others. The solver must be at level zero. */
  wishes(): Wishes {
    const wishes: Wishes = { signed: [], unsigned: [] };
    this.decide();
    for (const [variable, advice] of this.#advice) {
      for (const atom of new Set(advice.map(({ atom }) => atom))) {
        const sign = valueOn(advice, atom, "sign") ?? 0;
        if ((valueOn(advice, atom, "level") ?? 0) <= 0) continue;
        (sign === 0 ? wishes.unsigned : wishes.signed).push(withValue(positiveLiteral(variable), sign >= 0));
      }
    }
    return wishes;
  }

  #refresh(variable: number): void {
    const advice = this.#advice.get(variable)!;
    let hasChanged = false;
    for (const item of advice) {
      const isActive = this.#solver.trail.isTrue(item.condition);
      hasChanged ||= isActive !== item.isActive;
      item.isActive = isActive;
    }
    if (!hasChanged) return;
    // Among atoms, the one of the highest level is decided first.
    const atoms = [...new Set(advice.filter(({ isActive }) => isActive).map(({ atom }) => atom))]
      .sort((a, b) => (valueOn(advice, b, "level") ?? 0) - (valueOn(advice, a, "level") ?? 0));
    const current = (aspect: string) =>
      atoms.map((atom) => valueOn(advice, atom, aspect)).find((value) => value !== undefined);
    const level = Math.max(LOWEST_LEVEL, current("level") ?? 0);
    this.#solver.decisions.setTier(variable, level, Math.max(1, current("factor") ?? 1));
    const sign = current("sign") ?? 0;
    if (sign === 0) this.#solver.decisions.unforce(variable);
    else this.#solver.decisions.force(withValue(positiveLiteral(variable), sign > 0));
  }
}

/** Priorities choose among the advice on one atom. */
function valueOn(advice: readonly Advice[], atom: number, aspect: string): number | undefined {
  return advice.findLast((item) => item.atom === atom && item.aspect === aspect && item.isActive)?.value;
}
