/** The option `slice`. A slice also ends after a number of steps, so these tests need no clock. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { SCHEDULER } from "../../../core/base/scheduler.ts";
import { compile, createControl, solve } from "../../../mod.ts";
import { failure, pigeons } from "../../support/solving.ts";

const HARD = pigeons(14);
const limits = { work: 600_000 };

/** With the default slice, this much work need not pause at all. With the shortest, it pauses some thirty times. */
async function pausesOften(call) {
  let turns = 0;
  let timer = setTimeout(function count() {
    turns++;
    timer = setTimeout(count);
  });
  await call().catch((error) => equal(error.limit, "work"));
  clearTimeout(timer);
  ok(turns >= 10, `${call} let the event loop turn ${turns} times`);
}

Deno.test("a short slice lets timers run, and is inherited from a control and a program", async () => {
  await pausesOften(() => solve(HARD, { slice: 1, limits }));
  await pausesOften(() => solve("n(1). n(X+1) :- n(X).", { slice: 1, limits }));
  using control = await createControl(HARD, { slice: 1, limits });
  await control.ground("base");
  await pausesOften(() => control.solve());
  const program = await compile(HARD, { slice: 1 });
  await pausesOften(() => program.solve({ limits }));
  await pausesOften(() => program.conflict({ limits }));
  using warm = program.control();
  await pausesOften(() => warm.solve({ limits }));
});

Deno.test("many short calls in a row share a slice", async () => {
  using control = (await compile("{ a }.")).control({ slice: 1 });
  await control.solve();
  await pausesOften(async () => {
    for (let i = 0; i < 120; i++) await control.solve();
  });
});

Deno.test("the slice does not change the search", async () => {
  const program = "{ in(P,1..6) } <= 1 :- P = 0..6. :- in(P,H), in(Q,H), P < Q. #maximize{ P*H,P : in(P,H) }.";
  const course = async (slice) => {
    const found = [];
    const { statistics, notes } = await solve(program, { slice, onAnswerSet: (it) => found.push(String(it)) });
    return [found, statistics.work, statistics.choices, statistics.conflicts, notes];
  };
  equal(await course(1), await course(undefined));
});

Deno.test("short slices share a report of progress", async () => {
  for (const [slice, pausesPerReport] of [[5, 16], [40, 2], [80, 1], [100, 1]]) {
    let [pauses, reports, checks] = [0, 0, 0];
    const scheduler = { stepsBetweenChecks: 4096, isPauseDue: () => ++checks % 2 === 0, pause: () => void pauses++ };
    await solve(HARD, { slice, limits, onProgress: () => reports++, [SCHEDULER]: scheduler });
    ok(pauses > 32);
    equal(reports, Math.ceil(pauses / pausesPerReport));
  }
});

Deno.test("a slice that is no number from 1 to 100 is refused", async () => {
  for (const slice of [0, 0.005, -1, 101, NaN, Infinity, "5", null]) {
    match(String(await failure(solve("a.", { slice }))), /^TypeError: slice must be from 1 to 100 milliseconds/);
  }
});
