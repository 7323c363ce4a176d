import { deepStrictEqual as equal, match, ok, throws } from "node:assert";
import {
  answerSets,
  check,
  compile,
  explain,
  formatExplanation,
  ground,
  ProgramError,
  solve,
  Term,
  translate,
} from "../../../mod.ts";
import { clingo, witnesses } from "../../support/clingo.ts";
import { answers, failure, texts } from "../../support/solving.ts";

const HOSTILE = 'x"). evil. p("\\ \n\r % <b>&amp;#1; 世';

Deno.test("atoms are typed values that print as ASP", async () => {
  const [atom] = (await solve('-p(3000000000, "s", f(a), (1,), #sup).')).answerSets[0].atoms;
  equal(atom, new Term("p", [3000000000, "s", new Term("f", [new Term("a")]), new Term("", [1]), Infinity], true));
  equal(JSON.stringify(atom), JSON.stringify('-p(3000000000,"s",f(a),(1,),#sup)'));
  const shown = (await solve('#show 42. #show "s".')).answerSets[0].atoms;
  equal(shown.map((item) => [item.value, String(item)]), [[42, "42"], ["s", '"s"']]);
});

Deno.test("facts and constants come as values, and a string stays a string", async () => {
  const options = { facts: { name: [HOSTILE], edge: [[1, new Term("b")]], "-open": [[]] }, constants: { k: HOSTILE } };
  const { answerSets: [{ atoms }] } = await solve("#const k = 0. same :- name(k).", options);
  equal(atoms, [
    new Term("same"),
    new Term("open", [], true),
    new Term("name", [HOSTILE]),
    new Term("edge", [1, new Term("b")]),
  ]);
  equal(await answers("b :- a(1).", { facts: [new Term("a", [1])] }), ["a(1) b"]);
});

Deno.test("values that are not ASP values are refused", async () => {
  throws(() => new Term("evil. a"), TypeError);
  const wrong = [
    { facts: { p: [1.5] } },
    { facts: { p: [null] } },
    { facts: { "P(": [1] } },
    { constants: { n: NaN } },
    { models: -1 },
    { semantics: "x" },
    { limits: { wrok: 1 } },
  ];
  for (const options of wrong) ok(await failure(solve("a.", options)) instanceof TypeError, JSON.stringify(options));
  ok(await failure(solve(undefined)) instanceof TypeError);
});

Deno.test("strings stay text in every output", async () => {
  const options = { facts: { name: [HOSTILE] } };
  const program = "{ greet(X) } :- name(X). :- name(X), not greet(X).";
  const expected = await answers(program, options);
  equal(await answers(await ground(program, options)), expected);
  const aspif = await translate(program, { ...options, format: "aspif" });
  const outputs = aspif.split("\n").filter((line) => line.startsWith("4 "));
  equal(
    outputs.map((line) =>
      new TextDecoder().decode(new TextEncoder().encode(line.replace(/^4 \d+ /, "")).slice(0, line.split(" ")[1]))
    ).sort().join(" "),
    expected[0].replaceAll("\\r", "\r"),
  );
  equal(await answers(await translate(program, options)), expected);
  const explanation = await explain(program, options);
  ok(
    formatExplanation(explanation, "dot").split("\n").slice(2, -2).every((line) =>
      /^ {2}s\d+ (\[label="([^"\\]|\\.)*"\]|-> s\d+);$/.test(line)
    ),
  );
  ok(
    formatExplanation(explanation, "mermaid").split("\n").slice(1, -1).every((line) =>
      /^ {2}s\d+(\["([^"<>&%]|<br>)*"\]| --> s\d+)$/.test(line)
    ),
  );
});

Deno.test("a translation keeps clear of the user's names, and refuses what clingo would wrap", async () => {
  const program = "{ _aux(0..5) }. :- not #avg{ X : _aux(X) } = 5.";
  equal(witnesses(await clingo(await translate(program))), ["_aux(5)"]);
  match((await failure(translate("p(3000000000)."))).message, /32 bits/);
});

Deno.test("@f calls JavaScript", async () => {
  const functions = {
    upper: (text) => text.toUpperCase(),
    divisors: (n) => [1, 2, 3, 4].filter((d) => n % d === 0),
    none: () => undefined,
  };
  equal(await answers('#const s = @upper("a"). p(s). q(@divisors(6)). r(@none()). t(@toString()).', { functions }), [
    'p("A") q(1) q(2) q(3)',
  ]);
  const cause = new Error("broken");
  const error = await failure(solve("\np(@f(1)).", {
    functions: {
      f: () => {
        throw cause;
      },
    },
  }));
  ok(error instanceof ProgramError && error.cause === cause);
  match(error.message, /:2:3: error: @f failed: broken/);
});

Deno.test("#include asks the resolver, and reads each source once", async () => {
  const files = { a: '#include "b". #const n = 1. p(n).', b: '#include "a". q.', bad: "\nr(" };
  const include = (path) => Promise.resolve(files[path]);
  equal(await answers('#include "a". #include "b".', { include }), ["p(1) q"]);
  match((await failure(solve('#include "bad".', { include }))).message, /^bad:2:/);
  match((await failure(solve('#include "c".', { include }))).message, /cannot include "c": no such file/);
});

Deno.test("the iterator is lazy, and its end is the result", async () => {
  const endless = answerSets("{ p(1..200) }.");
  const seen = new Set();
  for await (const set of endless) if (seen.add(String(set)).size === 50) break;
  equal(await endless.next(), { done: true, value: undefined });
  const short = answerSets("a.");
  equal(String((await short.next()).value), "a");
  equal((await short.next()).value.status, "satisfiable");
});

Deno.test("a result says how complete it is", async () => {
  const summary = async (program, options) => {
    const { status, count, exhausted, answerSets } = await solve(program, options);
    return [status, count, exhausted, answerSets.length];
  };
  equal(await summary("{ a; b }."), ["satisfiable", 1, false, 1]);
  equal(await summary("{ a; b }.", { models: 0, keep: "none" }), ["satisfiable", 4, true, 0]);
  equal(await summary("a :- not a."), ["unsatisfiable", 0, true, 0]);
  const steps = [];
  const result = await solve("{ p(1..6) } >= 2. #minimize{ X : p(X) }. #heuristic p(X). [1,sign]", {
    onAnswerSet: ({ costs }) => steps.push(costs[0]),
  });
  equal([result.status, result.costs, result.answerSets.map(String), result.answerSets[0].optimal], ["optimal", [3], [
    "p(1) p(2)",
  ], true]);
  ok(steps.length > 1 && steps.every((cost, i) => i === 0 || cost < steps[i - 1]));
});

Deno.test("a compiled program is solved under assumptions, which do not outlast the call", async () => {
  const program = await compile("#external rain. { out }. wet :- rain, out. sure. :- wet, not coat. { coat }.");
  const under = async (assume) => (await program.solve({ assume, models: 0 })).answerSets.map(String).sort();
  equal(await under({ rain: true, out: true }), ["coat out rain sure wet"]);
  equal(await under([[new Term("coat"), false], ["unknown(1)", false]]), ["out sure", "sure"]);
  equal([await under({ sure: false }), await under({ "unknown(1)": true }), await under({ wet: true })], [[], [], []]);
  equal((await under()).length, 4);
  equal([await program.accepts("out sure"), await program.accepts("out"), await program.accepts("sure other")], [
    true,
    false,
    false,
  ]);
  const { assumptions, rules } = await program.conflict({ assume: { sure: true, rain: true, out: true, coat: false } });
  equal([assumptions.join(" "), rules.map(({ origin }) => origin.text)], ["rain,true out,true coat,false", [
    ":- wet, not coat.",
  ]]);
  equal(await program.conflict(), undefined);
});

Deno.test("check says what is missing and violated, and reads pasted output", async () => {
  const program = "a. b :- a. { c }.\n:- c, b.";
  const result = await check(program, "a c");
  equal([texts(result.missing), result.violated], [["b"], []]);
  equal((await check(program, "{a, b, c}")).violated.map(({ text, origin }) => [text, origin.line]), [[":- c, b.", 2]]);
  const pasted = "clingo version 5.8.1\nSolving...\nAnswer: 1 (Time: 0.001s)\nb a\nSATISFIABLE\n\nModels       : 1\n";
  for (const candidate of [pasted, JSON.stringify(await clingo(program)), "a. b. % all\n"]) {
    ok((await check(program, candidate)).answerSet);
  }
  match((await failure(check(program, "a p(X)"))).message, /<candidate>:1:5: error: expected a ground term/);
});

Deno.test("a candidate of shown atoms is completed", async () => {
  const program = "n(1..3). { p(X) } :- n(X). big :- p(3). :- big, p(1). #show p/1.";
  ok((await check(program, "p(3)")).answerSet);
  equal((await check(program, "p(1) p(3)")).violated.map(({ text }) => text), [":- big, p(1)."]);
  equal(texts((await check(program, "n(1) n(2) n(3) p(3)")).missing), ["big"]);
});

Deno.test("explain says what blocks a false atom", async () => {
  const reasons = async (program, atom) =>
    (await explain(program, { atom })).steps.filter(({ kind }) => kind === "blocked").map(({ text }) => text);
  equal(await reasons("e(1,2). far(X) :- e(X,Y), e(Y,Z).", "far(1)"), ["no atom matches e(2,Z)"]);
  equal(await reasons("n(1). big(X) :- n(X), X > 5. big(9).", "big(1)"), ["1 > 5 does not hold"]);
  equal(await reasons("p(1..2). size(N) :- N = #count{ X : p(X) }.", "size(5)"), ["the #count is 2, not 5"]);
  equal(await reasons("b. a :- not b.", "a"), ["b is true"]);
  equal((await reasons("p(X) :- p(X+1).", "p(0)"))[0], "p(1) is false");
});

Deno.test("explain prefers an answer set that holds the atom, and an optimal one above that", async () => {
  equal((await explain("{ a; b }.", { atom: "b" })).summary, "b is true in an answer set.");
  equal((await explain("{ a; b }. :~ b. [1]", { atom: "b" })).summary, "b is false in every optimal answer set.");
  equal((await explain("{ p(1) }. #show seen(X) : p(X).", { atom: "seen(1)" })).steps.map(({ text }) => text), [
    "seen(1)",
    "p(1)",
  ]);
  const { steps } = await explain("age(ann,15). :- age(P,A), A < 18.");
  equal(steps[0].text, ":- age(ann,15).");
});

Deno.test("of pasted output the last answer counts, with or without headings", async () => {
  const program = await compile("{ a; b } 1.");
  const json = (...Witnesses) => JSON.stringify({ Call: [{ Witnesses }, {}] });
  const pasted = {
    "b\na\nSATISFIABLE\n": "a",
    "a\nOptimization: 2\nb\nOptimization: 1\nOPTIMUM FOUND\n": "b",
    "% Answer: 2\nANSWER\nb.\nCOST 1\nOPTIMUM\n": "b",
    "a\r\n\r\nSATISFIABLE\r\n": "",
    [json({ Value: ["a"] }, { Value: ["b"] }, { Costs: [1] })]: "b",
  };
  for (const [text, last] of Object.entries(pasted)) {
    ok(await program.accepts(text, { assume: { a: last === "a", b: last === "b" } }), text);
  }
});
