/** Programs with real minutes and cents, which end only if their arguments become numbers. */
import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { range } from "../../../../core/base/lists.ts";
import { wordingOf } from "../../../../core/ground/numbers/obstacle_wording.ts";
import * as Why from "../../../../core/ground/numbers/why.ts";
import { check, compile, createControl, explain, profile, solve } from "../../../../mod.ts";
import { plugins } from "../../../../plugins.ts";
import { Random } from "../../../support/random.ts";

const limits = { groundSize: 300_000, work: 60_000_000 };
const random = new Random(1);
const items = range(0, 26).map((item) => [item, random.int(1000, 90_000), random.int(1000, 90_000)]);
const CAPACITY = 400_000;
const ITEMS = `${items.map((item) => `item(${item}).`).join(" ")} { take(I) } :- item(I,_,_).`;
const KNAPSACK = `${ITEMS} weight(S) :- S = #sum{ W,I : take(I), item(I,W,_) }. :- weight(S), S > ${CAPACITY}.
  worth(S) :- S = #sum{ V,I : take(I), item(I,_,V) }. #maximize{ S : worth(S) }. #show take/1. #show weight/1.`;

const bestWorth = items.reduce(
  (best, [, weight, worth]) => best.map((most, room) => Math.max(most, (best[room - weight] ?? -Infinity) + worth)),
  new Float64Array(CAPACITY + 1),
)[CAPACITY];

const numbersOf = async (program, options) =>
  (await profile(program, { limits, ...options })).numbers.map(({ predicate, argument }) => `${predicate}:${argument}`)
    .sort();

Deno.test("every spelling of a sum and its cost gives the same optimum", async () => {
  const [weight, worth] = ["#sum{ W,I : take(I), item(I,W,_) }", "#sum{ V,I : take(I), item(I,_,V) }"];
  const spellings = [
    KNAPSACK,
    `${ITEMS} :- ${weight} = S, ${CAPACITY} < S. :~ ${worth} = S. [-S]`,
    `${ITEMS} part(I,W) :- take(I), item(I,W,_). left(${CAPACITY}-S) :- S = #sum{ W,I : part(I,W) }.
     fits :- left(L), L >= 0. :- not fits. loss(-S) :- S = ${worth}. #minimize{ L : loss(L) }.`,
    `${ITEMS} upTo(0,0). upTo(I+1,S+W) :- upTo(I,S), take(I), item(I,W,_). upTo(I+1,S) :- upTo(I,S), item(I,_,_), not take(I).
     :- upTo(_,S), S > ${CAPACITY}. #maximize{ V,I : take(I), item(I,_,V) }.`,
  ];
  for (const program of spellings) equal((await solve(program, { limits })).costs, [-bestWorth], program);
});

Deno.test("every spelling of a choice of one time gives the same optimum", async () => {
  const rest = `task(1,3000). task(2,4500). task(3,1200). time(0..20000).
    :- start(A,S), start(B,T), A != B, task(A,D), S <= T, T < S+D. :- start(A,S), S < 100*A.
    done(M) :- M = #max{ S+D : start(A,S), task(A,D) }. #minimize{ M : done(M) }.`;
  const choices = [
    "1 { start(A,T) : time(T) } 1 :- task(A,_).",
    "{ start(A,0..20000) } = 1 :- task(A,_).",
    "{ start(A,T) } :- task(A,_), time(T). :- task(A,_), #count{ T : start(A,T) } != 1.",
    "{ start(A,T) : time(T) } :- task(A,_). :- start(A,S), start(A,T), S < T. :- task(A,_), not start(A,_).",
    "1 <= #sum{ 1,T : start(A,T) : time(T) } <= 1 :- task(A,_).",
  ];
  for (const choice of choices) equal((await solve(choice + rest, { limits })).costs, [8800], choice);
});

Deno.test("distances over chosen roads are the same with a helper predicate and without", async () => {
  const roads = range(1, 40).flatMap((
    to,
  ) => [`plan(${to - 1},${to},${1000 + to}).`, `plan(${to},${to >> 1},${7 * to}).`]);
  const rest = `${roads.join(" ")} plan(0,20,9). town(0..39). { road(X,Y,L) } :- plan(X,Y,L).
    :- town(Y), not dist(Y,_). #minimize{ D : dist(39,D) }.`;
  const recursions = [
    "dist(0,0). dist(Y,D) :- town(Y), Y > 0, D = #min{ C+L : road(X,Y,L), dist(X,C) }, D < #sup.",
    "via(0,0). via(Y,C+L) :- dist(X,C), road(X,Y,L). dist(Y,D) :- via(Y,D), D = #min{ C : via(Y,C) }.",
  ];
  const length = range(21, 40).reduce((sum, to) => sum + 1000 + to, 9);
  for (const recursion of recursions) equal((await solve(rest + recursion, { limits })).costs, [length], recursion);
});

Deno.test("loads along a chosen tree are bounded by all the demand", async () => {
  const program = `site(0..39). 1 { feeds(P,X) : site(P), |P-X| < 3, P != X } 1 :- site(X), X > 0.
    load(X,L) :- site(X), L = #sum{ 1000+X,own; M,Y : feeds(X,Y), load(Y,M) }. #show. #show L : load(0,L).`;
  equal(String((await solve(program, { limits })).answerSets[0]), String(40 * 1000 + 39 * 20));
});

Deno.test("questions speak of the atoms", async () => {
  const program = await compile(KNAPSACK, { limits });
  const weight = items[3][1] + items[7][1];
  const assume = { [`weight(${weight})`]: true, "take(3)": true };
  const { answerSets: [both] } = await program.solve({ assume, optMode: "ignore", limits });
  equal(String(both), `take(3) take(7) weight(${weight})`);
  const [best] = (await program.solve({ limits })).answerSets;
  const { answerSets: [certain] } = await program.solve({ enumMode: "cautious", optMode: "optN", limits });
  equal(String(certain), String(best));
  const fixed = Object.fromEntries(range(2, items.length).map((item) => [`take(${item})`, false]));
  const { answerSets: [possible] } = await program.solve({ enumMode: "brave", optMode: "ignore", assume: fixed });
  equal(possible.rows("weight").flat(), [0, items[0][1], items[1][1], items[0][1] + items[1][1]].sort((a, b) => a - b));
  const conflict = await program.conflict({
    assume: Object.fromEntries(items.map(([item]) => [`take(${item})`, true])),
  });
  equal(conflict.rules.map(({ text }) => text), [`:- weight(S), S > ${CAPACITY}.`]);
});

Deno.test("a control takes further rules about its numbers", async () => {
  using control = await createControl(KNAPSACK, { limits });
  await control.ground("base");
  equal((await control.solve()).costs, [-bestWorth]);
  await control.add("spare(400000-W) :- weight(W). :- spare(S), S < 399999.");
  equal(String((await control.solve()).answerSets[0]), "weight(0)");
  await rejects(control.add("&sum{ x } <= 3."), /cannot follow a step with numbers/);
});

Deno.test("a step gives an atom for each value only to the numbers that it reads", async () => {
  const program = `at(0,0). #program step(t). 1 { at(t,0..29) } 1. :- at(t,X), at(t-1,Y), |X-Y| != 1.
    odd(t) :- at(t,X), X&1 = 1. odd_before(t) :- at(t-1,X), X&1 = 1.`;
  using control = await createControl(program, { numbers: "solve" });
  await control.ground("base");
  const sizes = [];
  for (let time = 1; time <= 12; time++) {
    await control.ground(["step", time]);
    const { answerSets: [answer], statistics } = await control.solve();
    equal([answer.rows("odd").length, answer.rows("odd_before").length], [(time + 1) >> 1, time >> 1]);
    sizes.push(statistics.rules);
  }
  equal(sizes[11] - sizes[10], sizes[3] - sizes[2]);
});

Deno.test("a plan of growing length keeps its amounts as numbers", async () => {
  const program = `#include <incmode>. stock(0,0).
    #program step(t). 1 { make(t,0..800) } 1. stock(t,S+M-300) :- stock(t-1,S), make(t,M).
    #program check(t). :- query(t), stock(t,S), S < 10000.`;
  equal((await solve(program, { limits })).steps, 21);
});

Deno.test("check and explain work from the derivation in one answer", async () => {
  const { answerSets: [best] } = await solve(KNAPSACK, { limits });
  const [[weight]] = best.rows("weight");
  ok((await check(KNAPSACK, String(best), { limits })).answerSet);
  ok(!(await check(KNAPSACK, String(best).replace(`${weight}`, `${weight - 1}`), { limits })).answerSet);
  const { status, steps: derivation } = await explain(KNAPSACK, { atom: `weight(${weight})`, candidate: best });
  const taken = derivation.map(({ text }) => text).filter((text) => /^take\(\d+\)$/.test(text));
  equal([status, taken.sort()], ["true", best.rows("take").map((item) => `take(${item})`).sort()]);
  const { steps } = await explain(`${KNAPSACK} :- weight(S), S <= ${CAPACITY}.`);
  equal(steps.filter(({ kind }) => kind === "constraint").length, 2);
});

Deno.test("a value may reach its own recursion through a rule that is written later", async () => {
  const rules = [
    "start(T,S) :- task(T), S = #max{ 0; F : finish(T-1,F) }.",
    "finish(T,S+D) :- start(T,S), takes(T,D).",
  ];
  for (const order of [rules, rules.toReversed()]) {
    const program =
      `task(1..40). { fast(T) } :- task(T). takes(T,100+T) :- fast(T). takes(T,900) :- task(T), not fast(T).
      ${order.join(" ")}`;
    equal((await numbersOf(program)).filter((it) => !it.startsWith("takes")).sort(), ["finish/2:2", "start/2:2"]);
  }
});

Deno.test("only arguments with many values become numbers by default", async () => {
  equal(await numbersOf(KNAPSACK), ["weight/1:1", "worth/1:1"]);
  equal(await numbersOf(KNAPSACK, { numbers: "ground" }), []);
  const small = "{ a(1..20) }. n(N) :- N = #count{ X : a(X) }.";
  equal([await numbersOf(small), await numbersOf(small, { numbers: "solve" })], [[], ["n/1:1"]]);
  const queens = "n(1..120). 1 { q(R,C) : n(C) } 1 :- n(R). :- n(C), 2 { q(R,C) }. :- D = 2..240, 2 { q(R,D-R) }.";
  equal(await numbersOf(queens), []);
  const penalties = `{ on(1..150,1..150) }. penalty(late(X,Y),1) :- on(X,Y).
    penalty(few(N),3-N) :- N = #count{ Y : on(1,Y), Y < 5 }, N < 3. #minimize{ P,Why : penalty(Why,P) }.`;
  equal(await numbersOf(penalties), []);
});

Deno.test("a note names the rule that keeps a number from being one, before a limit does", async () => {
  const notes = [];
  const onNote = (note) => notes.push(note);
  const options = { plugins, limits: { groundSize: 400_000 }, onNote };
  await rejects(solve(`${KNAPSACK}\n{ ship(S) } :- weight(S).`, options), /limit/);
  equal(notes.map(({ location }) => location.line), [3]);
  match(notes[0].hint, /choose by the key alone/);
  await rejects(solve("a.", { numbers: "all" }), /numbers must be one of auto, solve, ground/);
});

Deno.test("each kind of obstacle arises somewhere, and has a wording of its own", () => {
  const folder = new URL("../../../../core/ground/numbers/", import.meta.url);
  const source = readdirSync(folder, { recursive: true }).filter((name) => /(?<!wording)\.ts$/.test(name))
    .map((name) => readFileSync(new URL(name, folder), "utf8")).join();
  for (const name of Object.keys(Why)) match(source, new RegExp(`Why\\.${name}\\b`));
  equal(new Set(Object.values(Why).map((why) => wordingOf({ why })[0])).size, Object.keys(Why).length);
});
