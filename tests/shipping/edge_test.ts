/** The edge examples on the real workerd and under `deno serve`, on the loopback address. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { projectPath } from "../../scripts/bundle.ts";
import { startWorkerd } from "../../scripts/workerd.ts";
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
      for (
        const runaway of [
          pigeons(14),
          "p(0). p(X+1) :- p(X).",
          "n(1..2000). :- n(A), n(B), n(C), A*B*C < 0.",
          "t(a,0). t(f(X,X),N+1) :- t(X,N), N < 80.",
        ]
      ) {
        const [status, { limit }] = await post(runaway);
        equal(status, 422);
        match(limit, /^(work|groundSize|memory)$/);
        equal(await post("a. b :- a."), solved);
      }
    }));
}

Deno.test(
  { name: "2,000 requests in a row stay under 128 MB and do not grow", ignore: Deno.build.os !== "linux" },
  () =>
    withServer(RUNTIMES.workerd, async (ask, pid) => {
      const body = await Deno.readTextFile(projectPath("examples/party.lp"));
      const megabytes = (field) =>
        Number(Deno.readTextFileSync(`/proc/${pid}/status`).match(new RegExp(`${field}:\\s*(\\d+)`))[1]) / 1024;
      const peaks = [];
      for (let batch = 0; batch < 4; batch++) {
        for (let i = 0; i < 500; i++) equal((await ask("/solve", { method: "POST", body }))[1].status, "optimal");
        peaks.push(Math.round(megabytes("VmHWM")));
      }
      console.log(`peak of the whole workerd process after each 500 requests: ${peaks.join(", ")} MB`);
      ok(peaks[3] < 128 && peaks[3] - peaks[1] < 10);
    }),
);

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
      ":- pick(drive, belt), pick(gears, derailleur).",
      ":- pick(frame, racing), not pick(gears, derailleur).",
    ]);
    equal(await ask("/configure?frame=gold"), [409, { conflict: { frame: ["gold"] }, because: [] }]);
    equal((await ask("/configure?frame=a).b"))[0], 400);
  }));
