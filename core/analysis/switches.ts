/** Rules that can be switched off. A switch is a freely chosen atom, so assumptions can turn it and cores name it. */
import type { Budget, Task } from "../base/budget.ts";
import { IntList, range, row, RowsBuilder } from "../base/lists.ts";
import type { KernelSetup } from "../kernel/instance.ts";
import { buildProblem, type Problem } from "../search/encode/problem.ts";
import { Run, SATISFY } from "../search/modes/run.ts";
import type { Search } from "../search/search.ts";
import { findRecursion } from "../table/recursion.ts";
import { makeLiteral, nodeOf, type Table } from "../table/table.ts";
import { Sign } from "../term/literal.ts";
import { NOWHERE } from "../term/sources.ts";

export interface Switchboard {
  readonly problem: Problem;
  /** The search literal that says that each switch is on. Those that can never be on share the constant. */
  readonly switches: readonly number[];
  start(units?: readonly number[]): Task<Search>;
}

/** Writes a table with the same atoms and aggregates as another, and some switches. */
export class SwitchedRules {
  readonly #heads = new RowsBuilder();
  readonly #bodies = new RowsBuilder();
  readonly #isChoice = new IntList();
  readonly #positions = new IntList();

  constructor(readonly table: Table, readonly switchCount: number) {
    for (let index = 0; index < switchCount; index++) this.allowAtom(table.atoms.length + index);
  }

  /** Takes a rule as it is. */
  copy(rule: number): void {
    this.#add(rule, row(this.table.heads, rule), this.table.isChoice[rule], []);
  }

  /** Lets a rule derive its head atoms, but does not make it. */
  allow(rule: number): void {
    for (const atom of row(this.table.heads, rule)) this.#add(rule, [atom], 1, []);
  }

  /** Makes a rule that is allowed hold while a switch is on. Its head atoms need not be minimal then. */
  demand(rule: number, index: number): void {
    const unmet = Array.from(row(this.table.heads, rule), (atom) => makeLiteral(atom, Sign.Not));
    this.#add(rule, [], 0, [...unmet, this.#literalOf(index)]);
  }

  /** Takes a rule as it is while a switch is on, and otherwise only allows it. */
  copyWhile(rule: number, index: number): void {
    const heads = row(this.table.heads, rule);
    if (heads.length <= 1) {
      this.allow(rule);
      this.demand(rule, index);
      return;
    }
    this.#add(rule, heads, 0, [this.#literalOf(index)]);
    for (const atom of heads) this.#add(rule, [atom], 1, [this.#literalOf(index, Sign.Not)]);
  }

  /** Lets an atom hold without a rule: always, or while a switch is off. */
  allowAtom(atom: number, unless?: number): void {
    this.#heads.addRow([atom]);
    this.#bodies.addRow(unless === undefined ? [] : [this.#literalOf(unless, Sign.Not)]);
    this.#isChoice.push(1);
    this.#positions.push(NOWHERE);
  }

  *build(setup: KernelSetup, budget: Budget): Task<Switchboard> {
    const { length } = this.table.atoms;
    const atoms = new Int32Array(length + this.switchCount);
    atoms.set(this.table.atoms);
    const table = {
      ...this.table,
      atoms,
      heads: this.#heads.build(),
      bodies: this.#bodies.build(),
      isChoice: this.#isChoice.view(),
      rulePositions: this.#positions.view(),
    };
    const problem = yield* buildProblem(table, yield* findRecursion(table, budget), budget);
    return {
      problem,
      switches: range(length, atoms.length).map((atom) => problem.nodeLiterals[atom]),
      start: (units = []) => new Run(table, problem, { ...SATISFY, units }, setup, budget).start(),
    };
  }

  #literalOf(index: number, sign = Sign.Positive): number {
    return makeLiteral(this.table.atoms.length + index, sign);
  }

  #add(rule: number, heads: ArrayLike<number>, isChoice: number, conditions: readonly number[]): void {
    const { atoms, bodies: { starts, items }, rulePositions } = this.table;
    const body = this.#bodies.items;
    // The switches come between the atoms and the aggregates.
    for (let i = starts[rule]; i < starts[rule + 1]; i++) {
      body.push(nodeOf(items[i]) < atoms.length ? items[i] : items[i] + makeLiteral(this.switchCount));
    }
    for (const literal of conditions) body.push(literal);
    this.#bodies.endRow();
    this.#heads.addRow(heads);
    this.#isChoice.push(isChoice);
    this.#positions.push(rulePositions[rule]);
  }
}

/** All of a table's rules, of which those in `switchOf` have switches. */
export function* withSwitches(
  table: Table,
  switchOf: ReadonlyMap<number, number>,
  switchCount: number,
  setup: KernelSetup,
  budget: Budget,
): Task<Switchboard> {
  const rules = new SwitchedRules(table, switchCount);
  yield* budget.each(table.isChoice.length, (rule) => {
    const index = switchOf.get(rule);
    if (index === undefined) rules.copy(rule);
    else rules.copyWhile(rule, index);
  });
  return yield* rules.build(setup, budget);
}

/**
 * A minimal subset of `candidates` that contradicts `fixed`, or nothing if even all of them do not. The last are
 * left out first. `onSmaller` sees each subset on the way that contradicts it too.
 */
export function* minimalCore(
  search: Search,
  fixed: readonly number[],
  candidates: readonly number[],
  onSmaller?: (core: number[]) => void,
): Task<number[] | undefined> {
  const needed: number[] = [];
  let open = [...new Set(candidates)];
  function* isRefuted(): Task<boolean> {
    search.assume([...fixed, ...needed, ...open]);
    const outcome = yield* search.next();
    if (outcome === "model") return false;
    const core = new Set(outcome === "refuted" ? search.core : []);
    open = open.filter((literal) => core.has(literal));
    onSmaller?.([...open, ...needed]);
    return true;
  }
  if (!(yield* isRefuted())) return undefined;
  while (open.length > 0) {
    const dropped = open.pop()!;
    if (!(yield* isRefuted())) needed.unshift(dropped);
  }
  return needed;
}
