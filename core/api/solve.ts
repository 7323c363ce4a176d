import { Budget } from "../base/mod.ts";
import type { AnswerSet } from "../control/answer_set.ts";
import { type Program, toProgram } from "../control/compiled_program.ts";
import { Incmode } from "../control/incmode.ts";
import type { SolveOptions, SolveResult } from "../control/solve_options.ts";
import { forOneQuestion, type Solvable, solveLazily, solveToEnd } from "../control/solving.ts";
import type { DemandPlugins } from "../ground/demand/entry.ts";
import { groundClauses, groundWhole, parse, type ProgramOptions, toClauses } from "../input/front_end.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { Source } from "../syntax/read.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";

/**
 * Grounds and solves a program. Throws a `ProgramError` for a faulty one, and a `LimitError` for one too large.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { solve } from "aspa";
 *
 * const result = await solve("{ p(1..2) }. :- not #avg{ X : p(X) } > 1.", { models: 0 });
 * deepEqual(result.answerSets.map(String).sort(), ["p(1) p(2)", "p(2)"]);
 * ```
 */
export function solve<T extends TableTypes = TableTypes>(
  source: Source,
  options?: ProgramOptions<T> & SolveOptions<T>,
): Promise<SolveResult<T>>;
export function solve(source: Source, options: ProgramOptions & SolveOptions = {}): Promise<SolveResult> {
  return solveToEnd((budget) => prepareToSolve(source, options, budget), options);
}

/**
 * Finds answer sets one at a time, all of them unless `models` says otherwise. Leaving the loop ends the search.
 * A run that is stopped throws its `LimitError`.
 *
 * @example
 * ```ts
 * import { answerSets } from "aspa";
 *
 * for await (const { atoms } of answerSets("{ p(1..1000) }.")) {
 *   if (atoms.length === 2) break;
 * }
 * ```
 */
export function answerSets<T extends TableTypes = TableTypes>(
  source: Source,
  options?: ProgramOptions<T> & SolveOptions<T>,
): AsyncGenerator<AnswerSet<T>, SolveResult<T>>;
export function answerSets(
  source: Source,
  options: ProgramOptions & SolveOptions = {},
): AsyncGenerator<AnswerSet, SolveResult> {
  return solveLazily((budget) => prepareToSolve(source, options, budget), options);
}

async function prepareToSolve(
  source: Source,
  options: ProgramOptions & SolveOptions,
  budget: Budget,
): Promise<Solvable> {
  const parsed = await parse(source, options, budget);
  const incmode = parsed.statements.find(({ kind }) => kind === "incmode");
  if (incmode) return new Incmode(parsed, options, incmode.at);
  const clauses = await toClauses(parsed, options, true);
  // The answer sets that are minimal in their atoms can only be found among atoms.
  const table = await groundClauses(
    await (options.plugins as DemandPlugins | undefined)?.onDemand(clauses, options) ?? clauses,
    options.prefer && options.enumMode === "domRec" ? { ...options, numbers: "ground" } : options,
  );
  return forOneQuestion(GroundProgram.of(table), parsed.reporter.notes, budget, options);
}

/**
 * Grounds a program once, to solve it many times under assumptions or to store it.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { compile } from "aspa";
 *
 * const program = await compile("#external rain. wet :- rain.");
 * equal(String((await program.solve({ assume: { rain: true } })).answerSets[0]), "rain wet");
 * ```
 */
export function compile<T extends TableTypes = TableTypes>(
  source: Source,
  options?: ProgramOptions<T>,
): Promise<Program<T>>;
export async function compile(source: Source, options: ProgramOptions = {}): Promise<Program> {
  const parsed = await parse(source, options, new Budget(options));
  return toProgram(
    await groundWhole(parsed, { ...options, isStored: true } as ProgramOptions),
    parsed.reporter.notes,
    options,
  );
}
