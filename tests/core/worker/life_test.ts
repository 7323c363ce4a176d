/** What only a worker has: signals and loops across threads, values that cannot cross, and its end. */
import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import { projectPath, run } from "../../../scripts/bundle.ts";
import { compile, createControl, ProgramError } from "../../../worker.ts";
import { finish, inFolder, spawn } from "../../support/process.ts";
import { failure, pigeons } from "../../support/solving.ts";

const ENDLESS = pigeons(20);
const moduleOf = (code) => new URL(`data:text/javascript,${encodeURIComponent(code)}`);

Deno.test("a signal stops a call that runs, and one that waits its turn", async () => {
  using control = await createControl(`#external hard. { a }. ${ENDLESS.replaceAll(":-", ":- hard,")}`);
  await control.ground("base");
  const [first, second] = [new AbortController(), new AbortController()];
  const searching = Promise.withResolvers();
  const onProgress = ({ conflicts }) => conflicts > 0 && searching.resolve();
  const running = control.solve({ assume: { hard: true }, signal: first.signal, onProgress });
  const waiting = control.solve({ signal: second.signal });
  await searching.promise;
  second.abort();
  match((await waiting).stopped.message, /interrupted while waiting/);
  first.abort();
  equal((await running).stopped.limit, "signal");
  equal((await control.solve()).status, "satisfiable");
});

Deno.test("a control's signal serves each call that has none, and a program's does not", async () => {
  const controller = new AbortController();
  using control = await createControl("a.", { signal: controller.signal });
  using program = await compile("a.", { signal: controller.signal });
  await control.ground("base");
  controller.abort();
  equal((await control.solve()).stopped.limit, "signal");
  equal((await control.solve({ signal: new AbortController().signal })).status, "satisfiable");
  equal((await program.solve()).status, "satisfiable");
  equal((await failure(control.ground("base"))).limit, "signal");
});

Deno.test("a loop finds only the answer sets that it asks for, and frees the control when it is left", async () => {
  using control = await createControl("{ p(1..60) }.");
  await control.ground("base");
  let [found, taken] = [0, 0];
  for await (const _ of control.answerSets({ onAnswerSet: () => found++ })) {
    await rejects(control.solve(), /TypeError: this control is in use/);
    equal(found, ++taken);
    if (taken === 3) break;
  }
  const loop = control.answerSets({ models: 1 });
  equal([(await loop.next()).done, (await loop.next()).value.count], [false, 1]);
  equal((await control.solve()).status, "satisfiable");
});

Deno.test("a search does not run far ahead of a slow onAnswerSet", async () => {
  using program = await compile("{ p(1..60) }.");
  const controller = new AbortController();
  const onAnswerSet = () => {
    if (!controller.signal.aborted) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    controller.abort();
  };
  const { statistics } = await program.solve({
    models: 0,
    keep: "none",
    slice: 1,
    onAnswerSet,
    signal: controller.signal,
  });
  // A slice of one millisecond has at most some 20,000 steps.
  ok(statistics.work < 50_000, `${statistics.work} steps`);
});

Deno.test("a function of the caller's that throws ends the call with its error", async () => {
  const error = new Error("enough");
  const fail = () => {
    throw error;
  };
  using control = await createControl("{ p(1..60) }.", { onNote: fail });
  await control.ground("base");
  ok(await failure(control.solve({ models: 0, keep: "none", onAnswerSet: fail })) === error);
  ok(await failure(control.answerSets({ onAnswerSet: fail }).next()) === error);
  ok(await failure(control.ground("absent")) === error);
  equal((await control.solve()).status, "satisfiable");
});

Deno.test("functions come from a module, and what cannot be sent is a TypeError", async () => {
  const functions = moduleOf(
    "export const twice = (n) => 2 * n; export function bad() { throw new RangeError('no'); }",
  );
  using program = await compile("p(@twice(21)).", { functions, plugins: true });
  equal(String((await program.solve()).answerSets), "p(42)");
  const error = await failure(compile("p(@bad()).", { functions }));
  ok(error instanceof ProgramError && error.cause instanceof RangeError);

  await rejects(compile("a.", { functions: { twice() {} } }), /^TypeError: .*pass the URL of a module/);
  const circle = {};
  circle.next = circle;
  for (const row of [() => 1, Symbol(), circle, Promise.resolve()]) {
    await rejects(compile("a.", { facts: { p: [row] } }), /^TypeError: .* cannot be sent to a worker/);
    await rejects(program.solve({ assume: [[row, true]] }), /^TypeError: .* cannot be sent to a worker/);
  }
  equal((await program.solve()).status, "satisfiable");
});

Deno.test("close lets pending calls end, refuses later ones, and leaves a program's control alive", async () => {
  const program = await compile("{ a }.");
  using control = program.control();
  const hanging = program.answerSets();
  await hanging.next();
  const pending = program.solve({ models: 0 });
  program.close();
  program.close();
  await rejects(program.solve(), /TypeError: this program is closed/);
  equal((await pending).count, 2);
  await rejects(hanging.next(), /TypeError: this program is closed/);
  equal((await control.solve({ models: 0 })).count, 2);
});

Deno.test("a worker that dies rejects the pending calls and all later ones", async () => {
  const deaths = { "it exited": "process.exit(1)", "out of luck": "throw new Error('out of luck')" };
  for (const [reason, death] of Object.entries(deaths)) {
    const functions = moduleOf(`export function doom() { setTimeout(() => { ${death} }); return 1; }`);
    using control = await createControl(`p(@doom()). ${ENDLESS}`, { functions });
    control.ground("base").catch(() => {});
    const errors = await Promise.all([control.solve(), control.conflict(), control.answerSets().next()].map(failure));
    for (const error of [...errors, await failure(control.solve())]) {
      match(error.message, new RegExp(`^aspa's worker has ended .*${reason}`));
    }
  }
});

Deno.test("a busy worker keeps the process alive, and an idle one does not", async () => {
  const script = `import { compile } from ${JSON.stringify(import.meta.resolve("../../../worker.ts"))};
    const program = await compile("{ p(1..12) }.");
    program.solve({ models: 0, keep: "none", threads: 2 })
      .then(({ count, notes }) => console.log(count, notes.length));`;
  await inFolder({ "script.js": script }, async (cwd) => {
    const child = spawn(Deno.execPath(), ["run", "--quiet", "--no-prompt", "--allow-read", "script.js"], { cwd });
    equal(await finish(child), { code: 0, stdout: "4096 0\n", stderr: "" });
  });
});

Deno.test("the calling side loads neither the grounder nor the kernel", async () => {
  const { modules } = JSON.parse(await run(Deno.execPath(), ["info", "--json", projectPath("worker.ts")]));
  const loaded = new Set([import.meta.resolve("../../../worker.ts")]);
  for (const url of loaded) {
    const { dependencies = [] } = modules.find(({ specifier }) => specifier === url);
    for (const { code } of dependencies) if (code) loaded.add(code.specifier);
  }
  ok(loaded.size > 10);
  equal([...loaded].filter((url) => /core\/(ground|kernel|solver)\//.test(url)), []);
});
