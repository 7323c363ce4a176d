/** Using aspa from outside the checkout under Deno: by URL, as an installed command, and from a clone. */
import { deepStrictEqual as equal, match } from "node:assert";
import { projectPath, run } from "../../scripts/bundle.ts";
import { checkServes } from "../support/editor.ts";
import { finish, inFolder, spawn } from "../support/process.ts";
import { freePort, until } from "../support/servers.ts";

const deno = Deno.execPath();

async function withStaticServer(use, type = "application/typescript") {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: () => {} }, async (request) => {
    const file = await Deno.readFile(projectPath(new URL(request.url).pathname.slice(1))).catch(() => undefined);
    return new Response(file, { status: file ? 200 : 404, headers: { "content-type": type } });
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
  return options;
}

/** Runs a script that imports aspa from a host. */
function importFrom(host, path, flags = [`--allow-import=${host}`]) {
  const script =
    `import { solve } from "http://${host}/${path}"; console.log(String((await solve("a. b :- a.")).answerSets));`;
  return runScript(script, flags);
}

function runScript(script, flags) {
  return inFolder({ "script.ts": script }, (cwd) => {
    const args = ["run", "--quiet", "--no-prompt", "--no-config", ...flags, "script.ts"];
    return finish(spawn(deno, args, { cwd, env: { DENO_DIR: `${cwd}/cache` } }));
  });
}

const SOLVED = { code: 0, stdout: "a b\n", stderr: "" };

/** `command` is a shell command that serves the repository on the port 8000, for which a free one is put. */
async function withServerCommand(command, use) {
  const port = freePort();
  const args = ["-c", `exec ${command.replace("8000", port)}`];
  const server = new Deno.Command("sh", { args, cwd: projectPath(""), stdout: "null", stderr: "null" }).spawn();
  try {
    await until(async () => await (await fetch(`http://127.0.0.1:${port}/LICENSE`)).text());
    await use(`127.0.0.1:${port}`);
  } finally {
    server.kill();
    await server.status;
  }
}

Deno.test("a script elsewhere imports mod.ts by URL, with no permission but the import", async () => {
  for (const type of ["application/typescript", "video/mp2t", "text/plain", "application/octet-stream"]) {
    await withStaticServer(async (host) => equal(await importFrom(host, "mod.ts"), SOLVED, type), type);
  }
  await withStaticServer(async (host) => match((await importFrom(host, "mod.ts", [])).stderr, /--allow-import/));
});

Deno.test("worker.ts starts its worker from a URL too", () =>
  withStaticServer((host) => {
    const script = `import { compile } from "http://${host}/worker.ts";
      console.log(String((await (await compile("a. b :- a.")).solve()).answerSets));`;
    return runScript(script, [`--allow-import=${host}`]).then((outcome) => equal(outcome, SOLVED));
  }));

Deno.test("Python serves mod.ts with the manual's command", async () => {
  const [, recipe] = /```sh\n(python3 [^`]*)```/.exec(await Deno.readTextFile(projectPath("docs/deployment.md")));
  await withServerCommand(recipe, async (host) => equal(await importFrom(host, "mod.ts"), SOLVED));
});

Deno.test("the package's JavaScript can be imported by URL", async () => {
  await run(deno, ["task", "--quiet", "pack"]);
  await withStaticServer(async (host) => equal(await importFrom(host, "dist/npm/mod.js"), SOLVED), "text/javascript");
});

Deno.test("deno install from a URL gives a working aspa", () =>
  withStaticServer((host) =>
    inFolder(
      { "a.lp": "a. b :- a." },
      async (folder) => {
        const options = await installAndSolve(folder, [`--allow-import=${host}`, `http://${host}/cli/main.ts`]);
        equal((await finish(spawn(`${folder}/bin/aspa`, ["fmt", "-"], options), "a:-b.")).stdout, "a :- b.\n");
        await checkServes(spawn(`${folder}/bin/aspa`, ["lsp"], options));
      },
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
