import { deepStrictEqual as equal, ok, throws } from "node:assert";
import { Lexer } from "../../../core/syntax/lexer.ts";
import { formatBytes } from "../../../core/tools/formatter/encodings.ts";
import { format } from "../../../core/tools/formatter/format.ts";
import { LINE_WIDTH } from "../../../core/tools/formatter/output.ts";
import { checkFormatting } from "../../support/formatting.ts";
import { mutateText, SPARE_STATEMENTS } from "../../support/mutations.ts";
import { randomProgram } from "../../support/grammar.ts";
import { Random } from "../../support/random.ts";

const lines = (...all) => all.join("\n") + "\n";
const long = (letter) => letter.repeat(40);

function tokensOf(text) {
  const tokens = [];
  for (const lexer = new Lexer({ name: "a.lp", text, start: 0 }); lexer.type !== "end"; lexer.advance()) {
    tokens.push(text.slice(lexer.offset, lexer.end));
  }
  return tokens;
}

async function gives(text, ...expected) {
  equal(await checkFormatting(text), lines(...expected));
}

Deno.test("each construct has one spacing, however it was spaced", async () => {
  for (
    const expected of [
      "1 { a(X) : b(X), c(X,Y); d } 2 :- e(X,Y), X < Y+1, not not f.",
      "a :- X = -3..-1, Y = X - -1, Z = |X-Y|-|-1|, W = X?Y, -p(~X**2).",
      "a | b; c, d.",
      "p(X) : q(X); r :- s(X) : t(X); u.",
      ":~ a(X), b. [1@2,X,@f(X)]",
      ":- S = #sum{ W,I : w(I,W); 1 : b }, not #count{} > S, #inf { a } #sup.",
      "#sum+{ W : take(I) : item(I,W) } <= 9.",
      'p(1; 2,3; (4,); (); f(;); "a  ,b").',
      "&dom{ -3 .. -1; 1..n-1 } = x.",
      "&sum{ 2*x + y; -z : p } >= v(T+1) :- not &diff{ x - y } <= -3.",
      "&disjoint{ s(X)@D : t(X,D) }.",
      "p :- sum({{X | exists Y, Z. p(X,Y), q(Z)}}) > 10, COUNT({X,Y | p(X), q(Y)}) ≥ 1.",
      "p ← 1 [a = 2, not b = 3] 4.",
      "a :- .",
      "reach(X)?",
      "#const n = 3. [override]",
      '#table staff(name: string, "Größe": decimal(2), boss: staff.name).',
      "#include <incmode>.",
      "#show -p/1.",
      "#show p(X) : q(X), not r.",
      "#heuristic a : b. [1@2,sign]",
      "#edge (a,b; c,d) : e.",
      "#minimize{ 1@2,X : p(X) }.",
      "#program step(t,k).",
    ]
  ) {
    await gives(expected, expected);
    await gives(tokensOf(expected).join("  \t"), expected);
  }
  await gives("a:-b,c(X,Y),X<Y.:-d.", "a :- b, c(X,Y), X < Y.", ":- d.");
});

Deno.test("literals keep the way they were written", () =>
  gives(
    'p( #date(2027-01-09) , #time("09:30"), #decimal(37.90,\n 2), 0xFF, "a\\n", 007) <- q, 1<>2, 1==1.',
    'p(#date(2027-01-09),#time("09:30"),#decimal(37.90, 2),0xFF,"a\\n",007) <- q, 1 <> 2, 1 == 1.',
  ));

Deno.test("a long statement breaks from the outside in", async () => {
  const [a, b, c] = ["a", "b", "c"].map(long);
  await gives(`${a} :- ${b}, ${c}.`, `${a} :-`, `    ${b}, ${c}.`);
  await gives(`p :- ${a}, ${b}, ${c}.`, "p :-", `    ${a},`, `    ${b},`, `    ${c}.`);
  await gives(
    `:- p, #sum{ 1 : ${a}, ${b}, ${c}; 2 : q } > 3.`,
    ":- p,",
    "   #sum{",
    `       1 : ${a}, ${b},`,
    `           ${c};`,
    "       2 : q",
    "   } > 3.",
  );
  await gives(`1 { ${a}; ${b}; ${c} } 1 :- p.`, "1 {", `    ${a};`, `    ${b};`, `    ${c}`, "} 1 :- p.");
  await gives(`:~ ${a}, ${b}. [1,${c}]`, `:~ ${a}, ${b}.`, `    [1,${c}]`);
  await gives(`p(${a};${b};${c}).`, `p(${a}; ${b};`, `    ${c}).`);
  await gives(
    `#table t(${a}:date,${b}:time,c:row).`,
    "#table t(",
    `    ${a}: date,`,
    `    ${b}: time,`,
    "    c: row",
    ").",
  );
});

Deno.test("a long condition breaks before its tuple does", async () => {
  await gives(
    `#minimize{ W,I,x : ${long("a")}(I), ${long("b")}(I), c(I,W) }.`,
    "#minimize{",
    `    W,I,x : ${long("a")}(I),`,
    `        ${long("b")}(I), c(I,W)`,
    "}.",
  );
});

Deno.test("a list with one item on each line stays so, and other breaks go", async () => {
  await gives("a :- b,\n c,\n d.", "a :-", "    b,", "    c,", "    d.");
  await gives("a :- b\n , c\n , d\n .", "a :-", "    b,", "    c,", "    d.");
  await gives("a :-\n b, c,\n d.", "a :- b, c, d.");
});

Deno.test("rows of facts and groups of lines stay", async () => {
  await gives(
    "\n\n  a(1).a( 2 ).   a(3;4).\nb.\n\n\n\nc. d :- c. e. #show e/0.",
    "a(1). a(2). a(3; 4).",
    "b.",
    "",
    "c.",
    "d :- c.",
    "e.",
    "#show e/0.",
  );
  const rows = (await checkFormatting(Array.from({ length: 500 }, (_, i) => `edge(${i},0).`).join(""))).split("\n");
  ok(rows.length < 75 && rows.every((row) => row.length <= LINE_WIDTH));
  for (const empty of ["", " \n\n"]) equal(format("a.lp", empty), "");
});

Deno.test("comments keep their places", async () => {
  await gives(
    "#!/bin/aspa\n  % one  \na.% two\nbbb.   % three\n\n\n% four",
    "#!/bin/aspa",
    "% one",
    "a.   % two",
    "bbb. % three",
    "",
    "% four",
  );
  await gives(
    "a :- b, % why\n c,%* so *%d,\n % own\n e.",
    "a :-",
    "    b, % why",
    "    c, %* so *%",
    "    d,",
    "    % own",
    "    e.",
  );
  await gives("a :- b % x\n , c % y\n .", "a :-", "    b   % x", "    , c % y", "    .");
  await gives("%* a %* nested *%\n   b *%  p( 1 ).", "%* a %* nested *%", "   b *% p(1).");
  await gives('p("% no comment" ).', 'p("% no comment").');
});

Deno.test("messages stay with their rules, and silenced lines keep their code", async () => {
  await gives("%! first\n:- a. :- b.  %! second", "%! first", ":- a.", ":- b. %! second");
  const wide = `p :- ${long("a")}, ${long("b")}, ${long("c")}.`;
  await gives(`% aspa-ignore\n${wide}`, "% aspa-ignore", wide);
  await gives("a:-b. c:-d,  % aspa-ignore\ne,f. g:-h.", "a :- b. c :- d, % aspa-ignore", "    e, f.", "g :- h.");
});

Deno.test("a comment can exempt lines or a file, and what is only for clingo is copied", async () => {
  const aligned = ["% aspa-fmt-ignore", "  m(1,   2).  % x", "  m(10, 20).  % y", ""];
  await gives(lines(...aligned, "m(1,   2)."), ...aligned, "m(1,2).");
  const silenced = ["% aspa-fmt-ignore", "a :-", "", "b. c :- d. % aspa-ignore"];
  await gives(lines(...silenced), ...silenced);
  equal(format("a.lp", "% aspa-fmt-ignore-file\na:-b"), "% aspa-fmt-ignore-file\na:-b");
  const script = ["#script (python)", "def f(x):  return x  % 2. ", "#end."];
  const theory = "#theory t {  e { - : 1, unary };  &a/0 : e, any }.";
  await gives(lines("a:-b.", ...script, theory, "c:-d."), "a :- b.", ...script, theory, "c :- d.");
  throws(() => format("a.lp", "#script (python)\nx = 1."), /a.lp:1:1: error: #script/);
});

Deno.test("every syntax error is reported with its place", () => {
  throws(() => format("a.lp", "a :- b\nc.\nd(.\n%* open"), ({ diagnostics }) => {
    equal(diagnostics.map(({ location }) => location.line), [2, 3, 4]);
    return true;
  });
  throws(() => format("a.lp", `p${"(".repeat(600)}1${")".repeat(600)}.`), /a.lp:1:\d+: error: the nesting limit/);
});

Deno.test("a file keeps its line ends, its byte order mark and its encoding", () => {
  equal(
    format("a.lp", "\ufeffa:-b.\r\n%* 👩\u200d👧\r\n*%\r\nc\u200b\u00a0."),
    "\ufeffa :- b.\r\n%* 👩\u200d👧\r\n*%\r\nc.\r\n",
  );
  equal(format("a.lp", 'a("\r"). % x\rb.\r'), 'a("\r"). % x\nb.\n');
  const units = (text) => Array.from(text, (char) => char.charCodeAt(0));
  const encoders = [
    (text) => [...new TextEncoder().encode(`\ufeff${text}`)],
    (text) => units(`\ufeff${text}`).flatMap((unit) => [unit & 255, unit >> 8]),
    (text) => units(text).flatMap((unit) => [unit >> 8, unit & 255]),
    units,
  ];
  for (const encode of encoders) {
    for (const value of ['"Zoë"', "zoe"]) {
      const formatted = formatBytes("a.lp", Uint8Array.from(encode(`p( ${value} ).% voilà\u00a0\n`)));
      equal([...formatted], encode(`p(${value}). % voilà\u00a0\n`));
    }
  }
  throws(() => formatBytes("a.lp", Uint8Array.of(...new TextEncoder().encode("a ← b. %"), 0xe9)), /another encoding/);
});

Deno.test("random programs in random layouts keep their trees, comments, messages and silences", async () => {
  const blanks = [
    "\n",
    "\n",
    "\n\n",
    "\r\n",
    "\t",
    " % c\n",
    "\n% c\n\n",
    " %* c *% ",
    "%* c\n*%",
    "\n%! m\n",
    " %! m\n",
  ];
  const runs = 250 * Number(Deno.env.get("ASPA_RUNS") ?? 1);
  let accepted = 0;
  for (let seed = 0; seed < runs; seed++) {
    const random = new Random(seed);
    const statements = [...randomProgram(seed), random.pick(SPARE_STATEMENTS)];
    const written = statements.map((text) => random.chance(0.03) ? mutateText(random, text) : text).join(" ");
    // Longer names make lines break at every depth.
    const tokens = tokensOf(written.replace(/\b[pqXZ]\b/g, (name) => name.repeat(1 + seed % 4 * 6)));
    const share = random.pick([0, 0.02, 0.2]);
    const spare = [
      ...blanks,
      ...seed % 3 === 0 ? [" % aspa-ignore\n", "\n% aspa-ignore\n", "\n% aspa-fmt-ignore\n"] : [],
    ];
    const text = tokens.map((token) => token + (random.chance(share) ? random.pick(spare) : " ")).join("");
    const formatted = await checkFormatting(text.replace(/[\0\u200b]|#script/g, ""));
    if (formatted === undefined) continue;
    accepted++;
    if (share === 0) equal(formatted.split("\n").filter((line) => line.length > LINE_WIDTH), [], `seed ${seed}`);
  }
  ok(accepted > runs / 2);
});
