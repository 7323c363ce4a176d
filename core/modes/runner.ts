/** The modes say what to search for. A runner says on which solvers: one alone, one of several shards, or threads. */
import type { Bitset, Task } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { EncodedStep } from "../solver/problem.ts";
import type { Solver } from "../solver/solver.ts";
import type { Outline } from "../table/mod.ts";
import { enumerate, type Tally } from "./enumerate.ts";
import type { Level } from "./level.ts";
import type { Optimizer } from "./optimize.ts";
import type { Answers, Findings, Found } from "./question.ts";

/** Solutions, and nothing where the budget asks for a pause. */
export type Models = Generator<Bitset | void, void>;

/** What cost_answers.ts exports. */
export interface CostModes {
  findOptimum(run: Run, runner: Runner, levels: readonly Level[], keepsTies: boolean, found: Finder): Answers;
  findRanked(run: Run, levels: readonly Level[], identity: readonly Literal[], found: Finder): Answers;
}

/** Makes an answer of a solution. */
export type Finder = (model: Bitset) => Found;

/** One question on one solver, which the modes may change as they like. */
export interface Run {
  readonly solver: Solver;
  readonly outline: Outline;
  readonly findings: Findings;
  /** Whoever owns the solver says how those are loaded, because some bundlers allow no `import()` in a worker. */
  loadCostModes(): Promise<CostModes>;
  /** The literals that the question's assumptions and the externals have made true in the solver. */
  readonly units: readonly Literal[];
  /** If the question projects: the literals that tell one answer from another. */
  readonly projection?: readonly Literal[];
  /** If the question lists the values of integer variables: the literals of their digits. */
  readonly digits?: readonly Literal[];
  /** A solution that the solver has found already. */
  readonly witness?: Bitset;
  /** The table and its encoding, in a session for a single use. Threads and shards need them. */
  readonly step?: EncodedStep;
}

export interface Runner {
  /** Whether it reads the step's clauses after the solver has loaded them. */
  readonly needsClauses?: boolean;
  /** Runs before the search, and may narrow the solver's solutions. */
  start?(run: Run): Task<void>;
  /** As `Optimizer.minimize`. */
  minimize(run: Run, optimizer: Optimizer, keepsTies: boolean): Models;
  /** Lists solutions and counts them in the findings, up to their limit. */
  enumerate(run: Run): Models;
  close?(): void;
}

export const ONE_SOLVER: Runner = {
  minimize: (_, optimizer, keepsTies) => optimizer.minimize(keepsTies),
  enumerate: (run) => listModels(run, run.solver, run.findings, run.findings.limit),
};

/** Enumerates for a run on its solver, or on a branch of that. */
export function listModels({ projection, findings }: Run, solver: Solver, tally: Tally, limit: number): Models {
  return enumerate(solver, tally, limit, projection, findings.question.onlyCounts ? undefined : () => solver.model());
}
