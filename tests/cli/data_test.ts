/** Data files, as people and spreadsheets save them. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { readTables } from "../../cli/data/tables.ts";
import { denoSystem } from "../../cli/system/deno.ts";
import { READ_TABLES } from "../../core/input/facts.ts";
import { inputOf } from "../../examples/playground/input.ts";
import { solve } from "../../mod.ts";
import { aspa, inFolder } from "../support/process.ts";
import { failure } from "../support/solving.ts";

async function read(text, name = "t.csv", predicate = undefined, options = {}) {
  const notes = [];
  const tables = await readTables({ name, text }, {
    ...options,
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

const firstLines = (notes) => notes.map((note) => note.split("\n")[0]).join("\n");

Deno.test("the extension and the quotes decide where a row is split", async () => {
  const cases = [
    ["t.csv", 'k,steps\n1,"a; b\nc; d\ne; f"\n2,"g; h\ni; j"\n', 't(1,"a; b\\nc; d\\ne; f") t(2,"g; h\\ni; j")'],
    ["t.csv", 'k;steps\n1;"a,b\nc,d\ne,f"\n', 't(1,"a,b\\nc,d\\ne,f")'],
    ["t.csv", '"a|b",c\n"1|2",3\n', 't("1|2",3)'],
    ["t.csv", 'a, "b"\n1, "x y"\n', 't(1,"x y")'],
    ["t.csv", "first name;price\nann;1,5\nbo;2,5\n", 't(ann,"1,5") t(bo,"2,5")'],
    ["t.csv", "task\nwash; dry\ncut; sew\n", 't("cut; sew") t("wash; dry")'],
    ["t.csv", "tags\na|b\nc|d\n", 't("a|b") t("c|d")'],
    ["t.csv", "size; colour\nred\nblue\n", "t(blue) t(red)"],
    ["t.tsv", "town\nRome, Italy\nOslo, Norway\n", 't("Oslo, Norway") t("Rome, Italy")'],
    ["t.tsv", "town, country\nRome, Italy\nOslo, Norway\n", 't("Oslo, Norway") t("Rome, Italy")'],
    ["t.tsv", "home town\nRome,Italy\nOslo,Norway\n", 't("Oslo,Norway") t("Rome,Italy")'],
    ["t.tsv", "a,b,c\td\n1,2,3\t4\n", 't("1,2,3",4)'],
    ["t.tsv", "a,b\n1,2\n", "t(1,2)"],
  ];
  for (const [name, text, facts] of cases) equal((await read(text, name)).facts, facts, text);
  match((await read("a,b\n1,2\n", "t.tsv")).notes[0], /has no tabs, so its rows are split at commas/);
  match((await read("tags\na|b\nc|d\n")).notes[0], /read as one column, although its rows hold bars/);
});

Deno.test("a row above the header is skipped only with a note", async () => {
  const table = "who,day,hours\nann,mon,3\nbo,tue,4\n";
  const titles = [
    "Rota\n",
    "Rota for May\n\n",
    "Rota,May,\n,,\n",
    "Rota,May\n",
    "Rota\nMade:,2026-05-01\n\n",
    "# a\n# b\n",
  ];
  for (const title of titles) {
    const { facts, notes } = await read(title + table);
    equal(facts, "t(ann,mon,3) t(bo,tue,4)", title);
    match(
      firstLines(notes),
      RegExp(`^t.csv:1:1: note: .* skipped as a title, and line ${title.split("\n").length} is .*$`),
    );
  }
  for (const text of ["Plan,June\n,\nwho,day\nann,mon\nbo,tue\n", "Guest list\n\nwho\nann\nbo\n"]) {
    match(firstLines((await read(text)).notes), /^t.csv:1:1: note: this row is taken as the header, so line 3 gives/);
  }
  for (const text of [table, table.replaceAll("\n", "\n\n"), table.replace("\n", "\n\n"), "who\nann\n\nbo\ncy\n"]) {
    equal((await read(text)).notes, [], text);
  }
});

Deno.test("a row with a cell too many is refused, and never taken for the header", async () => {
  const cases = [
    ["who,\nann,\nbo,away\ncy,\n", 3],
    ["who,\nann,away\nbo,\ncy,\n", 2],
    ["who,\nann,\nbo,away\n", 3],
    ["guest list,\nann,\nbo,away\ncy,\n", 3],
    ["who,\nann,\n,\nbo,away\ncy,\ndi,\n", 4],
    ["town\nRome, Italy\nOslo, Norway\n", 2],
    ["home town\nRome, Italy\nOslo, Norway\n", 2],
    ["price\n1,5\n2,5\n", 2],
    [",a\n0,x\n1,y\n", 2],
    ["a,b\nx,y\n\nu,v,w\np,q\n", 4],
    ["a,b\n1,2\n3,4\n\nx,y,z\n1,2,3\n", 5],
    ['a,b,c\n1, "x, y"\n', 2],
    ["```csv\na\n```\n", 1],
  ];
  for (const [text, line] of cases) match((await failure(read(text))).message, RegExp(`^t.csv:${line}:1: error`), text);
});

Deno.test("rows that are likely no data of their own stay facts, with a note", async () => {
  const cases = [
    ["who,n\nann,3\nbo,4\nTotal,7\n", /^t.csv:4:1: note: this looks like a row of totals/],
    ["who,n\nann,3\nbo,4\n\nGrand total:,7\nMean,3\n", /^t.csv:5:1: note: this looks like a row of totals/],
    ["who,n\nann,3\nbo,4\n,7\n", /^t.csv:4:1: note: this looks like a row of totals/],
    ["who,n,m\nann,3,1\nbo,4,1\ncy,5,2\nAll,12,4\n", /^t.csv:5:1: note: this looks like a row of totals/],
    ["who,day\nann,mon\nwho,day\nbo,tue\n", /^t.csv:3:1: note: this row repeats the header/],
    ["who,day\nann,mon\nbo,Mon\n", /^t.csv:3:1: note: "Mon" and "mon" in the column day are different values$/],
    ["\n", /^t.csv:1:1: note: this file is empty/],
    ["who,n\nann,1\nbo,2\ncy,3\n", /^$/],
    ["op,kind\nmax,plain\nsum,plain\n", /^$/],
  ];
  for (const [text, note] of cases) match(firstLines((await read(text)).notes), note, text);
  const { facts, notes } = await read('{"t": [["a",3],\n["b",4],\n["total",7]]}', "d.json");
  equal(facts, 't("a",3) t("b",4) t("total",7)');
  match(notes[0], /^d.json:3:1: note: this looks like a row of totals/);
});

Deno.test("random tables come back cell for cell, across the pieces in which they are read", async () => {
  let state = 7;
  const below = (bound) => (state = state * 48271 % 2147483647) % bound;
  const bits = ["A", "B c", ",", ";", "|", "\t", "\n", "\n\n", '"', "é"];
  const loadLibrary = async () => (await denoSystem.importCsvLibrary()).default;
  for (let round = 0; round < 80; round++) {
    const [separator, width] = [",;\t|"[below(4)], 2 + below(3)];
    const cellOf = () => `X${Array.from({ length: below(6) }, () => bits[below(bits.length)]).join("")}Y`;
    const rows = Array.from({ length: round % 10 ? 1 + below(8) : 9000 }, () => Array.from({ length: width }, cellOf));
    if (round === 10) rows[5][0] = "X" + "long\n".repeat(50_000) + "Y";
    const written = rows.map((row) =>
      row.map((cell) => /["\n]/.test(cell) || cell.includes(separator) ? `"${cell.replaceAll('"', '""')}"` : cell)
        .join(separator) + "\n"
    );
    const text = ["a", "b", "c", "d"].slice(0, width).join(separator) + "\n" + written.join("");
    const bytes = round % 20
      ? new TextEncoder().encode(text.replaceAll("\n", "\r\n"))
      : Uint8Array.from(text, (char) => char.charCodeAt(0));
    const [table] = await readTables({ name: "t.csv", text: bytes }, { loadLibrary });
    equal([...table.rows], rows, `round ${round}`);
    equal(table.lines[rows.length - 1], 1 + written.slice(0, -1).join("").split("\n").length);
  }
});

Deno.test("JSON keeps the order of its keys and the digits of its numbers", async () => {
  const keyed = '{"t": [{"who": "ann", "10": 1, "9": 2}, {"9": 4, "who": "b\\u00f6", "10": 3}]}';
  equal((await read(keyed, "d.json")).facts, 't("ann",1,2) t("bö",3,4)');
  const numbers = "[[9007199254740991, -9007199254740993, 1.0, 2e3, -0, 1.50, 1.00000000000000000001, 1e999, 1e-999]]";
  equal(
    (await read(numbers, "d.json", "t")).facts,
    't(9007199254740991,"-9007199254740993",1,2000,0,"1.5","1.00000000000000000001","1e999","1e-999")',
  );
  const cases = [
    ['{"p": [{"a": 1,\n"a": 2}]}', /:1:1: error: row 1 of p has the key a twice/],
    ['{"p": [1,\n]}', /:2:1: error: this is not JSON: "]" stands where a value should be/],
    ['{"p": [01]}', /not JSON/],
    ['{"p": ["a\\x"]}', /unknown escape/],
    ['{"p": ["a', /a string is not closed/],
    ['{"p": [[1,[2]]]}', /row 1 of p, column 2, is a list/],
    ['{"p": [1]}\n{"q": [2]}', /:2:1: error: .* where the end of the file should be/],
  ];
  for (const [text, message] of cases) match((await failure(read(text, "d.json"))).message, message);
});

Deno.test("reading data counts as work, and so can be stopped", async () => {
  const options = { limits: { work: 50_000 } };
  const files = { "t.csv": "a,b\n" + "1,2\n".repeat(1e5), "d.json": `{"t": [${"[1,2],".repeat(1e5)}1]}` };
  for (const [name, text] of Object.entries(files)) {
    equal((await failure(read(text, name, undefined, options))).limit, "work");
  }
});

Deno.test("data counts towards --max-source", () =>
  inFolder({ "p.lp": "a.", "t.csv": "n\n1\n2\n3\n", "d.json": '{"e": [1]}' }, async (cwd) => {
    const run = (...args) => aspa(["p.lp", "t.csv", "d.json", ...args], "", { cwd });
    equal((await run("--max-source=20")).code, 0);
    const { code, stdout, stderr } = await run("--max-source=19", "--json");
    equal([code, JSON.parse(stdout).Result], [3, "UNKNOWN"]);
    match(stderr, /source size limit of 19 characters was reached in d.json/);
  }));

Deno.test("no control code of a file reaches standard error, while a pipe gets strings as they are", () =>
  inFolder({
    "p.lp": 'a(X+1) :- t(X,_). #include "\x1b[2J.lp".',
    "\x1b[2J.lp": "b :- c.",
    "t.csv": 'x,"\x1b]0;y\x07\nz"\n\x1b[1m\x9b,1.5\n',
  }, async (cwd) => {
    const { stdout, stderr } = await aspa(["p.lp", "t.csv"], "", { cwd });
    ok(!/[^\n\P{Cc}]/u.test(stderr), stderr);
    ok(stderr.includes("column \\u001b]0;y\\u0007 z stays") && stderr.includes("\\u001b[2J.lp:1"), stderr);
    ok(stdout.includes('t("\x1b[1m\x9b","1.5")'));
  }));

Deno.test("the playground stops reading a table when its signal fires", async () => {
  const work = { files: [{ name: "t.csv", text: "n\n" + "1\n".repeat(1000) }], constants: "" };
  const [, options] = inputOf(work, { signal: AbortSignal.abort() });
  equal((await failure(options[READ_TABLES](new Map()))).limit, "signal");
});
