/** `aspa fmt`. A file that cannot be formatted is reported and left as it is, and the others are still formatted. */
import { ProgramError } from "../core/base/errors.ts";
import { formatBytes, isSameBytes } from "../core/tools/formatter/encodings.ts";
import type { Arguments } from "./arguments.ts";
import { Status } from "./commands.ts";
import { FileError, filesUnder, readSource, rewrite } from "./files.ts";
import { LONGEST_FILE } from "./invocation.ts";
import { print, printBytes, printError } from "./terminal.ts";

export async function runFormat(args: Arguments): Promise<number> {
  const paths = args.positionals.length > 0 ? args.positionals : ["."];
  const files = filesUnder(paths, (name) => name.endsWith(".lp"));
  if (files.length === 0) throw new FileError(`there is no .lp file under ${paths.join(" or ")}`);
  let status = Status.Answered;
  for (const path of files) {
    try {
      if (!await formatFile(path, args.has("check"))) status = Status.Error;
    } catch (error) {
      if (!(error instanceof ProgramError || error instanceof FileError)) throw error;
      printError(error instanceof FileError ? `error: ${error.message}` : error.message);
      status = Status.Error;
    }
  }
  return status;
}

/** Returns whether the file is now formatted. One that is formatted already is not written. */
async function formatFile(path: string, onlyChecks: boolean): Promise<boolean> {
  const { name, text } = await readSource(path, LONGEST_FILE);
  const bytes = text as Uint8Array;
  // Only the start of a longer file has been read, and writing that back would lose the rest.
  if (bytes.length > LONGEST_FILE) throw new FileError(`${name} is too large to format`);
  const formatted = formatBytes(name, bytes);
  if (path === "-" && !onlyChecks) printBytes(formatted);
  else if (!isSameBytes(formatted, bytes)) {
    if (!onlyChecks) await rewrite(path, formatted);
    print(onlyChecks ? `${name} is not formatted\n` : `Formatted ${name}\n`);
    return !onlyChecks;
  }
  return true;
}
