/**
 * The `aspa` command. Install it with `deno install -g --allow-read --allow-write -n aspa cli/main.ts`.
 *
 * @module
 */
import { AspaError, LimitError } from "../mod.ts";
import { Arguments, UsageError } from "./arguments.ts";
import { commandHelp, COMMANDS, generalHelp, isCommand, Status, VERSION } from "./commands.ts";
import { FileError } from "./files.ts";
import { runSolve } from "./solve.ts";
import { exit, print, printError } from "./terminal.ts";

/** clingo's status for a program that could not be run. */
const CLINGO_ERROR = 65;

let errorStatus: number = Status.Error;

async function run([name, ...words]: readonly string[]): Promise<number> {
  const answer = (text: string) => (print(text), Status.Answered);
  if (name === "--version" || name === "-v") return answer(`aspa version ${VERSION}\n`);
  if (name === "--help" || name === "-h" || name === "help") {
    return answer(isCommand(words[0]) ? commandHelp(words[0]) : generalHelp());
  }
  if (name === undefined) throw new UsageError(`a command is required\n\n${generalHelp()}`);
  if (!isCommand(name)) {
    throw new UsageError(`unknown command "${name}"; to solve a file, write: aspa solve ${name}`);
  }
  const args = new Arguments(words, COMMANDS[name].flags);
  if (args.has("help")) return answer(commandHelp(name));
  if (args.has("version")) return answer(`aspa version ${VERSION}\n`);
  if (args.has("clingo-exit-codes")) errorStatus = CLINGO_ERROR;
  return name === "solve" ? await runSolve(args) : await (await import("./analyses.ts")).runAnalysis(name, args);
}

function fail(error: unknown): number {
  if (error instanceof UsageError) {
    printError(
      `aspa: ${error.message}\nTry: aspa ${isCommand(Deno.args[0]) ? Deno.args[0] + " " : ""}--help`,
    );
    return Status.Usage;
  }
  if (error instanceof AspaError) printError(error.message);
  else if (error instanceof FileError) printError(`error: ${error.message}`);
  else printError(`error: aspa failed: ${error instanceof Error ? error.message : error}`);
  return error instanceof LimitError ? Status.Stopped : errorStatus;
}

if (import.meta.main) exit(await run(Deno.args).catch(fail));
