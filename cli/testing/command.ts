/** `aspa test`: finds the tests under some folders, runs them, and says which constraints they never needed. */
import { type Limits, programError } from "../../core/base/errors.ts";
import { type Arguments, UsageError } from "../arguments.ts";
import { filesUnder } from "../files.ts";
import { invoke } from "../invocation.ts";
import { constantSources, limitsOf, namedFacts } from "../program_flags.ts";
import { interruptSignal } from "../stop.ts";
import { findCoverage } from "./coverage.ts";
import { Effort } from "./effort.ts";
import { Notes } from "./notes.ts";
import { counted, Report } from "./report.ts";
import { type Outcome, type PassedTest, runTest, troubleOf } from "./run_test.ts";
import { readTests } from "./test_file.ts";
import { TestProgram } from "./test_program.ts";

const TEST_FILE = /(^|[._])test\.lp$/i;

export async function runTests(args: Arguments): Promise<number> {
  const isSelected = filterOf(args.text("filter"));
  const limits: Partial<Limits> = { ...limitsOf(args), seconds: args.number("time-limit", true) || undefined };
  const paths = args.positionals.length > 0 ? args.positionals : ["."];
  const files = filesUnder(paths, (name) => TEST_FILE.test(name));
  if (files.length === 0) {
    const where = args.positionals.length > 0 ? paths.join(", ") : "this folder";
    throw programError(`no tests were found under ${where}`, {}, "name a file of tests NAME.test.lp or NAME_test.lp");
  }
  const [report, notes] = [new Report(), new Notes(args)];
  const isOver = () => interruptSignal.aborted || (args.has("fail-fast") && report.hasFailure);
  const passed: PassedTest[] = [];
  for (const file of files) {
    if (interruptSignal.aborted) break;
    for (const program of await programsIn(file, args, report)) {
      const { test } = program;
      if (!isSelected(test.name)) report.filteredOut++;
      else if (isOver()) report.notRun++;
      else {
        const outcome = await runWithNotes(program, new Effort(limits), notes);
        report.add(file, test, outcome);
        if (outcome.passed) passed.push(outcome.passed);
      }
    }
  }
  if (report.isEmpty && !interruptSignal.aborted) {
    throw programError(`the filter matches none of ${counted(report.filteredOut, "test")}`);
  }
  report.printTroubles();
  if (!args.has("no-coverage") && !isOver()) report.printCoverage(await findCoverage(passed, limits));
  return report.finish(interruptSignal.aborted);
}

/** As in `deno test`, a filter between slashes is a regular expression. */
function filterOf(filter = ""): (name: string) => boolean {
  const [, pattern, flags] = /^\/(.*)\/(i?)$/s.exec(filter) ?? [];
  if (pattern === undefined) return (name) => name.includes(filter);
  try {
    const expression = new RegExp(pattern, flags);
    return (name) => expression.test(name);
  } catch {
    throw new UsageError(`--filter has no valid regular expression: ${filter}`);
  }
}

/** A file that cannot be read or split is reported as an error, and has no tests. */
async function programsIn(file: string, args: Arguments, report: Report): Promise<TestProgram[]> {
  try {
    const { sources, options } = await invoke(args, [file]);
    const constants = constantSources(args);
    if (interruptSignal.aborted) return [];
    if (sources.length <= constants.length) throw programError(`${file} is no program, or too large with its data`);
    const setting = { options, constants, tables: namedFacts(args), isThorough: args.has("thorough") };
    return readTests(sources.at(-1)!).map((test) => new TestProgram(test, setting));
  } catch (error) {
    if (error instanceof UsageError) throw error;
    report.add(file, undefined, troubleOf(error));
    return [];
  }
}

async function runWithNotes(program: TestProgram, effort: Effort, notes: Notes): Promise<Outcome> {
  const outcome = await runTest(program, effort);
  try {
    notes.print(program, outcome.verdict === "failed");
    return outcome;
  } catch (error) {
    return { verdict: "error", details: [...troubleOf(error).details, ...outcome.details] };
  }
}
