/** Declared tables in the module: JavaScript values in, records out, and the types that check both. */
import { deepStrictEqual as equal, match, rejects, throws } from "node:assert";
import { compile, createControl, explain, formatExplanation, load, solve } from "../../../mod.ts";
import { projectPath } from "../../../scripts/bundle.ts";
import { aspa, inFolder } from "../../support/process.ts";

const BOOKING = `#table guest(name: string, vip: boolean).
#table stay(line: row, who: guest.name, night: date, check_in: time, price: decimal(2), room: symbol).`;
const guest = [{ name: "Ines", vip: true }];
const stay = { who: "Ines", night: new Date("2027-01-09"), checkIn: "15:30", price: 79.9, room: "Suite", note: null };
const RECORD = { line: 1, who: "Ines", night: stay.night, check_in: "15:30", price: 79.9, room: "suite" };

const withStay = (change) => solve(BOOKING, { facts: { guest, stay: [{ ...stay, ...change }] } });

Deno.test("facts take dates, booleans and decimals, and records give them back", async () => {
  const { answerSets: [answer], notes } = await withStay({});
  equal([String(answer), notes], ['guest("Ines",true) stay(1,"Ines",20827,930,7990,suite)', []]);
  equal([answer.records("stay"), answer.records("guest")], [[RECORD], guest]);
  for (const change of [{ night: "2027-01-09", price: "79.900" }, { night: new Date(2027, 0, 9) }]) {
    equal((await withStay(change)).answerSets[0].records("stay"), [RECORD]);
  }
  const listed = await solve(BOOKING, {
    facts: { guest: [["Ines", true]], stay: [["Ines", stay.night, "15:30", 79.9, "suite"]] },
  });
  equal(String(listed.answerSets), String(answer));
});

Deno.test("a value that does not fit is an error that names its place, and nothing is rounded", async () => {
  for (
    const change of [
      { price: 0.1 + 0.2 },
      { price: NaN },
      { price: undefined },
      { night: new Date("2027-01-09T12:34:56Z") },
      { night: new Date("no date") },
      { night: "2027-02-30" },
      { night: 20827 },
      { room: "two words" },
    ]
  ) {
    await rejects(withStay(change), {
      name: "TypeError",
      message: new RegExp(`stay, row 1, column ${Object.keys(change)}: `),
    });
  }
  await rejects(withStay({ who: "Inez" }), /"Inez" in row 1, column who of stay does not occur[^]*did you mean "Ines"/);
  await rejects(solve(BOOKING, { facts: { guests: guest } }), /facts of guests[^]*did you mean guest\?/);
  await rejects(solve(BOOKING, { facts: { guest: [["Ines", true, 3]] } }), /column 3/);
});

Deno.test("faulty declarations and literals get located errors", async () => {
  for (
    const [text, message] of [
      ["#table t(a: money).", /1:13: .*no type of a column/],
      ["#table t(a: decimal).", /decimal\(0 to 9\)/],
      ["#table t(a: string). #table t(b: string).", /1:22: .*declared twice/],
      ["#table t(a_b: string, aB: string).", /same name/],
      ["#table t(a: u.b).", /u.b leads to no declared column/],
      ["#table t(a: t.b, b: t.a).", /leads to no declared column/],
      ["p(#date(2027-02-30)).", /1:3: .*no date/],
      ["p(#decimal(1.5)).", /#decimal\(37.90, 2\)/],
      ["p(#decimal(1.555, 2)).", /no decimal/],
      ["p(#time(9:60)).", /no time/],
    ]
  ) await rejects(solve(text), { name: "ProgramError", message });
  const { answerSets } = await solve('p(#date(1970-01-03)+1, #time("9:05"), -#decimal(1.5, 2), #decimal(-0.05,2)).');
  equal(String(answerSets), "p(3,545,-150,-5)");
});

Deno.test("declarations last through compiling, and through the calls of a control", async () => {
  const bytes = (await compile(BOOKING, { facts: { guest, stay: [stay] } })).toBytes();
  equal((await load(bytes).solve()).answerSets[0].records("stay"), [RECORD]);
  const stored = load(await Deno.readFile(projectPath("tests/fixtures/declared_tables.bin")));
  equal((await stored.solve()).answerSets[0].records("due"), [{ day: stay.night, amount: 12.5 }]);
  using control = await createControl(BOOKING, { facts: { guest } });
  await control.ground("base");
  await rejects(control.add("", { facts: { stay: [{ ...stay, who: "Omar" }] } }), /does not occur/);
  await control.add("", { facts: { stay: [stay] } });
  equal((await control.solve()).answerSets[0].records("stay"), [RECORD]);
});

Deno.test("rows and records speak up about a predicate that is misspelt or hidden, but not about an empty one", async () => {
  const notes = [];
  const program =
    "#table hid(n: integer). #table odd(d: date). odd(soon). hid(1). late(X) :- hid(X), X > 1. #show late/1. #show odd/1.";
  const [answer] =
    (await solve(`${program} #show gone(X) : late(X).`, { onNote: (note) => notes.push(String(note)) })).answerSets;
  equal([answer.rows("late"), answer.rows("late/1"), answer.rows("gone"), notes], [[], [], [], []]);
  equal([answer.rows("lte"), answer.rows("hid")], [[], []]);
  match(notes.join("\n"), /not show lte.*\n.*did you mean late\?\n.*not show hid.*\n.*add a #show/);
  throws(() => answer.records("hid"), /does not show hid\/1/);
  throws(() => answer.records("late"), /no #table late/);
  throws(() => answer.records("odd"), /soon in column d of odd is no date/);
});

Deno.test("explanations write values as the table does, and take a date in their question", async () => {
  const program = "#table shut(day: date, fee: decimal(2)). #table go(day: date). { go(20827) }. :- go(D), shut(D,F).";
  const text = formatExplanation(
    await explain(program, { atom: "go(2027-01-09)", facts: { shut: [["2027-01-09", 5]] } }),
  );
  match(text, /^go\(2027-01-09\) is false[^]*shut\(2027-01-09,5.00\)[^]*for D=2027-01-09, F=5.00/);
});

const TYPED_USE =
  `import { type AnswerSet, compile, createControl, explain, load, solve, type SolveResult } from "ASPA";
import type { Stay, Tables } from "./tables.ts";

interface Person { name: string; vip: boolean }
declare const people: readonly Person[];
await solve("", { facts: { guest: people } });

const result = await solve<Tables>("", { facts: { guest: people }, onAnswerSet: (it) => it.records("guest")[0].vip });
const stays: Stay[] = result.answerSets[0].records("stay");
const plain: [SolveResult, AnswerSet] = [result, result.answerSets[0]];
const inferred: SolveResult = {} as Awaited<ReturnType<typeof solve>>;
await explain("", { candidate: result.answerSets[0] });
(await load<Tables>((await compile<Tables>("")).toBytes()).control().solve()).answerSets[0].records("stay")[0].night.getTime();
// @ts-expect-error: a misspelt table
await solve<Tables>("", { facts: { guests: people } });
// @ts-expect-error: a missing column
await (await createControl<Tables>("")).add("", { facts: { guest: [{ name: "Ines" }] } });
// @ts-expect-error: a wrong type
await solve<Tables>("", { facts: { guest: [["Ines", "yes"]] } });
// @ts-expect-error: a misspelt table
result.answerSets[0].records("stays");
// @ts-expect-error: a misspelt column
result.answerSets[0].records("stay")[0].prize;
console.log(stays, plain, inferred);
`;

Deno.test("with the output of aspa types, the compiler checks facts and records", async () => {
  const use = TYPED_USE.replace("ASPA", import.meta.resolve("../../../mod.ts"));
  await inFolder({ "tables.ts": (await aspa(["types"], BOOKING)).stdout, "use.ts": use }, async (cwd) => {
    const { success, stderr } = await new Deno.Command(Deno.execPath(), { args: ["check", "use.ts"], cwd }).output();
    equal(success, true, new TextDecoder().decode(stderr));
  });
});
