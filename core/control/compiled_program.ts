/**
 * A ground program that is solved many times, each time by a session of its own. Nothing here needs the parser or the
 * grounder.
 */
import { Budget, type Diagnostic } from "../base/mod.ts";
import { encodeTable } from "../format/binary.ts";
import type { TableTypes } from "../input/table_types.ts";
import { findShowing } from "../modes/shown.ts";
import type { Problem } from "../solver/problem.ts";
import { type KernelOptions, setupOptionsOf } from "../solver/setup.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import { hasNumbers, type Table } from "../table/mod.ts";
import { Reporter } from "../term/reporter.ts";
import type { Value } from "../term/mod.ts";
import type { AnswerSet } from "./answer_set.ts";
import { resolveAssumptions } from "./assumptions.ts";
import { type Candidate, readCandidate, termsToShow } from "./candidate.ts";
import type { Conflict } from "./conflicts.ts";
import { type Control, SessionControl } from "./control.ts";
import type { Session } from "./session.ts";
import type { BoundedQueryOptions, QueryOptions, SolveOptions, SolveResult } from "./solve_options.ts";
import { forOneQuestion, solveLazily, solveToEnd } from "./solving.ts";
import { withStatedValues } from "./stated_values.ts";

/** A ground program. Its methods share no state, so calls may overlap. */
export interface Program<T extends TableTypes = TableTypes> {
  /** The remarks that grounding had about it. */
  readonly notes: readonly Diagnostic[];
  /** Solves it, as the function `solve` does. */
  solve(options?: SolveOptions<T>): Promise<SolveResult<T>>;
  /** Finds its answer sets one at a time, as the function `answerSets` does. */
  answerSets(options?: SolveOptions<T>): AsyncGenerator<AnswerSet<T>, SolveResult<T>>;
  /**
   * Whether some answer set shows exactly these atoms, and allows any values that the candidate gives to integer
   * variables. Costs are ignored.
   */
  accepts(candidate: Candidate, options?: QueryOptions): Promise<boolean>;
  /** Why it has no answer set under the assumptions and within the bound, or `undefined` if it has one. */
  conflict(options?: BoundedQueryOptions): Promise<Conflict | undefined>;
  /** Starts a solver that is kept from one question to the next. The options serve each call that has none. */
  control(options?: KernelOptions): Control<T>;
  /** The bytes that `load` reads, in this release and in every later one. */
  toBytes(): Uint8Array<ArrayBuffer>;
}

/** The kernel and the slice of `setupOptions` serve the calls that name none. */
export function toProgram(table: Table, notes: readonly Diagnostic[], setupOptions: KernelOptions): Program {
  const program = GroundProgram.of(table);
  const encodings = new WeakMap<Table, Problem>();
  const defaults = { ...setupOptionsOf(setupOptions), slice: setupOptions.slice };
  const prepare = (options?: KernelOptions) => (budget: Budget) =>
    forOneQuestion(program, notes, budget, { ...defaults, ...options }, encodings);
  const control = (options?: KernelOptions): Control => {
    const reporter = new Reporter(() => ({}));
    reporter.notes.push(...notes);
    return new SessionControl(GroundProgram.of(table), reporter, new Budget(options), { ...defaults, ...options });
  };
  return {
    notes,
    solve: (options) => solveToEnd(prepare(options), { ...defaults, ...options }),
    answerSets: (options) => solveLazily(prepare(options), { ...defaults, ...options }),
    async accepts(candidate, options) {
      const budget = new Budget({ ...defaults, ...options });
      if (!table.theory || hasNumbers(table.theory)) {
        return await accepts(prepare(options)(budget).session, readCandidate(candidate), options);
      }
      const stated = withStatedValues(table, candidate);
      const { session } = forOneQuestion(GroundProgram.of(stated.table), notes, budget, { ...defaults, ...options });
      return await accepts(session, stated.atoms, options);
    },
    async conflict(options) {
      const asked = control(options);
      return await asked.conflict(options).finally(() => asked.close());
    },
    control,
    toBytes: () => encodeTable(table),
  };
}

async function accepts(session: Session, atoms: readonly Value[], options: QueryOptions = {}): Promise<boolean> {
  const assumptions = await session.admit(options.assume);
  const { program, budget } = session;
  budget.phase = "solving";
  const shown = termsToShow(program.table, atoms);
  const solver = await budget.run(session.load({ assumed: resolveAssumptions(program, assumptions) }));
  const model = await budget.run(findShowing(program.table, solver, shown));
  if (model) await budget.run(session.confirm(model));
  session.close();
  return model !== undefined;
}
