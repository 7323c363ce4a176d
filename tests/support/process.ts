import { projectPath } from "../../scripts/bundle.ts";

export const MAIN = projectPath("cli/main.ts");

export function spawn(command, args, options = {}) {
  const env = { NO_COLOR: "1", ...options.env };
  return new Deno.Command(command, { args, stdin: "piped", stdout: "piped", stderr: "piped", ...options, env }).spawn();
}

export async function finish(child, input = "") {
  const writer = child.stdin.getWriter();
  // The child may end without reading.
  const writing = writer.write(new TextEncoder().encode(input)).then(() => writer.close()).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await writing;
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Without `--quiet`, Deno would report the first download of a library on standard error. */
export function startAspa(args, options) {
  return spawn(Deno.execPath(), ["run", "--quiet", "--allow-read", "--allow-write", MAIN, ...args], options);
}

export function aspa(args, input, options) {
  return finish(startAspa(args, options), input);
}

/** Calls `use` with a new folder that holds some files, and removes it afterwards. */
export async function inFolder(files, use) {
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, content] of Object.entries(files)) {
      await Deno.mkdir(`${folder}/${name}`.replace(/[^/]*$/, ""), { recursive: true });
      await Deno.writeFile(
        `${folder}/${name}`,
        typeof content === "string" ? new TextEncoder().encode(content) : content,
      );
    }
    return await use(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
