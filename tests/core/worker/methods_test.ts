/** Each method gives in a worker what it gives in this thread. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { plugins, whyNot } from "../../../plugins.ts";
import { LimitError, ProgramError, symbol, Term } from "../../../worker.ts";
import { pigeons } from "../../support/solving.ts";
import { closing, compare } from "./both.ts";

const BICYCLE = `{ pick(frame,(road;city)) } = 1. { pick(drive,(chain;belt)) } = 1.
  :- pick(frame,road), pick(drive,belt). %! A road frame takes no belt.
  odd :- missing. #minimize{ 3 : pick(frame,city); 2 : pick(drive,chain) }. #show pick/2.`;
const pick = (part, option) => new Term("pick", [symbol(part), symbol(option)]);

Deno.test("a program's methods", async () => {
  const [notes, best] = await compare(async (aspa, record) => {
    const program = await aspa.compile({ name: "bicycle.lp", text: new TextEncoder().encode(BICYCLE) });
    using _ = closing(program);
    await record(program.notes);
    const result = await program.solve();
    await record(result);
    const clash = [[pick("frame", "road"), true], ["pick(drive,belt)", true]];
    for (const options of [{ optMode: "enum", models: 0 }, { best: 2 }, { enumMode: "brave" }, { assume: clash }]) {
      await record(program.solve(options));
    }
    await record(program.solve({ assume: new Map(clash.slice(1)), onprogress() {} }));
    await record(program.conflict({ assume: clash.values() }));
    await record(program.conflict());
    await record(Array.fromAsync(program.answerSets({ optMode: "enum" })));
    const [answerSet] = result.answerSets;
    for (const candidate of [answerSet, new Set(answerSet.atoms), "pick(frame,road)"]) {
      await record(program.accepts(candidate));
    }
    await record(program.toBytes());
    using control = program.control();
    await record(control.notes);
    await record(control.solve({ assume: { "pick(drive,belt)": true } }));
    const ask = aspa.whyNot ?? whyNot;
    for (const options of [{ assume: clash }, { bound: [1] }, {}]) await record(ask(control, options));
  });
  match(String(notes), /^bicycle\.lp:3:10: note: /);
  equal([best.status, best.answerSets[0].atoms], ["optimal", [pick("drive", "chain"), pick("frame", "road")]]);
});

Deno.test("a control's methods, of which none waits for the one before", async () => {
  const values = await compare(async (aspa, record) => {
    using control = await aspa.createControl(
      "#program day(d). #external open(d). { visit(d) } :- open(d). #show visit/1.",
    );
    const calls = [control.ground("base", ["day", 1], ["day", symbol("sun")], "night")];
    control.setExternal("open(sun)", true);
    calls.push(control.solve({ models: 0 }), control.options("visit"));
    // A call that has to load the plug-ins keeps its place.
    calls.push(
      control.add(":- not visit(_), must(_).", { facts: { must: [1] }, plugins }),
      control.solve({ models: 0 }),
    );
    control.setExternal(new Term("open", [symbol("sun")]), false);
    calls.push(control.conflict());
    for (const call of calls) await record(call);
    await record(control.notes);
    await record(() => control.setExternal("open(3)", true));
    await record(() => control.setExternal("open(1)", "maybe"));
    await record(() => control.add("p(X)."));
    control.close();
    await record(() => control.solve());
  });
  equal([values[1].count, values[2].possible.map(String), values[4].count], [2, ["visit(sun)"], 1]);
  match(String(values[6]), /no part night\/0/);
  equal(values.slice(7).map((error) => error.constructor), [ProgramError, TypeError, ProgramError, TypeError]);
});

Deno.test("a database's methods, of which none waits for the one before", async () => {
  const rules = `#table leave(who: string, day: date). #table away(who: string, day: date).
    away(W,D) :- leave(W,D). { on(W) : staff(W) } = 1. :- on(W), away(W,_). :- staff("nobody").
    #show away/2. #show on/1.`;
  const day = new Date("2026-11-15");
  const values = await compare(async (aspa, record) => {
    using database = await aspa.createDatabase(rules, { facts: { staff: new Set(["ann", "bo"]) } });
    const calls = [
      () => database.update({ add: { leave: [{ who: "ann", day }].values() } }),
      () => database.rows("away", [undefined, 20772]),
      () => database.records("away", { day }),
      () => database.solve({ models: 0 }),
      () => database.explain({ atom: new Term("on", ["ann"]) }),
      () => database.update({ add: { leave: [["bo", "soon"]] } }),
      () => database.update({ add: { staff: ["cy"] } }, { signal: AbortSignal.abort() }),
      () => database.update({ remove: [new Term("leave", ["ann", 20772])], add: { staff: ["nobody"] } }),
      () => database.rows("away"),
    ].map((call) => call().catch((error) => error));
    for (const call of calls) await record(call);
    await record(aspa.formatExplanation(await calls[4]));
    await record(database.notes);
    database.close();
    await record(() => database.rows("away"));
  });
  equal([values[0].added, values[2]], [[new Term("away", ["ann", 20772])], [{ who: "ann", day }]]);
  equal([values[5], values[6], values[8]].map((error) => error.constructor), [TypeError, LimitError, ProgramError]);
});

Deno.test("an answer set's methods, for every kind of value", async () => {
  const source = `#table shift(who: string, day: date, pay: decimal(2), late: boolean). #table secret(n: integer).
    p(1,"a \\"b\\"",f(g,(1,),()),#inf,#sup,9007199254740991). p(-3). -p(x). secret(1).
    #show p/1. #show p/6. #show -p/1. #show shift/4. #show given/1. #show 42. #show "text". #show (1,2).`;
  const values = await compare(async (aspa, record) => {
    const shift = new Set([{ who: "Ann", day: new Date("2026-11-15"), pay: 37.9, late: true }]);
    const given = [new Term("f", [symbol("a"), "a", -Infinity], true), "__proto__"].values();
    const program = await aspa.compile(source, { facts: { shift, given } });
    using _ = closing(program);
    const notes = [];
    const { answerSets: [answerSet] } = await program.solve({ onNote: (note) => notes.push(note) });
    await record(answerSet.records("shift"));
    await record(answerSet);
    await record({ ...answerSet });
    for (const name of ["p", "p/1", "-p", "given", "", "/0", "shfit", "secret"]) await record(answerSet.rows(name));
    for (const table of ["shfit", "secret"]) await record(() => answerSet.records(table));
    await record(notes);
  });
  equal(values[0], [{ who: "Ann", day: new Date("2026-11-15"), pay: 37.9, late: true }]);
  match(String(values.at(-1)), /does not show shfit[^]*did you mean shift/);
});

Deno.test("integer variables and numbers", async () => {
  const sources = [
    "&dom{ 1..9 } = x. &sum{ 2*x } < 9. &maximize{ x }.",
    "z. &diff{ a - b } <= -3.",
    "{ p(1..3) } = 2. total(S) :- S = #sum{ 100*X : p(X) }. #maximize{ S : total(S) }.",
  ];
  const values = await compare(async (aspa, record) => {
    for (const source of sources) {
      const program = await aspa.compile(source, { numbers: "solve" });
      using _ = closing(program);
      const { answerSets: [answerSet] } = await program.solve({ onNote() {} });
      await record([answerSet, answerSet.rows("dl"), await program.accepts(answerSet)]);
    }
  });
  equal([values[0][0].assignment, values[1][1]], [new Map([["x", 4]]), [["a", 0], ["b", 3]]]);
});

Deno.test("terms that are very deep, or exponentially long", async () => {
  let deep = symbol("z");
  for (let i = 0; i < 50_000; i++) deep = new Term("s", [deep]);
  const values = await compare(async (aspa, record) => {
    const source = "t(0,a). t(N+1,f(T,T)) :- t(N,T), N < 60. #show. #show d(T) : d(T). #show long(T) : t(60,T).";
    const program = await aspa.compile(source, { facts: [new Term("d", [deep])] });
    using _ = closing(program);
    const { answerSets: [answerSet] } = await program.solve({ limits: { memory: 2 ** 26 } });
    await record(answerSet.rows("d")[0][0].length);
    await record(() => String(answerSet));
    await record(() => answerSet.rows("long"));
  });
  equal([values[0], values[1].limit, values[2].limit], [150_001, "memory", "memory"]);
});

Deno.test("errors keep their classes, and a stopped run its result", async () => {
  const values = await compare(async (aspa, record) => {
    await record(() => aspa.compile("p(X) :- not q(X).\nr("));
    await record(() => aspa.compile("p(1..100000).", { limits: { groundSize: 100 } }));
    await record(() => aspa.compile("q :- p(_).", { facts: { p: [[1], [1.5]] } }));
    const program = await aspa.compile(pigeons(12));
    using _ = closing(program);
    await record(program.solve({ limits: { work: 50_000 } }));
    await record(program.solve({ signal: AbortSignal.abort() }));
    await record(() => program.answerSets({ limits: { work: 50_000 } }).next());
    await record(() => program.solve({ models: -1 }));
    await record(async () => {
      using control = program.control({ slice: 0 });
      await control.solve();
    });
  });
  equal(values.slice(0, 3).map((error) => error.constructor), [ProgramError, LimitError, TypeError]);
  ok(values[3].stopped instanceof LimitError);
  equal([values[3].stopped.limit, values[4].stopped.limit, values[5].limit], ["work", "signal", "work"]);
});

Deno.test("onNote, onAnswerSet, include and plugins", async () => {
  const include = (path, from) => {
    if (path === "broken") throw new Error(`no luck in ${from}`);
    return Promise.resolve(path === "rules" ? "{ on(1..2) }. colour(red). ok :- colour(rde). #show on/1." : undefined);
  };
  const [heard] = await compare(async (aspa, record) => {
    const heard = [];
    const hear = (value) => heard.push(value);
    using control = await aspa.createControl('#include "rules".', { include, plugins, onNote: hear });
    await control.ground("base", "other");
    await control.solve({ models: 0, onAnswerSet: hear, assume: { "on(3)": false }, onNote: hear });
    await record(heard);
    await record(() => control.add('#include "broken". #include "absent".'));
  });
  match(heard.join("\n"), /rde[^]*no part other[^]*on\(3\)[^]*on\(1\) on\(2\)/);
});
