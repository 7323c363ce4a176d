/**
 * Confirms an answer of a program with numbers by the program as it was written. K confirms every answer on the table
 * that was solved, but that cannot show a fault in the way from the program to the table. Grounded relative to one
 * answer, the program is small, since each key then has one value.
 */
import { Budget } from "../base/mod.ts";
import { Stability } from "../confirm/stability.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { trace, withChoicesMade } from "../ground/trace.ts";
import type { SolverSetup } from "../solver/setup.ts";
import type { Semantics } from "../table/mod.ts";
import { Reporter } from "../term/reporter.ts";
import type { TermId } from "../term/mod.ts";

/** Throws unless the atoms are an answer set. An answer that has been found is reported even if the run is stopped. */
export function confirmBySource(
  source: NormalProgram,
  semantics: Semantics,
  atoms: readonly TermId[],
  setup: SolverSetup,
): void {
  const budget = new Budget({ limits: { ...setup.limits, seconds: Infinity, work: Infinity } });
  const program = withChoicesMade({ ...source, budget, reporter: new Reporter(source.reporter.place) });
  const { table, candidate } = budget.finish(trace(program, atoms, { semantics, fixesExternals: false }));
  const stability = new Stability(table, setup);
  const { isAnswerSet } = budget.finish(stability.judge(candidate, budget));
  stability.fixpoint.close();
  if (!isAnswerSet) throw new Error("K_M^P rejects the values that the search found; this is a bug in aspa");
}
