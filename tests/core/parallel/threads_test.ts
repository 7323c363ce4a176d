/** Real workers, and what happens when threads are stopped, die or cannot be had. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { SharedLog } from "../../../core/parallel/shared_log.ts";
import { Mailbox } from "../../../core/parallel/mailbox.ts";
import { NATIVE_PLATFORM, PLATFORM } from "../../../core/parallel/platform.ts";
import { Optimizer } from "../../../core/modes/optimize.ts";
import { Sharing } from "../../../core/parallel/sharing.ts";
import { answerSets, solve } from "../../../mod.ts";
import { solveInThreads } from "../../support/parallel.ts";
import { aspa, finish, inFolder, MAIN, spawn } from "../../support/process.ts";
import { solverOf } from "../../support/sessions.ts";
import { failure, inAnyWeather, pigeons } from "../../support/solving.ts";

const queens = await Deno.readTextFile(new URL("../../../examples/queens.lp", import.meta.url));
const LENIENT = { sanitizeOps: false, sanitizeResources: false };

/**
 * Runs `use` with a list of the workers that start, each with the kinds of its messages and whether it was ended, and
 * with the option that fills the list.
 */
async function watchingWorkers(use) {
  const workers = [];
  const spawn = (onMessage) => {
    const record = { kinds: new Set(), isEnded: false };
    const worker = NATIVE_PLATFORM.spawn((message) => {
      record.kinds.add(message.kind);
      onMessage(message);
    });
    workers.push(record);
    const terminate = () => {
      record.isEnded = true;
      worker.terminate();
    };
    return { postMessage: (message) => worker.postMessage(message), terminate };
  };
  await use(workers, { [PLATFORM]: { ...NATIVE_PLATFORM, spawn } });
  ok(workers.every(({ isEnded }) => isEnded));
}

Deno.test("an easy program starts no worker", () =>
  watchingWorkers(async (workers, watched) => {
    equal((await solve(queens, { ...watched, threads: 8, models: 0 })).count, 92);
    equal(workers, []);
  }));

Deno.test("a worker lists answers, none twice, and leaving the loop ends it", () =>
  watchingWorkers(async (workers, watched) => {
    const seen = new Set();
    let fromHelp = 0;
    for await (const answerSet of answerSets(queens, { ...watched, threads: 2, constants: { n: 16 } })) {
      ok(!seen.has(String(answerSet)));
      seen.add(String(answerSet));
      if (workers[0]?.kinds.has("answers") && ++fromHelp > 300) break;
    }
    equal(workers.length, 1);
  }));

Deno.test("an abort or a limit ends the workers, and proves nothing", () =>
  watchingWorkers(async (workers, watched) => {
    const costly = `{ go }. ${pigeons(14).replace("0..14.", "0..14, go.")} :~ not go. [1]`;
    for (
      const [program, models, status] of [[pigeons(14), 1, "unknown"], [pigeons(14), 0, "unknown"], [
        costly,
        0,
        "satisfiable",
      ]]
    ) {
      const [controller, first] = [new AbortController(), workers.length];
      const onProgress = () => workers[first]?.kinds.has("ready") && controller.abort();
      const result = await solve(program, { ...watched, threads: 2, models, signal: controller.signal, onProgress });
      equal([result.status, result.exhausted, result.stopped.limit], [status, false, "signal"]);
    }
    equal((await solve(pigeons(14), { ...watched, threads: 3, limits: { work: 4_000_000 } })).stopped.limit, "work");
    equal(workers.length, 5);
  }));

/** A solver that shares as the given thread, and a function that hands it a packet. */
async function sharingSolver(thread) {
  const { solver } = await solverOf("{ a; b; c }.");
  const mailbox = new Mailbox();
  const sharing = new Sharing(solver, new Optimizer(solver, []), mailbox, thread, 0);
  const receive = (...words) => {
    mailbox.deliver({ from: 0, message: { kind: "packet", words: Int32Array.from(words) } });
    sharing.readMail();
    sharing.run();
  };
  return { solver, sharing, receive };
}

Deno.test("a thread takes another's clauses without a restart for it", async () => {
  const { solver: { trail, problem: { nodeLiterals: [a, b] } }, sharing, receive } = await sharingSolver(2);
  trail.decide(a);
  receive(0, 0, 0, 0, 0, 1, b);
  equal([trail.level(), trail.isOpen(b)], [1, true]);
  trail.backtrack(0);
  sharing.run();
  ok(trail.isTrue(b));
});

Deno.test("a prover turns to branch and bound when the lead says so", async () => {
  const { solver, receive } = await sharingSolver(1);
  receive(0, 0, 0, 0, 0);
  equal([solver.tuning.branchesAndBounds, solver.isInterrupted], [false, false]);
  receive(0, 0, 1, 0, 0);
  equal([solver.tuning.branchesAndBounds, solver.isInterrupted], [true, true]);
});

Deno.test("a helper that dies never makes a result complete that is not", LENIENT, async () => {
  const optimum = "{ p(1..12) }. :- p(X), p(X+1). #maximize{ X\\5+1,X : p(X) }.";
  const { costs } = await solve(optimum);
  const outcomes = new Set();
  for (let seed = 0; seed < 24; seed++) {
    const kind = ["ready", "answers", "idle", "solution", "proven", "job"][seed >> 2];
    const onMessage = (message) => message.kind === kind ? { kind: "failed", reason: "killed" } : message;
    const ask = (program, options) =>
      solveInThreads(program, options, seed, { onMessage }).catch((stopped) => ({ stopped }));
    const [counted, best] = [await ask(queens, { models: 0, constants: { n: 7 } }), await ask(optimum, {})];
    for (const { stopped, exhausted, status, notes } of [counted, best]) {
      if (stopped) match(stopped.message, /a thread ended before its part of the search was done: killed/);
      ok(!stopped || (!exhausted && status !== "optimal"));
      outcomes.add(stopped ? "stopped" : notes.length > 0 ? "went on" : "unharmed");
    }
    if (!counted.stopped) equal([counted.count, counted.exhausted], [40, true]);
    if (!best.stopped) equal([best.status, best.costs], ["optimal", costs]);
  }
  ok(outcomes.has("stopped") && outcomes.has("went on"));
});

Deno.test("without permission for a worker, one thread goes on with a note", () => {
  const script = `import { solve } from "${new URL("../../../mod.ts", import.meta.url)}";
    const { count, notes } = await solve(${JSON.stringify(queens)}, { threads: 2, models: 0, constants: { n: 11 } });
    console.log(count, String(notes));`;
  return inFolder({ "script.js": script }, async (cwd) => {
    const { stdout, code } = await finish(spawn(Deno.execPath(), ["run", "--no-prompt", "script.js"], { cwd }));
    match(stdout, /^2680 note: .*thread.*read access/);
    equal(code, 0);
  });
});

/** Deno names the system's threads that run workers. */
function hasWorker(pid) {
  const nameOf = ({ name }) => Deno.readTextFileSync(`/proc/${pid}/task/${name}/comm`);
  return [...Deno.readDirSync(`/proc/${pid}/task`)].some((task) => nameOf(task).startsWith("worker"));
}

Deno.test("Ctrl-C ends a command while a worker runs", { ignore: Deno.build.os !== "linux" }, async () => {
  const child = spawn(Deno.execPath(), ["run", "--allow-read", MAIN, "-t", "2"]);
  const output = finish(child, inAnyWeather(pigeons(14)));
  let isWorking = false;
  for (let tries = 0; tries < 300 && !isWorking; tries++) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    isWorking = hasWorker(child.pid);
  }
  child.kill("SIGINT");
  const { code, stdout, stderr } = await output;
  equal([isWorking, code, /thread/.test(stderr)], [true, 3, false]);
  match(stdout, /^UNKNOWN/m);
});

Deno.test("a mode for one thread says so, and a wrong count is refused", async () => {
  match(String((await solve("{ a }.", { threads: 2, enumMode: "brave" })).notes), /brave takes one thread/);
  ok(await failure(solve("a.", { threads: 0 })) instanceof TypeError);
  equal([(await aspa(["-t", "0"], "a.")).code, (await aspa(["--parallel-mode=2,split"], "a.")).stderr], [2, ""]);
});

Deno.test("a reader of the shared log gets whole packets, or loses them if it falls behind", () => {
  const memory = SharedLog.allocate(2);
  const [writer, reader] = [new SharedLog(memory, 0), new SharedLog(memory, 1)];
  const packet = (value) => new Int32Array(10_000).fill(value);
  for (let round = 0; round < 20; round += 2) {
    writer.write(packet(round));
    writer.write(packet(round + 1));
    equal(reader.read(), [packet(round), packet(round + 1)]);
  }
  for (let i = 0; i < 7; i++) writer.write(packet(i));
  equal([reader.read(), writer.read()], [[], []]);
  writer.write(packet(9));
  equal(reader.read(), [packet(9)]);
});
