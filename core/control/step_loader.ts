/** Keeps a solver up to date with a program: encodes each step that the solver has not seen, and adds it. */
import type { Task } from "../base/mod.ts";
import type { Linker } from "../encode/link.ts";
import { encode } from "../encode/encode.ts";
import { type Literal, negate } from "../kernel/literals.ts";
import { loadPropagators } from "../propagators/on_demand.ts";
import { attachPropagators } from "../propagators/registry.ts";
import type { EncodedStep, Problem, ProblemSummary } from "../solver/problem.ts";
import type { Solver } from "../solver/solver.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import type { Table } from "../table/mod.ts";

export interface LoadingOptions {
  /** The table to load in place of a step's own. It may have further atoms after those. */
  readonly adapt?: (table: Table) => Task<Table>;
  /** The encodings of first steps, for tables that several solvers load. */
  readonly encodings?: WeakMap<Table, Problem>;
  /** Literals that are to be true for good. They are added with the last step, which can then be simplified more. */
  readonly unitsOf?: (whole: ProblemSummary) => readonly Literal[];
  /** Whether the caller will read the clauses of `first`. */
  readonly keepsClauses?: boolean;
}

export class StepLoader {
  readonly program: GroundProgram;
  readonly solver: Solver;
  /** For each step that is loaded, the literals of its table's nodes. */
  readonly stepLiterals: Int32Array[] = [];
  /** The checks that the steps need. */
  readonly checks: Set<Problem["check"]> = new Set();
  first!: EncodedStep;
  #linker: Linker | undefined;
  #releasedCount = 0;
  #simplifiedWords = 0;

  constructor(program: GroundProgram, solver: Solver) {
    this.program = program;
    this.solver = solver;
  }

  /** Loads the new steps and the released externals. If this throws, the solver must not be used again. */
  *catchUp(options: LoadingOptions = {}): Task<Solver> {
    const { solver, program: { steps, released } } = this;
    while (this.stepLiterals.length < steps.length) yield* this.#loadNext(options);
    const { nodeLiterals, clauseWords } = solver.problem;
    while (this.#releasedCount < released.length) {
      solver.addClause([negate(nodeLiterals[released.items[this.#releasedCount++]])]);
    }
    if (clauseWords > solver.tuning.growthWorthSimplifying * this.#simplifiedWords && solver.settle()) {
      solver.constraints.simplify();
      this.#simplifiedWords = clauseWords;
    }
    return solver;
  }

  *#loadNext({ adapt, encodings, unitsOf, keepsClauses }: LoadingOptions): Task<void> {
    const { solver, solver: { tuning, budget }, program: { steps }, stepLiterals } = this;
    const { table: own, atoms } = steps[stepLiterals.length];
    const table = adapt ? yield* adapt(own) : own;
    const isFirst = stepLiterals.length === 0;
    let problem = yield* encode(table, tuning, budget, isFirst ? encodings : undefined);
    if (isFirst) {
      this.first = { table, problem };
      this.#simplifiedWords = problem.clauseWords;
    } else {
      if (this.#linker === undefined) {
        const { Linker } = yield* budget.waitFor(import("../encode/link.ts"));
        this.#linker = new Linker({ ...this.first.problem, atomCount: steps[0].atoms.length });
      }
      problem = this.#linker.link(problem, atoms, solver.constraints.variableCount());
    }
    stepLiterals.push(problem.nodeLiterals);
    this.checks.add(problem.check);
    const whole = this.#linker?.whole ?? problem;
    const units = stepLiterals.length === steps.length ? unitsOf?.(whole) : undefined;
    yield* solver.add(problem, { units, freesClauses: isFirst && !encodings && !keepsClauses }, whole);
    yield* attachPropagators(solver, { table, problem }, yield* loadPropagators(table, solver.setup, budget));
  }
}
