/**
 * Rules that can be switched off. A switch is a freely chosen atom, so an assumption can turn it on or off, and an
 * unsatisfiable core over the switches names the rules to blame.
 */
import { type Budget, IntList, range, RowsBuilder, rowSize, type Task } from "../base/mod.ts";
import { encode } from "../encode/encode.ts";
import type { Literal } from "../kernel/literals.ts";
import { loadPropagators } from "../propagators/on_demand.ts";
import { startSolver } from "../propagators/registry.ts";
import type { Problem } from "../solver/problem.ts";
import type { SolverSetup } from "../solver/setup.ts";
import type { Solver } from "../solver/solver.ts";
import { makeLiteral, nodeOf, ruleCount, type Table } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";
import { NOWHERE } from "../term/mod.ts";

/** The encoding of a table with switches, from which any number of solvers can be started. */
export interface SwitchedProblem {
  readonly problem: Problem;
  /** The solver literal that says that each switch is on. Those that can never be on share the constant. */
  readonly switches: readonly Literal[];
  start(units?: readonly Literal[]): Task<Solver>;
}

/** Writes a table with the same atoms and aggregates as another, and some switches. */
export class SwitchedRules {
  readonly #table: Table;
  readonly #switchCount: number;
  readonly #heads = new RowsBuilder();
  readonly #bodies = new RowsBuilder();
  readonly #isChoice = new IntList();
  readonly #positions = new IntList();

  constructor(table: Table, switchCount: number) {
    this.#table = table;
    this.#switchCount = switchCount;
    for (let index = 0; index < switchCount; index++) this.allowAtom(table.atoms.length + index);
  }

  /** Takes a rule as it is. */
  copy(rule: number): void {
    const { heads, isChoice } = this.#table;
    this.#heads.items.pushAll(heads.items, heads.starts[rule], heads.starts[rule + 1]);
    this.#endWithBody(rule, isChoice[rule]);
  }

  /** Lets a rule derive its head atoms, but does not make it. With `unless`, only while that switch is off. */
  allow(rule: number, unless?: number): void {
    const { starts, items } = this.#table.heads;
    for (let i = starts[rule]; i < starts[rule + 1]; i++) {
      this.#heads.items.push(items[i]);
      if (unless !== undefined) this.#bodies.items.push(this.#literalOf(unless, Sign.Not));
      this.#endWithBody(rule, 1);
    }
  }

  /** Makes a rule that is allowed hold while a switch is on. Its head atoms need not be minimal then. */
  demand(rule: number, index: number): void {
    const { starts, items } = this.#table.heads;
    for (let i = starts[rule]; i < starts[rule + 1]; i++) this.#bodies.items.push(makeLiteral(items[i], Sign.Not));
    this.#bodies.items.push(this.#literalOf(index));
    this.#endWithBody(rule, 0);
  }

  /** Takes a rule as it is while a switch is on, and otherwise only allows it. */
  copyWhile(rule: number, index: number): void {
    if (rowSize(this.#table.heads, rule) <= 1) {
      this.allow(rule);
      this.demand(rule, index);
    } else {
      this.allow(rule, index);
      this.#bodies.items.push(this.#literalOf(index));
      this.copy(rule);
    }
  }

  /** Lets an atom hold without a rule: always, or while a switch is off. */
  allowAtom(atom: number, unless?: number): void {
    this.#heads.addRow([atom]);
    this.#bodies.addRow(unless === undefined ? [] : [this.#literalOf(unless, Sign.Not)]);
    this.#isChoice.push(1);
    this.#positions.push(NOWHERE);
  }

  toTable(): Table {
    const atoms = new Int32Array(this.#table.atoms.length + this.#switchCount);
    atoms.set(this.#table.atoms);
    return {
      ...this.#table,
      atoms,
      heads: this.#heads.build(),
      bodies: this.#bodies.build(),
      isChoice: this.#isChoice.view(),
      rulePositions: this.#positions.view(),
      theory: this.#table.theory && { ...this.#table.theory, hasSwitches: true },
    };
  }

  *build(setup: SolverSetup, budget: Budget): Task<SwitchedProblem> {
    const table = this.toTable();
    const problem = yield* encode(table, setup.tuning, budget);
    const loaded = yield* loadPropagators(table, setup, budget);
    return {
      problem,
      switches: range(this.#table.atoms.length, table.atoms.length).map((atom) => problem.nodeLiterals[atom]),
      start: (units = []) => startSolver({ table, problem }, loaded, setup, budget, units),
    };
  }

  #literalOf(index: number, sign = Sign.Positive): number {
    return makeLiteral(this.#table.atoms.length + index, sign);
  }

  /** Ends the open rule, after adding the body of one of the table's. */
  #endWithBody(rule: number, isChoice: number): void {
    const { atoms, bodies: { starts, items }, rulePositions } = this.#table;
    const body = this.#bodies.items;
    // The switches come between the atoms and the aggregates.
    for (let i = starts[rule]; i < starts[rule + 1]; i++) {
      body.push(nodeOf(items[i]) < atoms.length ? items[i] : items[i] + makeLiteral(this.#switchCount));
    }
    this.#bodies.endRow();
    this.#heads.endRow();
    this.#isChoice.push(isChoice);
    this.#positions.push(rulePositions[rule]);
  }
}

/** All of a table's rules, with one switch for each of some groups of them. */
export function* withSwitches(
  table: Table,
  groups: readonly (readonly number[])[],
  setup: SolverSetup,
  budget: Budget,
): Task<SwitchedProblem> {
  return yield* (yield* switchGroups(table, groups, budget)).build(setup, budget);
}

export function* switchGroups(
  table: Table,
  groups: readonly (readonly number[])[],
  budget: Budget,
): Task<SwitchedRules> {
  const switchOf = new Int32Array(ruleCount(table)).fill(-1);
  groups.forEach((group, index) => group.forEach((rule) => switchOf[rule] = index));
  const rules = new SwitchedRules(table, groups.length);
  yield* budget.each(switchOf.length, (rule) => {
    if (switchOf[rule] < 0) rules.copy(rule);
    else rules.copyWhile(rule, switchOf[rule]);
  });
  return rules;
}

/** The candidates that a refutation of them together with `fixed` uses, or nothing if there is an answer set. */
export function* findCore(
  solver: Solver,
  fixed: readonly Literal[],
  candidates: readonly Literal[],
): Task<Literal[] | undefined> {
  solver.assume([...fixed, ...candidates]);
  const outcome = yield* solver.next();
  if (outcome === "model") return undefined;
  const used = new Set(outcome === "refuted" ? solver.core : []);
  return candidates.filter((literal) => used.delete(literal));
}

/**
 * A minimal subset of a core that still contradicts `fixed`. The last are left out first. `onSmaller` sees each
 * smaller core on the way.
 */
export function* minimizeCore(
  solver: Solver,
  fixed: readonly Literal[],
  core: readonly Literal[],
  onSmaller?: (core: Literal[]) => void,
): Task<Literal[]> {
  const needed: Literal[] = [];
  // Needless members come in runs, and a refutation can be slow, so after each it tries to drop twice as many.
  for (let open = [...core], stride = 1; open.length > 0;) {
    const smaller = yield* findCore(solver, [...fixed, ...needed], open.slice(0, -stride));
    if (smaller) {
      open = smaller;
      onSmaller?.([...open, ...needed]);
    } else if (stride === 1) needed.unshift(open.pop()!);
    stride = smaller ? 2 * stride : 1;
  }
  return needed;
}
