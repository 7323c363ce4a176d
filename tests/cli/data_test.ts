/** Data files, as people and spreadsheets save them. */
import { deepStrictEqual as equal, match } from "node:assert";
import { readTables } from "../../cli/data/tables.ts";
import { denoSystem } from "../../cli/system/deno.ts";
import { solve } from "../../mod.ts";
import { aspa, inFolder } from "../support/process.ts";
import { failure } from "../support/solving.ts";

async function read(text, name = "t.csv", predicate = undefined) {
  const notes = [];
  const tables = await readTables({ name, text }, {
    predicate,
    onNote: (note) => notes.push(`${note}`),
    loadLibrary: async () => (await denoSystem.importCsvLibrary()).default,
  });
  const { answerSets } = await solve("", { tables });
  return { facts: String(answerSets), lines: tables.flatMap(({ lines }) => [...lines]), notes };
}

const FACTS = 't("Bo, Jr.",day,-7) t("Zoë",night,12)';
const CLEAN = 'name,shift,hours\nZoë,night,12\n"Bo, Jr.",day,-7\n';
const utf16 = (text) => new Uint8Array(Uint16Array.from("\ufeff" + text, (char) => char.charCodeAt(0)).buffer);

Deno.test("a table gives the same facts however it was saved", async () => {
  const forms = [
    CLEAN,
    new TextEncoder().encode("\ufeff" + CLEAN.replaceAll("\n", "\r\n")),
    CLEAN.replaceAll("\n", "\r").trim(),
    utf16("name\tshift\thours\r\nZoë\tnight\t12\r\nBo, Jr.\tday\t-7\r\n"),
    Uint8Array.from(CLEAN, (char) => char.charCodeAt(0)),
    "name;shift;hours\nZoë;night;12\nBo, Jr.;day;-7\n",
    "sep=|\nname|shift|hours\nZoë|night|12\nBo, Jr.|day|-7\n",
    '"name","shift","hours"\n"Zoë","night","12"\n"Bo, Jr.","day","-7"',
    'Rota for May\n\nname,shift,hours\n\nZoë, night ,+12\n,,\n"Bo, Jr.",day,-7\n\n',
    "Rota, May;;\n;;\nname;shift;hours\nZoë;night;12\nBo, Jr.;day;-7\n",
    ',name,shift,hours,,\n,Zoë,night,12,,\n,"Bo, Jr.",day,-7,,\n',
  ];
  for (const form of forms) equal((await read(form)).facts, FACTS, String(form));
  equal((await read("day\nmon\n\ntue\n")).facts, "t(mon) t(tue)");
});

Deno.test("a cell is data, whatever it holds, and keeps its line", async () => {
  const { facts, lines } = await read('a,b\n"x). :- y. %","two\nlines"\nnot,_\n\nf(1),"say ""hi"""\nX,\n');
  equal(facts, 't("X","") t("f(1)","say \\"hi\\"") t("not","_") t("x). :- y. %","two\\nlines")');
  equal(lines, [2, 4, 6, 7]);
  const long = "a,b\n" + '1,"x\ny"\n'.repeat(30_000) + "2,z\n";
  equal((await read(long)).lines.at(-1), 60_002);
});

Deno.test("a gap or a word among integers is noted", async () => {
  const { notes } = await read("name,most,least\nann,2,1\nbob,,1\ncy,3,n/a\n");
  equal(notes.map((note) => note.split("\n")[0]), [
    "t.csv:3:1: note: an empty cell is no integer, as most of the column most are",
    't.csv:4:1: note: "n/a" is no integer, as most of the column least are',
  ]);
});

Deno.test("decimals, dates and leading zeros stay strings, with one note for each column", async () => {
  const { facts, notes } = await read("price;day;zip\n1,5;2026-05-01;01234\n2,5;2026-05-02;10115\n");
  equal(facts, 't("1,5","2026-05-01","01234") t("2,5","2026-05-02",10115)');
  equal(notes.map((note) => note.match(/^t.csv:2:1: note: .* column (\w+) stays a string/)?.[1]), [
    "price",
    "day",
    "zip",
  ]);
  match((await read("1,2\n3,4\n")).notes[0], /taken as the header/);
});

Deno.test("a ragged row or an ambiguous file gets a located error", async () => {
  const cases = [
    ["a,b\n1,2\n3\n", /t.csv:3:1: error: this row has 1 cell, and the header has 2/],
    ["a,b\n\n1,2,3\n", /t.csv:3:1: error: this row has 3 cells/],
    ["name\nAnn\nLee, Bo\n", /t.csv:3:1: error: this row has 2 cells/],
    ["a,,b\n1,2,3\n", /t.csv:2:1: error: column 2 has a value but no name/],
    ['a,b\n1,2\n3,"x\n4,5\n', /t.csv:3:1: error: a quoted cell is not closed/],
    ["a,b;c\n1,2;3\n", /t.csv:1:1: error: the cells could be separated by commas or by semicolons[^]*sep=/],
    [Uint8Array.of(80, 75, 3, 4, 0), /a workbook/],
  ];
  for (const [text, message] of cases) match((await failure(read(text))).message, message);
  match((await failure(read("a\n", "My list.csv"))).message, /--facts=NAME=FILE/);
});

Deno.test("JSON has the rows of the module's facts, each with its line", async () => {
  const json =
    '{\n"n": [1,\n"a"],\n"job": [\n{"id": 1, "size": 2.5},\n{"size": 3, "id": "[,"}],\n"-e": [[1, 2]], "none": []}';
  const { facts, lines, notes } = await read(json, "d.json");
  equal([facts, lines, notes.length], ['n(1) n("a") job(1,"2.5") job("[,",3) -e(1,2)', [2, 3, 5, 6, 7], 1]);
  equal((await read("[[1,2]]", "d.json", "e")).facts, "e(1,2)");
  const cases = [
    ['{"p": [1,\nnull]}', /d.json:2:1: error: row 2 of p, column 1, is null/],
    ['{"p": [{"a": 1},\n{}]}', /d.json:2:1: error: row 2 of p, column a, is missing/],
    ['{"p": [1],\n"p": [2]}', /d.json:2:1: error: "p" is given twice/],
    ['{"p": [1],\n\n"q": [2] "r"}', /d.json:3:1: error: this is not JSON/],
    ['{\n"P": []}', /d.json:2:1: error: "P" is no name/],
    ["[1]", /must hold an object of predicates/],
  ];
  for (const [text, message] of cases) match((await failure(read(text, "d.json"))).message, message);
});

Deno.test("every command takes data files, and an explanation cites their lines", () =>
  inFolder({
    "p.lp": "#const n = 1. :- off(n,_). :- off(_,3).",
    "off.csv": "who,day\nn,2\n",
    "More days.txt": "who\tday\n\nbo\t3\n",
  }, async (cwd) => {
    equal((await aspa(["p.lp", "off.csv", "-V0"], "", { cwd })).stdout, "off(n,2)\nSATISFIABLE\n");
    const { stdout } = await aspa(["explain", "p.lp", "off.csv", "--facts=off=More days.txt"], "", { cwd });
    match(stdout, /off\(bo,3\) +\[More days.txt:3\]/);
    equal((await aspa(["p.lp", "--facts=Off=off.csv"], "", { cwd })).code, 2);
  }));
