/** The npm package under Node, installed in an empty folder. */
import { deepStrictEqual as equal, match } from "node:assert";
import { VERSION } from "../../cli/commands.ts";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { projectPath, run } from "../../scripts/bundle.ts";
import { finish, inFolder, spawn } from "../support/process.ts";
import { pigeons } from "../support/solving.ts";

const FILES = {
  "package.json": "{}",
  "use.mjs": `import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compile, solve } from "aspa";
import clingo from "aspa/clingo";
if ((await clingo.run("{ a }.", 0)).Models.Number !== 2) throw new Error("aspa/clingo miscounts");
import { load } from "aspa/runtime";
const kernel = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve("aspa/kernel.wasm")));
const program = load((await compile("{ p(1..3) }. :- not #avg{ X : p(X) } = 3.")).toBytes(), { kernel });
console.log(String((await solve("a. b :- a.")).answerSets), String((await program.solve()).answerSets));`,
  "typed.mts": `import { solve } from "aspa";
import "aspa/clingo";
import "aspa/runtime";
export const [[name]]: [string][] = (await solve("a(b).")).answerSets[0].rows<[string]>("a");
// @ts-expect-error: the options are typed.
await solve("a.", { semantics: "other" });`,
  "busy.lp": "busy(P) :- staff(P,H), H > 30. #show busy/1.",
  "staff.csv": "name;hours\nann;38\nbob;20\n",
  "hard.lp": pigeons(14),
};

async function useInstalled(folder) {
  equal(await run("node", ["use.mjs"], folder), "a b p(3)\n");
  equal(await run("npx", ["--no", "aspa", "busy.lp", "staff.csv", "-V0"], folder), "busy(ann)\nSATISFIABLE\n");
}

Deno.test("the package has one version", () => equal([manifest.version, config.version], [VERSION, VERSION]));

Deno.test("the tarball gives the module, its types and the command", () =>
  inFolder(FILES, async (cwd) => {
    const tarball = projectPath((await run(Deno.execPath(), ["task", "--quiet", "pack"])).trim());
    await run("npm", ["install", "--silent", tarball, "typescript@5.9.3"], cwd);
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
