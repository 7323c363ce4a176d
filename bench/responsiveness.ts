/** For how long a run keeps a timer of the calling thread waiting, and what a short slice or a worker costs. */
import { range } from "../core/base/lists.ts";
import * as inThread from "../mod.ts";
import * as inWorker from "../worker.ts";
import { catalogue } from "./generators.ts";
import { heading, line, median } from "./measure.ts";
import { encodingText, PROBLEMS } from "./problems.ts";

const ROUNDS = 3;

type Case = readonly [name: string, source: string, options?: Pick<inThread.ProgramOptions, "facts" | "constants">];

function cases(): Case[] {
  const access = `in(U,G) :- member(U,G). in(U,H) :- in(U,G), within(G,H).
    can(U,D) :- in(U,G), grant(G,D), not ban(U,D). #show can/2.`;
  const facts = {
    member: range(0, 48_000).map((user) => [`u${user}`, `g${user % 1000}`]),
    within: range(1, 1000).map((group) => [`g${group}`, `g${group >> 3}`]),
    grant: range(0, 1000).map((group) => [`g${group}`, `d${group}`]),
    ban: [["u1", "d1"]],
  };
  const problems = PROBLEMS.filter(({ name }) => ["routes", "channels", "sliding", "tour"].includes(name));
  return [
    ["50,000 facts", access, { facts }],
    ["catalogue", encodingText("catalogue") + catalogue(1, 150, 30, 95_000), { constants: { most: 9000 } }],
    ...problems.map(({ name, encoding, instance }): Case => [name, encodingText(encoding) + instance(1)]),
  ];
}

/** The seconds that a call takes, and the usual and the longest gap between the ticks of a timer, in milliseconds. */
async function watch(call: () => Promise<unknown>): Promise<number[]> {
  const ticks = [performance.now()];
  const timer = setInterval(() => ticks.push(performance.now()), 1);
  await call();
  clearInterval(timer);
  ticks.push(performance.now());
  const gaps = ticks.slice(1).map((tick, i) => tick - ticks[i]);
  return [(ticks.at(-1)! - ticks[0]) / 1000, median(gaps), gaps.reduce((a, b) => Math.max(a, b))];
}

export async function responsiveness(): Promise<void> {
  heading("Gaps of a timer", "program", "run", "seconds", "median gap (ms)", "longest gap (ms)");
  for (const [name, source, options] of cases()) {
    const runs = {
      "default": () => watch(() => inThread.solve(source, options)),
      "slice: 5": () => watch(() => inThread.solve(source, { ...options, slice: 5 })),
      "control in a worker": async () => {
        // Starting the worker is measured below.
        using control = await inWorker.createControl("", { constants: options?.constants });
        return await watch(() => Promise.all([control.add(source, { facts: options?.facts }), control.solve()]));
      },
    };
    for (const [run, measure] of Object.entries(runs)) {
      const rounds: number[][] = [];
      while (rounds.length < ROUNDS) rounds.push(await measure());
      line(name, run, ...range(0, 3).map((column) => median(rounds.map((round) => round[column]))));
    }
  }
  await smallCalls();
}

async function smallCalls(): Promise<void> {
  heading("Small calls to a control", "where", "to create (ms)", "blocked while creating (ms)", "a question (ms)");
  for (const [where, { createControl }] of [["this thread", inThread], ["a worker", inWorker]] as const) {
    const start = performance.now();
    const creating = createControl("{ p(1..20) } = 3.");
    const blocked = performance.now() - start;
    using control = await creating;
    const created = performance.now() - start;
    await control.ground("base");
    const times: number[] = [];
    for (const i of range(0, 2000)) {
      const asked = performance.now();
      (await control.solve({ assume: { [`p(${1 + i % 20})`]: true } })).answerSets[0].rows("p");
      times.push(performance.now() - asked);
    }
    line(where, created, blocked, median(times));
  }
}
