// This is not imported from mod.ts, because loading the analyses too would make every start a tenth slower.
import { solve } from "../core/api/solve.ts";
import { reportAnswers, type Solve } from "./answers.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { reviewUnused } from "./clingo_flags.ts";
import { Status } from "./commands.ts";
import { isAspifSource, loadGround } from "./ground_input.ts";
import { invoke } from "./invocation.ts";
import { stoppingAt } from "./opt_stop.ts";
import { reportFor } from "./report.ts";
import type { Totals } from "./results.ts";
import {
  groundFormatOf,
  isCount,
  layoutOf,
  objectiveSources,
  searchOptions,
  showSources,
  stopBoundOf,
} from "./solve_flags.ts";
import { print, printError } from "./terminal.ts";

export async function runSolve(args: Arguments): Promise<number> {
  // Usage is checked first, since reading the program may wait for standard input.
  const remark = reviewUnused(args);
  const [search, layout, groundFormat] = [searchOptions(args), layoutOf(args), groundFormatOf(args)];
  const [stopBound, added] = [stopBoundOf(args, search), [...showSources(args), ...objectiveSources(args)]];
  const csv = args.has("csv") ? new (await import("./csv_output.ts")).CsvOutput(args) : undefined;
  if (csv && groundFormat) {
    throw new UsageError("--csv needs an answer, so it does not go with printing the ground program");
  }
  const paths = [...args.positionals.filter((word) => !isCount(word)), ...args.all("file")];
  const invocation = await invoke(args, paths, { inspect: (program) => csv?.check(program) });
  const { files, options, note } = invocation;
  const sources = [...invocation.sources, ...added];
  if (remark) note(remark);
  const program = loadGround(invocation);
  if (program) invocation.warnings.stopHolding();
  if (program && groundFormat) throw new UsageError("the input is ground already");
  if (groundFormat !== undefined) {
    const { ground, translate } = await import("../mod.ts");
    print(
      await (groundFormat === "text" ? ground(sources, options) : translate(sources, { ...options, format: "aspif" })),
    );
    return Status.Answered;
  }
  const inputs = files.map((file) => file === "-" ? "stdin" : file);
  const format = csv?.takesStandardOutput ? "none" : layout.format;
  const report = reportFor({ ...layout, format, showsTexts: sources.some(isAspifSource) }, inputs);
  const solveFully: Solve = (given) =>
    program?.solve({ ...options, ...given }) ?? solve(sources, { ...options, ...given });
  const run = stopBound ? stoppingAt(stopBound, solveFully, note) : solveFully;
  const totals = await reportAnswers(
    csv?.keepingLast(run) ?? run,
    { ...search, signal: options.signal },
    layout,
    report,
  );
  if (totals.stopped) printError(totals.stopped.message);
  report.end({ ...totals, search });
  await csv?.write(totals, note);
  if (args.has("clingo-exit-codes")) return clingoStatus(totals);
  return totals.stopped ? Status.Stopped : Status.Answered;
}

/**
 * clingo's exit status. Under incmode it describes only the last step, so it cannot use the count, which covers all
 * steps.
 */
function clingoStatus({ status, exhausted, stopped }: Totals): number {
  return (status === "satisfiable" || status === "optimal" ? 10 : 0) + (exhausted ? 20 : 0) + (stopped ? 1 : 0);
}
