/** The edge examples on the real workerd and under `deno serve`, on the loopback address. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { projectPath } from "../../scripts/bundle.ts";
import { serveWorker, startWorkerd } from "../../scripts/workerd.ts";
import { pigeons } from "../support/solving.ts";

async function withServer(start, use) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const { port } = listener.addr;
  listener.close();
  const server = await start(port);
  const ask = async (path, init) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, init);
    return [response.status, await response.json()];
  };
  try {
    for (let tries = 0; !await ask("/").catch(() => false); tries++) {
      ok(tries < 200, "the server did not start");
      await new Promise((resume) => setTimeout(resume, 100));
    }
    await use(ask, server.pid);
  } finally {
    server.kill("SIGKILL");
    await server.status;
  }
}

const RUNTIMES = {
  "workerd": (port) => startWorkerd("edge", port),
  "deno serve": (port) =>
    new Deno.Command(Deno.execPath(), {
      args: ["serve", "--quiet", "--host", "127.0.0.1", "--port", port, projectPath("examples/edge/main.ts")].map(
        String,
      ),
    }).spawn(),
};

for (const [name, start] of Object.entries(RUNTIMES)) {
  Deno.test(`POST /solve on ${name}`, () =>
    withServer(start, async (ask) => {
      const post = (body, query = "") => ask(`/solve${query}`, { method: "POST", body });
      const solved = [200, {
        status: "satisfiable",
        answerSets: [{ atoms: ["a", "b"], costs: [] }],
        exhausted: true,
        notes: [],
      }];
      equal(await post("a. b :- a."), solved);
      equal((await post("{ a; b }.", "?models=0"))[1].answerSets.length, 4);
      const [status, { diagnostics }] = await post("a.\np(X).");
      equal([status, diagnostics[0].location.line], [400, 2]);
      equal([(await post("% ".repeat(500_000)))[0], (await post("a.", "?models=x"))[0], (await ask("/solve"))[0]], [
        413,
        400,
        405,
      ]);
      const streamed = (text) => post(new Blob([text]).stream().pipeThrough(new TransformStream()));
      equal([await streamed("a. b :- a."), (await streamed("% ".repeat(500_000)))[0]], [solved, 413]);
      for (
        const runaway of [
          pigeons(14),
          "p(0). p(X+1) :- p(X).",
          "n(1..2000). :- n(A), n(B), n(C), A*B*C < 0.",
          "t(a,0). t(f(X,X),N+1) :- t(X,N), N < 80.",
          `p(${Array(12).fill("(1;2)")}).`.repeat(100),
          "b:-{a}>0.".repeat(28_000),
        ]
      ) {
        const [status, { limit }] = await post(runaway);
        equal(status, 422);
        match(limit, /^(work|groundSize|memory)$/);
        equal(await post("a. b :- a."), solved);
      }
    }));
}

/** The megabytes that the workerd process holds after each 500 requests, without the pages of its own binary. */
async function memoryOverRequests(batches, v8Flags) {
  const body = await Deno.readTextFile(projectPath("examples/party.lp"));
  const sizes = [];
  await withServer((port) => startWorkerd("edge", port, v8Flags), async (ask, pid) => {
    for (let batch = 0; batch < batches; batch++) {
      for (let i = 0; i < 500; i++) equal((await ask("/solve", { method: "POST", body }))[1].status, "optimal");
      sizes.push(Number(Deno.readTextFileSync(`/proc/${pid}/status`).match(/RssAnon:\s*(\d+)/)[1]) / 1024);
    }
  });
  console.log(`${sizes.map((size) => size.toFixed(1)).join(", ")} MB`);
  return sizes;
}

const ignore = Deno.build.os !== "linux";

Deno.test({ name: "2,000 requests in a row stay under 128 MB", ignore }, async () => {
  ok(Math.max(...await memoryOverRequests(4, [])) < 128);
});

// workerd frees its own request objects only in full collections, which are rare. Making every collection a full one
// tells a leak from that garbage. V8's optimising compilers are off, since they take megabytes at times of their own.
Deno.test({ name: "requests leave nothing behind", ignore }, async () => {
  const v8Flags = ["--gc-global", "--max-semi-space-size=2", "--no-opt", "--no-maglev", "--no-liftoff"];
  const [, ...sizes] = await memoryOverRequests(8, v8Flags);
  const growthPerBatch = (sizes.at(-1) - sizes[0]) / (sizes.length - 1);
  ok(growthPerBatch < 0.25, `${sizes}`);
});

Deno.test("a compiled program with integer variables gives its assignment on workerd", async () => {
  const program = await Deno.readFile(projectPath("tests/fixtures/version_3.bin"));
  const worker = { name: "assignment", entry: "tests/shipping/assignment_worker.js", program };
  await withServer((port) => serveWorker(worker, port), async (ask) => {
    const best = [200, { assignment: { "price": 7, "start(saw)": 0, 'start("sand")': 6 }, costs: [-13] }];
    for (const path of ["/", "/control", "/control"]) equal(await ask(path), best);
  });
});

Deno.test("the configurator says what is still possible, or why not", () =>
  withServer((port) => startWorkerd("configurator", port), async (ask) => {
    const possible = {
      drive: ["chain"],
      frame: ["racing"],
      gears: ["derailleur"],
      motor: ["front", "middle", "none"],
      rack: ["none"],
    };
    equal(await ask("/configure?frame=racing"), [200, { possible }]);
    const [status, { conflict, because }] = await ask("/configure?motor=front&frame=racing&drive=belt");
    equal([status, conflict], [409, { frame: ["racing"], drive: ["belt"] }]);
    equal(because.sort(), [
      ":- pick(drive,belt), pick(gears,derailleur).",
      ":- pick(frame,racing), not pick(gears,derailleur).",
    ]);
    equal(await ask("/configure?frame=gold"), [409, { conflict: { frame: ["gold"] }, because: [] }]);
    equal((await ask("/configure?frame=a).b"))[0], 400);
  }));
