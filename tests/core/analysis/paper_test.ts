/** The examples of Son and Pontelli's paper, with the results that it states. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { check, explain, isSolution, solutions, unfold, wellFounded } from "../../../mod.ts";
import { answers, texts } from "../../support/solving.ts";

const FIRST = "p(1..3). p(5) ← q. q ← Sum({X | p(X)}) > 10.";
const NEGATION = "p(a) <- count({X | p(X)}) > 0. p(b) <- not q. q <- not p(b).";
const CYCLE = "p(-1) :- p(1). p(1) :- p(-1).";

const pairs = (program, aggregate, options) =>
  Array.fromAsync(solutions(program, aggregate, options), ({ positive, negative }) => `${positive}/${negative}`);

Deno.test("no atom supports itself through an aggregate", async () => {
  equal(await answers(FIRST), ["p(1) p(2) p(3)"]);
  equal(await answers(FIRST, { semantics: "naive" }), ["p(1) p(2) p(3)", "p(1) p(2) p(3) p(5) q"]);
  const result = await check(FIRST, "p(1) p(2) p(3) p(5) q");
  equal([result.answerSet, result.stages.map(texts), texts(result.unfounded)], [false, [["p(1)", "p(2)", "p(3)"]], [
    "p(5)",
    "q",
  ]]);
  equal(JSON.stringify(await wellFounded(FIRST)), '{"true":["p(1)","p(2)","p(3)"],"undefined":[]}');
});

Deno.test("the first example's aggregates have one solution and fifteen", async () => {
  equal(await pairs(FIRST, "sum({X | p(X)}) > 10"), ["p(1),p(2),p(3),p(5)/"]);
  equal((await pairs(FIRST, "sum({X | p(X)}) > 6")).length, 15);
  equal((await pairs(FIRST, "sum({X | p(X)}) > 6", { minimal: true })).sort(), ["p(2),p(5)/", "p(3),p(5)/"]);
  ok(await isSolution(FIRST, "sum({X | p(X)}) > 6", { positive: "p(3) p(5)", negative: "p(1)" }));
  ok(!await isSolution(FIRST, "sum({X | p(X)}) > 6", { positive: "p(3) p(5)", negative: "p(3)" }));
});

Deno.test("the unfolding keeps rules about atoms that cannot be derived", async () => {
  equal((await unfold(FIRST, "p(1) p(2) p(3)")).split("\n").sort(), ["", "p(1).", "p(2).", "p(3).", "p(5) :- q."]);
  ok((await unfold(FIRST, "p(1) p(2) p(3) p(5) q")).includes("q :- p(1), p(2), p(3), p(5).\n"));
});

Deno.test("negation beside an aggregate", async () => {
  equal(await answers(NEGATION), ["p(a) p(b)", "q"]);
  equal((await check(NEGATION, "p(a) p(b)")).stages.map(texts), [["p(b)"], ["p(a)"]]);
});

Deno.test("an flp answer set that is no fixpoint answer set", async () => {
  const program = `p(1) :- sum({X | p(X)}) >= 0. ${CYCLE}`;
  equal([await answers(program), await answers(program, { semantics: "flp" })], [[], ["p(-1) p(1)"]]);
  equal(await answers(`p(1) :- 0 [p(1) = 1, p(-1) = -1]. ${CYCLE}`), []);
  // The paper lists four of these.
  equal((await pairs(program, "sum({X | p(X)}) >= 0")).sort(), [
    "/p(-1)",
    "/p(-1),p(1)",
    "p(-1),p(1)/",
    "p(1)/",
    "p(1)/p(-1)",
  ]);
  const { steps, roots } = await explain(program);
  equal(steps[roots[0]].text, "the loop through p(-1), p(1) demands atoms that it cannot derive");
});

Deno.test("in the paper's notation only grouped and quantified variables are local", async () => {
  const facts = "w(a,2,x). w(a,2,y). w(b,7,x). #show t/2.";
  equal(await answers(`${facts} t(G,S) :- w(G,_,_), sum({{X | ∃ Z. w(G,X,Z)}}) = S.`), ["t(a,4) t(b,7)"]);
  equal(await answers(`${facts} t(X,S) :- w(X,_,_), sum({X | w(_,X,_)}) = S.`), ["t(a,9) t(b,9)"]);
  equal(await answers(`${facts} t(G,Z) :- max({X | w(G,X,Z)}) ≥ 7.`, { herbrand: true }), ["t(b,x)"]);
});

Deno.test("a Smodels upper bound is read in the candidate, and repeated literals count each time", async () => {
  equal(await answers("{ a; b }. c :- 3 [a = 2, not b = 3, a = 1] 3. :- not c."), ["a b c", "c"]);
  equal(await answers("a :- [b = -1] -1. b :- a."), ["", "a b"]);
});
