/** Solves, and hands a report the answers that its layout asks for. */
import { type AnswerSet, LimitError, type SolveOptions, type SolveResult } from "../runtime.ts";
import type { Consequences, Report, Totals } from "./results.ts";
import type { Layout, Printed } from "./solve_flags.ts";

/** The caller ends the report. */
export async function reportAnswers(
  solve: (options: SolveOptions) => Promise<SolveResult>,
  search: SolveOptions,
  layout: Layout,
  report: Pick<Report, "answer">,
): Promise<Totals> {
  const levels = [layout.atoms, layout.costs];
  const consequencesOf = ({ undecided, atoms }: AnswerSet): Consequences | undefined =>
    undecided === undefined ? undefined : [atoms.length - (search.enumMode === "brave" ? 0 : undecided), undecided];
  const partsAt = (...wanted: Printed[]) => ({
    atoms: wanted.includes(layout.atoms),
    costs: wanted.includes(layout.costs),
  });

  let number = 0;
  let hasOptimal = false;
  const onAnswerSet = (answerSet: AnswerSet): void => {
    const isOptimal = search.best !== undefined || (answerSet.optimal && answerSet.undecided === undefined);
    // As in clingo, the optimal answer sets of optN are numbered afresh, and even --quiet=1 prints them all.
    number = isOptimal && !hasOptimal ? 1 : number + 1;
    hasOptimal ||= isOptimal;
    report.answer(number, answerSet, consequencesOf(answerSet), isOptimal ? partsAt("all", "last") : partsAt("all"));
  };
  const streams = levels.includes("all") ||
    (levels.includes("last") && (search.optMode === "optN" || search.best !== undefined));
  const isSilent = levels.every((level) => level === "none") && search.enumMode !== "brave" &&
    search.enumMode !== "cautious";

  let totals: Totals;
  try {
    const result = await solve({
      ...search,
      keep: isSilent ? "none" : "last",
      onAnswerSet: streams ? onAnswerSet : undefined,
    });
    const [last] = result.answerSets;
    totals = { ...result, consequences: last && result.enumMode && consequencesOf(last) };
    if (last && !hasOptimal) report.answer(result.count, last, totals.consequences, partsAt("last"));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    totals = { status: "unknown", count: 0, optimalCount: 0, exhausted: false, stopped: error };
  }
  return totals;
}
