/** What keeps a control from misleading: notes on late facts and early questions, and options that are honoured. */
import { deepStrictEqual as equal, match, ok, rejects, throws } from "node:assert";
import { compile, createControl, explain, formatExplanation } from "../../../mod.ts";

/** The notes on late facts after some calls. A text is added, and anything else is a list of parts to ground. */
async function lateNotes(source, ...calls) {
  using control = await createControl(source);
  for (const call of calls) await (typeof call === "string" ? control.add(call) : control.ground(...call));
  return control.notes.flatMap(({ message }) => /grounded before (.*) was added/.exec(message)?.[1] ?? []);
}

Deno.test("a fact that earlier rules would have read gets a note at the literal", async () => {
  using control = await createControl('user("ann").\ncan(U) :- user(U), not banned(U).');
  await control.ground("base");
  await control.add("", { facts: { banned: ["ann", "bo"] } });
  const late = control.notes.filter(({ hint }) => /createDatabase/.test(hint));
  equal(late.map(({ location: { line, column } }) => [line, column]), [[2, 24]]);
  match(late[0].message, /banned\("ann"\)/);
  for (
    const rule of [
      "a :- p(1,x).",
      "a :- not p(1,_).",
      "a :- p(_,_).",
      "a(N) :- N = #count{ X : p(X,Y) }.",
      "{ a(X) : p(X,x) }.",
      "a :- q(X) : p(X,Y).",
      "a(X) :- p(X+1,x).",
      ":~ p(X,Y). [X]",
    ]
  ) {
    equal(await lateNotes(rule, ["base"], "p(1,x)."), ["p(1,x)"], rule);
    equal(
      await lateNotes(`${rule} #program more. q(1). p(X,x) :- q(X), X < 2.`, ["base"], ["more"]),
      rule.includes("q(X)") ? ["q(1)", "p(1,x)"] : ["p(1,x)"],
      rule,
    );
  }
  const users = "#program user(u). can(u) :- not banned(u).";
  equal(await lateNotes(users, [["user", 1]], [["user", 2]], "banned(3).", "banned(1)."), ["banned(1)"]);
});

Deno.test("facts that change no earlier rule get no note", async () => {
  equal(await lateNotes("a :- p(1,f(X)). b :- not p(2,_).", ["base"], "p(1,g(1)). p(3,3). p(1). -p(2,2). q."), []);
  equal(await lateNotes("#external e. a :- e. f. b :- f.", ["base"], "e. f."), []);
  equal(await lateNotes("a :- p.", "p.", ["base"]), []);
  equal(await lateNotes("p(1). -p(2).", ["base"], "p(3). -p(4)."), []);
  const planner = `time(0). seen(start,0). #program step(t). time(t). seen(at(t),t).
    { go(t) } :- seen(_,t-1), not obs(_,t). :- go(t), time(T), T < t, obs(stop,T). past(X,t) :- seen(X,T).`;
  const steps = [1, 2, 3].flatMap((time) => [`obs(rain,${time}).`, [["step", time]]]);
  equal(await lateNotes(planner, ["base"], ...steps), []);
});

Deno.test("a question before any ground gets a note, unless all of the program came through add", async () => {
  using control = await createControl("a.");
  await control.add("b.");
  match((await control.solve()).notes[0].message, /before any part was grounded/);
  using added = await createControl("");
  await added.add("b.");
  using grounded = await createControl("a.");
  await grounded.ground("base");
  equal([(await added.solve()).notes, (await grounded.solve()).notes], [[], []]);
});

Deno.test("setExternal waits for the calls before it", async () => {
  using control = await createControl("#external e.");
  const calls = [control.ground("base")];
  for (const value of [true, false, true]) {
    control.setExternal("e", value);
    calls.push(control.solve().then(({ answerSets }) => String(answerSets)));
  }
  throws(() => control.setExternal("e", "yes"), TypeError);
  throws(() => control.setExternal("e(", true), /expected/);
  equal(await Promise.all(calls), [undefined, "e", "", "e"]);
});

Deno.test("a setExternal that fails after waiting fails the next call, and leaves a note", async () => {
  using control = (await compile("#external e.")).control();
  const before = control.solve();
  control.setExternal("f", true);
  control.setExternal("g", true);
  control.setExternal("e", true);
  await rejects(control.solve(), /f is not an external atom/);
  equal([String((await before).answerSets), String((await control.solve()).answerSets)], ["", "e"]);
  equal(control.notes.map(({ message }) => message), ["f is not an external atom", "g is not an external atom"]);
  throws(() => control.setExternal("f", true), /f is not an external atom/);
});

Deno.test("conflict blames a bound only if it is needed, and keeps nothing of it", async () => {
  const program = await compile("{ a; b; c; d }. :- a, not b. :- c, d. :~ b. [5] :~ c. [1]");
  for (const asked of [program, program.control()]) {
    const { assumptions, rules, bound } = await asked.conflict({ assume: { c: true, a: true }, bound: [4] });
    equal([String(assumptions), rules.map(({ text }) => text), bound], ["a,true", [":- a, not b."], [4]]);
    equal(await asked.conflict({ assume: { c: true, a: true }, bound: [6] }), undefined);
    equal(await asked.conflict({ bound: [-1] }), { assumptions: [], rules: [], bound: [-1] });
    ok(!("bound" in await asked.conflict({ assume: { c: true, d: true }, bound: [0] })));
    equal(await asked.conflict({ assume: { a: true } }), undefined);
    await rejects(asked.conflict({ bound: 4 }), TypeError);
  }
});

Deno.test("explain keeps to assumptions, and names them", async () => {
  const source =
    "#const n = 1. { roof; rack; p(n) }. :- rack, not roof. #external rain. wet :- rain. #external sun. [true]";
  const claim = async (options) => (await explain(source, options)).summary;
  equal(await claim({ atom: "roof", assume: { rack: true } }), "roof is true in every answer set.");
  equal(await claim({ atom: "wet", assume: { rain: true } }), "wet is true in every answer set.");
  equal(await claim({ atom: "sun", assume: new Map([["sun", false]]).entries() }), "sun is false in every answer set.");
  equal(await claim({ assume: { "p(n)": true } }), "The program has no answer set.");
  await rejects(claim({ candidate: "sun", assume: { rack: true } }), /not an answer set/);
  const conflict = await explain(source, { assume: { rack: true, "p(1)": true, roof: false } });
  equal(conflict.reason.rules.map(({ origin }) => origin.text).sort(), [
    ":- not rack.",
    ":- rack, not roof.",
    ":- roof.",
  ]);
  match(formatExplanation(conflict), /<assume>:1: :- not rack\./);
  const sum = "{ a; b }. total(S) :- S = #sum{ 3 : a; 4 : b }.";
  for (const numbers of ["solve", "ground"]) {
    equal((await explain(sum, { numbers, atom: "a", assume: { "total(4)": true } })).status, "false");
    equal((await explain(sum, { numbers, assume: { "total(5)": true } })).status, "unsatisfiable");
  }
  const steps = "#include <incmode>. #program step(t). { go(t) }. #program check(t). :- query(t), not go(t).";
  equal((await explain(steps, { atom: "go(2)", assume: { "go(1)": false } })).status, "true");
});
