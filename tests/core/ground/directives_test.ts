/** Corners of the directives, in which the answers must be clingo's. */
import { deepStrictEqual as equal, match } from "node:assert";
import { ground, solve, translate } from "../../../mod.ts";
import { clingo, witnesses } from "../../support/clingo.ts";
import { answers } from "../../support/solving.ts";

async function agree(program, options = {}, flags = []) {
  equal(await answers(program, options), witnesses(await clingo(program, options.models ?? 0, flags)), program);
}

Deno.test("of two declarations of an external the first counts, unless one releases it", async () => {
  const values = ["true", "false", "free", "release"];
  for (const first of values) {
    for (const second of values) await agree(`#external a. [${first}] #external a. [${second}]`);
  }
});

Deno.test("a projection counts if it selects an atom, be that a fact, in a part that is grounded", async () => {
  for (const directive of ["#project a/0.", "#project z/0.", "#project z : #false.", "#program p. #project b/0."]) {
    await agree(`a. { b; c }. ${directive}`, { project: true }, ["--project"]);
  }
});

Deno.test("a file that is included in another part starts in that part, and its includer goes on in base", async () => {
  const include = () => "#const n = 3. #show a/1. #show c/0. #show d/0. c. #program base. d.";
  equal(await answers('a(n). b. #program other. #include "i.lp". a(0).', { include }), ["a(0) a(3) d"]);
});

Deno.test("a signature may have any form of number, and comments", async () => {
  for (const arity of ["0x1", "0b1", "0o1"]) await agree(`p(1). q. #show p/${arity}.`);
  equal((await solve("a :- z, -y(1). #defined z %* c *% / %* d *% 0. #defined - y/1.")).notes, []);
});

Deno.test("a translation and the ground text keep a projection on facts, and clingo can read a carriage return", async () => {
  const program = "a. { b; c }. #project a/0.";
  for (const text of [await translate(program), await translate(program, { format: "aspif" }), await ground(program)]) {
    equal((await clingo(text, 0, ["--project"])).Models.Number, 1, text);
  }
  const translated = await translate("same :- p(X), q(X). #show same/0.", {
    facts: { p: ["a\rb\\r"], q: ["a\rb\\r"] },
  });
  match(translated, /p\("a\rb\\\\r"\)/);
  equal(witnesses(await clingo(translated)), ["same"]);
});

Deno.test("among atoms that share a variable, the heuristic of the highest level wins", async () => {
  for (const [first, second] of [[1, 2], [2, 1]]) {
    for (const program of ["a :- not b. b :- not a.", "{ b }. a :- not b. c :- b."]) {
      const advice = `#heuristic a. [${first},true] #heuristic b. [${second},true]`;
      await agree(program + advice, { models: 1 }, ["--heuristic=Domain"]);
    }
  }
});

Deno.test("a heuristic with a negative priority is ignored, with a note", async () => {
  const { answerSets, notes } = await solve("{ a; b }. :- a, b. #heuristic a. [5@-1,true] #heuristic b. [2,true]");
  equal(String(answerSets), "b");
  match(notes[0].message, /is ignored: .*a priority of 0 or more/);
});

Deno.test("the note on an ignored directive abridges a term whose text would not fit in memory", async () => {
  const huge = "t(0,a). t(N+1,f(X,X)) :- t(N,X), N < 60. { a }. #show a/0.";
  for (
    const directive of ["#minimize{ X : t(60,X) }.", "#heuristic a : t(60,X). [1,X]", "#external e : t(60,X). [X]"]
  ) {
    const { notes } = await solve(`${huge} ${directive}`);
    match(notes[0].message, /^(the cost |heuristic\(|external\().{100,200}…(@0)? is ignored: /);
  }
});

Deno.test("brave and cautious consequences keep to the projection", async () => {
  const programs = [
    "{ a; b; c }. d. #project a/0.",
    "{ a; b }. :- not a. :- not b. #project a/0.",
    "{ a; b }. #project a/0. #show a/0. #show t : b. #show u. #show v : a.",
    "{ b; c }. d. #project d/0.",
    "{ a; b }. #project z/0.",
  ];
  for (const program of programs) {
    for (const enumMode of ["brave", "cautious"]) {
      const { Value } = (await clingo(program, 0, [`--enum-mode=${enumMode}`])).Call[0].Witnesses.at(-1);
      equal(await answers(program, { enumMode }), [Value.sort().join(" ")], `${enumMode}: ${program}`);
    }
  }
});

Deno.test("names may start with a prime, #! starts a comment anywhere, and a constant may be undefined", async () => {
  await agree("p('a). q('A) :- p('A). r(_'b,'c','_d). 'go.");
  await agree("a. #! x\nb. c :- a, #! y\n b.");
  await agree("#const n = 1/0. #const m = f(n). q. p(n). p(g(m)). p(1). r :- not p(n). n.");
  match((await solve("#const n = a+1. p(n).")).notes[0].message, /the constant n is undefined/);
});
