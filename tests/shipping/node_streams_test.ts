/** The command under Node, whose input and output work differently from Deno's. */
import { deepStrictEqual as equal } from "node:assert";
import { projectPath, run } from "../../scripts/bundle.ts";
import { finish, inFolder, spawn } from "../support/process.ts";
import { checkBlockedOutput, checkIdleInput, checkLateReader } from "../support/waiting.ts";

/** Ctrl-C strikes in the middle of a call that may be writing, a moment that a signal from outside seldom hits. */
const INTERRUPTED_WRITE = `
  import { nodeSystem } from "./node_modules/aspa/dist/npm/cli/system/node.js";
  let isInterrupted = false;
  nodeSystem.onInterrupt(() => isInterrupted = true);
  await nodeSystem.blockUntil(() => {
    process.kill(process.pid, "SIGINT");
    for (;;);
  }, () => process.exit(isInterrupted ? 7 : 8));`;

Deno.test("under Node too, no wait for input or output defeats the time limit or Ctrl-C", () =>
  inFolder({ "package.json": "{}" }, async (cwd) => {
    const tarball = projectPath((await run(Deno.execPath(), ["task", "--quiet", "pack"])).trim());
    await run("npm", ["install", "--silent", tarball], cwd);
    const start = (args) => spawn(`${cwd}/node_modules/.bin/aspa`, args, { cwd });
    await checkIdleInput(start, cwd);
    await checkBlockedOutput(start);
    await checkLateReader(start);
    equal((await finish(spawn("node", ["--input-type=module", "-e", INTERRUPTED_WRITE], { cwd }))).code, 7);
  }));
