/** Why there is no answer set: a minimal set of assumptions and rules that cannot hold together. */
import type { Budget, Task } from "../base/budget.ts";
import { IntList, range, row, RowsBuilder, rowSize } from "../base/lists.ts";
import type { KernelSetup } from "../kernel/instance.ts";
import { buildProblem, type Problem } from "../search/encode/problem.ts";
import { Run, SATISFY } from "../search/modes/run.ts";
import type { Search } from "../search/search.ts";
import { findRecursion } from "../table/recursion.ts";
import { makeLiteral, nodeOf, ruleCount, type Table } from "../table/table.ts";
import { Sign } from "../term/literal.ts";

/** Search literals for a problem: those that may be blamed, and those that hold regardless. */
export type Premises = (
  problem: Problem,
) => { readonly soft: readonly number[]; readonly hard: readonly number[] };

export interface Conflicting {
  /** Indexes into the soft premises. */
  readonly premises: number[];
  readonly rules: number[];
  /** Whether the rules are not just constraints: then they force atoms that cannot be derived. */
  readonly isLoop: boolean;
}

/** Nothing if there is an answer set. Constraints are blamed where they suffice, since that is what they are for. */
export function* findConflict(
  table: Table,
  premises: Premises,
  setup: KernelSetup,
  budget: Budget,
): Task<Conflicting | undefined> {
  for (const isLoop of [false, true]) {
    const suspects = range(0, ruleCount(table)).filter((rule) =>
      isLoop ? !table.isChoice[rule] : rowSize(table.heads, rule) === 0
    );
    const switched = yield* withSwitches(table, suspects, budget);
    const problem = yield* buildProblem(switched, yield* findRecursion(switched, budget), budget);
    const { soft, hard } = premises(problem);
    const search = yield* new Run(switched, problem, { ...SATISFY, units: hard }, setup, budget).start();
    const switches = suspects.map((_, i) => problem.nodeLiterals[table.atoms.length + i]);

    const needed = yield* minimalCore(search, switches, soft);
    if (needed === undefined) return undefined;
    const on = (yield* minimalCore(search, needed, switches))!;
    if (on.length === 0 && needed.length === 0 && !isLoop) continue;
    return {
      premises: needed.map((literal) => soft.indexOf(literal)),
      // Switches that can never be on share the constant literal, and one of them is enough.
      rules: on.map((literal) => suspects[switches.indexOf(literal)]),
      isLoop,
    };
  }
}

/** A minimal subset of `candidates` that contradicts `fixed`, or nothing if even all of them do not. */
function* minimalCore(
  search: Search,
  fixed: readonly number[],
  candidates: readonly number[],
): Task<number[] | undefined> {
  const needed: number[] = [];
  let open = [...new Set(candidates)];
  function* isRefuted(): Task<boolean> {
    search.assume([...fixed, ...needed, ...open]);
    const outcome = yield* search.next();
    if (outcome === "model") return false;
    const core = new Set(outcome === "refuted" ? search.core : []);
    open = open.filter((literal) => core.has(literal));
    return true;
  }
  if (!(yield* isRefuted())) return undefined;
  while (open.length > 0) {
    const dropped = open.pop()!;
    if (!(yield* isRefuted())) needed.unshift(dropped);
  }
  return needed;
}

/** Adds a freely chosen atom for each of some rules. While it is false, the rule allows its head but demands nothing. */
function* withSwitches(table: Table, rules: readonly number[], budget: Budget): Task<Table> {
  const atomCount = table.atoms.length;
  const switchOf = new Map(rules.map((rule, i) => [rule, atomCount + i]));
  const heads = new RowsBuilder();
  const bodies = new RowsBuilder();
  const isChoice = new IntList();
  const positions = new IntList();
  yield* budget.each(ruleCount(table), (rule) => {
    const add = (atoms: ArrayLike<number>, choice: number, literals: ArrayLike<number>): void => {
      heads.addRow(atoms);
      bodies.addRow(literals);
      isChoice.push(choice);
      positions.push(table.rulePositions[rule]);
    };
    const body = Array.from(
      row(table.bodies, rule),
      (literal) => nodeOf(literal) < atomCount ? literal : literal + makeLiteral(rules.length),
    );
    const on = switchOf.get(rule);
    add(row(table.heads, rule), table.isChoice[rule], on === undefined ? body : [...body, makeLiteral(on)]);
    if (on === undefined) return;
    add([on], 1, []);
    for (const atom of row(table.heads, rule)) add([atom], 1, [...body, makeLiteral(on, Sign.Not)]);
  });
  const atoms = new Int32Array(atomCount + rules.length);
  atoms.set(table.atoms);
  return {
    ...table,
    atoms,
    heads: heads.build(),
    bodies: bodies.build(),
    isChoice: isChoice.view(),
    rulePositions: positions.view(),
  };
}
