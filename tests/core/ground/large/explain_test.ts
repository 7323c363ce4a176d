/** Whatever `solve` can answer, `explain` and `check` must be able to speak of. Limits stand in for time. */
import { deepStrictEqual as equal, ok, rejects } from "node:assert";
import { check, explain, formatExplanation, solve } from "../../../../mod.ts";
import { plugins } from "../../../../plugins.ts";

const options = { plugins, limits: { groundSize: 600_000 } };
const NO_TRIANGLE = ":- above(X,Y), above(Y,Z), above(Z,X).";
const ranking = (guess) => `team(1..140). ${guess} :- team(X), team(Y), X < Y. #show above/2.\n${NO_TRIANGLE}\n`;
const CHOSEN = ranking("1 { above(X,Y); above(Y,X) } 1");
const linesOf = async (...args) => formatExplanation(await explain(...args)).trimEnd().split("\n");

Deno.test("a conflict among large rules names them as they were written", async () => {
  const cyclic = `${CHOSEN} above(1,2). above(2,3). above(3,1).`;
  const { status, steps } = await explain(cyclic, options);
  equal([status, steps.map(({ text }) => text)], ["unsatisfiable", [NO_TRIANGLE, "this rule cannot be met"]]);
  await rejects(explain(cyclic, { ...options, constraints: "ground" }), { limit: "groundSize" });
});

Deno.test("an atom that a large rule forbids is explained by that rule", async () => {
  const seats = "1 { sits(G,1..170) } 1 :- G = 1..170. sits(1,1).\n:- sits(G,S), sits(H,S), G != H.";
  equal(await linesOf(seats, { ...options, numbers: "ground", atom: "sits(2,1)" }), [
    "sits(2,1) is false in every answer set.",
    "with it, this rule cannot be met",
    "  :- sits(G,S), sits(H,S), G != H.  [<input>:2]",
  ]);
});

Deno.test("an atom gets its derivation beside a large rule, however the guess is written", async () => {
  for (const text of [CHOSEN, ranking("above(X,Y) | above(Y,X)")]) {
    const { scope, steps } = await explain(text, { ...options, atom: "above(7,3)" });
    equal([scope, steps.map(({ text }) => text).sort()], ["some", ["above(7,3)", "team(3)", "team(7)"]]);
  }
});

Deno.test("a printed answer is completed and checked beside a large rule", async () => {
  const [answer] = (await solve(CHOSEN, options)).answerSets;
  ok((await check(CHOSEN, String(answer), options)).answerSet);
});

Deno.test("a choice that was not made is not blamed on itself", async () => {
  const text = "1 { start(0..500) } 1. late :- start(400). end(S+5) :- start(S). #minimize{ E : end(E) }.";
  const { steps } = await explain(text, { numbers: "solve", atom: "late" });
  equal(steps.map(({ text }) => text), [
    "late",
    "start(400)",
    "start(400) is false",
    "it may be chosen, and is not",
  ]);
});
