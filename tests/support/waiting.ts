/** Checks that a command never waits for ever on its input or output. `start(args)` runs it under some runtime. */
import { deepStrictEqual as equal, match } from "node:assert";
import { finish, spawn } from "./process.ts";

const HANG_MILLISECONDS = 60_000;
/** Each answer is longer than any pipe holds, so the child waits for its reader as soon as it has printed one. */
const ENDLESS = `{ p(1..60) }. q(1..1000, "${"x".repeat(1000)}").`;
const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/** Reads and closes nothing before the child has ended. */
async function endOf(child) {
  const timer = setTimeout(() => child.kill("SIGKILL"), HANG_MILLISECONDS);
  const { code } = await child.status;
  clearTimeout(timer);
  await child.stdin.close().catch(() => {});
  const [stdout, stderr] = await Promise.all([child.stdout, child.stderr].map((stream) => new Response(stream).text()));
  return { code, stdout, stderr };
}

async function feed(child, text) {
  const writer = child.stdin.getWriter();
  await writer.write(new TextEncoder().encode(text));
  return writer;
}

export async function checkIdleInput(start, folder) {
  await finish(spawn("mkfifo", [`${folder}/idle`]));
  for (const args of [["--json"], ["wellfounded"], ["merge", "-"], ["ground", `${folder}/idle`]]) {
    const { code, stdout, stderr } = await endOf(start([...args, "--time-limit=0.2"]));
    equal(code, 3, stderr);
    match(stderr, /the time limit of 0.2 s was reached while reading/);
    if (args[0] === "--json") equal(JSON.parse(stdout)["TIME LIMIT"], 1);
  }
  const child = start([]);
  // No pipe holds this much, so the child is reading once it has been written.
  (await feed(child, " ".repeat(1 << 20))).releaseLock();
  child.kill("SIGINT");
  const { code, stdout } = await endOf(child);
  equal(code, 3);
  match(stdout, /^UNKNOWN\n\nINTERRUPTED/m);
}

/** Returns once the child has begun to print. */
async function startPrinting(start, args, program) {
  const child = start(args);
  const writer = await feed(child, program);
  await writer.close();
  writer.releaseLock();
  const reader = child.stdout.getReader();
  const { value: first } = await reader.read();
  reader.releaseLock();
  return { child, first: new TextDecoder().decode(first) };
}

export async function checkBlockedOutput(start) {
  for (const [args, interrupts] of [[["0", "-V0", "--time-limit=2"], false], [["0", "-V0"], true]]) {
    const { child } = await startPrinting(start, args, ENDLESS);
    await pause(500);
    if (interrupts) child.kill("SIGINT");
    const timer = setTimeout(() => child.kill("SIGKILL"), HANG_MILLISECONDS);
    const { code } = await child.status;
    clearTimeout(timer);
    await child.stdout.cancel();
    const stderr = await new Response(child.stderr).text();
    equal(code, 3, stderr);
    match(stderr, interrupts ? /interrupted while nothing read/ : /limit of 2 s was reached while nothing read/);
  }
}

export async function checkLateReader(start) {
  const { child, first } = await startPrinting(start, ["0", "-V0"], "{ p(1..15) }.");
  await pause(1000);
  let text = first;
  for await (const chunk of child.stdout.pipeThrough(new TextDecoderStream())) text += chunk;
  await child.stderr.cancel();
  const lines = text.split("\n");
  equal([(await child.status).code, lines.splice(-2)], [0, ["SATISFIABLE", ""]]);
  equal([lines.length, new Set(lines).size], [2 ** 15, 2 ** 15]);
  equal(lines.filter((line) => !/^(p\(\d+\) ?)*$/.test(line)), []);
}
