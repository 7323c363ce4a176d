/**
 * Minimality by its definition, for judging one candidate with head cycles or flp's non-convex recursion: is some
 * proper subset J of the candidate M closed? That question is itself a program without recursion, which a second solver
 * solves.
 */
import { type Bitset, type Budget, cached, hasBit, row, type Task } from "../base/mod.ts";
import { ConstraintProgram } from "../encode/constraint_program.ts";
import { buildProblem } from "../encode/problem.ts";
import { negate } from "../kernel/literals.ts";
import { SolverSetup } from "../solver/setup.ts";
import { Solver } from "../solver/solver.ts";
import {
  conditionsOf,
  type GroundRules,
  holdsIn,
  isPositive,
  makeLiteral,
  NO_RECURSION,
  nodeOf,
  ruleCount,
} from "../table/mod.ts";
import * as Sign from "../term/sign.ts";

/** The program whose solutions are the closed proper subsets. Its first atoms say which of the open atoms J keeps. */
export class ClosedSubsets {
  readonly #program: ConstraintProgram;
  readonly #numbers: Map<number, number>;
  readonly #aggregates = new Map<number, number>();

  /**
   * `truth` is the candidate with its true aggregates. Every closed subset holds what `stages` derived, so only the
   * `open` atoms are in doubt.
   */
  constructor(
    readonly table: GroundRules,
    readonly truth: Bitset,
    readonly stages: Int32Array,
    readonly open: readonly number[],
  ) {
    const program = this.#program = new ConstraintProgram(table);
    this.#numbers = new Map(open.map((atom) => [atom, program.addAtom()]));
    program.forbid(open.map((_, index) => makeLiteral(index)));
  }

  /** The atoms that a closed subset can do without, or none if the candidate is minimal. It is called only once. */
  *findDispensable(setup: SolverSetup, budget: Budget): Task<number[]> {
    yield* budget.each(ruleCount(this.table), (rule) => this.#requireClosedUnder(rule));
    const problem = yield* buildProblem(this.#program.build(), NO_RECURSION, setup.tuning, budget);
    const own = new SolverSetup(setup.limits, setup.options);
    const solver = new Solver(own, budget);
    yield* solver.add(problem);
    // Dropping an atom fails at once where it is needed. Keeping atoms would fail only once all others had been kept
    // too.
    this.open.forEach((_, index) => solver.decisions.force(negate(problem.nodeLiterals[index])));
    const subset = (yield* solver.next()) === "model" ? solver.model() : undefined;
    own.recycle();
    return subset ? this.open.filter((_, index) => !hasBit(subset, index)) : [];
  }

  #requireClosedUnder(rule: number): void {
    const { table, stages } = this;
    const { starts, items } = table.heads;
    const heads: number[] = [];
    for (let i = starts[rule]; i < starts[rule + 1]; i++) {
      if (stages[items[i]] !== 0) return;
      if (this.#numbers.has(items[i])) heads.push(makeLiteral(this.#numbers.get(items[i])!, Sign.Not));
    }
    const body = heads.length > 0 && this.#inSubset(row(table.bodies, rule));
    if (body) this.#program.forbid([...body, ...heads]);
  }

  /** What J must hold for a conjunction; undefined if M falsifies it. */
  #inSubset(literals: Int32Array): number[] | undefined {
    if (!literals.every((literal) => holdsIn(this.truth, literal))) return undefined;
    const open = Array.from(literals).filter((literal) => isPositive(literal) && this.stages[nodeOf(literal)] === 0);
    return open.map(nodeOf).map((node) =>
      node < this.table.atoms.length
        ? makeLiteral(this.#numbers.get(node)!)
        : cached(this.#aggregates, node, () => this.#aggregate(node))
    );
  }

  #aggregate(node: number): number {
    return this.#program.addAggregate(node, (tuple, state) => {
      const conditions = conditionsOf(this.table, tuple).map((literals) => this.#inSubset(literals));
      const certain = conditions.filter((open) => open !== undefined);
      return state === "certain" || certain.length === 0 ? certain : [[]];
    });
  }
}
