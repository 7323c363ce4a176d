/** One construct each, where generated programs do not reach it or clingo is no guide. */
import { deepStrictEqual as equal } from "node:assert";
import { ground, solve } from "../../../mod.ts";
import { answers } from "../../support/solving.ts";

const CASES = {
  "integers are exact beyond 32 bits": ["p(2**52+(2**52-1)). q(3**33, -7/2, -7\\2, 2**40&(2**40+5), ~(2**35)).", [
    "p(9007199254740991) q(5559060566555523,-3,-1,1099511627776,-34359738369)",
  ]],
  "large and small integers compare and match": ["n(2**30-1..2**30). m(X) :- n(X+1), X < 2**30-1. #show m/1.", [
    "m(1073741822)",
  ]],
  "number bases": ["p(0xff, 0o17, 0b11).", ["p(255,15,3)"]],
  "<- compares in a body": ["n(-2;0). low(X) <- n(X), X <- 1. #show low/1.", ["low(-2)"]],
  "constants reach facts that come before them": ["p(n, f(n)). n. #const n = m+1. #const m = 2.", ["n p(3,f(3))"]],
  "an override wins over a default": ["#const k = 1. #const k = 2. [override] p(k).", ["p(2)"]],
  "comparisons bound variables": ["p(X,Y) :- X+Y = 3, X > 0, Y > 0.", ["p(1,2) p(2,1)"]],
  "an interval in a chain has one value at a time": ["a :- 2 < (1..4) < 2. b :- not 0 >= 1 != (1..0).", [""]],
  "a comparison in a set counts once per binding": ["a :- 2 { 1 >= Z/Z : Z = 1..2 }.", ["a"]],
  "a projection under not sees nested terms derived later": ["q(f(1)) :- not q(f(_)).", []],
  "a head element without an integer weight offers no choice": ["#sum{ a : p; 0 : q }.", ["", "q"]],
  "the instances of a conditional disjunct share their atom": ["{ q(1) }. q(2) : Z = 1..2, q(Z).", ["q(1) q(2)"]],
  "an interval in a conditional disjunct means all of it": ["p(X,1..2) : X = 1..2.", [
    "p(1,1) p(1,2)",
    "p(2,1) p(2,2)",
  ]],
  "a long disjunction": ["p(X) : X = 1..8. :- p(X), X > 2.", ["p(1)", "p(2)"]],
  "only base is grounded": ["a. #program step(t). b(t). #program base. c.", ["a c"]],
  "a query asks for cautious consequences": ["p(1). p(2) | p(3). q(X) :- p(X).\nq(X)?", ["q(1)"]],
  "a query that fails": ["a | b.\na?", [""]],
  "a released external is false": ["#external a. [release] b :- not a.", ["b"]],
  "an external with a rule is an ordinary atom": ["#external a. [true] a :- b. { b }.", ["", "a b"]],
  "a sum that a later tuple lowers is no fact": ["q :- #sum{ 1 : a; -1 : b } >= 1. a :- q. a. b :- not q.", [
    "a b",
    "a q",
  ]],
  "nor is one whose weights turn negative in the recursion": [
    "w(2). q :- #sum{ X : w(X) } >= 2. w(X-5) :- w(X), X > 0, q.",
    [],
  ],
  "an assignment in a recursion": [
    "d(1,0). e(1,2;2,3;1,3). p(Y,D+1) :- d(X,D), e(X,Y). d(X,D) :- D = #min{ C : p(X,C) }, p(X,_). #show d/2.",
    ["d(1,0) d(2,1) d(3,1)"],
  ],
  "an average of many open tuples is assigned": [
    "{ p(1..14) }. :- not p(1). :- not p(13). :- p(2..12). :- p(14). m(A) :- A = #avg{ X : p(X) }. #show m/1.",
    ["m(7)"],
  ],
  "names that JavaScript objects have are ordinary": [
    "__proto__(constructor). toString(X) :- __proto__(X). #const valueOf = 1. hasOwnProperty(valueOf).",
    ["__proto__(constructor) hasOwnProperty(1) toString(constructor)"],
  ],
};

/** clingo 5.8.1 answers these otherwise, against its own definition. docs/semantics.md lists them. */
const CLINGO_FAULTS = {
  "a bounded choice whose condition it derives itself": ["{ c : b; b } = 2.", ["b c"]],
  "arithmetic in a choice's condition, beside an assignment": [
    "{ p(0) }. d(1). { b : d(Z+1), p(N) } :- X = 1..2, N = #sum+{ 1,X : Z = 1..2 }.",
    ["d(1)", "d(1) p(0)"],
  ],
  "#sum+ in a head ignores negative weights": ["#sum+{ Z : c : Z = (-1;1) } != 1.", [""]],
  "a comparison as a conditional disjunct": ["Z = 2 : Z = 0..2.", [""]],
  "a pool whose parts differ in their variables": ["p(1;(Z,Z)) : Z = 1..2.", ["p((1,1)) p(1)", "p((2,2)) p(1)"]],
  "a conditional disjunct on a cycle": ["{ q(1..2) }. q(Y) : q(X) :- X = 1..2, Y = 1..2, q(Y).", ["", "q(1) q(2)"]],
  "an undefined term in a negated chain": ["a :- X = 1, not 1 = (0/0) <= X.", [""]],
};

for (const [name, [program, expected]] of Object.entries({ ...CASES, ...CLINGO_FAULTS })) {
  Deno.test(name, async () => equal(await answers(program), expected));
}

Deno.test("atoms come in term order", async () => {
  const { answerSets } = await solve(
    '#show. #show #sup. #show g(1). #show -f(1). #show "s". #show -a. #show b. #show 10. #show 9. #show #inf.',
  );
  equal(String(answerSets[0]), '#inf 9 10 b -a "s" g(1) -f(1) #sup');
});

Deno.test("a recursive monotone aggregate over facts grounds to facts", async () => {
  const text = await ground(await Deno.readTextFile(new URL("../../../examples/company_control.lp", import.meta.url)));
  equal(text.match(/:-/g), null);
  equal(text.match(/^controls.*/gm).sort(), [
    "controls(acme,bolt).",
    "controls(acme,cogs).",
    "controls(acme,dyno).",
    "controls(cogs,dyno).",
    "controls(flux,gear).",
  ]);
});

Deno.test("the examples give what their comments say", async () => {
  const example = async (name, options) =>
    answers(await Deno.readTextFile(new URL(`../../../examples/${name}.lp`, import.meta.url)), options);
  equal(await example("average"), ["member(ada) member(ben) member(cy)"]);
  equal(
    await example("party", { optMode: "optN" }),
    ["ann eli", "bob dee", "bob eli", "cam dee", "cam eli"].map((pair) => pair.replace(/\w+/g, "persuade($&)")),
  );
  equal(await example("self_support"), ["earns(rent,20) earns(salary,70)"]);
  equal((await example("queens")).length, 92);
});
