/** Declared tables on their way in and out: every spelling gives the right value or an error that names the cause. */
import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import * as fc from "fast-check";
import { writeCsv } from "../../cli/data/csv_writer.ts";
import { readAllTables } from "../../cli/data/tables.ts";
import { importCsvLibrary } from "../../cli/files.ts";
import { denoSystem } from "../../cli/system/deno.ts";
import { useSystem } from "../../cli/system/system.ts";
import { sourceOf } from "../../core/control/answer_set.ts";
import { READ_TABLES } from "../../core/input/facts.ts";
import { solve, Term } from "../../mod.ts";
import { aspa, inFolder } from "../support/process.ts";

useSystem(denoSystem);

async function read(program, files, notes = []) {
  const data = Object.entries(files).map(([name, text]) => ({ source: { name, text } }));
  const onNote = (note) => notes.push(String(note));
  const readTables = (declared) => readAllTables(data, { declared, onNote, loadLibrary: importCsvLibrary });
  return (await solve(program, { [READ_TABLES]: readTables, onNote })).answerSets[0];
}

async function column(type, cells, separator = ",") {
  const text = `n${separator}v\n${cells.map((cell, i) => `${i}${separator}"${cell}"\n`).join("")}`;
  return (await read(`#table t(n: integer, v: ${type}).`, { "t.csv": text })).rows("t").map(([, value]) => value);
}

const DAY = 20827;

for (
  const [type, cells, values, separator] of [
    ["decimal(2)", ["4.5", "$1,204.50", "-$3", "($0.07)", "7.10-", ".5", "+2.500", "−1.25"], [
      450,
      120450,
      -300,
      -7,
      -710,
      50,
      250,
      -125,
    ]],
    ["decimal(2)", ["4,5 €", "1.204,50 €", "1 204,50", "1\u202f204", "１２"], [450, 120450, 120450, 120400, 1200]],
    ["decimal(2)", ["CHF 1'204.50", "12,34,567.00"], [120450, 123456700]],
    ["decimal(2)", ["1,204"], [120400]],
    ["decimal(2)", ["1.204"], [120400], ";"],
    ["decimal(3)", ["1.204"], [1204]],
    ["decimal(3)", ["1,204"], [1204], ";"],
    ["integer", ["1,000", "12.00", "007", "9007199254740991"], [1000, 12, 7, 9007199254740991]],
    [
      "date",
      ["2027-01-09", "2027/1/9", "20270109", "9 Jan 2027", "January 9th, 2027", "09-Jan-27"],
      Array(6).fill(DAY),
    ],
    ["date", [
      "Saturday, 9 January 2027",
      "9. Januar 2027",
      "9 janvier 2027",
      "2027年1月9日",
      "2027-01-09T00:00:00.000Z",
    ], Array(5).fill(DAY)],
    ["date", ["01/09/2027", "01/31/2027"], [DAY, DAY + 22]],
    ["date", ["09.01.27", "31.01.27"], [DAY, DAY + 22]],
    ["date(dmy)", ["09/01/2027"], [DAY]],
    ["date(mdy)", ["1/9/2027"], [DAY]],
    ["date", ["01/01/1970", "1969-12-31"], [0, -1]],
    ["time", ["9:05", "09:05:00", "12:00 AM", "12:30 p.m.", "5 PM", "17h15", "24:00", "36:30"], [
      545,
      545,
      0,
      750,
      1020,
      1035,
      1440,
      2190,
    ]],
    ["boolean", ["Yes", "n", "TRUE", "0", "wahr"], ["true", "false", "true", "false", "true"]],
    ["symbol", ["NIGHT", "Night", "earlyShift"], ["night", "night", "earlyShift"]],
    ["string", ["007", "night", " x ", "e\u0301\u00a0a\u200b", "'t Hart", "'=1", ""], [
      "007",
      "night",
      "x",
      "é a",
      "'t Hart",
      "=1",
      "",
    ]],
  ]
) Deno.test(`${type} reads ${cells.join(" | ")}`, async () => equal(await column(type, cells, separator), values));

for (
  const [type, cells, message] of [
    ["decimal(2)", ["1.50", "1.125"], /t.csv:3.*"1.125" in the column v has more decimals than decimal\(2\)/],
    ["decimal(2)", ["1.125"], /may be 1.125 or 1125/],
    ["decimal(2)", ["1.5", "1,5"], /t.csv:3.*has a decimal comma, but "1.5" has not/],
    ["decimal(2)", ["$1", "€1"], /another currency/],
    ["decimal(2)", ["1,23,4"], /is no decimal\(2\)/],
    ["decimal(2)", ["15%"], /plain number/],
    ["decimal(2)", ["90071992547409.93"], /too large/],
    ["integer", ["1.23457E+11"], /lost digits/],
    ["integer", ["1", ""], /t.csv:3.*an empty cell in the column v/],
    ["integer", ["-"], /is no integer/],
    ["date", ["2027-02-29"], /is no date/],
    ["date", ["46396"], /format the column as dates/],
    ["date", ["2027-01-09 14:00"], /a column of its own/],
    ["date", ["13/01/2027", "01/13/2027"], /t.csv:3.*has the month first/],
    ["date", ["2027-01-20", "02/01/2027"], /t.csv:3[^]*date\(dmy\) or date\(mdy\)/],
    ["date(mdy)", ["13/01/2027"], /no date in the order mdy/],
    ["time", ["9:05:30"], /whole minutes/],
    ["time", ["13 PM"], /is no time/],
    ["time", ["9"], /is no time/],
    ["boolean", ["maybe"], /yes or no/],
    ["symbol", ["late shift"], /declare other text as a string/],
  ]
) {
  Deno.test(`${type} refuses ${cells.join(" | ")}`, () =>
    rejects(column(type, cells), { name: "ProgramError", message }));
}

Deno.test("columns are found by name, below any title, and rows are numbered through all files", async () => {
  const program = "#table sale(line: row, unit_price: decimal(2), item: symbol).";
  const notes = [];
  const files = {
    "Sale.csv": 'Sales of May\n\n;ITEM;Note;"Unit Price (€)"\n0;Kite;x;1,50\n1;Kite;y;1,50\n',
    "more.json": '{"sale": [{"item": "yoyo", "tags": [{"a": null}], "unitPrice": 25e-1}, [0.1, " Top "]]}',
  };
  equal(String(await read(program, files, notes)), "sale(1,150,kite) sale(2,150,kite) sale(3,250,yoyo) sale(4,10,top)");
  equal(notes, []);
  equal(String(await read(program, { "sale.csv": "" }, notes)) + notes, "");
  await rejects(
    read(program, { "sale.csv": "item,unit prize\nkite,1\n" }),
    /no column unit_price[^]*is it "unit prize"/,
  );
  await rejects(read(program, { "sale.csv": "item,Item,unit_price\n" }), /two columns are named item/);
  await rejects(read(program, { "sales.csv": "item,unit_price\n" }), /did you mean sale\?/);
  await rejects(read(program, { "sale.json": '[{"item": null, "unit_price": 1}]' }), /column item, is null/);
  equal(String(await read("#table t(v: decimal(2)).", { "t.csv": "v\n1,50\n" })), "t(150)");
});

Deno.test("the note on an undeclared date or amount shows a declaration that reads it", async () => {
  const notes = [];
  const files = { "t.csv": "Full Name,Rate,Starts,Zip\nAnn Lee,37.9,2027-01-09,01234\nBo,4.25,2027-01-10,99999\n" };
  await read("", files, notes);
  const declaration = "#table t(full_name: string, rate: decimal(2), starts: date, zip: string).";
  ok(notes[0].endsWith(declaration), notes[0]);
  equal(String((await read(declaration, files)).atoms[0]), 't("Ann Lee",3790,20827,"01234")');
});

Deno.test("a written table reads back as the same facts, and no text of it starts a formula", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."'=+-@ \t\n\",;|aZ1.é"), maxLength: 5 });
  const cells = {
    "string": text,
    "integer": fc.maxSafeInteger(),
    "decimal(2)": fc.integer(),
    "decimal(3)": fc.integer({ min: -9999, max: 9999 }),
    "date": fc.integer({ min: -300_000, max: 1_000_000 }),
    "time": fc.integer({ min: -100, max: 5000 }),
    "boolean": fc.boolean().map((it) => new Term(String(it))),
    "symbol": fc.constantFrom("a", "earlyShift", "_x'", "total").map((name) => new Term(name)),
  };
  const table = fc.array(fc.constantFrom("string", ...Object.keys(cells)), { minLength: 1, maxLength: 3 })
    .chain((types) =>
      fc.tuple(fc.constant(types), fc.array(fc.tuple(...types.map((type) => cells[type])), { maxLength: 5 }))
    );
  await fc.assert(
    fc.asyncProperty(table, fc.constantFrom(",", "\t"), async ([types, rows], separator) => {
      const program = `#table t(${types.map((type, i) => `c${i}: ${type}`)}).`;
      const [written] = (await solve(program, { facts: rows.map((row) => new Term("t", row)) })).answerSets;
      const { text, remark } = writeCsv("t", written.atoms, sourceOf(written).table.terms.tables.get("t"), separator);
      equal(remark, undefined);
      equal(String(await read(program, { [separator === "," ? "t.csv" : "t.tsv"]: text })), String(written));
      const { data } = (await importCsvLibrary()).parse(text, { delimiter: separator, newline: "\n" });
      for (const cell of data.flat()) ok(!/^[=+@\t]|^-(?![\d.:]+$)/.test(cell), cell);
    }),
    { seed: 1, numRuns: 400 },
  );
});

const PLAN = {
  "plan.lp": `#table duty(who: symbol, day: date).
person(ines; omar). day(#date(2027-01-09)..#date(2027-01-10)).
{ duty(P,D) : person(P) } = 1 :- day(D).
{ key(P,D) : duty(P,D) } = 1 :- day(D), duty(_,D).
:- duty(P,D), duty(P,D+1).
:- duty(omar,#date(2027-01-09)).
#show duty/2.`,
};
const DUTY = "who,day\nines,2027-01-09\nomar,2027-01-10\n";

Deno.test("--csv writes the last answer, and refuses before the search what cannot work", () =>
  inFolder({ ...PLAN, "old.csv": "a\n1\n" }, async (cwd) => {
    const run = (...words) => aspa(["plan.lp", ...words], "", { cwd });
    equal(await run("--csv=duty").then(({ stdout, stderr }) => stdout + stderr), DUTY);
    match((await run("--csv=duty=out.tsv", "-q")).stdout, /SATISFIABLE/);
    equal(await Deno.readTextFile(`${cwd}/out.tsv`), DUTY.replaceAll(",", "\t"));
    match((await run("--csv=dutty")).stderr, /does not have\n.*did you mean duty/);
    match((await run("--csv=key")).stderr, /does not show/);
    equal((await run("old.csv", "--csv=duty=old.csv")).code, 2);
    const { code, stdout, stderr } = await aspa(["--csv=p"], "p(1). :- p(1).");
    equal([code, stdout, /no table is written/.test(stderr)], [1, "", true]);
    const plain = await aspa(["--csv=p"], 'p(a,"b").');
    equal(plain.stdout, "column1,column2\na,b\n");
    match(plain.stderr, /only with #table p\(column1: symbol, column2: string\)/);
  }));

Deno.test("--facts takes an earlier answer in JSON, whole or one predicate under another name", () =>
  inFolder(PLAN, async (cwd) => {
    await Deno.writeTextFile(`${cwd}/last.json`, (await aspa(["plan.lp", "--json"], "", { cwd })).stdout);
    const shown = async (program, flag) => (await aspa(["-V0", flag], program, { cwd })).stdout.split("\n")[0];
    equal(
      await shown("#table duty(who: symbol, day: date).", "--facts=last.json"),
      "duty(ines,20827) duty(omar,20828)",
    );
    equal(await shown("", "--facts=was=last.json"), "was(ines,20827) was(omar,20828)");
  }));

Deno.test("check says which rules an edited table breaks, and blames no choice that the table leaves open", () =>
  inFolder({
    ...PLAN,
    "duty.csv": DUTY,
    "edit.csv": "Day;Who\n9 Jan 2027;Ines\n10 Jan 2027;Ines\n",
    "late.csv": `${DUTY}zoe,2027-01-09\n`,
  }, async (cwd) => {
    const run = (file) => aspa(["check", "plan.lp", `--candidate-file=${file}`], "", { cwd });
    equal(await run("duty.csv").then(({ code, stdout, stderr }) => [code, stdout + stderr]), [0, "ANSWER SET\n"]);
    const { code, stdout } = await run("duty=edit.csv");
    equal([code, stdout.split("\n")], [4, [
      "Broken once: plan.lp:5: :- duty(P,D), duty(P,D+1).",
      "  :- duty(ines,2027-01-09), duty(ines,2027-01-10).",
      "NOT AN ANSWER SET",
      "",
    ]]);
    match((await run("duty=late.csv")).stdout, /^No rule allows:\n {2}duty\(zoe,2027-01-09\) {2}\[late.csv:4\]$/m);
    match((await run("edit.csv")).stderr, /--candidate-file=NAME=edit.csv/);
  }));
