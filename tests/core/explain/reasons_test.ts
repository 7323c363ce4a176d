/** `whyNot`: values, facts and messages of rules, and the nearest limits against brute force. */
import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import { BUDGET_FORMS, shop } from "../../../bench/shop.ts";
import { range } from "../../../core/base/lists.ts";
import { compareCosts } from "../../../core/modes/objective.ts";
import { compile, createControl, LimitError, load, solve } from "../../../mod.ts";
import { plugins, whyNot } from "../../../plugins.ts";
import { Random } from "../../support/random.ts";
import { pigeons } from "../../support/solving.ts";
import { eager } from "../../support/tuning.ts";

const RUNS = Number(Deno.env.get("ASPA_RUNS") ?? 1);

const allTrue = (...atoms) => atoms.map((atom) => [atom, true]);

/** Asks a program that has been stored and loaded, and so has lost its source. */
async function ask(source, question, options) {
  using control = load((await compile(source, options)).toBytes()).control();
  return await whyNot(control, question);
}

Deno.test("a rule comes with its values, its facts and its message", async () => {
  const source = `part("Roof rack"; "Tow bar"; "Rails"; "Hook"). { pick(P) : part(P) }.
    needs("Roof rack", "Rails"). needs("Tow bar", "Hook").
    %! {Part} needs {Other}
    :- pick(Part), needs(Part, Other), not pick(Other).
    :- pick("Rails"), pick("Hook"). %! Rails leave no room for a hook
    :- pick("Hook"), pick("Roof rack"), pick("Rails"), not part("Hook").`;
  const { rules, assumptions } = await ask(source, { assume: allTrue('pick("Roof rack")', 'pick("Tow bar")') });
  equal(assumptions.length, 2);
  equal(rules.map(({ bindings, facts, message }) => [message, bindings, facts]).sort(), [
    ["Rails leave no room for a hook", {}, []],
    ["Roof rack needs Rails", { Part: '"Roof rack"', Other: '"Rails"' }, ['needs("Roof rack","Rails")']],
    ["Tow bar needs Hook", { Part: '"Tow bar"', Other: '"Hook"' }, ['needs("Tow bar","Hook")']],
  ]);
  equal(await ask(source, { assume: allTrue('pick("Roof rack")') }), undefined);
});

Deno.test("a message belongs to one rule", async () => {
  const { rules } = await ask(
    `{ a; b; c; d }.\n:- not a. %! first\n:- a, not b.\n%! third\n:- b, not c. :- c, not d.\n%! stray\n\n:- d. % %! no`,
  );
  equal(rules.map(({ message }) => message), ["first", undefined, "third", undefined, undefined]);
});

Deno.test("values are found again in rules of many forms", async () => {
  const base = "n(1..4). w(1,5;2,6;3,7;4,8). { p(X) : n(X) }. { q(X,Y) : n(X), n(Y) }. #const k = 2. ";
  for (
    const [rule, assume, bindings] of [
      [":- p(X), p(X+1).", { "p(2)": true, "p(3)": true }, { X: "2" }],
      [":- p(X), X < 3, Y = X*k, not p(Y).", { "p(2)": true, "p(4)": false }, { X: "2", Y: "4" }],
      [":- p(X), Y = 1..2, q(X,Y+1).", { "p(2)": true, "q(2,3)": true }, { X: "2", Y: "2" }],
      [":- p(X), w(X,W), q(_,X), W != 6.", { "p(3)": true, "q(1,3)": true }, { X: "3", W: "7" }],
      [":- n(X), X > 3, not q(X,_).", Object.fromEntries([1, 2, 3, 4].map((y) => [`q(4,${y})`, false])), { X: "4" }],
      [":- q(X,(1;2)), p(X).", { "p(3)": true, "q(3,2)": true }, { X: "3" }],
      [":- n(X), 2 { q(X,Y) }.", { "q(3,1)": true, "q(3,2)": true }, { X: "3" }],
      ["{ r(X,Y) : n(Y) } 1 :- n(X).", { "r(2,1)": true, "r(2,2)": true }, { X: "2" }],
      [":- w(X,W), #sum{ Y : q(X,Y); 3,x : n(X) } > W.", { "q(2,4)": true }, { X: "2", W: "6" }],
      [":- w(X,W), W < 7, #sum{ Y : p(Y) } > W.", { "p(4)": true, "p(2)": true }, { X: "1", W: "5" }],
      [":- n(X), p(Y), X = @twice(Y).", { "p(2)": true }, { Y: "2" }],
      ["odd(X) :- n(X), X > 3, not odd(X).", {}, { X: "4" }],
    ]
  ) {
    const { rules } = await ask(base + rule, { assume }, { functions: { twice: (value) => 2 * value } });
    equal(rules.map((it) => it.bindings), [bindings], rule);
  }
});

Deno.test("the values of declared tables print as they were written", async () => {
  const source =
    `#table part(name: string, price: decimal(2), ready: date). #table order(budget: decimal(2), due: date).
    { pick(N) : part(N,_,_) } >= 1.
    :- pick(N), part(N,_,R), order(_,D), R > D. %! {N} comes on {R}, after {D}[, so try {nearest}]
    :- order(B,_), #sum{ C,N : pick(N), part(N,C,_) } > B. %! {B} is too little[, it takes {nearest}]`;
  const facts = {
    part: [["Oak", 12.5, "2026-03-09"], ["Ash", 30.25, "2026-02-01"], ["Elm", 40, "2026-05-01"], [
      "Fir",
      1,
      "2026-01-01",
    ]],
    order: [[20, "2026-03-01"]],
  };
  const messages = async (name) =>
    (await ask(source, { assume: allTrue(`pick("${name}")`) }, { facts })).rules.map(({ message }) => message);
  equal(await messages("Oak"), ["Oak comes on 2026-03-09, after 2026-03-01, so try 2026-03-09"]);
  equal(await messages("Ash"), ["20.00 is too little, it takes 30.25"]);
  match((await messages("Elm")).join(), /^(20.00 is too little|Elm comes on 2026-05-01, after 2026-03-01)$/);
});

Deno.test("a placeholder that names no variable gets a located note", async () => {
  const source = "{ p(1) }.\n:- p(Part), #count{ X : p(X) } > 0. %! {Prat} and {X} and {Part}";
  const { rules, notes } = await ask(source, { assume: { "p(1)": true } });
  equal(rules[0].message, "? and ? and 1");
  for (
    const found of [
      notes,
      (await compile(source, { plugins })).notes.filter(({ message }) => /message/.test(message)),
    ]
  ) {
    equal(found.map(({ message, location }) => [message.split(" ")[5], location.line]), [["Prat", 2], ["X", 2]]);
    equal(found[0].hint, "did you mean {Part}?");
  }
});

Deno.test("it reads the steps of a growing control, and the externals as they are set", async () => {
  using control = await createControl(`#external limit(1..9). { go(1..3) }.
    #program day(t). { work(t,1..5) } = 1.
    :- work(t,H), limit(L), H > L. %! {H} hours are more than {L}`);
  await control.ground("base", ["day", 1]);
  await control.solve();
  await control.ground(["day", 2]);
  const reasons = await whyNot(control, { assume: allTrue("work(2,4)", "limit(2)") });
  equal([reasons.rules[0].message, reasons.nearestAtoms.map(String)], ["4 hours are more than 2", [
    "work(2,2)",
    "limit(4)",
  ]]);
  control.setExternal("limit(3)", true);
  equal((await whyNot(control, { assume: allTrue("work(2,5)") })).rules[0].message, "5 hours are more than 3");
  await rejects(whyNot(await compile("a.")), TypeError);
});

Deno.test("a call that is stopped keeps what it knows, and leaves the control fit", async () => {
  using control = (await compile(`{ a }. :- a. ${pigeons(11).replace(":- in", ":- not a, in")} #external x(1).`))
    .control();
  await rejects(whyNot(control, { limits: { work: 20_000 } }), LimitError);
  const source = `{ a; b }. :- #sum{ 5 : a; 7 : b } > 6. ${pigeons(11).replace(":- in", ":- b, in")}`;
  using other = (await compile(source)).control();
  const { rules, stopped } = await whyNot(other, { assume: { b: true }, limits: { work: 200_000 } });
  equal([rules.length, rules[0].nearest, stopped.limit], [1, undefined, "work"]);
  equal(await whyNot(other, { assume: { a: true } }), undefined);
});

/** Ways to write a limit `L` on the prices of the picks. Each has the quantity that it limits, and a direction. */
const SUM = "#sum{ C,P : pick(P,O), price(P,O,C) }";
const total = (prices) => prices.reduce((sum, price) => sum + price);
const LIMITS = [
  [(limit) => `:- ${SUM} > ${limit}.`, total, 1],
  [
    (limit) => `#const most = ${limit}. :- not #sum{ C,P : pick(P,O), price(P,O,C); 7,fee } <= most.`,
    (it) => total(it) + 7,
    1,
  ],
  [(limit) => `most(${limit}). :- most(L), L > ${SUM}.`, total, -1],
  [(limit) => `:- total(T), T > ${limit}.`, total, 1],
  [(limit) => `most(${limit}). :- total(T), most(L), 2*T+3 >= L+1.`, (it) => 2 * total(it) + 3, 1],
  [(limit) => `#const least = ${limit}. :- total(T), least > T.`, total, -1],
  [(limit) => `:- #max{ C : pick(P,O), price(P,O,C) } > ${limit}.`, (it) => Math.max(...it), 1],
  [
    (limit) => `paid(P,S+1) :- S = ${SUM.replace("C,P", "C")}, price(P,a,_). :- paid(P,S), S > ${limit}.`,
    (it) => Math.max(...it) + 1,
    1,
  ],
  [
    (limit) => `top(M) :- M = #max{ C : pick(P,O), price(P,O,C) }. :- top(M), M > ${limit}.`,
    (it) => Math.max(...it),
    1,
  ],
];

/** A small product, and all its configurations. */
function randomProduct(random) {
  const options = ["a", "b", "c"];
  const prices = random.list(2, 4, () => options.map(() => random.int(0, 30)));
  const pick = () => `pick(${random.int(0, prices.length - 1)},${random.pick(options)})`;
  const clashes = random.list(0, 3, () => [pick(), pick()]);
  const all = range(0, 3 ** prices.length).map((code) => {
    const chosen = prices.map((_, part) => Math.floor(code / 3 ** part) % 3);
    const paid = chosen.map((option, part) => prices[part][option]);
    const costs = [chosen.filter((option) => option === 0).length, total(paid)];
    return { atoms: chosen.map((option, part) => `pick(${part},${options[option]})`), paid, costs };
  }).filter(({ atoms }) => !clashes.some((pair) => pair.every((atom) => atoms.includes(atom))));
  const source = [
    ...prices.flatMap((own, part) => own.map((price, i) => `price(${part},${options[i]},${price}).`)),
    ...clashes.map((pair) => `:- ${pair}.`),
    `{ pick(P,O) : price(P,O,_) } = 1 :- price(P,_,_). total(S) :- S = ${SUM}.`,
    "#minimize{ 1@1,P : pick(P,a); C,P : pick(P,O), price(P,O,C) }.",
  ].join("\n");
  const assume = random.list(0, 2, () => [pick(), random.chance(0.6)]);
  const agreeing = all.filter(({ atoms }) => assume.every(([atom, value]) => atoms.includes(atom) === value));
  return { source, assume, agreeing };
}

async function forEachProduct(count, visit) {
  for (let seed = 0; seed < count * RUNS; seed++) {
    const random = new Random(seed);
    const product = randomProduct(random);
    const options = { numbers: random.pick(["ground", "solve"]), ...random.chance(0.5) && eager() };
    const askIt = async (rules, question) => {
      using control = (await compile(`${product.source}\n${rules}`, options)).control();
      return await whyNot(control, { assume: product.assume, ...question });
    };
    if (product.agreeing.length === 0) continue;
    await visit(random, product, askIt, seed).catch((cause) => {
      throw new Error(`seed ${seed}, ${options.numbers}:\n${product.source}\n${product.assume}`, { cause });
    });
  }
}

Deno.test("the nearest bound is the least cost of any answer set, on the levels of the bound", () =>
  forEachProduct(50, async (random, { agreeing }, askIt) => {
    const [least] = agreeing.map(({ costs }) => costs).sort(compareCosts);
    const bound = least.slice(0, random.int(1, 2)).map((cost) => cost - random.int(0, 1));
    const reasons = await askIt("", { bound });
    equal(reasons?.nearestBound, compareCosts(least, bound) > 0 ? least.slice(0, bound.length) : undefined);
  }));

Deno.test("the nearest limit is the best value of any answer set without that limit", async () => {
  const found = LIMITS.map(() => 0);
  await forEachProduct(16 * LIMITS.length, async (random, { agreeing }, askIt, seed) => {
    const [write, quantityOf, direction] = LIMITS[seed % LIMITS.length];
    const bound = random.chance(0.3) ? random.pick(agreeing).costs : [];
    const values = agreeing.filter(({ costs }) => compareCosts(costs, bound) <= 0).map(({ paid }) => quantityOf(paid));
    const best = direction * Math.min(...values.map((value) => direction * value)) + 0;
    equal(await askIt(write(best), { bound }), undefined);
    const rule = write(best - direction * random.int(1, 4));
    const { rules } = await askIt(rule, { bound });
    const given = rules.flatMap(({ nearest }) => nearest ?? []);
    ok(given.every((nearest) => nearest === best), `${rule} gives ${given}, not ${best}`);
    found[seed % LIMITS.length] += Number(given.length > 0);
  });
  // A limit that grounding alone finds violated leaves no quantity to search over.
  ok(found.every((count) => count >= 10 * RUNS), `${found}`);
});

Deno.test("the nearest assumed value is that of the closest answer set", () =>
  forEachProduct(100, async (random, { agreeing, assume }, askIt) => {
    const wanted = random.int(-5, 100);
    const distance = Math.min(...agreeing.map(({ paid }) => Math.abs(total(paid) - wanted)));
    const reasons = await askIt("", { assume: [...assume, [`total(${wanted})`, true]] });
    if (distance === 0) return equal(reasons, undefined);
    const [{ arguments: [value] }] = reasons.nearestAtoms;
    ok(Math.abs(value - wanted) === distance && agreeing.some(({ paid }) => total(paid) === value), `${value}`);
  }));

Deno.test("the nearest budget of a product of real size is found however it is written", async () => {
  const { costs: [least] } = await solve(shop(30, 0, "bound").source, { plugins });
  for (const form of BUDGET_FORMS) {
    const { source, bound, budget } = shop(30, -20, form);
    using control = (await compile(source, { plugins })).control();
    const { rules, nearestBound, stopped } = await whyNot(control, { bound, limits: { work: 100_000_000 } });
    ok(budget < least && !stopped, form);
    equal(nearestBound ?? rules.flatMap(({ nearest }) => nearest ?? []), [least], form);
  }
});

Deno.test("the nearest is found for a sum in a later step, and for a cost on integer variables", async () => {
  using control = await createControl("{ p(1..3) } >= 2.");
  await control.ground("base");
  await control.solve();
  await control.add("{ q }. :- not q. :- q, #sum{ 10*X : p(X); 5 : q } > 20.");
  equal((await whyNot(control, { assume: { "p(3)": true } })).rules.flatMap(({ nearest }) => nearest ?? []), [45]);
  const plan = "&dom{ 0..500 } = finish. { roof }. &sum{ finish } >= 99 :- roof. &minimize{ finish }.";
  equal((await ask(plan, { assume: { roof: true }, bound: [90] })).nearestBound, [99]);
});
