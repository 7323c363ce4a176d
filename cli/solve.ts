// Not from mod.ts, whose analyses would add a tenth to every start.
import { solve } from "../core/api/solve.ts";
import type { SolveOptions } from "../mod.ts";
import { reportAnswers } from "./answers.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { reviewUnused } from "./clingo_flags.ts";
import { Status } from "./commands.ts";
import { loadGround } from "./ground_input.ts";
import { invoke } from "./invocation.ts";
import { reportFor } from "./report.ts";
import { groundFormatOf, isCount, layoutOf, searchOptions } from "./solve_flags.ts";
import { print, printError } from "./terminal.ts";

export async function runSolve(args: Arguments): Promise<number> {
  // Usage is checked first, since reading the program may wait for standard input.
  const remark = reviewUnused(args);
  const [search, layout, groundFormat] = [searchOptions(args), layoutOf(args), groundFormatOf(args)];
  const invocation = await invoke(args, args.positionals.filter((word) => !isCount(word)));
  const { files, sources, options, note } = invocation;
  if (remark) note(remark);
  const program = loadGround(invocation);
  if (program && groundFormat) throw new UsageError("the input is ground already");
  if (groundFormat !== undefined) {
    const { ground, translate } = await import("../mod.ts");
    print(
      await (groundFormat === "text" ? ground(sources, options) : translate(sources, { ...options, format: "aspif" })),
    );
    return Status.Answered;
  }
  const report = reportFor(layout, files.map((file) => file === "-" ? "stdin" : file));
  const run = (given: SolveOptions) =>
    program?.solve({ ...options, ...given }) ?? solve(sources, { ...options, ...given });
  const totals = await reportAnswers(run, search, layout, report);
  if (totals.stopped) printError(totals.stopped.message);
  report.end({ ...totals, search });
  if (!args.has("clingo-exit-codes")) return totals.stopped ? Status.Stopped : Status.Answered;
  return (totals.count > 0 ? 10 : 0) + (totals.exhausted ? 20 : 0) + (totals.stopped ? 1 : 0);
}
