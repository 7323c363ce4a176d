/** Applications that use threads, built by Vite and by esbuild, in Chromium. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { projectPath, run } from "../../scripts/bundle.ts";
import { launchChromium } from "../support/chromium.ts";
import { installPackage } from "../support/package.ts";
import { inFolder } from "../support/process.ts";

const QUEENS = await Deno.readTextFile(projectPath("examples/queens.lp"));

/** It counts twelve queens, and tells whether a worker helped. */
function application(aspa, report) {
  return `import { solve } from ${JSON.stringify(aspa)};
let wasHelped = false;
globalThis.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    this.addEventListener("message", ({ data }) => wasHelped ||= data.kind === "answers");
  }
};
solve(${JSON.stringify(QUEENS)}, { threads: 2, models: 0, keep: "none", constants: { n: 12 } })
  .then(({ count, notes }) => ({ count, wasHelped, notes: notes.join("\\n") }), String).then(${report});`;
}

const TO_PAGE = "(outcome) => globalThis.outcome = outcome";
const PAGE = '<script type="module" src="./main.js"></script>';

const FILES = {
  "package.json": "{}",
  "package/index.html": PAGE,
  "package/main.js": application("aspa", TO_PAGE),
  "clone/index.html": PAGE,
  "clone/main.js": application(projectPath("mod.ts"), TO_PAGE),
  "nested/index.html": PAGE,
  "nested/main.js": `new Worker(new URL("./worker.js", import.meta.url), { type: "module" })
    .onmessage = ({ data }) => globalThis.outcome = data;`,
  "nested/worker.js": application("aspa", "(outcome) => postMessage(outcome)"),
  "nested/vite.config.mjs": 'export default { worker: { format: "es" } };',
  "service/index.html": PAGE,
  "service/main.js": `import { compile } from "aspa/worker";
    compile("a. b :- a.", { plugins: true }).then((program) => program.solve())
      .then(({ answerSets }) => String(answerSets), String).then(${TO_PAGE});`,
  "service/vite.config.mjs": 'export default { worker: { format: "es" } };',
  ...Object.fromEntries(["whole", "bare", "script"].flatMap((name) => [
    [`${name}/index.html`, PAGE],
    [`${name}/worker.js`, "// The application's own."],
  ])),
};

/** Serves a folder, and opens its page. */
async function visit(browser, folder) {
  const requested = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: () => {} }, async ({ url }) => {
    const { pathname } = new URL(url);
    requested.push(pathname);
    const file = await Deno.readFile(folder + pathname).catch(() => undefined);
    const headers = { "content-type": pathname.endsWith(".js") ? "text/javascript" : "text/html" };
    return new Response(file, { status: file ? 200 : 404, headers });
  });
  const page = await browser.newPage();
  try {
    await page.goto(`http://127.0.0.1:${server.addr.port}/index.html`);
    const outcome = await (await page.waitForFunction("globalThis.outcome", null, { timeout: 120_000 })).jsonValue();
    ok(!requested.includes("/worker.js"), "the application's own worker was started");
    return outcome;
  } finally {
    await page.close();
    await server.shutdown();
  }
}

const HELPED = { count: 14200, wasHelped: true, notes: "" };

async function checkBundles(test, browser, folder) {
  const tool = (name, ...args) => run(`node_modules/.bin/${name}`, args, folder);
  const viteProjects = { package: "the package", clone: "a clone", nested: "aspa in the application's own worker" };
  for (const [root, what] of Object.entries(viteProjects)) {
    await test.step(`Vite builds ${what}`, async () => {
      await tool("vite", "build", root);
      equal(await visit(browser, `${folder}/${root}/dist`), HELPED);
    });
  }
  const esbuild = async (output, ...args) => {
    await tool("esbuild", "main=package/main.js", "--bundle", `--outdir=${output}`, ...args);
    return await visit(browser, `${folder}/${output}`);
  };
  await test.step("esbuild's bundle has threads if aspa/thread is an entry", async () => {
    equal(await esbuild("whole", "--format=esm", "aspa_worker=aspa/thread"), HELPED);
  });
  await test.step("otherwise one thread goes on, and a note says what is missing", async () => {
    const [bare, script] = [await esbuild("bare", "--format=esm"), await esbuild("script", "--format=iife")];
    equal([bare.count, bare.wasHelped, script.count, script.wasHelped], [14200, false, 14200, false]);
    match(bare.notes, /needs aspa\/thread beside it, as aspa_worker\.js/);
    match(script.notes, /one thread: a bundle that is no ES module/);
  });
  await test.step("both build aspa/worker", async () => {
    await tool("vite", "build", "service");
    equal(await visit(browser, `${folder}/service/dist`), "a b");
    await tool("esbuild", "main=service/main.js", "aspa_host=aspa/host", "--bundle", "--format=esm", "--outdir=whole");
    equal(await visit(browser, `${folder}/whole`), "a b");
  });
}

Deno.test(
  { name: "threads after bundling", sanitizeOps: false, sanitizeResources: false },
  (test) =>
    inFolder(FILES, async (folder) => {
      await installPackage(folder, "vite", "esbuild");
      const browser = await launchChromium();
      try {
        await checkBundles(test, browser, folder);
      } finally {
        await browser.close();
      }
    }),
);
