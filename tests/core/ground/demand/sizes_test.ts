import { deepStrictEqual as equal, ok } from "node:assert";
import { range } from "../../../../core/base/mod.ts";
import { solveOnDemand } from "../../../support/demand/comparisons.ts";

/** A path of this many nodes has eight million pairs in its closure. */
const COUNT = 4000;
const path = (count) => `#const last = ${count}. node(1..last). edge(X,X+1) :- X = 1..last-1.`;

/** Solves within a size that is linear in the nodes, and returns the one answer set. */
async function answerOf(rules) {
  const { answerSets } = await solveOnDemand([path(COUNT), rules], { limits: { groundSize: 40 * COUNT } });
  return answerSets.map(String).join("|");
}

const EXIT = "reach(X,Y) :- edge(X,Y).";
const RIGHT = `${EXIT} reach(X,Z) :- edge(X,Y), reach(Y,Z).`;
const CLOSURES = {
  "right-linear": RIGHT,
  "left-linear": `${EXIT} reach(X,Z) :- reach(X,Y), edge(Y,Z), X != Z.`,
  "doubly recursive": `${EXIT} reach(X,Z) :- reach(X,Y), reach(Y,Z), node(X), node(Y), node(Z).`,
  "mixed": `${RIGHT} reach(X,Z) :- reach(X,Y), edge(Y,Z).`,
  "mutually recursive": `${EXIT} on(X,Z) :- edge(X,Y), reach(Y,Z). reach(X,Z) :- on(X,Z).`,
};

for (const [style, closure] of Object.entries(CLOSURES)) {
  Deno.test(`a ${style} closure is computed only for the keys at either end`, async () => {
    const readers = `after(N) :- N = #count{ Y : reach(10,Y) }. before(N) :- N = #count{ X : reach(X,last-10) }.
      #show after/1. #show before/1.`;
    equal(await answerOf(`${closure} ${readers}`), `after(${COUNT - 10}) before(${COUNT - 11})`);
  });
}

const READERS = {
  "a query": ["reach(2,last)?", `reach(2,${COUNT})`],
  "a negation": ["#show. #show Y : node(Y), not reach(2,Y).", "1 2"],
  "a rule for the nodes without a predecessor": ["#show. #show X : node(X), not edge(_,X), reach(X,_).", "1"],
  "the condition of a choice": ["1 { pick(Y) : reach(3,Y), Y < 5 }. #show pick/1.", "pick(4)"],
  "a constraint on chosen atoms": [
    "2 { pick(1;9;0) }. :- pick(X), pick(Y), reach(X,Y). :- pick(1). #show pick/1.",
    "pick(0) pick(9)",
  ],
  "a sum": ["total(S) :- S = #sum{ Y : reach(1,Y) }. #show total/1.", `total(${COUNT * (COUNT + 1) / 2 - 1})`],
  "nothing": ["#show 1. #show.", "1"],
};

for (const [reader, [rules, expected]] of Object.entries(READERS)) {
  Deno.test(`a closure that is read by ${reader} stays small`, async () => {
    equal(await answerOf(`${RIGHT} ${rules}`), expected);
  });
}

const OTHERS = {
  "an equivalence": [
    `${EXIT} reach(X,Y) :- reach(Y,X). reach(X,Z) :- reach(X,Y), reach(Y,Z). reach(last,1)?`,
    `reach(${COUNT},1)`,
  ],
  "a count of steps": [
    "far(X,Y,1) :- edge(X,Y). far(X,Z,N+1) :- edge(X,Y), far(Y,Z,N). far(1,last,N)?",
    `far(1,${COUNT},${COUNT - 1})`,
  ],
  "a limited sum of weights": [
    `road(X,Y,X\\2) :- edge(X,Y). far(X,Y,W) :- road(X,Y,W).
     far(X,Z,T) :- road(X,Y,W), far(Y,Z,N), T = N+W, T <= 1000. far(1,Y,1000)?`,
    "far(1,2000,1000) far(1,2001,1000)",
  ],
  "the same generation": [
    `parent(X,X/2) :- node(X), X > 1. same(X,X) :- node(X). same(X,Y) :- parent(X,P), same(P,Q), parent(Y,Q).
     size(N) :- N = #count{ Y : same(1500,Y) }. #show size/1.`,
    "size(1024)",
  ],
  "a permission with exceptions": [
    `${RIGHT} grant(last,5). deny(30,50). allowed(U,D) :- reach(U,G), grant(G,F), reach(F,D).
     denied(U,D) :- reach(U,G), deny(G,F), reach(F,D). can(U,D) :- allowed(U,D), not denied(U,D).
     ask(20,40;20,60;40,60). #show. #show (U,D) : ask(U,D), can(U,D).`,
    "(20,40) (40,60)",
  ],
  "a negation inside a recursion": [
    `barred(U,D) :- node(U), node(D), U > D*D. can(U,1) :- node(U), U < 8.
     can(U,D) :- can(U,F), edge(F,D), not barred(U,D). can(U,3)?`,
    "can(1,3) can(2,3) can(3,3) can(4,3)",
  ],
  "a cross product": [
    "gap(X,Y,X-Y) :- node(X), node(Y). #show. #show G : edge(X,Y), gap(X,Y,G). #show G : edge(X,Y), gap(Y,X,G).",
    "-1 1",
  ],
  "a cross product inside a shown recursion": [
    "half(X,Y) :- node(X), node(Y), X >= Y*Y. low(5). low(Y) :- low(X), half(X,Y). #show low/1.",
    "low(1) low(2) low(5)",
  ],
};

for (const [subject, [rules, expected]] of Object.entries(OTHERS)) {
  Deno.test(`${subject} is computed only as far as it is read`, async () => equal(await answerOf(rules), expected));
}

/** The steps on demand, as a multiple of those of plain grounding. */
async function overheadOf(source) {
  const [auto, plain] = [await solveOnDemand(source), await solveOnDemand(source, { constraints: "ground" })];
  equal(auto.answerSets.map(String), plain.answerSets.map(String));
  return auto.statistics.work / plain.statistics.work;
}

Deno.test("asking for many keys costs little more than plain grounding", async () => {
  for (const step of [1, 3]) {
    const reader = `size(X,N) :- node(X), X \\ ${step} = 0, N = #count{ Y : reach(X,Y) }. #show size/2.`;
    const overhead = await overheadOf([path(400), RIGHT, reader]);
    ok(overhead < 1.15, `${overhead}`);
  }
});

Deno.test("many rules that each ask for one key cost little more than plain grounding", async () => {
  const readers = range(1, 400).map((node) => `size(${node},N) :- N = #count{ Y : reach(${node},Y) }.`);
  ok(await overheadOf([path(400), RIGHT, ...readers, "#show size/2."]) < 1.6);
});

Deno.test("the plain way ends a rewriting that would never end", async () => {
  // The plain way finds no exit behind the cycle, but a context counts the steps around it for ever.
  const rules = `edge(0,0). out(X,Y,1) :- edge(X,Y), X > 0. out(X,Z,N+1) :- edge(X,Y), out(Y,Z,N). out(0,Y,N)?`;
  ok(await overheadOf([path(150), rules]) < 25);
});

Deno.test("the outcome does not depend on when the run pauses", async () => {
  const source = [path(COUNT), RIGHT, "{ pick(Y) : reach(1,Y), Y \\ 1000 = 0 }. #show pick/1."];
  const runs = [];
  for (const slice of range(1, 4)) {
    const { answerSets, statistics } = await solveOnDemand(source, { slice: slice ** 4 });
    runs.push([answerSets.map(String), statistics.work]);
  }
  equal(runs[0][0].length, 16);
  equal(runs.slice(1), [runs[0], runs[0]]);
});
