import { Budget } from "../base/budget.ts";
import type { Source } from "../syntax/read.ts";
import type { AnswerSet } from "./answer_set.ts";
import { parse, prepare, prepareParsed, type ProgramOptions } from "./front_end.ts";
import type { SolveOptions, SolveResult } from "./options.ts";
import { type Program, toProgram } from "./program.ts";
import { solveLazily, solveToEnd, type Steps } from "./solving.ts";
import type { Subject } from "./subject.ts";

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
export function answerSets(
  source: Source,
  options: ProgramOptions & SolveOptions = {},
): AsyncGenerator<AnswerSet, SolveResult> {
  return solveLazily((budget) => prepareToSolve(source, options, budget), options);
}

async function prepareToSolve(source: Source, options: ProgramOptions, budget: Budget): Promise<Subject | Steps> {
  const parsed = await parse(source, options, budget);
  const incmode = parsed.statements.find(({ kind }) => kind === "incmode");
  if (incmode === undefined) return await prepareParsed(parsed, options);
  const { Incmode } = await import("./incmode.ts");
  return new Incmode(parsed, options, incmode.at);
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
export async function compile(source: Source, options: ProgramOptions = {}): Promise<Program> {
  return toProgram(await prepare(source, options, new Budget(options)), options.kernel);
}
