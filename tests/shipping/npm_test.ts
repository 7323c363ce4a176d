/** The npm package under Node, installed in an empty folder. */
import { deepStrictEqual as equal, match } from "node:assert";
import { VERSION } from "../../cli/commands.ts";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { projectPath, run } from "../../scripts/bundle.ts";
import { checkServes } from "../support/editor.ts";
import { installPackage } from "../support/package.ts";
import { finish, inFolder, spawn } from "../support/process.ts";
import { inAnyWeather, pigeons } from "../support/solving.ts";

const FILES = {
  "package.json": "{}",
  "use.mjs": `import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compile, solve } from "aspa";
import clingo from "aspa/clingo";
if ((await clingo.run("{ a }.", 0)).Models.Number !== 2) throw new Error("aspa/clingo miscounts");
if ((await clingo.stream("a.").next()).value.Value[0] !== "a") throw new Error("aspa/clingo streams nothing");
if (!clingo.supportsThreads()) throw new Error("aspa/clingo misses Node's threads");
import { load } from "aspa/runtime";
const kernel = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve("aspa/kernel.wasm")));
const program = load((await compile("{ p(1..3) }. :- not #avg{ X : p(X) } = 3.")).toBytes(), { kernel });
const integers = load((await compile("&dom{ 1..9 } = x. &sum{ 2*x } < 9. &maximize{ x }.")).toBytes(), { kernel });
if ((await integers.solve()).answerSets[0].assignment.get("x") !== 4) throw new Error("aspa/runtime gives a wrong value");
console.log(String((await solve("a. b :- a.")).answerSets), String((await program.solve()).answerSets));`,
  // It never closes its control, so it ends only if an idle worker lets it.
  "in_worker.mjs": `import { createControl, ProgramError, symbol } from "aspa/worker";
const control = await createControl("{ go(D) : day(D) } = 1.", { facts: { day: [symbol("mon")] }, plugins: true });
await control.ground("base");
const error = await control.add("p(X).").catch((error) => error);
console.log(String((await control.solve()).answerSets[0].rows("go")), error instanceof ProgramError);`,
  "typed.mts": `import { solve } from "aspa";
import { compile } from "aspa/worker";
export const bytes: Uint8Array = await (await compile("a.", { plugins: true })).toBytes();
import "aspa/clingo";
import "aspa/runtime";
export const [[name]]: [string][] = (await solve("a(b).")).answerSets[0].rows<[string]>("a");
// @ts-expect-error: the options are typed.
await solve("a.", { semantics: "other" });`,
  "busy.lp": "busy(P) :- staff(P,H), H > 30. #show busy/1.",
  "staff.csv": "name;hours\nann;38\nbob;20\n",
  "hard.lp": inAnyWeather(pigeons(14)),
};

async function useInstalled(folder) {
  equal(await run("node", ["use.mjs"], folder), "a b p(3)\n");
  equal(await run("node", ["in_worker.mjs"], folder), "mon true\n");
  equal(await run("npx", ["--no", "aspa", "busy.lp", "staff.csv", "-V0"], folder), "busy(ann)\nSATISFIABLE\n");
}

Deno.test("the package has one version", () => equal([manifest.version, config.version], [VERSION, VERSION]));

Deno.test("the tarball gives the module, its types and the command", () =>
  inFolder(FILES, async (cwd) => {
    await installPackage(cwd, "typescript");
    await useInstalled(cwd);
    for (const lib of ["es2023", "es2023,dom"]) {
      const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2023", "--lib", lib];
      await run("node_modules/.bin/tsc", [...flags, "typed.mts"], cwd);
    }

    const start = (...args) => spawn(`${cwd}/node_modules/.bin/aspa`, args, { cwd });
    equal((await finish(start("compile", "-o", "a.bin"), "a. b :- a.")).code, 0);
    equal((await finish(start("a.bin", "-V0"))).stdout, "a b\nSATISFIABLE\n");
    equal(JSON.parse((await finish(start("a.bin", "--json"))).stdout).Result, "SATISFIABLE");
    match((await finish(start("explain", "--atom", "b"), "a. b :- a.")).stdout, /^b is true/);
    equal((await finish(start("fmt", "busy.lp"))).stdout, "Formatted busy.lp\n");
    await checkServes(start("lsp"));
    equal(await finish(start("gone.lp")), {
      code: 1,
      stdout: "",
      stderr: "error: cannot read gone.lp: no such file\n",
    });
    equal(
      await run("sh", ["-c", "echo '{p(1..30)}.' | node_modules/.bin/aspa 0 | head -n 1"], cwd),
      `aspa version ${VERSION}\n`,
    );
    const threaded = await finish(start(projectPath("examples/queens.lp"), "-c", "n=12", "0", "-q", "-t", "2"));
    equal([/^Models +: (.*)/m.exec(threaded.stdout)[1], threaded.stderr], ["14200", ""]);
    equal((await finish(start("hard.lp", "-t", "2", "--time-limit=1"))).code, 3);
  }));

Deno.test("npm installs from the repository", () =>
  inFolder(FILES, async (folder) => {
    await run("npm", ["install", "--silent", `git+file://${projectPath("")}`], folder);
    await useInstalled(folder);
  }));

Deno.test("a bundle for Node starts aspa's worker or none, and never the application's", async () => {
  const queens = JSON.stringify(await Deno.readTextFile(projectPath("examples/queens.lp")));
  const files = {
    "package.json": '{ "type": "module" }',
    "main.js": `import { solve } from "aspa";
const { count, notes } = await solve(${queens}, { threads: 2, models: 0, keep: "none", constants: { n: 12 } });
console.log(count, String(notes));`,
    "service.js": `import { compile } from "aspa/worker";
console.log(await compile("a.").then(async (program) => String((await program.solve()).answerSets), String));`,
    "out/worker.js": 'import { writeSync } from "node:fs"; writeSync(1, "the wrong worker");',
  };
  await inFolder(files, async (folder) => {
    await installPackage(folder, "esbuild");
    const bundleAndRun = async (...entries) => {
      const flags = ["--bundle", "--format=esm", "--platform=node", "--outdir=out"];
      await run("node_modules/.bin/esbuild", [...entries, ...flags], folder);
      return await run("node", [`out/${entries[0]}`], folder);
    };
    match(await bundleAndRun("main.js"), /^14200 note: .*needs aspa\/thread beside it, as aspa_worker\.js\n$/);
    equal(await bundleAndRun("main.js", "aspa_worker=aspa/thread"), "14200 \n");
    match(await bundleAndRun("service.js"), /^Error: .*needs aspa\/host beside it, as aspa_host\.js\n$/);
    equal(await bundleAndRun("service.js", "aspa_host=aspa/host"), "a\n");
  });
});
