import { fileURLToPath } from "node:url";

export function projectPath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

/** Runs a command to its end and returns its output. Throws with its errors if it fails. */
export async function run(command: string, args: string[], cwd: string = projectPath("")): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(command, { args, cwd }).output();
  const [output, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success) throw new Error(`${command} ${args.join(" ")} failed:\n${output}${errors}`);
  return output;
}

/**
 * A module of the project with all its imports, minified. Specifiers that start with `aspa:` are left to the runtime.
 */
export function bundle(entry: string): Promise<string> {
  const flags = ["--quiet", "--minify", "--platform=browser", "--external=aspa:*"];
  return run(Deno.execPath(), ["bundle", ...flags, projectPath(entry)]);
}
