import { type AnswerSet, LimitError, solve, type SolveOptions } from "../mod.ts";
import type { Arguments } from "./arguments.ts";
import { Status } from "./commands.ts";
import { invoke } from "./invocation.ts";
import { type Consequences, JsonReport, TextReport, type Totals } from "./report.ts";
import { printError } from "./terminal.ts";

export async function runSolve(args: Arguments): Promise<number> {
  const isCount = (word: string) => /^\d+$/.test(word);
  const bareCount = args.positionals.findLast(isCount);
  const quiet = args.choice("quiet", ["", "0", "1", "2"]);
  const printed = quiet === "1" ? "last" : quiet === "" || quiet === "2" ? "none" : "all";
  const enumMode = args.choice("enum-mode", ["brave", "cautious", "auto"]);
  args.choice("heuristic", ["Domain"]);
  const solveOptions: SolveOptions = {
    models: args.number("models") ?? (bareCount === undefined ? undefined : Number(bareCount)),
    optMode: args.choice("opt-mode", ["opt", "optN", "ignore"]),
    enumMode: enumMode === "auto" ? undefined : enumMode,
    project: args.has("project"),
    seed: args.number("seed"),
  };
  const { files, sources, options, wantsJson } = invoke(
    args,
    args.positionals.filter((word) => !isCount(word)),
  );
  const inputs = files.map((file) => file === "-" ? "stdin" : file);
  const report = wantsJson ? new JsonReport(inputs) : new TextReport(inputs);

  const consequencesOf = ({ undecided, atoms }: AnswerSet): Consequences | undefined =>
    undecided === undefined ? undefined : [atoms.length - (enumMode === "brave" ? 0 : undecided), undecided];
  let number = 0;
  let hasOptimal = false;
  const onAnswerSet = (answerSet: AnswerSet): void => {
    const isOptimal = answerSet.optimal && answerSet.undecided === undefined;
    // As in clingo, the optimal answer sets of optN are numbered afresh, and even --quiet=1 prints them all.
    number = isOptimal && !hasOptimal ? 1 : number + 1;
    hasOptimal ||= isOptimal;
    if (printed !== "all" && !isOptimal) return;
    report.answer(number, answerSet, consequencesOf(answerSet));
  };
  const streams = printed === "all" || (printed === "last" && solveOptions.optMode === "optN");

  let totals: Totals;
  try {
    const result = await solve(sources, {
      ...options,
      ...solveOptions,
      keep: printed === "none" && solveOptions.enumMode === undefined ? "none" : "last",
      onAnswerSet: streams ? onAnswerSet : undefined,
    });
    const [last] = result.answerSets;
    totals = { ...result, consequences: last && result.enumMode && consequencesOf(last) };
    if (last && printed === "last" && !hasOptimal) report.answer(result.count, last, totals.consequences);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    totals = { status: "unknown", count: 0, optimalCount: 0, exhausted: false, stopped: error };
  }
  if (totals.stopped) printError(totals.stopped.message);
  report.end(totals, args.has("stats") && args.text("stats") !== "0");
  if (!args.has("clingo-exit-codes")) return totals.stopped ? Status.Stopped : Status.Answered;
  return (totals.count > 0 ? 10 : 0) + (totals.exhausted ? 20 : 0) + (totals.stopped ? 1 : 0);
}
