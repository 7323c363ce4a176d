/** The functions that turn a program into the text of another program. */
import { Analysis, type FixpointOptions } from "../analysis/analysis.ts";
import { trace, writtenAtoms } from "../ground/trace.ts";
import { translateProgram } from "../analysis/translate.ts";
import { unfoldProgram } from "../analysis/unfold.ts";
import { Budget } from "../base/mod.ts";
import type { Candidate } from "../control/candidate.ts";
import { programText } from "../format/program_text.ts";
import { aspif, clingoText } from "../format/translation.ts";
import { groundWhole, parse, type ProgramOptions } from "../input/front_end.ts";
import { requireOneOf } from "../input/option_checks.ts";
import { Fixpoint } from "../kernel/fixpoint.ts";
import type { Source } from "../syntax/read.ts";
import { recursionOf } from "../table/mod.ts";

/**
 * The ground program, as text that has the same answer sets under the same semantics.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { ground } from "aspa";
 *
 * equal(await ground("n(1). { p(X) } :- n(X)."), "n(1).\n{ p(1) }.\n");
 * ```
 */
export async function ground(source: Source, options: ProgramOptions = {}): Promise<string> {
  const budget = new Budget(options);
  return await budget.run(
    programText(
      await groundWhole(await parse(source, options, budget), { ...options, numbers: "ground" }, false),
      budget,
    ),
  );
}

/**
 * The paper's `unfolding(P, M)`: a program without aggregates of which M is an answer set exactly if it is one of P.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { unfold } from "aspa";
 *
 * equal(await unfold("p(2). q :- #sum{ X : p(X) } > 1.", "p(2) q"), "p(2).\nq :- p(2).\n");
 * ```
 */
export async function unfold(source: Source, candidate: Candidate, options: FixpointOptions = {}): Promise<string> {
  const analysis = await Analysis.of(source, options, "unfold");
  const { budget, program, setup } = analysis;
  const atoms = await budget.run(analysis.complete(candidate));
  const possible = writtenAtoms(program.terms, program.clauses);
  const traced = await budget.run(trace(program, atoms, { prunes: false, possible }));
  const truth = new Fixpoint(traced.table, setup).evaluate(traced.candidate);
  return await budget.run(unfoldProgram(analysis.judging(traced.table), truth));
}

/** How {@link translate} writes a program. */
export interface TranslateOptions extends FixpointOptions {
  /** `"weights"`, the default, is linear in size. `"solutions"` is Pelov's `tr(P)`, and can be exponential. */
  readonly method?: "weights" | "solutions";
  /** `"text"`, the default, is for clingo, and `"aspif"` for clasp. */
  readonly format?: "text" | "aspif";
}

/**
 * A ground program for which clingo finds aspa's answer sets.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { translate } from "aspa";
 *
 * ok(!(await translate("{ p(1..4) }. :- #avg{ X : p(X) } < 3.")).includes("#avg"));
 * ```
 */
export async function translate(source: Source, options: TranslateOptions = {}): Promise<string> {
  requireOneOf("method", options.method, ["weights", "solutions"]);
  requireOneOf("format", options.format, ["text", "aspif"]);
  const analysis = await Analysis.of(source, options, options.format === "aspif" ? "aspif output" : "translate");
  const { budget } = analysis;
  const grounded = await budget.run(analysis.ground());
  const recursion = await budget.run(recursionOf(grounded.table, budget));
  const bySolutions = options.method === "solutions";
  const program = await budget.run(translateProgram(analysis.judging(grounded.table), recursion, bySolutions));
  return await budget.run((options.format === "aspif" ? aspif : clingoText)(grounded.table, program, budget));
}
