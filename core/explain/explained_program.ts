/** The program that an explanation is about. Under `#include <incmode>`, that is the steps that solving takes. */
import { Analysis } from "../analysis/analysis.ts";
import type { Budget } from "../base/mod.ts";
import { readAssumptions } from "../control/assumptions.ts";
import { type Candidate, isAnswerSet } from "../control/candidate.ts";
import { Incmode } from "../control/incmode.ts";
import { solveToEnd } from "../control/solving.ts";
import type { Clause } from "../ground/clause.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { stepCount } from "../ground/rewrite/parts.ts";
import { normalizerFor, parse, toClauses } from "../input/front_end.ts";
import type { ParsedProgram, Source } from "../syntax/read.ts";
import { compound, constant } from "../syntax/tree.ts";
import * as Sign from "../term/sign.ts";
import { type Position, storeValue, type Term } from "../term/mod.ts";
import { decisionsOf } from "./explained_answer.ts";
import type { ExplainOptions } from "./options.ts";

export async function programToExplain(source: Source, options: ExplainOptions, budget: Budget): Promise<Analysis> {
  const parsed = await parse(source, options, budget);
  const at = parsed.statements.find(({ kind }) => kind === "incmode")?.at;
  const assume = readAssumptions(options.assume);
  const lastTime = at === undefined ? undefined : await lastTimeToExplain(parsed, { ...options, assume }, at);
  return new Analysis(withAssumptions(await toClauses(parsed, options, false, lastTime), assume), options);
}

/** Adds a constraint for each assumption. It is not parsed from its text, in which `#const` would replace names. */
function withAssumptions(program: NormalProgram, assumptions: readonly [Term, boolean][]): NormalProgram {
  const { terms, sources } = program;
  const constraints = assumptions.map(([term, value]): Clause => {
    const { start: at } = sources.add("<assume>", `:- ${value ? "not " : ""}${term}.`);
    sources.recordStatement(at, sources.size);
    const args = term.arguments.map((argument) => constant(at, storeValue(terms, argument)));
    const atom = compound(at + ":- ".length, term.name, args, term.negated);
    return {
      at,
      head: { kind: "rule", atoms: [] },
      goals: [{ kind: "atom", atom, sign: value ? Sign.Not : Sign.Positive }],
    };
  });
  const assumed = assumptions.map(([term]) => storeValue(terms, term));
  return { ...program, clauses: [...program.clauses, ...constraints], assumed };
}

/** Returns the time of the last step to explain, or nothing if `imax` decides that. */
async function lastTimeToExplain(
  parsed: ParsedProgram,
  options: ExplainOptions,
  at: Position,
): Promise<number | undefined> {
  const { candidate = "" } = options;
  // An answer set may come from a step before `imax`. Otherwise `imax` says how many steps the user asks about.
  if (!isAnswerSet(candidate) && stepCount(normalizerFor(parsed, options, false), "imax", at) !== undefined) {
    return undefined;
  }
  return timeOfQuery(candidate) ?? await lastTimeOfSolving(parsed, options, at);
}

/** The time of the step that an answer set comes from, if its `query` atom tells. */
function timeOfQuery(candidate: Candidate): number | undefined {
  const atoms = decisionsOf(candidate)?.flatMap(([atom, value]) => value ? atom : []) ?? [];
  const times = atoms.filter(({ name, negated, arguments: { length } }) => name === "query" && length === 1 && !negated)
    .map((atom) => atom.arguments[0]);
  return times.length === 1 && typeof times[0] === "number" ? times[0] : undefined;
}

/** The time of the step at which `solve` stops. Costs have no bearing on that. */
async function lastTimeOfSolving(parsed: ParsedProgram, options: ExplainOptions, at: Position): Promise<number> {
  const hint = "if it never stops, set imax, as with -c imax=5, to ask about that many steps";
  parsed.reporter.alwaysNote(at, "the program is solved first, to find its last step", hint);
  const start = () => new Incmode(parsed, options, at);
  const { steps = 1, stopped } = await solveToEnd(
    start,
    { optMode: "ignore", keep: "none", assume: options.assume },
    parsed.budget,
  );
  if (stopped) throw stopped;
  parsed.budget.phase = "grounding";
  return steps - 1;
}
