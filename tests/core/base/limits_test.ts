/** Limits, stopping, and what is left afterwards. Nothing here is timed: a run that did not stop would never end. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { TermStore } from "../../../core/term/store.ts";
import * as aspa from "../../../mod.ts";
import { answers, failure, pigeons } from "../../support/solving.ts";

const { answerSets, compile, LimitError, solve } = aspa;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const EMPTY_JOIN = "n(1..3000). p :- n(A), n(B), n(C), n(D), A*B*C*D < 0.";
const HARD_SUM = `${
  times(70, (i) => `w(${(i * 7919 + 13) ** 2 * 1009 + i}).`).join(" ")
} p(W) :- w(W), q.\nq :- #sum{ X : p(X) } != 3000000000000001.`;

const REFUSALS = [
  [
    "groundSize",
    "p(0).\np(X+1) :- p(X).",
    { groundSize: 5000 },
    /:2:1: error: the ground size limit of 5000 .*this rule/,
  ],
  ["groundSize", "p(f(g(h(1..3000)))).", { groundSize: 5000 }, /or terms/],
  ["groundSize", "p(z). p(s(X)) :- p(X).", { groundSize: 5000 }, /--max-ground/],
  ["groundSize", "p(1..9000000000).", { groundSize: 5000 }, /:1:1: /],
  ["groundSize", "{ w(1..50) }. s(S&1) :- S = #sum{ 2**X : w(X) }.", { groundSize: 5000 }, /:1:15: /],
  ["groundSize", `p(${times(40, () => "(a;b)")}).`, {}, /expanding these pools/],
  ["memory", "p(0). p(X+1) :- p(X).", { memory: 1e6 }, /memory limit/],
  ["memory", "{ p(1..3000) }.", { memory: 300_000 }, /in the solver/],
  ["sourceSize", "a. b. c.", { sourceSize: 5 }, /source size limit/],
  ["nesting", `p(${"(".repeat(100_000)}1${")".repeat(100_000)}).`, {}, /:1:\d+: error: the nesting limit/],
  ["nesting", `p(${"1+".repeat(100_000)}1).`, {}, /nesting limit/],
  ["nesting", `p(${"-".repeat(100_000)}1).`, { nesting: 1e9 }, /:1:\d+: error: .*nested too deeply/],
  ["subsetSumWork", HARD_SUM, {}, /:2:1: error: the subset-sum work limit/],
];

for (const [limit, program, limits, pattern] of REFUSALS) {
  Deno.test(`${limit} refuses ${program.slice(0, 40)}`, async () => {
    const error = await failure(solve(program, { limits }));
    ok(error instanceof LimitError, error.stack);
    equal(error.limit, limit);
    match(error.message, pattern);
    ok(error.message.length < 1000);
    equal(await answers("a. b :- a."), ["a b"]);
  });
}

Deno.test("exponential constructions are refused at the rule", async () => {
  const program = "{ p(1..30) }.\nq :- #count{ X : p(X) } >= 15.";
  const options = { limits: { expansion: 500 } };
  const translating = await failure(aspa.translate(program, { ...options, method: "solutions" }));
  const unfolding = await failure(aspa.unfold(program, times(30, (i) => `p(${i + 1})`), options));
  for (const { limit, diagnostics } of [translating, unfolding]) {
    equal([limit, diagnostics[0].location.line], ["expansion", 2]);
  }
});

Deno.test("an answer whose text is exponential is refused", async () => {
  const { answerSets: [set] } = await solve("t(a,0). t(f(X,X),N+1) :- t(X,N), N < 80.", { limits: { memory: 1e7 } });
  equal((await failure(Promise.resolve().then(() => String(set)))).limit, "memory");
});

Deno.test("terms stay unique while a large index is refilled", () => {
  const terms = new TermStore();
  const functor = terms.functor("p", 1);
  const ids = new Int32Array(1_400_000);
  for (let i = 0; i < ids.length; i++) {
    ids[i] = terms.intern(functor, [terms.integer(i)], 1);
    const earlier = i - (i * 7919 % 1_000_003) % (i + 1);
    ok(terms.find(functor, [terms.integer(earlier)], 1) === ids[earlier] && (i === 0 || ids[i] > ids[i - 1]));
  }
  ok(ids.every((id, i) => terms.intern(functor, [terms.integer(i)], 1) === id));
});

Deno.test("large and deep programs work", async () => {
  const only = async (program) => (await answers(program))[0];
  equal(
    await only(`${times(200_000, (i) => `f(${i},"s").`).join("\n")} n(N) :- N = #count{ X : f(X,_) }. #show n/1.`),
    "n(200000)",
  );
  equal(
    await only(
      `${times(30_000, (i) => `a${i} :- a${i + 1}.`).join("\n")} { a30000 }. a30000 :- a0. :- not a0. #show a7/0.`,
    ),
    "a7",
  );
  equal(await only(`{ b(0..9999) }. all :- ${times(10_000, (i) => `b(${i})`)}. :- not all. #show all/0.`), "all");
  equal(await only(`e(0..10000). h :- ${times(10_000, (i) => `e(X${i}), X${i} = ${i}`)}. #show h/0.`), "h");
  const [deep] =
    (await solve("n(z,0). n(s(X),N+1) :- n(X,N), N < 50000. top(X) :- n(X,50000). #show top/1.")).answerSets[0].atoms;
  equal(String(deep), `top(${"s(".repeat(50_000)}z${")".repeat(50_001)}`);
  equal(await only(`${deep}. ok :- top(s(_)). #show ok/0.`), "ok");
});

const STOPS = {
  work: () => ({ limits: { work: 300_000 } }),
  seconds: () => ({ limits: { seconds: 0.15 } }),
  signal: () => ({ signal: AbortSignal.timeout(150) }),
};

for (const [limit, options] of Object.entries(STOPS)) {
  Deno.test(`${limit} stops a join without results, an aggregate's join, and a search`, async () => {
    for (
      const program of [EMPTY_JOIN, "n(1..3000). p :- #count{ A : n(A), n(B), n(C), A*B*C < 0 } > 0.", pigeons(14)]
    ) {
      const { status, exhausted, stopped } = await solve(program, options());
      equal([status, exhausted, stopped.limit], ["unknown", false, limit]);
    }
  });

  Deno.test(`${limit} stops every analysis`, async () => {
    const calls = [
      () => aspa.check(EMPTY_JOIN, "", options()),
      () => aspa.explain(pigeons(14), options()),
      () => aspa.compare(pigeons(14), options()),
      () => aspa.wellFounded(EMPTY_JOIN, options()),
      () =>
        aspa.translate("{ p(1..60) }. :- #count{ X : p(X) } = 30.", {
          ...options(),
          method: "solutions",
          limits: { ...options().limits, expansion: 1e9 },
        }),
      () => Array.fromAsync(aspa.solutions("p(1..60).", "#count{ X : p(X) } > 2", options())),
      () => Array.fromAsync(answerSets("{ p(1..60) }.", options())),
    ];
    for (const call of calls) equal((await failure(call())).limit, limit);
  });
}

Deno.test("a stopped run keeps its answers and its best cost, and claims no more", async () => {
  const controller = new AbortController();
  const hard = "{ in(P,1..13) } <= 1 :- P = 0..13. :- in(P,H), in(Q,H), P < Q. #maximize{ 1,P : in(P,_) }.";
  const onAnswerSet = ({ costs }) => costs[0] === -13 && controller.abort();
  const result = await solve(hard, { signal: controller.signal, onAnswerSet });
  equal([result.status, result.costs, result.answerSets[0].atoms.length, result.answerSets[0].optimal], [
    "satisfiable",
    [-13],
    13,
    false,
  ]);
  const some = await solve("{ p(1..60) }.", { models: 0, limits: { work: 20_000 } });
  ok(some.count > 0 && some.answerSets.length === some.count && !some.exhausted);
  equal((await solve("a.", { signal: AbortSignal.abort() })).status, "unknown");
});

Deno.test("progress is reported during a long run", async () => {
  const controller = new AbortController();
  const onProgress = ({ phase, conflicts }) => phase === "solving" && conflicts > 0 && controller.abort();
  equal((await solve(pigeons(14), { signal: controller.signal, onProgress })).stopped.limit, "signal");
});

Deno.test("interleaved solvers do not disturb each other", async () => {
  const program = await compile("{ p(1..6) }. :- #sum{ X : p(X) } > 10.");
  const start =
    () => [program.answerSets(), program.answerSets({ assume: { "p(1)": true } }), answerSets("{ q(1..5) }.")];
  const alone = [];
  for (const iterator of start()) alone.push(await Array.fromAsync(iterator, String));
  const iterators = start();
  const together = [[], [], []];
  for (let round = 0; round < 64; round++) {
    for (const [i, iterator] of iterators.entries()) {
      const { done, value } = await iterator.next();
      if (!done) together[i].push(String(value));
    }
    await failure(solve("p(X)."));
    await program.answerSets().next();
  }
  equal(together, alone);
  equal(alone.map(({ length }) => length), [32, 15, 32]);
});

Deno.test("a signal and progress work under a clock that stands still", async () => {
  const { now } = performance;
  performance.now = () => 0;
  try {
    const controller = new AbortController();
    setTimeout(() => controller.abort());
    let reports = 0;
    const options = { signal: controller.signal, onProgress: () => reports++, limits: { work: 20_000_000 } };
    equal([(await solve("n(1). n(X+1) :- n(X).", options)).stopped.limit, reports > 0], ["signal", true]);
  } finally {
    performance.now = now;
  }
});

Deno.test("many short calls in a row let a timer run", async () => {
  let hasRun = false;
  setTimeout(() => hasRun = true);
  let calls = 0;
  while (!hasRun && calls++ < 2000) await solve("a.");
  ok(hasRun);
});

Deno.test("a server answers a request while a search runs", async () => {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => new Response("stop"));
  const controller = new AbortController();
  let request;
  const ask = async () => controller.abort(await (await fetch(`http://127.0.0.1:${server.addr.port}`)).text());
  const { stopped } = await solve("{ in(1..14,1..13) }. :- P = 1..14, not in(P,_). :- in(P,H), in(Q,H), P < Q.", {
    signal: controller.signal,
    onProgress: ({ conflicts }) => conflicts > 0 && (request ??= ask()),
    limits: { work: 100_000_000 },
  });
  await request;
  equal(stopped.limit, "signal");
});
