import { deepStrictEqual as equal, ok, rejects, throws } from "node:assert";
import { format } from "../../../core/tools/formatter/format.ts";
import { completionsAt } from "../../../core/tools/language/completion.ts";
import { Document } from "../../../core/tools/language/document.ts";
import { fixesFor } from "../../../core/tools/language/fixes.ts";
import { formattingEdits } from "../../../core/tools/language/formatting.ts";
import { hoverAt } from "../../../core/tools/language/hover.ts";
import { definitionsOf, nameAt, outlineOf } from "../../../core/tools/language/navigation.ts";
import { problemsOf } from "../../../core/tools/language/problems.ts";
import { rename, RenameRefusal } from "../../../core/tools/language/rename.ts";
import { mutateText, SPARE_STATEMENTS } from "../../support/mutations.ts";
import { randomProgram } from "../../support/grammar.ts";
import { Random } from "../../support/random.ts";

/** The arguments of a question about a text, in which `‸` marks the cursor. */
function at(marked) {
  const document = new Document("/a.lp", marked.replace("‸", ""));
  return [[document], document, marked.indexOf("‸")];
}

function withEdits(text, edits) {
  return edits.toSorted((one, other) => other.start - one.start)
    .reduce((result, { start, end, text }) => result.slice(0, start) + text + result.slice(end), text);
}

function renamed(marked, newName) {
  const [program, document, cursor] = at(marked);
  return withEdits(document.original, rename(program, nameAt(program, document, cursor), newName));
}

const problemsIn = (text, signal) => problemsOf(new Document("/a.lp", text), { include: () => undefined, signal });

Deno.test("rename changes every mention of one name, and nothing that is only spelled like it", () => {
  // `$` stands for the name where it must change.
  for (
    const [text, name, newName] of [
      [
        `‸$(1). -$(2). $((1;2)). p(1,2). { $(X) : q(p(X)) } :- not $(X), "p" = p. % p(1)
         #show $/1. #show -$/1. #show p/2. #defined $/1. #external $(3). #project $(4). #show p(5) : $(5).
         #heuristic $(1). [1,sign] :~ $(X). [1,p(X)] #minimize{ 1 : $(1); 2 : $(2) }. #edge (a,b; c,d) : $(1).
         a :- 1 [$(1) = 2], sum({X | $(X)}) > 1, &sum{ p(1) : $(1) } < 2. #program s. $(9). $(X)?`,
        "p",
        "other",
      ],
      ["#table $(name: string). #table b(p: ‸$.name). $(x). p(x,y).", "p", "staff"],
      ["#const $ = 2. n. p(1..‸$, f($), n(1), @n($)). #show n/0. &dom{ 1..$ } = x.", "n", "size"],
      ["#program step($). a(‸$) :- b($-1), t.", "t", "time"],
      ["&dom{ 1..2 } = ‸$(1). &show{ $/1; x }.", "x", "start"],
      ["%! {$} is {Y}\n:- p(‸$), Sum({Y | q($,Y)}) > 1.\nq(X,X) :- p(X).", "X", "Who"],
    ]
  ) equal(renamed(text.replaceAll("$", name), newName), text.replace("‸", "").replaceAll("$", newName));
});

Deno.test("rename refuses what would change the meaning", () => {
  for (
    const [text, newName, reason] of [
      ["‸p(1). q(2).", "q", /already a predicate q\/1/],
      [":- p(‸X,Y).", "Y", /already a variable Y/],
      ["‸p(1).", "P", /small letter/],
      ["‸p(1).", "not", /small letter/],
      ["p(‸X).", "x", /capital letter/],
      ["‸p(1).\np(2; 3,4).", "q", /pool in line 2 of a.lp/],
      ["‸p(1).\na :- ) p(2).", "q", /syntax error in line 2/],
    ]
  ) throws(() => renamed(text, newName), (error) => error instanceof RenameRefusal && reason.test(error.message));
  equal(renamed("‸p(1). q(2,3). a :- ).", "q"), "q(1). q(2,3). a :- ).");
});

Deno.test("definitions are declarations, heads and first facts, also after an unfinished statement", () => {
  const lines = (marked) => {
    const [program, document, cursor] = at(marked);
    return definitionsOf(program, nameAt(program, document, cursor))
      .map(({ mention }) => document.text.source.slice(0, mention.start).split("\n").length);
  };
  equal(lines("p(0).\np(1..2).\np(3).\n{ p(4) }.\nnot p(5).\n:- p‸(X).\n#external p(6).\np(7,8)."), [1, 4, 7]);
  equal(lines(":- q(‸red).\nq(blue).\nq(red).\nr(red)."), [3]);
  equal(lines("a :- ‸p(X), q(\np(1) :- b."), [2]);
  equal(lines(":- ‸p."), []);
});

Deno.test("hover has the columns, the comment and the counts", () => {
  const hover = (marked) => {
    const { code, comment, summary } = hoverAt(...at(marked)) ?? {};
    return [code, comment, summary];
  };
  equal(
    hover(
      "% A row.\ns(a,1,2,b).\n" +
        '#table s(who: t.name, "Größe": decimal(2), on: date(dmy), x: symbol). % All staff.\n:- ‸s(_,_,_,_).',
    ),
    ['#table s(who: t.name, "Größe": decimal(2), on: date(dmy), x: symbol).', "All staff.", "s/4: 1 fact"],
  );
  equal(hover("% Title\n\na. % Of a.\n%* Two\n   lines *%\n%! message\n‸p(X,1) :- q(X).\np(1,Y) :- q(Y)."), [
    "p(X,Y)",
    "Two\nlines",
    "p/2: 2 rules",
  ]);
  equal(hover("%% The size.\n#const n = 8.\np(n‸)."), ["#const n = 8.", "The size.", ""]);
  equal(hover(":- ‸p(1)."), ["p(_)", "", "p/1: no facts or rules here"]);
  equal(hoverAt(...at("p(‸red).")), undefined);
});

Deno.test("completion offers what fits the place", () => {
  const known = "#const size = 2. shift(early). seen(X) :- shift(X).\n";
  const words = (marked) => completionsAt(...at(known + marked)).items.map(({ word }) => word);
  equal(words("a(Who) :- s‸\nstart."), ["Who", "seen", "shift", "start", "size", "not"]);
  equal(words("a :- shift(e‸"), ["early", "size"]);
  equal(words("#show s‸"), ["seen/1", "shift/1"]);
  equal(words("#table t(a: d‸").slice(1, 3), ["date", "decimal"]);
  ok(words("#‸").includes("#show") && words("&‸").includes("&diff"));
  ok(words("a :- #‸").includes("#count") && !words("a :- #‸").includes("#show"));
  for (const marked of ["% s‸", "%* s‸ *%", "%* s‸", 'p("s‸").', 'p("s‸', "a :- % s‸\n b.", "p(1‸"]) {
    equal(words(marked), [], marked);
  }
  ok(words("%* c *% s‸").includes("shift"));
});

Deno.test("the outline lists what a file defines", () => {
  const document = new Document(
    "a.lp",
    "#const n = 1. #table t(a: row). e(1). e(2). :- x.\n#program step(k). { d(k) }.",
  );
  equal(outlineOf(document).map(({ kind, label }) => `${kind} ${label}`), [
    "constant n",
    "table t/1",
    "predicate e/1",
    "part #program step(k)",
    "predicate d/1",
  ]);
});

Deno.test("each near miss has a fix that takes the problem away", async () => {
  for (
    const text of [
      "shift(night). :- shift([nigth|night]).",
      'staff("Anna"). staff("Bo"). off("Bo",1). off("Bo",2). off(["Annna"|"Anna"],3). :- staff(P), off(P,_).',
      "colour(red). a :- not [color|colour](red).",
      "colour(red). #show [color|colour]/1.",
      "#const limit = 2. n(1..3). a :- n(X), X < [limti|limit].",
      "q(1). r(1). p([Itme|Item]) :- q(Item), r(Item).",
      "q(1). r(1). a(Person) :- q(Person), r([Persno|Person]).",
      "nurse(ann). leave(ann,2). works(ann,1..3). :- works(N,D), not [leave(D,N)|leave(N,D)].",
      "[#shwo|#show].",
      "a :- [#cuont|#count]{ 1 } > 0.",
      "a :- not &[dif|diff]{ x - y } < 1.",
      "p(1). %! no\n:- p(Item). %! {[Itme|Item]} is wrong",
      "a. % aspa-ignore [near-mis|near-miss]",
      "d(1). :- d(X), X > [2026-11-15|#date(2026-11-15)].",
      'd(1). :- d(X), X > ["09:30"|#time(09:30)].',
      "b.\r\n[|#defined gone/1.\r\n]%! why\r\n:- gone(1).",
    ]
  ) {
    const [before, after] = ["$1", "$2"].map((side) => text.replace(/\[(.*)\|([^]*)\]/, side));
    const fixes = (await problemsIn(before)).flatMap(fixesFor);
    equal(fixes.map((fix) => withEdits(before, [fix])), [after]);
    equal(await problemsIn(after), []);
  }
  for (const text of ["p(1,2). :- p(1).", "d((2026-11)-15)."]) equal((await problemsIn(text)).map(fixesFor), [[]]);
});

Deno.test("a check has the notes of grounding, and none that only the command line could settle", async () => {
  const spans = async (text) => (await problemsIn(text)).map(({ start, end }) => text.slice(start, end));
  equal(await spans("p(1/0).\r\nq(@f(1))."), ["/"]);
  equal(await spans("p(1/0). % aspa-ignore"), []);
  equal(await spans('#include "gone.lp".\r\na :- b\r\n'), ["b", "#include"]);
  equal(await spans("#table a(x: symbol). #table b(y: a.x). b(c)."), []);
  equal(await spans("#include <incmode>. #program step(t). a(t). #program check(t). :- query(t), t < 5."), []);
  equal(await spans("%? test: a\n#const n = 1.\n%? test: b\n#const n = 2."), []);
  await rejects(problemsIn("n(0). n(X+1) :- n(X).", AbortSignal.abort()), { name: "LimitError" });
});

Deno.test("no question fails, anywhere in a damaged program", async () => {
  for (let seed = 0; seed < 40 * Number(Deno.env.get("ASPA_RUNS") ?? 1); seed++) {
    const random = new Random(seed);
    const statements = [...randomProgram(seed), random.pick(SPARE_STATEMENTS), "#table t(a: t.b, b: row)."];
    const text = statements.map((text) => random.chance(0.15) ? mutateText(random, text) : text).join(
      random.pick([" ", "\r\n"]),
    );
    const document = new Document("a.lp", text);
    const isInText = ({ start, end }) => 0 <= start && start <= end && end <= text.length;
    const problems = await problemsOf(document, { include: () => undefined });
    ok([...problems, ...problems.flatMap(fixesFor), ...outlineOf(document).map(({ name }) => name)].every(isInText));
    for (let cursor = 0; cursor <= text.length; cursor += random.int(1, 9)) {
      ok(isInText(completionsAt([document], document, cursor)));
      hoverAt([document], document, cursor);
      const found = nameAt([document], document, cursor);
      for (const { mention } of found ? definitionsOf([document], found) : []) {
        equal(document.text.read(mention), found.mention.name);
      }
    }
    if (!problems.some(({ severity }) => severity === "error")) {
      equal(withEdits(text, formattingEdits(document)), format("a.lp", text));
    }
  }
});
