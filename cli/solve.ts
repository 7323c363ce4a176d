import { type AnswerSet, ground, LimitError, solve, type SolveOptions, translate } from "../mod.ts";
import type { Arguments } from "./arguments.ts";
import { reviewUnused } from "./clingo_flags.ts";
import { Status } from "./commands.ts";
import { type Invocation, invoke } from "./invocation.ts";
import { type Consequences, reportFor, type Totals } from "./report.ts";
import { groundFormatOf, isCount, type Layout, layoutOf, type Printed, searchOptions } from "./solve_flags.ts";
import { print, printError } from "./terminal.ts";

export async function runSolve(args: Arguments): Promise<number> {
  // Usage is checked first, since reading the program may wait for standard input.
  const remark = reviewUnused(args);
  const [search, layout, groundFormat] = [searchOptions(args), layoutOf(args), groundFormatOf(args)];
  const invocation = await invoke(args, args.positionals.filter((word) => !isCount(word)));
  const { sources, options, note } = invocation;
  if (remark) note(remark);
  if (groundFormat !== undefined) {
    print(
      await (groundFormat === "text" ? ground(sources, options) : translate(sources, { ...options, format: "aspif" })),
    );
    return Status.Answered;
  }
  const totals = await printAnswers(invocation, search, layout);
  if (!args.has("clingo-exit-codes")) return totals.stopped ? Status.Stopped : Status.Answered;
  return (totals.count > 0 ? 10 : 0) + (totals.exhausted ? 20 : 0) + (totals.stopped ? 1 : 0);
}

async function printAnswers(
  { files, sources, options }: Invocation,
  search: SolveOptions,
  layout: Layout,
): Promise<Totals> {
  const report = reportFor(layout, files.map((file) => file === "-" ? "stdin" : file));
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
    const isOptimal = answerSet.optimal && answerSet.undecided === undefined;
    // As in clingo, the optimal answer sets of optN are numbered afresh, and even --quiet=1 prints them all.
    number = isOptimal && !hasOptimal ? 1 : number + 1;
    hasOptimal ||= isOptimal;
    report.answer(number, answerSet, consequencesOf(answerSet), isOptimal ? partsAt("all", "last") : partsAt("all"));
  };
  const streams = levels.includes("all") || (levels.includes("last") && search.optMode === "optN");
  const isSilent = levels.every((level) => level === "none") && search.enumMode === undefined;

  let totals: Totals;
  try {
    const result = await solve(sources, {
      ...options,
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
  if (totals.stopped) printError(totals.stopped.message);
  report.end(totals);
  return totals;
}
