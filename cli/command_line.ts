/** Chooses the command, and turns its errors into a message and a status. */
import { AspaError, LimitError } from "../runtime.ts";
import { Arguments, UsageError } from "./arguments.ts";
import { commandHelp, COMMANDS, generalHelp, isCommand, Status, VERSION } from "./commands.ts";
import { exists, FileError } from "./files.ts";
import { runSolve } from "./solve.ts";
import { watchForStop } from "./stop.ts";
import { type System, system, useSystem } from "./system/system.ts";
import { exit, print, printError } from "./terminal.ts";

/** clingo's status for a program that could not be run. */
const CLINGO_ERROR = 65;

/**
 * Deno reads every module that a literal `import()` leads to before it starts, and these lead to many. Their types are
 * still imported by name, which is how `deno install` and the npm build find them.
 */
const [FORMATTER, SERVER, TESTER] = ["./fmt.ts", "./lsp/server.ts", "./testing/command.ts"];

let errorStatus: number = Status.Error;

function answer(text: string): number {
  print(text);
  return Status.Answered;
}

async function run([first, ...rest]: readonly string[]): Promise<number> {
  if (first === "--help" || first === "-h" || first === "help") {
    return answer(isCommand(rest[0]) ? commandHelp(rest[0]) : generalHelp());
  }
  if (first === undefined && system.stdin.isTerminal()) {
    throw new UsageError(`no program was given\n\n${generalHelp()}`);
  }
  if (!isCommand(first) && /^[a-z]+$/.test(first ?? "") && !exists(first)) {
    throw new UsageError(`"${first}" is neither a command nor a file`);
  }
  const [name, words] = isCommand(first) ? [first, rest] : ["solve" as const, system.args];
  const args = new Arguments(words, COMMANDS[name].flags);
  if (args.has("help")) return answer(commandHelp(name));
  if (args.has("version")) return answer(`aspa version ${VERSION}\n`);
  if (args.has("clingo-exit-codes")) errorStatus = CLINGO_ERROR;
  if (name === "lsp") return await (await import(SERVER) as typeof import("./lsp/server.ts")).runServer();
  if (name === "test") {
    // The time limit is for each test, so that one slow test does not stop the rest.
    watchForStop();
    return await (await import(TESTER) as typeof import("./testing/command.ts")).runTests(args);
  }
  watchForStop(args.number("time-limit", true) || undefined);
  if (name === "merge") return await (await import("./merge/command.ts")).runMerge(args);
  if (name === "lint") return await (await import("./lint.ts")).runLint(args);
  if (name === "fmt") return await (await import(FORMATTER) as typeof import("./fmt.ts")).runFormat(args);
  if (name === "types") return await (await import("./types.ts")).runTypes(args);
  if (name === "check" && args.all("candidate-file").some((path) => /\.(csv|tsv)$/i.test(path))) {
    return await (await import("./table_check.ts")).runTableCheck(args);
  }
  return name === "solve" ? await runSolve(args) : await (await import("./analyses.ts")).runAnalysis(name, args);
}

function fail(error: unknown): number {
  if (error instanceof UsageError) {
    printError(`aspa: ${error.message}\nTry: aspa ${isCommand(system.args[0]) ? system.args[0] + " " : ""}--help`);
    return Status.Usage;
  }
  if (error instanceof AspaError) printError(error.message);
  else if (error instanceof FileError) printError(`error: ${error.message}`);
  else printError(`error: aspa failed: ${error instanceof Error ? error.message : error}`);
  return error instanceof LimitError ? Status.Stopped : errorStatus;
}

export async function runCommandLine(runtime: System): Promise<never> {
  useSystem(runtime);
  return await exit(await run(system.args).catch(fail));
}
