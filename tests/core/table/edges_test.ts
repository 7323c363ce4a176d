/** `#edge` in the search and in each analysis. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { check, compare, explain, formatExplanation, ground, load, solve, translate } from "../../../mod.ts";
import { clingo, witnesses } from "../../support/clingo.ts";
import { answers } from "../../support/solving.ts";

const graphs = (size) => `{ e(X,Y) } :- X = 1..${size}, Y = 1..${size}.\n#edge (X,Y) : e(X,Y).`;
const count = async (program, options) => (await solve(program, { models: 0, keep: "none", ...options })).count;

Deno.test("there are as many answer sets as acyclic graphs", async () => {
  equal([await count(graphs(3)), await count(graphs(4)), await count(graphs(5))], [25, 543, 29281]);
  equal([await count("#edge (a,b;b,c). #edge (c,a)."), await count("#edge (1..2,3). #edge (3,f(1)).")], [0, 1]);
});

Deno.test("edges that would close a cycle are false without a conflict", async () => {
  const { statistics, answerSets } = await solve(graphs(12), { prefer: { value: true } });
  equal([answerSets[0].atoms.length, statistics.conflicts <= 12], [66, true]);
});

Deno.test("a long chain of edges costs about its length, in either order", async () => {
  for (const ends of ["I,I+1", "-I,-I+1"]) {
    const chain = `{ cut(1..20000) }. #edge (${ends}) : I = 1..20000, not cut(I).`;
    equal((await solve(chain, { limits: { work: 4e7 } })).status, "satisfiable");
  }
});

Deno.test("check and compare reject a cycle, and name its edges", async () => {
  const { answerSet, violated } = await check(graphs(3), "e(1,2) e(1,3) e(2,1)");
  equal([answerSet, violated.map(({ text }) => text)], [false, ["#edge (1,2) : e(1,2).", "#edge (2,1) : e(2,1)."]]);
  ok((await check(graphs(3), "e(1,2) e(1,3)")).answerSet);
  const [{ fixpoint, flp, naive }] = (await compare(graphs(2), { candidate: "e(1,1)" })).candidates;
  equal([fixpoint, flp, naive], [false, false, false]);
});

Deno.test("ground, translate and aspif keep the edges", async () => {
  const program = graphs(3) + " #edge (3,1).";
  const expected = await answers(program);
  equal(await answers(await ground(program)), expected);
  equal(witnesses(await clingo(await translate(program))), expected);
  const aspif = await translate(program, { format: "aspif" });
  equal(witnesses(await clingo(aspif)), expected);
  equal((await load(new TextEncoder().encode(aspif)).solve({ models: 0 })).count, expected.length);
});

Deno.test("an explanation names the edges of the cycle, and the facts behind them", async () => {
  const program = "needs(app,lib). needs(lib,log). needs(log,app). needs(app,ui).\n#edge (X,Y) : needs(X,Y).";
  const explanation = await explain(program);
  const { facts, rules: [{ origin, instances }] } = explanation.reason;
  equal(facts.map(({ text }) => text), ["needs(app,lib)", "needs(lib,log)", "needs(log,app)"]);
  equal([origin.line, instances.length, explanation.repairs.options[0].facts.length], [2, 3, 1]);
  match(formatExplanation(explanation), /cycle/);
  equal((await explain(graphs(2) + " e(1,2).", { atom: "e(2,1)" })).reason.rules[0].instances.length, 2);
});
