/** Explanations of programs with integer variables. */
import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import * as fc from "fast-check";
import { compile, createControl, explain as explainPlainly, formatExplanation, solve } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { forAll } from "../../support/programs.ts";

const explain = (source, options) => explainPlainly(source, { plugins, ...options });

const SCHEDULE = `
  &diff{ 0 - s(T) } <= 0 :- task(T,_).
  &diff{ s(A) - s(B) } <= -D :- before(A,B), task(A,D).
  &diff{ s(T) - 0 } <= E-D :- task(T,D), deadline(E).`;

function allTexts(explanation) {
  const drawn = ["tree", "dot"].map((format) => formatExplanation(explanation, format, { full: true }));
  return JSON.stringify(explanation) + drawn.join("");
}

const constraintsOf = ({ rules }) => rules.flatMap(({ instances }) => instances.map(({ text }) => text));

Deno.test("a deadline that is too tight is a cycle through 0", async () => {
  const explanation = await explain(
    `task(a,3). task(b,4). task(c,1). before(a,b). before(a,c). deadline(5).${SCHEDULE}`,
  );
  const { cycle, minimal } = explanation.reason;
  equal(cycle.links.map(({ from, to, gap, constraint, rule }) => [from, to, gap, constraint, rule.origin.line]), [
    ["0", "s(a)", 0, "&diff{ 0-s(a) } <= 0", 2],
    ["s(a)", "s(b)", 3, "&diff{ s(a)-s(b) } <= -3", 3],
    ["s(b)", "0", -1, "&diff{ s(b)-0 } <= 1", 4],
  ]);
  equal([cycle.excess, minimal], [2, true]);
  equal(cycle.links[1].rule.text, "&diff{ s(a)-s(b) } <= -3 :- before(a,b), task(a,3).");
  for (const format of ["tree", "dot"]) {
    match(formatExplanation(explanation, format), /s\(b\) >= 3 against s\(b\) <= 1/);
  }
});

Deno.test("the critical path of a long schedule is found and known to be minimal, whatever the scale", async () => {
  for (const unit of [1, 1_000_000]) {
    const facts = `task(1..600,${unit}). before(T,T+1) :- T=1..599. before(T,T+7) :- T=1..593. deadline(${
      599 * unit
    }).`;
    const { reason } = await explain(facts + SCHEDULE, { repairs: 0 });
    equal([reason.cycle.links.length, reason.cycle.excess, reason.minimal], [601, unit, true]);
    const forbidding = SCHEDULE.replace("&diff{ s(T) - 0 } <= E-D :-", ":- &sum{ s(T); D } > E,");
    ok((await explain(facts + forbidding, { repairs: 0 })).reason.minimal);
  }
});

Deno.test("a domain is blamed, even if its variable would overflow or fall short without it", async () => {
  const blamed = async (program) => constraintsOf((await explain(program)).reason).length;
  equal(await blamed("&dom{ 1..9 } = x. &dom{ 1..9 } = y. &dom{ 1..9 } = z. &nsum{ x*y*z } = 11."), 4);
  const large = "&dom{ 0..1000000000 } = x. &sum{ 1000*x } = y. &sum{ x } >= 900000000.";
  equal((await explain(large)).status, "satisfiable");
  equal(await blamed(`${large} &sum{ y } = z. &sum{ z } <= w. :- &sum{ w } > x.`), 5);
});

Deno.test("a derivation gives the values that make a constraint true or false", async () => {
  const program = `{ p }. :- not p. &dom{ 4 } = x. &dom{ 1 } = y. yes :- &sum{ x; y : p } > 4. no :- &sum{ x } < y.
    { maybe }. no :- maybe, not &sum{ y } = 1.`;
  const { steps } = await explain(program, { atom: "yes" });
  const { text, values, because } = steps.find(({ kind }) => kind === "theory");
  equal([text, values, because.map((step) => steps[step].text)], ["&sum{ x; y : p } > 4", { x: 4, y: 1 }, ["p"]]);
  const blocked = (await explain(program, { atom: "no", candidate: "p yes maybe" })).steps;
  equal(blocked.filter(({ values }) => values).map(({ text, values }) => [text, values]), [
    ["&sum{ x } < y is false", { x: 4, y: 1 }],
    ["&sum{ y } = 1 is true", { y: 1 }],
  ]);
});

Deno.test("a candidate keeps its values, in each form, and is refused if they do not fit", async () => {
  const program = "&dom{ 0..9 } = x(1). big :- &sum{ x(1) } > 5. #show big/0.";
  const valueIn = async (source, candidate) =>
    (await explain(source, { atom: "big", candidate })).steps.find(({ values }) => values).values["x(1)"];
  equal(await valueIn(program, "Answer: 1\nbig\nAssignment:\nx(1)=8\nSATISFIABLE\n"), 8);
  equal(await valueIn(program, "\nAssignment:\nx(1)=2\nSATISFIABLE\n"), 2);
  equal(await valueIn(program, JSON.stringify({ Call: [{ Witnesses: [{ Value: ["big", "__csp(x(1),7)"] }] }] })), 7);
  equal(await valueIn("big :- &diff{ x(1) - 0 } > 5.", "big dl(x(1),70)"), 70);
  ok(await valueIn(program, "big") > 5);
  for (const answer of (await solve(program, { models: 0 })).answerSets) {
    equal(await valueIn(program + " &show{ }.", answer), answer.assignment.get("x(1)"));
  }
  await rejects(valueIn(program, "big __csp(x(1),2)"), /not an answer set/);
  await rejects(explain("{ a }. &sum{ x } > 1 :- a. &sum{ x } < 1.", { candidate: "a" }), /not an answer set/);
});

Deno.test("a variable or its value is not taken for an atom that is false", async () => {
  await rejects(explain("&diff{ x - y } <= -3.", { atom: "dl(y,3)" }), /value of the integer variable y/);
  await rejects(explain("&dom{ 1..2 } = x.", { atom: "x" }), /x is an integer variable/);
  equal((await explain("&dom{ 1..2 } = x. x.", { atom: "x" })).status, "true");
});

Deno.test("costs include the objectives", async () => {
  const program = `&dom{ 1..9 } = x. &dom{ 0..2 } = y. { a }. &sum{ x } >= 4 :- a. &minimize{ 2*x }. &maximize{ y }.
    :~ &sum{ y } > 0. [1]`;
  const explanation = await explain(program, { atom: "a" });
  const { total, terms, alternative } = explanation.cost;
  equal([total, alternative.total], [[1], [7]]);
  equal(terms.map(({ weight }) => weight).sort(), [-2, 1, 2]);
  equal(alternative.added.map(({ weight, tuple }) => [weight, tuple]), [[8, "2*x"]]);
  ok(!/theory_|#theory|_aux|#element|#objective/.test(allTexts(explanation)));
});

Deno.test("a conflict of assumptions names constraints from all steps, facts among them", async () => {
  const control = await createControl("{ a }. &dom{ 0..5 } = x. &dom{ 0..5 } = y. #program more. &sum{ x } > 7 :- a.");
  await control.ground("base");
  await control.ground("more");
  const { assumptions, rules } = await control.conflict({ assume: { a: true } });
  equal([String(assumptions), ...rules.map(({ text }) => text)], [
    "a,true",
    "&dom{ 0..5 } = x.",
    "&sum{ x } > 7 :- a.",
  ]);
});

const ATOMS = ["a", "b", "c"];

/** Ground programs with one rule on each line. */
function programs() {
  const [atom, small] = [fc.constantFrom(...ATOMS), fc.integer({ min: -2, max: 2 })];
  const [variable, relation] = [fc.constantFrom("x", "y", "z"), fc.constantFrom("<=", "<=", "<", "=", ">=", "!=")];
  const sign = fc.constantFrom("", "", "not ");
  const write = (parts, text) => fc.tuple(...parts).map((values) => text(...values));
  const difference = write(
    [variable, fc.constantFrom("x", "y", "z", "0"), relation, small],
    (x, y, r, k) => `&diff{ ${x}-${y} } ${r} ${k}`,
  );
  const sum = write(
    [variable, variable, atom, relation, small],
    (x, y, p, r, k) => `&sum{ 2*${x}; ${y} : ${p} } ${r} ${k}`,
  );
  const comparison = fc.oneof(difference, difference, difference, sum);
  const domain = write([small, small, variable], (low, high, x) => `&dom{ ${low}..${high + 1} } = ${x}`);
  const distinct = write([atom], (p) => `&distinct{ x; y; z : ${p} }`);
  const body = fc.array(write([sign, fc.oneof(atom, atom, comparison)], (s, it) => s + it), { maxLength: 2 });
  const rule = fc.oneof(
    {
      weight: 6,
      arbitrary: fc.record({ imposed: fc.oneof(comparison, comparison, comparison, domain, distinct), body }),
    },
    { weight: 2, arbitrary: fc.record({ atom, body, isChoice: fc.boolean() }) },
    { weight: 1, arbitrary: fc.record({ body: body.filter(({ length }) => length > 0) }) },
  );
  return fc.array(rule, { minLength: 5, maxLength: 12, size: "max" });
}

function textOf(rules) {
  return rules.map(({ imposed, atom, isChoice, body }) =>
    `${imposed ?? (isChoice ? `{ ${atom} }` : atom ?? "")}${body.length > 0 ? " :- " : ""}${body.join(", ")}.`
  ).join("\n");
}

/** The program in which only these lines demand anything, and only these atoms need a rule. */
function keepOnly(rules, causes) {
  return textOf([
    ...rules.flatMap((rule, i) => causes.includes(i + 1) ? rule : rule.atom ? { ...rule, isChoice: true } : []),
    ...ATOMS.filter((atom) => !causes.includes(atom)).map((atom) => ({ atom, isChoice: true, body: [] })),
  ]);
}

const isSolvable = async (text) => (await solve(text)).answerSets.length > 0;

Deno.test("a reason alone forces its claim but no part of it does, and its cycle is closed", async () => {
  const counts = { reasons: 0, cycles: 0 };
  await forAll([programs(), fc.option(fc.constantFrom(...ATOMS), { nil: undefined })], 150, async (rules, atom) => {
    const explanation = await explain(textOf(rules), { atom });
    const { status, reason } = explanation;
    ok(!/theory_|#theory|_aux|#element/.test(allTexts(explanation)));
    equal(status !== "unsatisfiable", await isSolvable(textOf(rules)));
    if (status === "unsatisfiable") ok(reason);
    if (!reason) return;
    counts.reasons++;
    const against = status === "unsatisfiable" ? "" : `\n:- ${status === "true" ? "" : "not "}${atom}.`;
    const { facts, given, supports, cycle } = reason;
    const causes = [
      ...[...facts, ...given, ...reason.rules].map(({ origin }) => origin.line),
      ...supports.map((it) => it.atom),
    ];
    ok(reason.minimal && !await isSolvable(keepOnly(rules, causes) + against));
    for (const i of causes.keys()) ok(await isSolvable(keepOnly(rules, causes.toSpliced(i, 1)) + against));
    if (!cycle) return;
    counts.cycles++;
    ok(cycle.excess > 0 && cycle.excess === cycle.links.reduce((sum, { gap }) => sum + gap, 0));
    for (const [i, { from, to, gap, constraint }] of cycle.links.entries()) {
      equal(from, cycle.links.at(i - 1).to);
      const stated = constraint.startsWith("not ") ? `:- ${constraint.slice(4)}.` : `${constraint}.`;
      ok(!await isSolvable(`${stated} &diff{ ${to} - ${from} } < ${gap}.`));
    }
  });
  ok(counts.reasons > 50 && counts.cycles > 15, JSON.stringify(counts));
});

Deno.test("the rules of a conflict have no answer set, but any fewer of them have", async () => {
  let conflicts = 0;
  await forAll([programs()], 150, async (all) => {
    const rules = all.filter(({ atom }) => !atom);
    const choices = `\n{ ${ATOMS.join("; ")} }.`;
    const conflict = await (await compile(textOf(rules) + choices)).conflict();
    equal(conflict === undefined, await isSolvable(textOf(rules) + choices));
    if (!conflict) return;
    conflicts++;
    const blamed = conflict.rules.map(({ text }) => text);
    ok(!await isSolvable(blamed.join(" ") + choices));
    for (const i of blamed.keys()) ok(await isSolvable(blamed.toSpliced(i, 1).join(" ") + choices));
  });
  ok(conflicts > 30);
});

Deno.test("without the plug-ins, a reason has the same constraints but no cycle", async () => {
  const program = "&diff{ a - b } <= -1. &diff{ b - c } <= -1. &diff{ c - a } <= 1. &diff{ d - a } <= 0.";
  const [{ reason: plain }, { reason: full }] = [await explainPlainly(program), await explain(program)];
  equal([plain.cycle, full.cycle.links.length, plain.rules], [undefined, 3, full.rules]);
});
