/** Small programs that a careless search never ends on, or takes quadratic time on. A limit on steps holds them. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { range } from "../../../core/base/lists.ts";
import { solve } from "../../../mod.ts";

async function solveWithin(work, program, options = {}) {
  const result = await solve(program, { ...options, limits: { work } });
  equal(result.stopped, undefined);
  return result;
}

const sum = (values) => values.reduce((a, b) => a + b, 0);

Deno.test("the cheapest supplier of each part is found and proven", async () => {
  const price = (part, shop) => (part * part * 7 + shop * shop * 13 + part * shop) % 23 + 1;
  const offers = range(0, 120).flatMap((part) => range(0, 7).map((shop) => [part, shop, price(part, shop)]));
  const program = "1 { buy(P,S) : offer(P,S,_) } 1 :- offer(P,_,_). :~ buy(P,S), offer(P,S,C). [C,P]";
  const { status, costs } = await solveWithin(3e6, program, { facts: { offer: offers } });
  const least = range(0, 120).map((part) => Math.min(...range(0, 7).map((shop) => price(part, shop))));
  equal([status, costs], ["optimal", [sum(least)]]);

  const few = { offer: offers.filter(([part]) => part < 30) };
  const ties = range(0, 30).map((part) => range(0, 7).filter((shop) => price(part, shop) === least[part]).length);
  const all = await solveWithin(3e6, program, { facts: few, optMode: "optN", keep: "none" });
  equal(all.optimalCount, ties.reduce((a, b) => a * b));
  const ranked = await solveWithin(1e7, program, { facts: few, best: all.optimalCount + 1 });
  equal([ranked.optimalCount, ranked.answerSets.at(-1).costs[0] > all.costs[0]], [all.optimalCount, true]);
});

Deno.test("thousands of disjoint cores are taken without starting over for each", async () => {
  const program = "door(1..3000). { lock(D); guard(D) } :- door(D). :- door(D), not lock(D), not guard(D)." +
    "#minimize{ 2,D,l : lock(D); 3,D,g : guard(D) }.";
  equal((await solveWithin(3e6, program)).costs, [6000]);
});

Deno.test("thousands of cost levels cost no more than as many costs", async () => {
  const program = "{ late(1..4000) }. :- I = 1..2000, not late(2*I). :~ late(I). [1@I]";
  equal((await solveWithin(3e6, program)).costs, range(0, 4000).map((i) => 1 - i % 2));
});

Deno.test("a head cycle is checked without the rest of the program", async () => {
  const program = `{ on(1..9) }. x | y. x :- y. y :- x.
    row(1..20000). lit(R) :- row(R), on(1).`;
  equal((await solveWithin(3e6, program, { models: 0, keep: "none" })).count, 2 ** 9);
});

Deno.test("a chain of copies in a head cycle needs no variables", async () => {
  const program = `{ wide }. left | right. step(0) :- left. step(I+1) :- step(I), I < 500.
    step(I+1) :- step(I), I < 500, right, wide. right :- step(500), wide. left :- right, wide. #show left/0. #show right/0.`;
  const { answerSets, statistics } = await solveWithin(1e6, program, { models: 0 });
  equal(answerSets.map(String).sort(), ["left", "left right", "right"]);
  ok(statistics.variables < 20, `${statistics.variables} variables`);
});

Deno.test("consequences take a few answer sets when one can show many", async () => {
  const program = "seat(1..4000). 1 { sits(S,ann); sits(S,bob) } 1 :- seat(S). taken(S) :- sits(S,_)." +
    "#show sits/2. #show taken/1.";
  for (const [enumMode, size] of [["brave", 12000], ["cautious", 4000]]) {
    const { answerSets, count } = await solveWithin(3e6, program, { enumMode });
    equal(answerSets.at(-1).atoms.length, size);
    ok(count <= 4, `${count} answer sets`);
  }
});

Deno.test("a decision visits only the #heuristic directives whose condition has changed", async () => {
  const program = `{ lit(1..6000) }. #heuristic lit(1). [1,true] #heuristic lit(I+1) : lit(I), I < 6000. [1,true]`;
  equal((await solveWithin(3e6, program)).answerSets[0].atoms.length, 6000);
});

Deno.test("ten times as many ranked answers take about ten times the work", async () => {
  const cents = "(X*X*7919) \\ 10007 + 100";
  const cases = [
    ["#minimize{ X : p(X) }.", 26],
    ["#minimize{ 2**X : p(X) }.", 2 * 999],
    [`#minimize{ ${cents},X : p(X) }.`],
    ["#minimize{ X@X\\3 : p(X) }."],
    [`#minimize{ ${cents}@2,X : p(X); X@1 : p(X) }.`],
    [`{ q(1..2) }. #show p/1. #minimize{ ${cents},X : p(X); X,q : q(X) }.`],
  ];
  for (const [costs, thousandth] of cases) {
    const rank = (best) => solve(`{ p(1..30) }. ${costs}`, { best, keep: "last", project: costs.includes("#show") });
    const [few, many] = [await rank(1000), await rank(10_000)];
    equal(many.count, 10_000);
    if (thousandth) equal(few.answerSets[0].costs, [thousandth]);
    ok(many.statistics.work < 20 * few.statistics.work, `${costs} ${many.statistics.work} ${few.statistics.work}`);
  }
});

Deno.test("a ranking under projection does not list all the solutions behind each answer", async () => {
  const program = "{ p(1..8); q(1..40) }. #show p/1. #minimize{ 2**X : p(X); 1,X : q(X) }.";
  const { answerSets, exhausted } = await solveWithin(2e7, program, { best: 300, project: true });
  equal([answerSets.map(({ costs }) => costs[0]), exhausted], [Array.from({ length: 256 }, (_, i) => 2 * i), true]);
});

Deno.test("as many things are placed as fit, though atoms are first tried false", async () => {
  const kings = "100 { king(1..20,1..20) }. :- king(X,Y), king(U,V), (X,Y) < (U,V), |X-U| <= 1, |Y-V| <= 1.";
  equal((await solveWithin(2e6, kings)).answerSets[0].atoms.length, 100);
});

Deno.test("edges are chosen that reach a whole grid", async () => {
  const program = `at(1..50,1..50). { pipe((X,Y),(U,V)) } :- at(X,Y), (U,V) = (X+1,Y; X-1,Y; X,Y+1; X,Y-1), at(U,V).
    wet((1,1)). wet(B) :- wet(A), pipe(A,B). :- at(X,Y), not wet((X,Y)). #show wet/1.`;
  equal((await solveWithin(3e6, program)).answerSets[0].atoms.length, 2500);
});

Deno.test("four times as many separate head cycles take about four times the work", async () => {
  const cycles = (count) =>
    solveWithin(
      2e7,
      `i(1..${count}). { c(I); d(I) } :- i(I). x(I) | y(I) :- i(I). x(I) :- w(I). y(I) :- w(I).
      w(I) :- x(I), c(I). w(I) :- y(I), d(I). :- i(I), not w(I). #show c/1. #show d/1.`,
    );
  const [few, many] = [await cycles(400), await cycles(1600)];
  equal(many.answerSets[0].atoms.length, 3200);
  ok(many.statistics.work < 6 * few.statistics.work, `${few.statistics.work} and ${many.statistics.work} steps`);
});
