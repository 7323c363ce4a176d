/** examples/configurator over HTTP on the loopback address, against a list of all bicycles. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { handle } from "../../examples/configurator/handler.ts";
import { compile, load } from "../../mod.ts";
import { plugins } from "../../plugins.ts";
import { projectPath } from "../../scripts/bundle.ts";
import { Random } from "../support/random.ts";

const source = await Deno.readTextFile(projectPath("examples/configurator/bicycle.lp"));
const program = await compile(source, { plugins });

async function withServer(use, limits) {
  using control = load(program.toBytes()).control({ plugins });
  const address = { hostname: "127.0.0.1", port: 0, onListen() {} };
  await using server = Deno.serve(address, (request) => handle(request, control, limits));
  await use(async (path) => {
    const response = await fetch(`http://127.0.0.1:${server.addr.port}${path}`);
    return [response.status, await response.json()];
  });
}

const pairsOf = (options) => Object.entries(options).flatMap(([part, own]) => own.map((it) => `${part}=${it}`)).sort();

Deno.test("concurrent requests each get all options that fit their own choices, budget and deadline", async () => {
  equal(program.notes, []);
  const all = await (await compile(`${source} #show ready/1.`)).solve({ models: 0, optMode: "enum" });
  const bicycles = all.answerSets.map((set) => ({
    picks: set.rows("pick").map((row) => row.join("=")),
    euros: set.costs[0],
    days: set.rows("ready")[0][0],
  }));
  const random = new Random(1);
  const statuses = new Set();
  await withServer((ask) =>
    Promise.all(Array.from({ length: 120 }, async () => {
      const picks = random.list(0, 3, () => random.pick(random.pick(bicycles).picks));
      const [budget, days] = [random.pick([300, 500, 800, 1200, 5000]), random.pick([2, 5, 12, 21, 1000])];
      const query = [...picks, `budget=${budget}`, `days=${days}`].join("&");
      const fitting = bicycles.filter((it) =>
        it.euros <= budget && it.days <= days && picks.every((pick) => it.picks.includes(pick))
      );
      const [[status, body], [, cheapest]] = await Promise.all([ask(`/configure?${query}`), ask(`/cheapest?${query}`)]);
      statuses.add(status);
      equal(status, fitting.length > 0 ? 200 : 409, query);
      if (status === 409) return ok(body.because.length + (body.messages?.length ?? 0) > 0, query);
      equal(pairsOf(body.possible), [...new Set(fitting.flatMap((it) => it.picks))].sort(), query);
      equal(cheapest.euros, Math.min(...fitting.map(({ euros }) => euros)), query);
    }))
  );
  equal([...statuses].sort(), [200, 409]);
});

Deno.test("a customer is told what stands in the way, and the nearest that would do", () =>
  withServer(async (ask) => {
    const expected = {
      "frame=racing&rack=heavy": ["The racing frame does not go with the heavy rack."],
      "frame=racing&drive=belt": ["A belt does not work with a derailleur.", "A racing frame needs a derailleur."],
      "frame=racing&budget=1000": [
        "1000 € is not enough: it costs at least 1045 €.",
        "A racing frame needs a derailleur.",
      ],
      "drive=belt&days=7": ["It cannot be delivered within 7 days: the earliest is in 14."],
      "frame=city&motor=middle&gears=hub": ["A bicycle may weigh 17000 g, and this one would weigh at least 17200 g."],
    };
    await Promise.all(
      Object.entries(expected).map(async ([query, messages]) => {
        const [status, body] = await ask(`/configure?${query}`);
        equal([status, body.messages.sort()], [409, messages]);
      }),
    );
    for (const query of ["budget=-1", "days=soon", "frame=a).b"]) equal((await ask(`/configure?${query}`))[0], 400);
  }));

Deno.test("a request that reaches its deadline gets the open options as undecided", async () => {
  const limits = { work: 1 };
  await withServer(async (ask) => {
    const [status, { possible, undecided }] = await ask("/configure");
    equal([status, possible, pairsOf(undecided).length], [200, {}, 14]);
    equal((await ask("/cheapest"))[0], 422);
    limits.work = 1_000_000;
    equal(Object.keys((await ask("/configure"))[1]), ["possible"]);
  }, limits);
});
