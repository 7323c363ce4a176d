/** Rules that could not be grounded as they are written. Limits on size and work stand in for time. */
import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import { range } from "../../../../core/base/lists.ts";
import { LARGE_TUNING } from "../../../../core/ground/large/tuning.ts";
import { compile, createControl, createDatabase, explain, ground, load, profile, solve } from "../../../../mod.ts";
import { plugins, whyNot } from "../../../../plugins.ts";

const limits = { groundSize: 400_000, work: 60_000_000 };

/** Solves a program that has far more instances than the limit, and returns the arguments of its shown atoms. */
async function rowsOf(text, ...methods) {
  const options = { plugins, limits, numbers: "ground" };
  const { rules } = await profile(text, options);
  for (const method of methods) match(rules.flatMap((rule) => rule.methods ?? []).join(), method);
  const { status, answerSets } = await solve(text, options);
  equal(status, "satisfiable");
  return answerSets[0].atoms.map((atom) => atom.arguments);
}

const allDiffer = (values) => new Set(values).size === values.length;
const pairsOf = (items) => items.flatMap((first, i) => items.slice(i + 1).map((second) => [first, second]));
const rooks = (n) => `1 { q(R,1..${n}) } 1 :- R = 1..${n}. #show q/2.\n:- q(R,C), q(S,C), R != S.\n`;
const tournament = (n) => `1 { above(X,Y); above(Y,X) } 1 :- X = 1..${n}, Y = 1..${n}, X < Y. #show above/2.\n`;
const NO_TRIANGLE = ":- above(X,Y), above(Y,Z), above(Z,X).";

Deno.test("diagonals become groups, however they are written", async () => {
  for (
    const diagonals of [
      ":- q(R,C), q(S,D), R != S, |R-S| = |C-D|.",
      ":- q(R,C), q(S,D), R < S, S-R = |D-C|.",
      ":- q(R,C), q(S,D), (R,C) != (S,D), R+C = S+D. :- q(R,C), q(S,D), R < S, C < D, S-R = D-C.",
      ":- q(R,C), q(R+N,C+N), N = 1..70. :- q(R,C), q(R+N,C-N), N = 1..70.",
    ]
  ) {
    const queens = await rowsOf(rooks(70) + diagonals, /at most one/);
    equal(queens.length, 70);
    ok([0, 1, -1].every((slope) => allDiffer(queens.map(([row, column]) => column + slope * row))), diagonals);
  }
});

Deno.test("the halves of a group may be joins, and its key a computed term", async () => {
  const marks = await rowsOf(
    `10 { mark(0..160) } 10. #show mark/1.
    :- mark(A), mark(B), mark(C), mark(D), A < B, C < D, (A,B) != (C,D), B-A = D-C.`,
    /at most one/,
  );
  ok(marks.length === 10 && allDiffer(pairsOf(marks.flat()).map(([a, b]) => Math.abs(a - b))));
});

Deno.test("comparisons of order become chains, over symbols too, and first fit fills the shelves", async () => {
  const books = range(0, 200).map((book) => `book(b(${book}),${2 + book * book % 7}).`).join(" ");
  const placed = await rowsOf(
    `${books} shelf(1..26). 1 { on(B,S) : shelf(S) } 1 :- book(B,_). #show on/2.
    :- shelf(S), #sum{ W,B : on(B,S), book(B,W) } > 40.
    :- on(A,S), on(B,T), A < B, S > T.`,
    /chain/,
  );
  const shelves = placed.sort(([a], [b]) => a.arguments[0] - b.arguments[0]).map(([, shelf]) => shelf);
  equal([shelves.length, shelves], [200, shelves.toSorted((a, b) => a - b)]);
});

Deno.test("long joins are split in rules, in aggregates and in recursion", async () => {
  const [size, degree] = [400, 12];
  const next = (node) => range(1, degree + 1).map((k) => (node * k * k + 7 * k) % size);
  const graph = `e(X,(X*K*K+7*K)\\${size}) :- X = 0..${size - 1}, K = 1..${degree}.`;
  const after = (nodes, steps) => steps === 0 ? nodes : after([...new Set(nodes.flatMap(next))], steps - 1);
  const count = `n(N) :- N = #count{ F : e(A,B), e(B,C), e(C,D), e(D,F), A < 200 }. #show n/1.`;
  equal(await rowsOf(graph + count, /shorter joins/), [[after(range(0, 200), 4).length]]);
  const reach =
    `{ up(X,Y) } :- e(X,Y). at(1). at(E) :- at(A), up(A,B), up(B,C), up(C,D), up(D,E). :- not at(77). #show up/2.`;
  const links = await rowsOf(graph + reach, /shorter joins/);
  const reached = new Set(["1 0"]);
  for (const state of reached) {
    const [node, steps] = state.split(" ").map(Number);
    for (const [from, to] of links) if (from === node) reached.add(`${to} ${(steps + 1) % 4}`);
  }
  ok(reached.has("77 0"));
});

Deno.test("a transitive closure of chosen edges is extended by one edge at a time", async () => {
  const chosen = await rowsOf(
    `1 { next(X,(X+K)\\150) : K = (1;7;31) } 1 :- X = 0..149. #show next/2.
    path(X,Y) :- next(X,Y). path(X,Z) :- path(X,Y), path(Y,Z). :- not path(0,77).`,
    /single edges/,
  );
  const [next, reached] = [new Map(chosen), new Set([0])];
  for (const node of reached) reached.add(next.get(node));
  ok(reached.has(77));
});

Deno.test("events that are close in time are looked up", async () => {
  const times = range(0, 20_000).map((i) => i * 7919 % 50_000);
  const text = `at(I,I*7919\\50000) :- I = 0..19999. near(A,B) :- at(A,S), at(B,T), S < T, T - S <= 2. #show near/2.`;
  const known = new Set(times);
  equal(
    (await rowsOf(text, /nearby/)).length,
    times.flatMap((it) => [it + 1, it + 2]).filter((it) => known.has(it)).length,
  );
});

Deno.test("a constraint that stays cubic is left to the search", async () => {
  const transitive = ":- above(X,Y), above(Y,Z), X != Z, not above(X,Z).";
  const named = "cycle(X,Y,Z) :- above(X,Y), above(Y,Z), above(Z,X). :- cycle(_,_,_).";
  for (const constraint of [NO_TRIANGLE, transitive, named]) {
    const wins = new Array(141).fill(0);
    for (const [team] of await rowsOf(tournament(140) + constraint, /left to the search/)) wins[team]++;
    ok(allDiffer(wins.slice(1)));
  }
});

Deno.test("the check of a lazy constraint rejects an answer that violates it", async () => {
  const withoutPropagator = { ...plugins, loadLazy: () => Promise.resolve({ isNeededBy: () => false }) };
  const options = { constraints: "lazy", models: 0 };
  equal((await solve(tournament(4) + NO_TRIANGLE, { ...options, plugins })).count, 24);
  await rejects(
    solve(tournament(4) + NO_TRIANGLE, { ...options, plugins: withoutPropagator }),
    /violates a constraint/,
  );
});

Deno.test("a limit stops a lazy join that one decision starts, and the control goes on", async () => {
  const text = `{ all }. on(1..2000) :- all. :- on(A), on(B), on(C), on(D), A*B*C*D = 2003. #show all/0.`;
  using control = await createControl(text, { plugins });
  await control.ground("base");
  const { stopped, statistics } = await control.solve({ assume: { all: true }, limits: { work: 2_000_000 } });
  ok(stopped.limit === "work" && statistics.work < 2_100_000);
  equal((await control.solve({ assume: { all: false } })).status, "satisfiable");
});

Deno.test("a rule with an operation that may be undefined keeps its note, and its error", async () => {
  const text = `${tournament(3)} above(1,a). :- above(X,Y), above(Y,Z), above(X,W), Z > W + 9.`;
  const { notes } = await solve(text, { plugins, constraints: "lazy" });
  ok(notes.some(({ message }) => message.includes("a+9 is undefined")));
  const huge = `${tournament(3)} :- above(X,Y), above(Y,Z), X * 9007199254740991 > Z.`;
  await rejects(solve(huge, { plugins, constraints: "lazy" }), /overflow/);
  await rejects(solve("a.", { constraints: "eager" }), /constraints must be one of auto, lazy, ground/);
});

Deno.test("taking an absolute value apart neither adds values nor notes", async () => {
  const options = { plugins, [LARGE_TUNING]: { leastCost: 0, takesEveryStep: true, leastBandGain: 0 } };
  const shownBy = async (text) => {
    const { answerSets, notes } = await solve(text, options);
    return [String(answerSets[0]), notes];
  };
  equal(await shownBy("p(3,4). p(4,2). p(2,2). far(Z) :- p(A,B), p(A,C), Z = |A-B| + 5. #show far/1."), [
    "far(5) far(6) far(7)",
    [],
  ]);
  const near = "p(1..3,1..2). near(A) :- p(A,B), p(C,D), |A-C| < 2, 6/C > 2*A. #show near/1.";
  equal(await shownBy(near), ["near(1) near(2)", []]);
});

Deno.test("conflicts and reasons cite the rule as it was written", async () => {
  const diagonal = ":- q(R,C), q(S,D), R < S, |R-S| = |C-D|.";
  for (
    const [text, rule, atoms] of [
      [rooks(70), diagonal, ["q(1,1)", "q(5,5)"]],
      [tournament(140), NO_TRIANGLE, ["above(1,2)", "above(2,3)", "above(3,1)"]],
    ]
  ) {
    using control = await createControl(`${text}${rule} %! Not like that.`, { plugins, limits });
    await control.ground("base");
    const assume = atoms.map((atom) => [atom, true]);
    equal((await control.conflict({ assume })).rules.map(({ text }) => text), [rule]);
    equal((await whyNot(control, { assume })).rules.map(({ message }) => message), ["Not like that."]);
  }
});

Deno.test("what is printed, stored or explained has no lazy constraint", async () => {
  const [text, options] = [tournament(4) + NO_TRIANGLE, { plugins, constraints: "lazy" }];
  equal(await ground(text, options), await ground(text));
  equal((await load((await compile(text, options)).toBytes()).solve({ models: 0 })).count, 24);
  const cyclic = `${text} :- not above(1,2). :- not above(2,3). :- not above(3,1).`;
  equal(await explain(cyclic, options), await explain(cyclic, { plugins, constraints: "ground" }));
});

Deno.test("a database leaves a constraint to the search after each update", async () => {
  const rules = `1 { above(X,Y); above(Y,X) } 1 :- team(X), team(Y), X < Y. ${NO_TRIANGLE}`;
  using database = await createDatabase(rules, { plugins, constraints: "lazy", facts: { team: [[1], [2], [3]] } });
  equal((await database.solve({ models: 0 })).count, 6);
  await database.update({ add: { team: [[4]] } });
  const { count, statistics } = await database.solve({ models: 0 });
  equal(count, 24);
  ok(statistics.rules < (await solve(`${rules} team(1..4).`)).statistics.rules);
});
