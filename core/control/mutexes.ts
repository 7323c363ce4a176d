/**
 * Finds the atoms of one state of a plan that exclude each other, such as two places of one stone. No rule says so, and
 * the search would learn it again for every path. As in a planning graph, a step's mutexes follow from those of the
 * step before: a true atom has a rule whose body is true, so it excludes what propagation makes false under each of
 * its bodies. That holds in every answer set, whatever is assumed or added later.
 */
import { range, row, type Rows, rowSize } from "../base/mod.ts";
import { type Literal, negate, withValue } from "../kernel/literals.ts";
import type { Solver } from "../solver/solver.ts";
import type { ProgramStep } from "../table/steps/program_step.ts";
import { nodeOf, ruleCount, rulesByHead, signOf } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";

/**
 * For each predicate of a plan's states, the work spent on its mutexes less a reward for each one found. The steps of a
 * plan are alike, so a debt is carried over to the next step. A surplus is not, since the first states have mutexes
 * that later ones lack.
 */
export type Debts = Map<number, number>;

export class MutexFinder {
  readonly solver: Solver;
  readonly step: ProgramStep;
  readonly #literals: Int32Array;
  readonly #debts: Debts;
  /** The step's own atoms that belong to the state and were open at first. */
  readonly #atoms: number[];
  readonly #definitions: Rows;
  #tried = 0;
  #found = 0;

  /** At level zero. `literals` are the solver's literals for the step's nodes. */
  constructor(solver: Solver, step: ProgramStep, literals: Int32Array, debts: Debts) {
    this.solver = solver;
    this.step = step;
    this.#literals = literals;
    this.#debts = debts;
    const { table, atoms, firstAtom } = step;
    for (const [predicate, debt] of debts) debts.set(predicate, Math.max(0, debt));
    this.#definitions = rulesByHead(table);
    this.#atoms = range(0, atoms.length)
      .filter((atom) => atoms[atom] >= firstAtom && this.#isOpen(atom) && debts.has(predicateOf(step, atom)));
    solver.budget.tick(ruleCount(table));
  }

  get isDone(): boolean {
    return this.#tried === this.#atoms.length ||
      this.#found > this.solver.tuning.mostMutexes * this.step.table.bodies.items.length;
  }

  /** At level zero: adds the mutexes of one more atom to the solver. */
  tryNextAtom(): void {
    const { solver, solver: { trail, kernel }, step } = this;
    const atom = this.#atoms[this.#tried++];
    const predicate = predicateOf(step, atom);
    const debt = this.#debts.get(predicate)!;
    // With one rule, the completion already makes the atom imply its body.
    const hasCases = rowSize(this.#definitions, atom) > 1;
    if (!hasCases || !this.#isOpen(atom) || debt > solver.tuning.mutexCredit * step.table.bodies.items.length) return;

    const start = kernel.work();
    const excluded = this.#excludedBy(atom);
    trail.undoProbe(0);
    const isFalse = negate(this.#literals[atom]);
    if (excluded === undefined) solver.addClause([isFalse]);
    else solver.addClauses(excluded.flatMap((other) => [2, isFalse, negate(this.#literals[other])]));
    const count = excluded?.length ?? 1;
    this.#found += count;
    this.#debts.set(predicate, debt + kernel.work() - start - solver.tuning.mutexReward * count);
  }

  /** What each of an atom's bodies excludes and the atom alone does not; undefined if it cannot be true. */
  #excludedBy(atom: number): number[] | undefined {
    const { trail, budget } = this.solver;
    trail.decide(this.#literals[atom]);
    if (!this.solver.propagate()) return undefined;
    const candidates = this.#atoms.filter((other) => this.#isOpen(other));
    budget.tick(this.#atoms.length >> 2);
    let excluded: number[] | undefined;
    for (const rule of row(this.#definitions, atom)) {
      if (trail.decideAll(this.#bodyOf(rule)) && this.solver.propagate()) {
        excluded = (excluded ?? candidates).filter((other) => trail.isFalse(this.#literals[other]));
      }
      trail.undoProbe(1);
      if (excluded?.length === 0) break;
    }
    return excluded;
  }

  /** Aggregates are left out, which only weakens it. */
  #bodyOf(rule: number): Literal[] {
    const { bodies: { starts, items }, atoms } = this.step.table;
    const body: Literal[] = [];
    for (let i = starts[rule]; i < starts[rule + 1]; i++) {
      const node = nodeOf(items[i]);
      if (node < atoms.length) body.push(withValue(this.#literals[node], signOf(items[i]) !== Sign.Not));
    }
    return body;
  }

  #isOpen(atom: number): boolean {
    return this.solver.trail.isOpen(this.#literals[atom]);
  }
}

export function predicateOf({ table }: ProgramStep, atom: number): number {
  return table.terms.functorOf(table.atoms[atom]);
}
