/** Using aspa from outside the checkout under Deno: by URL, as an installed command, and from a clone. */
import { deepStrictEqual as equal, match } from "node:assert";
import { projectPath, run } from "../../scripts/bundle.ts";
import { finish, inFolder, spawn } from "../support/process.ts";

const deno = Deno.execPath();

async function withStaticServer(use) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: () => {} }, async (request) => {
    const file = await Deno.readFile(projectPath(new URL(request.url).pathname.slice(1))).catch(() => undefined);
    return new Response(file, { status: file ? 200 : 404, headers: { "content-type": "application/typescript" } });
  });
  try {
    await use(`127.0.0.1:${server.addr.port}`);
  } finally {
    await server.shutdown();
  }
}

async function installAndSolve(folder, flags) {
  const options = {
    cwd: folder,
    env: { DENO_DIR: `${folder}/cache`, PATH: `${deno.replace(/[^/]*$/, "")}:${Deno.env.get("PATH")}` },
  };
  const install = ["install", "-g", "--root", folder, "--allow-read", "--allow-write", "-n", "aspa", ...flags];
  const installed = await finish(spawn(deno, install, options));
  equal(installed.code, 0, installed.stderr);
  const command = (...args) => finish(spawn(`${folder}/bin/aspa`, args, options));
  match((await command("solve", "a.lp")).stdout, /^a b$/m);
  match((await command("explain", "a.lp", "--atom", "b")).stdout, /^b is true/);
}

Deno.test("a script elsewhere imports mod.ts by URL, with no permission but the import", () =>
  withStaticServer((host) => {
    const script =
      `import { solve } from "http://${host}/mod.ts"; console.log(String((await solve("a. b :- a.")).answerSets));`;
    return inFolder({ "script.ts": script }, async (cwd) => {
      const args = ["run", "--quiet", "--no-prompt", "--no-config", `--allow-import=${host}`, "script.ts"];
      equal(await finish(spawn(deno, args, { cwd, env: { DENO_DIR: `${cwd}/cache` } })), {
        code: 0,
        stdout: "a b\n",
        stderr: "",
      });
    });
  }));

Deno.test("deno install from a URL gives a working aspa", () =>
  withStaticServer((host) =>
    inFolder(
      { "a.lp": "a. b :- a." },
      (folder) => installAndSolve(folder, [`--allow-import=${host}`, `http://${host}/cli/main.ts`]),
    )
  ));

Deno.test("deno install from a clone gives a working aspa", () =>
  inFolder({ "a.lp": "a. b :- a." }, async (folder) => {
    await run("git", ["clone", "--quiet", `file://${projectPath("")}`, "clone"], folder);
    await installAndSolve(folder, ["clone/cli/main.ts"]);
  }));

Deno.test("the README's first command downloads nothing", () =>
  inFolder({}, async (folder) => {
    await run("git", ["clone", "--quiet", `file://${projectPath("")}`, "clone"], folder);
    const options = { cwd: `${folder}/clone`, env: { DENO_DIR: `${folder}/cache` } };
    match((await finish(spawn(deno, ["task", "solve", "examples/route.lp"], options))).stdout, /^SATISFIABLE/m);
    equal(
      await run("find", [
        ".",
        "-name",
        "node_modules",
        "-o",
        "-path",
        "./cache/npm/*",
        "-o",
        "-path",
        "./cache/remote/*",
      ], folder),
      "",
    );
  }));

Deno.test("the oldest supported Deno solves and explains", () =>
  inFolder({ "a.lp": "busy(P) :- staff(P,H), H > 30.", "staff.json": '{ "staff": [\n["ann", 38]] }' }, async (cwd) => {
    const args = ["-y", "deno@2.0.0", "run", "--quiet", "--allow-read", projectPath("cli/main.ts"), "explain"];
    const child = spawn("npx", [...args, "a.lp", "staff.json", "--atom", 'busy("ann")'], {
      cwd,
      env: { DENO_DIR: `${cwd}/cache` },
    });
    match((await finish(child)).stdout, /staff\("ann",38\) +\[fact, staff.json:2\]/);
  }));
