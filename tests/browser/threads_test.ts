/** Threads and aspa/worker in Chromium, from the files of the npm package, with and without shared memory. */
import { deepStrictEqual as equal } from "node:assert";
import { projectPath, run } from "../../scripts/bundle.ts";
import { launchChromium } from "../support/chromium.ts";
import { pigeons } from "../support/solving.ts";

const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

async function inPage([queens, pigeons]) {
  const kinds = new Set();
  const untilPacket = new AbortController();
  let isRefuting = false;
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => {
        kinds.add(data.kind);
        if (data.kind === "packet" && isRefuting) untilPacket.abort();
      });
    }
  };
  const { solve } = await import(`${location.origin}/mod.js`);
  const counted = await solve(queens, { threads: 2, models: 0, keep: "none", constants: { n: 12 } });
  // Without shared memory, clauses travel as packets. A busy machine may take long to send the first.
  const limits = { seconds: crossOriginIsolated ? 2 : 60 };
  isRefuting = true;
  const refuted = await solve(pigeons, { threads: 2, limits, signal: untilPacket.signal });
  return [counted.count, counted.notes.length + refuted.notes.length, kinds.has("answers"), kinds.has("packet")];
}

async function inWorker() {
  const { compile, ProgramError, Term } = await import(`${location.origin}/worker.js`);
  const program = await compile("{ p(1..40) }. :- not p(1).");
  const [atom] = (await program.solve()).answerSets[0].atoms;
  const { stopped } = await program.solve({ models: 0, keep: "none", signal: AbortSignal.timeout(10) });
  const error = await program.accepts("p(").catch((error) => error);
  program.close();
  return [atom instanceof Term && String(atom), stopped.limit, error instanceof ProgramError];
}

Deno.test({ name: "threads and aspa/worker in a browser", sanitizeOps: false, sanitizeResources: false }, async () => {
  await run(Deno.execPath(), ["task", "--quiet", "pack"]);
  const programs = [await Deno.readTextFile(projectPath("examples/queens.lp")), pigeons(14)];
  const browser = await launchChromium();
  try {
    for (const isIsolated of [false, true]) {
      const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: () => {} }, async ({ url }) => {
        const { pathname } = new URL(url);
        const isCode = pathname.endsWith(".js");
        const headers = { "content-type": isCode ? "text/javascript" : "text/html", ...isIsolated && ISOLATION };
        return new Response(isCode ? await Deno.readFile(projectPath(`dist/npm${pathname}`)) : "", { headers });
      });
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.addr.port}`);
      equal(await page.evaluate(inPage, programs), [14200, 0, true, !isIsolated]);
      equal(await page.evaluate(inWorker), ["p(1)", "signal", true]);
      await page.close();
      await server.shutdown();
    }
  } finally {
    await browser.close();
  }
});
