/** Textbook recurrences in the ways that people write them, against the ordinary algorithms. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { range } from "../../../../core/base/lists.ts";
import {
  check,
  compile,
  explain,
  formatExplanation,
  ground,
  load,
  solve,
  translate,
  wellFounded,
} from "../../../../mod.ts";
import { clingo, witnesses } from "../../../support/clingo.ts";
import { Random } from "../../../support/random.ts";
import { answers, failure, texts } from "../../../support/solving.ts";

const NODES = 300;
/** Far too little for trying every value. */
const DIRECT = { limits: { work: 400_000 } };

/** Weights are shifted by a potential, which makes many negative and no cycle. */
function network(seed, potential = () => 0) {
  const random = new Random(seed);
  const edges = range(1, NODES + 1).flatMap((from) =>
    random.list(1, 4, () => random.int(2, NODES - 10)).map((
      to,
    ) => [from, to, random.int(0, 900) + potential(from) - potential(to)])
  );
  return { facts: { e: edges, v: range(1, NODES + 1) }, edges };
}

/** Corrects labels until none changes. Returns the atoms `out(Node,Value)`. */
function relax(edges, start, step, isBetter) {
  const values = new Map([[1, start]]);
  for (let changed = true; changed;) {
    changed = false;
    for (const [from, to, weight] of edges.filter(([from]) => values.has(from))) {
      const value = step(values.get(from), weight);
      if (value === undefined || (values.has(to) && !isBetter(value, values.get(to)))) continue;
      values.set(to, value);
      changed = true;
    }
  }
  return [[...values].map(([node, value]) => `out(${node},${value})`).sort().join(" ")];
}

const [less, greater] = [(a, b) => a < b, (a, b) => a > b];
const SHORTEST = {
  "an assignment": "d(1,0). d(Y,D) :- v(Y), Y > 1, D = #min{ C+W : e(X,Y,W), d(X,C) }, D < #sup.",
  "two guards": "d(1,0). d(Y,D) :- v(Y), Y > 1, #sup > #min{ W+C : e(X,Y,W), d(X,C) } = D.",
  "arithmetic in the head": "d(1,0). d(Y,D-7) :- v(Y), Y > 1, #min{ C+W+7 : e(X,Y,W), d(X,C) } = D.",
  "arithmetic in the guard": "d(1,0). d(Y,D) :- v(Y), Y > 1, D+7 = #min{ C+W+7 : e(X,Y,W), d(X,C) }.",
  "arithmetic in a body atom": "d(1,0). d(Y,D) :- v(Y), Y > 1, D = #min{ C : e(X,Y,W), d(X,C-W) }, D != #sup.",
  "keys that the recursion finds": "d(1,0). d(Y,D) :- d(Z,_), e(Z,Y,_), D = #min{ C+W : e(X,Y,W), d(X,C) }.",
  "a witness": "p(1,0). p(Y,S) :- d(X,C), e(X,Y,W), S = C+W. d(Y,D) :- p(Y,D), D = #min{ C : p(Y,C) }.",
  "a witness with a predecessor": `p(1,none,0). p(Y,X,C+W) :- b(X,_,C), e(X,Y,W).
    b(Y,X,D) :- p(Y,X,D), D = #min{ C : p(Y,_,C) }. d(Y,D) :- b(Y,_,D).`,
  "pairs": `b(1,0,none). b(Y,D,P) :- v(Y), Y > 1, (D,P) = #min{ (C+W,X) : e(X,Y,W), b(X,C,_) }. d(Y,D) :- b(Y,D,_).`,
  "one predicate for everything": `is(at(1,0)). is(via(X,Y,C+W)) :- is(at(X,C)), e(X,Y,W).
    is(at(Y,D)) :- is(via(_,Y,_)), D = #min{ C : is(via(_,Y,C)) }. d(Y,D) :- is(at(Y,D)).`,
  "the paper's notation": "p(1,0). p(Y,C+W) ← d(X,C), e(X,Y,W). d(Y,D) ← p(Y,_), Min({C | p(Y,C)}) = D.",
  "a maximum of negations":
    "n(1,0). n(Y,D) :- v(Y), Y > 1, D = #max{ C-W : e(X,Y,W), n(X,C) }, D > #inf. d(Y,-D) :- n(Y,D).",
};

for (const [name, rules] of Object.entries(SHORTEST)) {
  Deno.test(`shortest paths by ${name}, with zero and negative weights`, async () => {
    for (const { facts, edges } of [network(1), network(2, (node) => node * 37 % 2000)]) {
      const program = `${rules} #show. #show out(Y,D) : d(Y,D).`;
      equal(await answers(program, { facts, ...DIRECT }), relax(edges, 0, (value, weight) => value + weight, less));
    }
  });
}

const widest = (elements) => `d(Y,D) :- v(Y), Y > 1, D = #max{ ${elements} }, D > #inf.`;
const IN = "e(X,Y,W), d(X,C)";
const OTHERS = {
  "widest paths by an inner #min": [`t(Y,M) :- ${IN}, M = #min{ C; W }. ${widest("M : t(Y,M)")}`, Math.min, greater],
  "widest paths by cases": [widest(`C : ${IN}, C <= W; W : ${IN}, W < C`), Math.min, greater],
  "widest paths by two rules": [
    `t(Y,C) :- ${IN}, C < W. t(Y,W) :- ${IN}, C >= W. ${widest("M : t(Y,M)")}`,
    Math.min,
    greater,
  ],
  "widest paths by a formula": [widest(`(C+W-|C-W|)/2 : ${IN}`), Math.min, greater],
  "most reliable paths": [widest(`C*W/1000 : ${IN}`), (value, weight) => Math.trunc(value * weight / 1000), greater],
  "paths within a bound": [
    `d(Y,D) :- v(Y), Y > 1, D = #min{ C+W : ${IN}, C >= 0 }, D <= 2500.`,
    (value, weight) => value + weight <= 2500 ? value + weight : undefined,
    less,
  ],
  "earliest arrivals by a timetable": [
    `d(Y,D) :- v(Y), Y > 1, D = #min{ 8*W+30 : ${IN}, C <= 8*W }, D < #sup.`,
    (value, weight) => value <= 8 * weight ? 8 * weight + 30 : undefined,
    less,
  ],
};

for (const [name, [rules, step, isBetter]] of Object.entries(OTHERS)) {
  Deno.test(name, async () => {
    const { facts, edges } = network(5);
    const program = `d(1,700). ${rules} #show. #show out(Y,D) : d(Y,D).`;
    equal(await answers(program, { facts, ...DIRECT }), relax(edges, 700, step, isBetter));
  });
}

const ACYCLIC = {
  "a sum": [
    "f(0,0). f(1,1). f(N,F) :- N = 2..70, F = #sum{ V,K : f(N-K,V), K = 1..2 }. out(V) :- f(70,V).",
    190392490709135,
  ],
  "a count with a test on the values": [
    "r(N,R) :- N = 1..100, R = #count{ M : r(M,V), M = 1..N-1, V\\2 = 0 }. out(V) :- r(100,V).",
    1,
  ],
  "an average": ["a(0,0). a(N,A) :- N = 1..40, A = #avg{ V : a(N-1,V); 2**40 }. out(V) :- a(40,V).", 2 ** 40 - 1],
  "a product of two values": [
    "c(0,1). c(N,C) :- N = 1..25, C = #sum{ A*B,I : I = 0..N-1, c(I,A), c(N-1-I,B) }. out(V) :- c(25,V).",
    4861946401452,
  ],
  "not inside the aggregate": [
    `hit(X,N) :- X = 0..200, K = (1;3;4), g(X-K,N). g(X,G) :- X = 0..200, G = #min{ N : N = 0..3, not hit(X,N) }.
     out(V) :- g(200,V).`,
    2,
  ],
  "not beside it": [
    `make(N,C) :- N = 1..60, C = #sum{ 2*V : cost(N-1,V); 1 }. dear(N) :- make(N,C), C > 1000.
     cost(N,C) :- make(N,C), not dear(N). cost(N,5) :- dear(N). out(V) :- cost(60,V).`,
    23,
  ],
  "keys that cannot be solved for": [
    "s(1,0). s(N,S) :- N = 2..1000, S = #min{ V+1 : s(N-1,V); V+1 : s(N/2,V), N\\2 = 0 }. out(V) :- s(1000,V).",
    14,
  ],
  "a step that only a value ends": [
    `s(0,27). s(I+1,V) :- s(I,X), X > 1, V = #sum{ Y/2 : s(I,Y), Y\\2 = 0; 3*Y+1 : s(I,Y), Y\\2 = 1 }.
     out(I) :- s(I,1).`,
    111,
  ],
  "keys that would overflow without their values": [
    "s(1,0). s(2*K,V+1) :- s(K,X), X < 3, V = #max{ Y : s(K,Y) }. out(K) :- s(K,3).",
    8,
  ],
};

for (const [name, [rules, value]] of Object.entries(ACYCLIC)) {
  Deno.test(`a recursion without cycles: ${name}`, async () => {
    equal(await answers(`${rules} #show out/1.`, DIRECT), [`out(${value})`]);
  });
}

const ROUTE = "d(1,0). d(Y,D) :- Y = 2..4, D = #min{ C+W : e(X,Y,W), d(X,C) }, D < #sup. #show d/2.";

Deno.test("a cycle that improves for ever leaves no answer set, and is shown", async () => {
  const { facts } = network(1);
  facts.e.push([1, 295, 5], [295, 296, 2], [296, 295, -3], [296, 2, 1], [2, 295, 900]);
  const { status, notes } = await solve(SHORTEST["an assignment"], { facts, ...DIRECT });
  equal(status, "unsatisfiable");
  const [, first, last] = notes[0].message.match(
    /improves for ever around the cycle d\(29.,(-?\d+)\) → \S+ → d\(29.,(-?\d+)\)$/,
  );
  equal(Number(last), first - 1);

  const program = ROUTE + "e(1,2,5). e(2,3,2). e(3,2,-3).";
  match(formatExplanation(await explain(program)), /no answer set\.\na #min improves for ever around the cycle d\(/);
  equal((await load((await compile(program)).toBytes()).solve()).status, "unsatisfiable");
  equal(await answers(await ground(program)), []);
});

Deno.test("near misses of a cycle that improves", async () => {
  // Nothing leads into these, so they have no values to improve.
  equal(await answers(ROUTE + "e(1,2,5). e(3,4,0). e(4,3,0)."), ["d(1,0) d(2,5)"]);
  equal(await answers(ROUTE + "e(1,2,5). e(3,4,1). e(4,3,-2)."), ["d(1,0) d(2,5)"]);
  // Halving ends at 0, which only halving 0 gives; unless 0 is also there to be had.
  const halving = "x(V) :- V = #min{ 9; C/2 : x(C); 0 : free }.";
  const { status, notes } = await solve(halving + "#defined free/0.");
  equal(status, "unsatisfiable");
  match(notes[0].message, /keeps improving on itself around the cycle x\(2\) → x\(1\)/);
  match(
    (await solve("x(V) :- V = #min{ 9; 0 : x(_) }.")).notes[0].message,
    /only from itself around the cycle x\(0\) → x\(0\)/,
  );
  equal(await answers(halving + "free."), ["free x(0)"]);
  // A longer way gives a value so good that the test breaks the cycle.
  const broken = `x(0,V) :- V = #min{ 50; C-1 : x(0,C), C > 0; C : x(9,C) }.
    x(N,V) :- N = 1..9, V = #min{ C-8 : x(N-1,C), N > 1; 40 : N = 1; 99 : x(0,_) }. #show. #show V : x(0,V).`;
  equal(await answers(broken), ["-24"]);
});

Deno.test("chosen edges need no bound, and give each choice its own distances", async () => {
  const edges = [[1, 2, 70], [2, 3, 15], [3, 2, -9], [3, 4, 300], [4, 2, 0], [1, 4, 11], [4, 3, 2]];
  const found = await answers(`${ROUTE} { e(X,Y,W) } :- can(X,Y,W). #show e/3.`, { facts: { can: edges } });
  const expected = range(0, 2 ** edges.length).map((mask) => edges.filter((_, i) => mask >> i & 1)).map((chosen) => {
    const distances = relax(chosen, 0, (value, weight) => value + weight, less)[0].replaceAll("out", "d").split(" ");
    return [...distances, ...chosen.map((edge) => `e(${edge})`)].sort().join(" ");
  });
  equal(found, expected.sort());
});

Deno.test("a few optional roads in a large network", async () => {
  const { facts, edges } = network(1);
  const ring = range(1, NODES).map((node) => [node, node + 1, 900]);
  const program = `${SHORTEST["an assignment"]} { e(1,50,3); e(50,200,4) }. #show. #show out(Y,D) : d(Y,D).`;
  const found = await answers(program.replace("D < #sup", "D < #sup, D < 3000"), {
    facts: { ...facts, e: [...edges, ...ring] },
  });
  const step = (value, weight) => value + weight < 3000 ? value + weight : undefined;
  const expected = [[], [[1, 50, 3]], [[50, 200, 4]], [[1, 50, 3], [50, 200, 4]]]
    .flatMap((built) => relax([...edges, ...ring, ...built], 0, step, less));
  equal(found, expected.sort());
});

Deno.test("a bill with options tries one cost of each part at a time", async () => {
  const program = `sub(P,3*P+K) :- P = 1..13, K = -1..1. { grade(P,1); grade(P,3) } = 1 :- P = 14..40.
    cost(P,C) :- P = 1..40, C = #sum{ G : grade(P,G); 2*S,X : sub(P,X), cost(X,S) }. #show. #show C : cost(1,C).`;
  const found = await answers(program, {
    project: true,
    assume: range(17, 41).map((part) => [`grade(${part},1)`, true]),
  });
  equal(found, ["216", "232", "248", "264"]);
});

Deno.test("atoms that come to have a second rule are tried together after all", async () => {
  const program = `{ a }. n(N) :- N = #count{ 1 : a }. p(N+1) :- n(N). q(X) :- p(X). p(1) :- q(2).
    s(S) :- S = #sum{ X : q(X) }. #show s/1.`;
  equal(await answers(program), ["s(1)", "s(3)"]);
});

const OBSTACLES = [
  ["#sum{ 1,one; C*W,X : e(X,Y,W), d(X,C) }", "D = #sum", /this #sum is neither a #min nor a #max/],
  ["#min{ (C*W+W)\\100003 : e(X,Y,W), d(X,C) }", "\\100003", /this operation on a value is not monotone/],
  ["#min{ C+W : e(X,Y,W), d(X,C), C\\7 != 3 }", "\\7", /this operation on a value is not monotone/],
  ["#min{ C+W : e(X,Y,W), d(X,C), C != 3 }", "C != 3", /a value is tested here/],
  ["#min{ C+W : e(X,Y,W), d(X,C), v(C/99+1) }", "v(C", /this atom tests a value/],
  ["#min{ W-C : e(X,Y,W), d(X,C) }", "-C", /a better value can give a worse one/],
  ["#min{ C+W : e(X,Y,W), d(X,C), not d(Y,7) }", "d(Y,7)", /the cycle runs through "not"/],
];

for (const [aggregate, place, reason] of OBSTACLES) {
  Deno.test(`a limit says why ${aggregate} is not computed directly`, async () => {
    const rule = `d(Y,D) :- v(Y), Y > 1, D = ${aggregate}.`;
    const { diagnostics } = await failure(
      compile(`d(1,0).\n${rule}`, { facts: network(1).facts, limits: { groundSize: 50_000 }, numbers: "ground" }),
    );
    const { message, location, hint } = diagnostics.at(-1);
    match(message, reason);
    match(hint, /one cycle is d\(\d+,_\) → /);
    equal(location.line, 2);
    equal(rule.slice(location.column - 1, location.column - 1 + place.length), place);
  });
}

Deno.test("a stop during a pause gives the reason too", async () => {
  const program = `d(1,0). d(Y,D) :- v(Y), Y > 1, D = #min{ C+W : ${IN}, C != 3 }.`;
  const controller = new AbortController();
  const onProgress = ({ groundSize }) => groundSize > 20_000 && controller.abort();
  const { stopped } = await solve(program, { facts: network(1).facts, signal: controller.signal, onProgress });
  match(stopped.message, /interrupted while grounding[^]*a value is tested here/);
});

Deno.test("the other commands work on computed values", async () => {
  const { facts } = network(3);
  const program = SHORTEST["a witness"];
  const [expected] = await answers(program, { facts });
  const options = { facts, limits: { work: 2_000_000 } };
  ok((await check(program, expected, options)).answerSet);
  equal(await answers(await ground(program, options)), [expected]);
  equal(
    texts((await load((await compile(program, options)).toBytes()).solve()).answerSets[0].atoms).join(" "),
    expected,
  );
  equal(witnesses(await clingo(await translate(program, options), 0)), [expected]);
  equal(texts((await wellFounded(program, options)).true).join(" "), expected);
  equal(await answers(program, { ...options, semantics: "flp" }), [expected]);
});

const example = (name) => Deno.readTextFile(new URL(`../../../../examples/${name}.lp`, import.meta.url));
const opening = async (program, atom) =>
  formatExplanation(await explain(program, { atom })).split("\nDerivation:")[0].split("\n").slice(1);

Deno.test("explain prints the path behind a minimum, through auxiliary atoms too", async () => {
  equal(await opening(await example("route"), "time(lake,20)"), [
    "Path:",
    "  time(home,0)",
    "  time(ford,9)  by road(home,ford,9)",
    "  time(inn,11)  by road(ford,inn,2)",
    "  time(lake,20)  by road(inn,lake,9)",
  ]);
  equal(await opening(SHORTEST["a witness"] + "e(1,2,4). e(2,3,1). e(1,3,9). e(3,2,0).", "d(3,5)"), [
    "Path:",
    "  d(1,0)  by p(1,0)",
    "  d(2,4)  by e(1,2,4)",
    "  d(3,5)  by e(2,3,1)",
  ]);
});

Deno.test("explain prints the bill behind a sum, and each part once", async () => {
  const program = await example("bill_of_materials");
  equal((await opening(program, "cost(frame,19)")).slice(0, 7), [
    "Bill:",
    "  cost(frame,19)  is the #sum of",
    "     5  work",
    "    12  uses(frame,spar,4), cost(spar,3)",
    "     2  uses(frame,cord,2), cost(cord,1)",
    "  cost(spar,3)  is the #sum of",
    "    3  work",
  ]);
  const { breakdown, steps } = await explain(program, { atom: "cost(kite,101)" });
  equal(breakdown.length, 6);
  for (const { step, parts } of breakdown) {
    equal(parts.reduce((sum, { weight }) => sum + Number(weight), 0), Number(steps[step].text.match(/\d+/)[0]));
  }
  equal((await explain(program, { atom: "cost(cord,1)" })).breakdown, undefined);
});

Deno.test("the schedule example rushes the cheaper task", async () => {
  const [best] = await answers(await example("project_schedule"), { optMode: "optN" });
  match(best, /critical\(walls\) critical\(wiring\) .*earliest\(paint,18\) .*end\(20\) rushed\(roof\)$/);
});

Deno.test("an extremum that improves on its own value keeps the rules for its worse values", async () => {
  const options = { numbers: "ground" };
  equal(await answers("{ e }. n(V) :- V = #max{ -1 : n(D); 2 : e }.", options), ["e n(2)"]);
  equal(await answers("{ e }. n(V) :- V = #min{ 1 : n(D); 3; 0 : e }.", options), ["e n(0)"]);
});
