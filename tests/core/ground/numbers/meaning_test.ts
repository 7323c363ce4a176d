/** The places where an integer variable could mean something else than the atoms that it stands for. */
import { deepStrictEqual as equal } from "node:assert";
import { check, explain, profile } from "../../../../mod.ts";
import { answers } from "../../../support/solving.ts";

/** Both ways must give these answers, and the program must have numbers unless it is said to be `plain`. */
async function expect(program, expected, { plain = false, ...options } = {}) {
  for (const numbers of ["solve", "ground"]) equal(await answers(program, { numbers, ...options }), expected, numbers);
  equal((await profile(program, { numbers: "solve", ...options })).numbers.length === 0, plain);
}

Deno.test("equal tuples count once", async () => {
  const loads = "1 { load(M,1..2) } 1 :- M = 1..2. :- load(1,2). #show s/1.";
  await expect(`${loads} s(S) :- S = #sum{ L : load(_,L) }.`, ["s(1)", "s(3)"]);
  await expect(`${loads} s(S) :- S = #sum{ L,M : load(M,L) }.`, ["s(2)", "s(3)"]);
  await expect(`${loads} s(L) :- load(2,L). #maximize{ L : load(_,L); 2 : s(1) }.`, ["s(1)", "s(2)"], {
    optMode: "optN",
  });
});

Deno.test("an empty #min is #sup, and arithmetic on it drops the instance", async () => {
  const program = "{ a }. m(M) :- M = #min{ 3 : a }. n(M+1) :- m(M). x(M) :- M = #max{ N : n(N) }.";
  await expect(program, ["a m(3) n(4) x(4)", "m(#sup) x(#inf)"]);
});

Deno.test("an external is declared for values that were not chosen", async () => {
  const program =
    "1 { pick(0..2) } 1. on(A) :- pick(A). #external out(A) : on(A). [true] n(N) :- N = #sum{ A : on(A) }.";
  const expected = [0, 1, 2].map((n) => `n(${n}) out(0) out(1) out(2)`);
  equal(await answers(`${program} #show out/1. #show n/1.`, { numbers: "solve" }), expected);

  // With this many choices, a check too leaves out those that were not made.
  const large = "{ pick(0..1) }. #external out(A) : pick(A). [true] { other(1..150000) }.";
  equal((await check(large, ["pick(0)", "out(0)", "out(1)"])).answerSet, true);
  equal((await check(large, ["pick(0)", "out(0)"])).answerSet, false);
});

Deno.test("division truncates, and division by zero drops the instance", async () => {
  const program = "1 { d(-2..0) } 1. n(-7). q(N/D,N\\D) :- n(N), d(D). #show q/2.";
  await expect(program, ["", "q(3,-1)", "q(7,0)"]);
});

Deno.test("an average is assigned only if it is an integer", async () => {
  await expect("{ a(1;2;3) }. :- not a(1). v(V) :- V = #avg{ X : a(X) }. #show v/1.", ["", "v(1)", "v(2)", "v(2)"]);
});

Deno.test("values do not support each other around a cycle of zero weights", async () => {
  const cycle = "{ e(1,2); e(2,1) }. :- not e(1,2). :- not e(2,1). w(1,5). w(2,3). #show v/2.";
  await expect(`${cycle} v(Y,V) :- w(Y,W), V = #max{ W; U : e(X,Y), v(X,U) }.`, ["v(1,5) v(2,5)"]);
  await expect(`${cycle} v(Y,V) :- w(Y,_), V = #min{ U : e(X,Y), v(X,U) }, V < #sup.`, [""]);
  await expect(`${cycle} v(Y,V) :- w(Y,_), V = #sum{ U : e(X,Y), v(X,U) }.`, ["v(1,0) v(2,0)"]);
  await expect(`${cycle} v(Y,V) :- w(Y,_), V = #count{ X : e(X,Y), v(X,_) }.`, []);
});

Deno.test("tuples that cancel each other give a sum its value early only in clingo's reading", async () => {
  const program = "{ a }. s(S) :- a, S = #sum{ 1 : s(0); -1 : s(0) }.";
  await expect(program, [""]);
  equal(await answers(program, { numbers: "solve", semantics: "flp" }), ["", "a s(0)"]);
});

Deno.test("a key keeps several values if its rules do not exclude each other", async () => {
  await expect("1 { x(1..2) } 1. p(X) :- x(X). p(3-X) :- x(X). p(X*X) :- x(X). #show p/1.", [
    "p(1) p(2)",
    "p(1) p(2) p(4)",
  ]);
  const totals =
    "{ a }. t(0,0). t(I,S+W) :- t(I-1,S), I = 1..2, W = 2*I. t(I,S) :- t(I-1,S), I = 1..2, a. #show. #show S : t(2,S).";
  await expect(totals, ["0 2 4 6", "6"], { plain: true });
});

Deno.test("a choice stays among atoms where its bound does not cover every key", async () => {
  const program =
    "{ p(K,1..2) } :- K = 1..2. :- #count{ V : p(1,V) } > 1. :- not p(1,1). :- not p(2,1). :- p(_,V), V > 2.";
  await expect(program, ["p(1,1) p(2,1)", "p(1,1) p(2,1) p(2,2)"], { plain: true });
  await expect("p(1). 1 { p(1..2) } 1.", ["p(1)"]);
  await expect("q(1;2). { p(X..X+1) } 1 :- q(X). :- not p(1).", ["p(1) p(3) q(1) q(2)", "p(1) q(1) q(2)"], {
    plain: true,
  });
});

Deno.test("a recursion that only its values end is left to the plain way", async () => {
  const program = "1 { d(2..3) } 1. p(0,0). p(T+1,S+D) :- p(T,S), d(D), S < 4. #show p/2.";
  await expect(program, ["p(0,0) p(1,2) p(2,4)", "p(0,0) p(1,3) p(2,6)"]);
});

Deno.test("rules that need single values are linked to them", async () => {
  const sum = "{ a(1..2) }. :- not a(1). s(S) :- S = #sum{ X : a(X) }. #show f/1.";
  await expect(`${sum} f(S&2) :- s(S).`, ["f(0)", "f(2)"]);
  await expect(`${sum} f(S); f(0) :- s(S), S > 1.`, ["", "f(0)", "f(3)"]);
  await expect(`${sum} f(@twice(S)) :- s(S).`, ["f(2)", "f(6)"], { functions: { twice: (it) => 2 * it } });
});

Deno.test("values near 2^53 are exact, and those beyond are the plain way's error", async () => {
  const sum = "{ a(1..2) }. :- not a(1). s(S) :- S = #sum{ 2**50+X : a(X) }. #show s/1.";
  await expect(sum, ["s(1125899906842625)", "s(2251799813685251)"]);
  await expect(`${sum} t(S*S) :- s(S), S < 0.`, ["s(1125899906842625)", "s(2251799813685251)"], { plain: true });
});

Deno.test("a chosen value that another goal gives too can still take every value", async () => {
  const known = "{ a(2) }. a(1). sum(S) :- S = #sum{ X : a(X) }. #show p/1.";
  for (
    const [choice, expected] of [
      ["{ p(K) : K = 1..3, a(K) } = 1.", ["p(1)", "p(1)", "p(2)"]],
      ["{ p(K) : K = 1..3, sum(K) } = 1.", ["p(1)", "p(3)"]],
      ["p(1). { p(K) : K = 1..3, sum(K) } = 1 :- not a(2).", ["p(1)", "p(1)"]],
      ["{ p(K) : X = 0..3, K = X*X, K = 2*X } = 1. :- a(2).", ["p(0)", "p(4)"]],
    ]
  ) equal(await answers(`${known} ${choice}`, { numbers: "solve" }), expected, choice);
});

Deno.test("a program whose numbers all come to nothing is explained as a plain one", async () => {
  const program = `{ a(1..2) }. p(1,-1). 1 { p(K,T) : T = -1..0, a(T) } 1 :- K = 1..2.
    { e(1,1,4) }. d(Y,V) :- Y = 1..2, V = #min{ D+L : e(X,Y,L), d(X,D) }, V < #sup.`;
  const { status, reason } = await explain(program, { numbers: "solve" });
  equal([status, reason.rules.map(({ origin }) => origin.line)], ["unsatisfiable", [1]]);
});
