import { deepStrictEqual as equal, doesNotMatch, match } from "node:assert";
import { projectPath } from "../../scripts/bundle.ts";
import { aspa, inFolder, startAspa } from "../support/process.ts";

Deno.test("the example passes, and needs all its constraints", async () => {
  const { code, stdout, stderr } = await aspa(["test", projectPath("examples/testing")]);
  equal([code, stderr], [0, ""]);
  match(stdout, /need 2 of 2 constraints\.\n\n3 passed, 0 failed\n$/);
});

Deno.test("tests are found by the names of their files, in order, and once", async () => {
  const test = "%? test: t\na.\n%? every: a";
  const names = ["b_test.lp", "a/x.test.lp", "latest.lp", ".git/y.test.lp", "node_modules/z.test.lp", "other.lp"];
  await inFolder(Object.fromEntries(names.map((name) => [name, test])), async (cwd) => {
    await Deno.symlink(cwd, `${cwd}/a/circle`);
    const { code, stdout } = await aspa(["test", ".", "other.lp", "a/"], "", { cwd });
    equal([code, stdout.match(/^\S+\.lp$/gm)], [0, ["a/x.test.lp", "b_test.lp", "other.lp"]]);
  });
});

const run = (files, ...flags) => inFolder(files, (cwd) => aspa(["test", ...flags], "", { cwd }));
const verdictsIn = (stdout) => [...stdout.matchAll(/^ {2}(ok|FAILED|ERROR|STOPPED) /gm)].map(([, verdict]) => verdict);

/** Each case is the text of a test, its verdict, and optionally what is printed about it. */
async function checkCases(cases, files = {}, ...flags) {
  const text = cases.map(([body], i) => `%? test: case ${i}\n${body}\n`).join("");
  const result = await run({ "a.test.lp": text, ...files }, ...flags);
  equal(verdictsIn(result.stdout), cases.map(([, verdict]) => verdict), result.stdout);
  cases.forEach(([, , details], i) => {
    if (details) match(result.stdout.split("\n\n").find((part) => part.includes(`: case ${i}  [`)), details);
  });
  return result;
}

const PIGEONS = "{ in(P,1..13) } = 1 :- P = 0..13. :- in(P,H), in(Q,H), P < Q.";

Deno.test("the output in docs/testing.md is real", async () => {
  const page = await Deno.readTextFile(projectPath("docs/testing.md"));
  const files = [...page.matchAll(/```prolog\n(% (\S+)\n[^`]*)/g)].map(([, text, name]) => [name, text]);
  const { code, stdout } = await run(Object.fromEntries(files));
  equal([code, stdout], [1, /\$ aspa test\n([^`]*)/.exec(page)[1]]);
});

Deno.test("a failure shows the answer set that breaks it, or why there is none", async () => {
  const { code } = await checkCases([
    ["{ a }. b. #show b/0.\n%? none: a", "FAILED", /holds in this answer set:\n +b\n +The atoms that match:\n +a$/],
    ["{ p(1..3) } = 1. q(2).\n%? none: p(X), q(X)", "FAILED", /match:\n +p\(2\) q\(2\)$/],
    ["p(2,a). p(5,a). #show.\n%? none: p(1..3,_)", "FAILED", /shows nothing[^]*match:\n +p\(2,a\)$/],
    ["{ a }. b.\n%? every: a", "FAILED", /does not hold in this answer set:\n +b$/],
    ["total(7). #show.\n%? every: total(8)", "FAILED", /nearest atoms there:\n +total\(7\)\n.*false in every/],
    ["{ a }. off. :- a, off.\n%? some: a", "FAILED", /a is false in every answer set[^]*:- a, off\./],
    ["{ a; b }. :- a, b.\n%? some: a, b", "FAILED", /The condition is false in every[^]*:- a, b\./],
    ["a. { b }. :- a.\n%? every: a\n%? none: b", "FAILED", /every: a\n.*none: b\n +The program has no answer set/],
    ["{ p(1..3) }.\n%? answers: 2", "FAILED", /There are 8 answer sets/],
    ["{ p(1..60) }.\n%? answers: 2", "FAILED", /There are at least 1003 answer sets/],
    ["a.\n%? answers: none", "FAILED", /There is an answer set:\n +a$/],
    ["{ a }. #maximize{ 3 : a }.\n%? optimum: 3", "FAILED", /optimum is -3[^]*negative cost/],
    ["{ a }. :~ a. [1]\n%? some: a", "FAILED", /false in every optimal answer set/],
    ["p(1..2000). { a }.\n%? every: a", "FAILED", /p\(1\) p\(2\)[^]*… \d+ more, which --thorough shows/],
    ["&dom{ 1..5 } = x.\n%? none: &sum{ x } > 4", "FAILED", /x=5/],
  ]);
  equal(code, 1);
});

Deno.test("conditions see hidden atoms, shown terms, numbers and steps, and enumerate nothing", async () => {
  const steps = "#include <incmode>. n(0). #program step(t). n(t) :- n(t-1). #program check(t). :- query(t), not n(3).";
  const load = "{ on(1..30) }. load(L) :- L = #sum{ 7*I*I,I : on(I) }. :- load(L), L > 500.";
  const { code, stderr } = await checkCases([
    ["{ p(1..200) }. q :- p(1). #show.\n%? every: #count{ X : p(X) } <= 200\n%? some: q\n%? none: q, not p(1)", "ok"],
    ["p(1..3). #show. #show big(X) : p(X), X > 1.\n%? every: big(2)\n%? none: big(1)", "ok"],
    ["#table out(x: integer). p(1). #show out(X) : p(X).\n%? every: out(1)", "ok"],
    ['-p("%? x"). %? every: -p("%? x").  % why\n%*\n%? every: q\n*%\n%% %? every: q', "ok"],
    ["{ a; b }. :~ a. [1@2] :~ not b. [1@1] :~ b. [1@1,b]\n%? none: a\n%? answers: 2\n%? optimum: 0, 1", "ok"],
    ["#defined fee/1. #minimize{ F : fee(F) }.\n%? optimum: 0", "ok"],
    ["{ a }. b. b?\n%? answers: 2", "ok"],
    ["user(ann; bob). { can(ann) }.\n%? none: can(bob)\n% aspa-ignore\n%? none: can(eve)", "ok"],
    [`${load}\n%? some: load(35)\n%? none: load(L), L > 500`, "ok"],
    ["&diff{ a - b } <= -3.\n%? every: &diff{ a - b } <= -2", "ok"],
    [`${steps}\n%? every: query(3), n(3)\n%? none: n(4)`, "ok"],
  ]);
  equal([code, stderr], [0, ""]);
});

Deno.test("a mistake in a test is an error at its place, and the other tests run", async () => {
  const facts = 'works(ann,1). name("Bo").';
  const { code } = await checkCases([
    [facts, "ERROR", /a\.test\.lp:1:1: error: this test expects nothing/],
    [`${facts}\n%? none: work(ann,1)`, "ERROR", /a\.test\.lp:5:10: error: .* work\/2[^]*did you mean works\/2/],
    [`${facts}\n%? none: works(ann)`, "ERROR", /did you mean works\/2/],
    [`${facts}\n%? none: works(anne,1)`, "ERROR", /did you mean ann\?/],
    [`${facts}\n%? none: name(bo)`, "ERROR", /did you mean "Bo"/],
    [`${facts}\n%? none: works(1,ann)`, "ERROR", /swapped/],
    [`${facts}\n%? none: works(ann,2026-11-15)`, "ERROR", /#date/],
    [`${facts}\n%? every: works(ann,1..2)`, "ERROR", /all of these atoms are expected, or one/],
    [`${facts}\n%? every: not works(X,2)`, "ERROR", /X is unsafe/],
    [`${facts}\n%? every: works(ann,1) works(ann,2)`, "ERROR", /expected "," or the end of the line/],
    [`${facts}\n%? every: works(ann,1) %? none: works(ann,1)`, "ERROR", /a line of its own/],
    [`${facts}\n%? evry: works(ann,1)`, "ERROR", /did you mean every/],
    ...["% none: a", "% ? none a", "%! answers: 0", "% none works(ann,1)"]
      .map((line) => [`${facts}\n%? answers: 1\n${line}`, "ERROR", /lacks the mark/]),
    [`${facts}\n%? answers: one`, "ERROR", /expected a number/],
    [`${facts}\n%? optimum: 0`, "ERROR", /no optimum/],
    [":- bad(1).\n%? none: bad(1)", "ERROR", /#defined bad\/1/],
    ["&diff{ a - b } <= 0.\n%? some: &diff{ a - b } <= -1\n%? answers: 1", "ERROR", /may change the number/],
    ["%? table: gone.csv\n%? answers: 1", "ERROR", /a\.test\.lp:\d+:11: error: cannot read gone\.csv/],
    ['#include "broken.lp".\n%? answers: 1', "ERROR", /broken\.lp:2:6: error/],
    [`${facts}\n%? answers: 1`, "ok"],
  ], { "broken.lp": "a.\nb :- ,." });
  equal(code, 1);
});

Deno.test("having nothing to run is an error", async () => {
  const [passing, stray] = ["%? test: t\n%? answers: 1", "%? answers: 1\n%? test: t\n%? answers: 1"];
  for (
    const [files, flags, message] of [
      [{ "a.lp": passing }, [], /no tests were found under this folder/],
      [{ "a.test.lp": passing }, ["--filter=other"], /the filter matches none of 1 test/],
      [{ "a.test.lp": passing }, [".", "gone"], /cannot read gone/],
      [{ "a.test.lp": "a.", "b.test.lp": stray, "c.test.lp": passing }, [], /has no test[^]*to no test[^]*1 passed/],
    ]
  ) {
    const { code, stdout, stderr } = await run(files, ...flags);
    equal(code, 1);
    match(stdout + stderr, message);
  }
});

Deno.test("tables, constants and the semantics work as for solve", async () => {
  const files = {
    "t/a.test.lp": `#include "../rules.lp".\n%? table: Staff.csv
      %? test: tables\n%? table: away=more.json\n%? table: grade.tsv
      %? every: staff("Ann",#date(2027-01-13)), away(3), grade(a,1), extra(9)
      %? test: constant\n%? every: size(5)\n%? test: semantics\n%? some: bonus`,
    "rules.lp": "#table staff(name: string, starts: date). #const n = 1. size(n). bonus :- #count{ 1 : bonus } > 0.",
    "t/Staff.csv": "Starts;Name\r\n13/01/2027;Ann\r\n",
    "t/more.json": "[3]",
    "t/grade.tsv": "name\tlevel\na\t1\n",
    "e.csv": "x\n9\n",
  };
  const { stdout } = await run(files, "--facts=extra=e.csv", "-c", "n=5", "--semantics=naive");
  equal(verdictsIn(stdout), ["ok", "ok", "ok"], stdout);
  const plain = await run(files, "--filter=/^(const|sem)/", "--fail-fast");
  match(plain.stdout, /\n0 passed, 1 failed, 1 not run, 1 filtered out\n$/);
});

Deno.test("notes are printed once, and those on missing data only with a failure", async () => {
  const files = {
    "rules.lp": "due(2027-01-01). late :- leave(_).\n%? answers: 7",
    "a.test.lp": '#include "rules.lp".\n%? test: a\n%? none: late\n%? test: b\nleav(1).\n%? every: late',
  };
  const notesOf = async (...flags) =>
    (await run(files, ...flags)).stderr.match(/no effect|subtraction|nothing derives|no rule/g);
  equal(await notesOf("--filter=a"), ["no effect", "subtraction"]);
  equal(await notesOf(), ["no effect", "subtraction", "no rule", "nothing derives"]);
  equal(verdictsIn((await run(files, "-Werror")).stdout), ["ERROR", "ERROR"]);
});

Deno.test("a limit stops one test, and proves nothing", async () => {
  const cases = (limit) => [
    [`${PIGEONS}\n%? answers: none`, "STOPPED", limit],
    ["n(0). n(X+1) :- n(X).\n%? answers: 1", "STOPPED", limit],
    ["a.\n%? every: a", "ok"],
  ];
  equal((await checkCases(cases(/work limit of 300000 steps/), {}, "--max-work=300000")).code, 3);
  const timed = await run({ "a.test.lp": `%? test: t\n${cases()[0][0]}` }, "--time-limit=0.1");
  equal(timed.code, 3);
  match(timed.stdout, /time limit of 0.1 s/);
});

Deno.test("Ctrl-C ends the run with the results so far", () =>
  inFolder(
    { "a.test.lp": ["", PIGEONS, ""].map((it) => `%? test: t\n${it}\n%? answers: 1\n`).join("") },
    async (cwd) => {
      const child = startAspa(["test"], { cwd, stdin: "null", stderr: "null" });
      let text = "";
      for await (const chunk of child.stdout.pipeThrough(new TextDecoderStream())) {
        if (text === "") child.kill("SIGINT");
        text += chunk;
      }
      equal((await child.status).code, 3);
      match(text, /\n1 passed, 0 failed, .*not run, interrupted\n$/);
    },
  ));

Deno.test("constraints on integers and steps are tried too, and a trial that is cut short is undecided", async () => {
  const files = {
    "hard.lp": `{ go }.\n:- go.\n${PIGEONS.replace(":- P", ":- go, P")}`,
    "sums.lp": "&dom{ 1..9 } = x.\n&sum{ x } <= 4.\n&sum{ x } <= 7.",
    "steps.lp": "#include <incmode>.\n#program check(t).\n:- query(t), t < 2.\n:- query(t), t < 1.",
  };
  const cases = [["hard", "none: go"], ["sums", "answers: 4"], ["steps", "some: query(2)"]]
    .map(([name, line]) => [`#include "${name}.lp".\n:- 1 > 2.\n%? ${line}`, "ok"]);
  const { code, stdout } = await checkCases(cases, files, "--max-work=500000");
  const [, unneeded, undecided] = stdout.split(/^Never needed|^Not decided/m).map((it) => it.match(/\w+\.lp:\d/g));
  equal([code, unneeded, undecided[0]], [0, ["sums.lp:3", "steps.lp:4"], "hard.lp:2"]);
  match(stdout, /need at least 2 of 6 constraints/);
  doesNotMatch((await checkCases(cases, files, "--no-coverage")).stdout, /constraint/);
});
