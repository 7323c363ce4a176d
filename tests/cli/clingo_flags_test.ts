import { deepStrictEqual as equal, match, ok } from "node:assert";
import { clingo, witnesses } from "../support/clingo.ts";
import { aspa, inFolder } from "../support/process.ts";
import { inAnyWeather, pigeons } from "../support/solving.ts";

/** The heuristic makes the first answer the dearest, so that there are two. */
const COSTS = "1 { p(1..2) } 1. #minimize{ C : p(C) }. #heuristic p(2). [1,true]";
const output = async (words, program) => (await aspa(words, program)).stdout;

Deno.test("the form of the output follows clingo's flags, with no command word", async () => {
  const cases = [
    [["-V0"], COSTS, "p(2)\nOptimization: 2\np(1)\nOptimization: 1\nOPTIMUM FOUND\n"],
    [["-V0", "-q2,0"], COSTS, "Optimization: 2\nOptimization: 1\nOPTIMUM FOUND\n"],
    [["--verb=0", "--quiet=1,2,2"], COSTS, "p(1)\nOPTIMUM FOUND\n"],
    [["-V0", "-q0,1"], COSTS, "p(2)\np(1)\np(1)\nOptimization: 1\nOPTIMUM FOUND\n"],
    [["-V0", "-q1,0"], COSTS, "Optimization: 2\nOptimization: 1\np(1)\nOptimization: 1\nOPTIMUM FOUND\n"],
    [["-V0", "-q3"], COSTS, "OPTIMUM FOUND\n"],
    [["-V0", "--outf=1"], COSTS, "ANSWER\np(1).\nCOST 1\nOPTIMUM\n"],
    [["-V0", "--outf=1"], "a. :- a.", "INCONSISTENT\n"],
    [["--outf=3"], COSTS, ""],
    [["-V0", "--out-atomf=<%0%%>", "--out-ifs=\\n"], "a. b.", "<a%>\n<b%>\nSATISFIABLE\n"],
    [["-V0", "--out-atomf=%s.", "--out-hide-aux"], "_a.", "\nSATISFIABLE\n"],
    [["-V0", "-n 0", "--const n=1"], "{ p(1..n) }.", "\np(1)\nSATISFIABLE\n"],
    [["--text"], "p(1..2).", "p(1).\np(2).\n"],
  ];
  for (const [words, program, expected] of cases) equal(await output(words, program), expected, String(words));
  ok((await output(["--outf=1"], "a.")).split("\n").every((line) => /^(% |ANSWER$|a\.$|$)/.test(line)));
  match(await output([], "a."), /^Answer: 1\na\nSATISFIABLE\n\nModels/m);
});

Deno.test("the flags for bounds, ranks and minimal answer sets reach the search", async () => {
  const plans = "1 { p(1..4) } 1. #minimize{ C : p(C) }.";
  const sets = "{ a; b; c }. :- not a, not b. :- a, b. #show a/0. #show c/0.";
  const cases = [
    [["--best=2", "-q1"], plans, "p(1)\nOptimization: 1\np(2)\nOptimization: 2\nOPTIMUM FOUND\n"],
    [["0", "--opt-mode=enum,1"], plans, "p(1)\nOptimization: 1\nOPTIMUM FOUND\n"],
    [["--opt-mode=opt,-1"], plans, "UNSATISFIABLE\n"],
    [["0", "-e", "domRec", "--dom-mod=false"], "{ a; b }.", "\nSATISFIABLE\n"],
    [["0", "-e", "domRec", "--dom-mod=5,16"], sets, "\nSATISFIABLE\n"],
    [["0", "-e", "domRec", "--dom-mod=true,show"], sets, "a c\nSATISFIABLE\n"],
    [["--sign-def=pos"], "{ a; b }.", "a b\nSATISFIABLE\n"],
  ];
  for (const [words, program, expected] of cases) equal(await output(["-V0", ...words], program), expected, `${words}`);
  match((await aspa(["--dom-mod=level,scc"], "a.")).stderr, /--dom-mod has no effect/);
  for (const words of [["--dom-mod=1,1", "-e", "domRec"], ["--opt-mode=opt,x"], ["--best=0"], ["--rand-freq=3"]]) {
    equal((await aspa(words, "a.")).code, 2, `${words}`);
  }
});

Deno.test("each kind of projection counts as clingo's does", async () => {
  for (const program of ["{ a; b; c }. #show a/0. #show b/0. #project c/0.", "{ a; b }. #show a/0."]) {
    for (const flag of ["--project", "--project=show", "--project=project,3", "--project=auto", "--project=no"]) {
      const { Models } = JSON.parse(await output(["0", flag, "--outf=2"], program));
      equal(Models.Number, (await clingo(program, 0, [flag])).Models.Number, `${flag} ${program}`);
    }
  }
});

Deno.test("JSON has clingo's times and core statistics", async () => {
  const own = JSON.parse(await output(["--outf=2", "--stats", "-q1,0"], COSTS));
  const peer = await clingo(COSTS, 0, ["--stats"]);
  equal(Object.keys(own.Time), Object.keys(peer.Time));
  equal([...Object.keys(own.Stats.Core), "RestartLast"], Object.keys(peer.Stats.Core));
  ok(own.Time.Model + own.Time.Unsat <= own.Time.Solve + 0.002 && own.Stats.Core.Choices === own.Stats.Choices);
  equal(own.Call[0].Witnesses, [{ Costs: [2] }, { Costs: [1] }, { Value: ["p(1)"], Costs: [1] }]);
});

Deno.test("--mode=gringo writes a ground program that clingo solves", async () => {
  equal(witnesses(await clingo(await output(["--mode=gringo"], "{ a }. b :- a."))), ["", "a b"]);
});

Deno.test("tuning gets one note, and what would change the answers is refused by name", async () => {
  const tuned = await aspa(["-V0", "--config=jumpy", "--heur=Vsids,92", "-t", "4", "--sat-p", "--no-backprop"], "a.");
  equal([tuned.code, tuned.stdout], [0, "a\nSATISFIABLE\n"]);
  match(
    tuned.stderr,
    /^note: aspa tunes itself, so --configuration, [^\n]*--heuristic have no effect\n$/,
  );
  equal((await aspa(["--heuristic=Domain,95"], "a.")).stderr, "");
  for (const flag of ["--supp-models", "--solve-limit=9", "--enum-mode=query", "--output=reify"]) {
    const { code, stderr } = await aspa([flag], "a.");
    ok(code === 2 && stderr.includes(flag.replace(/^--output=|=9$/, "")) && stderr.includes("not supported"), stderr);
  }
  match((await aspa(["--opt=opt"], "a.")).stderr, /--opt could be --opt-mode, --opt-stop, --opt-strategy/);
  match((await aspa(["--sem=flp"], "a.")).stderr, /unknown option --sem/);
});

Deno.test("notes are turned off by kind", async () => {
  const program = "a :- b. p(1/0). #program later.";
  const kinds = async (...flags) =>
    (await aspa(flags, program)).stderr.match(/derives|undefined|skipped/g)?.sort() ?? [];
  equal(await kinds("-Wno-atom-undefined"), ["skipped", "undefined"]);
  equal(await kinds("--warn=no-operation-undefined", "-Wno-global-variable"), ["derives", "skipped"]);
  equal(await kinds("-Wnone", "-W", "other"), ["skipped"]);
});

Deno.test("--functions answers @f from a module", () =>
  inFolder({
    "my 100% #1.ts":
      "export const twice = (x: number) => 2 * x; export const n = 3; export default { pair: () => [1, 2] };",
    "broken.js": "throw new Error('no luck');",
  }, async (cwd) => {
    const run = (file) => aspa(["-V0", `--functions=${file}`], "p(@twice(@pair())).", { cwd });
    equal((await run("my 100% #1.ts")).stdout, "p(2) p(4)\nSATISFIABLE\n");
    equal(await run("broken.js"), { code: 1, stdout: "", stderr: "error: cannot load broken.js: no luck\n" });
    equal((await run("none.js")).stderr, "error: cannot load none.js: no such file\n");
  }));

Deno.test("aspif and compiled files are solved in place of a program", () =>
  inFolder({ "p.lp": "{ a }. b :- a." }, async (cwd) => {
    const aspif = (await aspa(["--mode=gringo", "p.lp"], "", { cwd })).stdout;
    equal(await output(["-V0", "0", "--mode=clasp"], aspif), "\na b\nSATISFIABLE\n");
    await aspa(["compile", "p.lp", "-o", "p.bin"], "", { cwd });
    equal((await aspa(["-V0", "0", "p.bin"], "", { cwd })).stdout, "\na b\nSATISFIABLE\n");
    for (const words of [["p.bin", "p.lp"], ["p.bin", "-c", "n=1"], ["p.bin", "--text"], ["p.lp", "--mode=clasp"]]) {
      equal((await aspa(words, "", { cwd })).code, 2, String(words));
    }
    match((await aspa([], "asp 1 0 0\n1 0 1 x\n")).stderr, /^<stdin>:2:7: error: expected an atom/);
  }));

Deno.test("the texts that aspif shows are printed as they were written", async () => {
  const aspif = 'asp 1 0 0\n4 3 x=1 0\n4 5 "x=1" 0\n4 4 _x y 0\n0\n';
  const { Call } = JSON.parse(await output(["--json", "--out-hide-aux"], aspif));
  equal(Call[0].Witnesses[0].Value.sort(), ['"x=1"', "x=1"]);
  equal(await output(["-V0"], '_text("x=1").'), '_text("x=1")\nSATISFIABLE\n');
});

Deno.test("clingo's exit codes tell of the last step", async () => {
  const code = async (check, ...constants) => {
    const program = `#include <incmode>. #program check(t). :- query(t), ${check}.`;
    return (await aspa(["--clingo-exit-codes", "0", ...constants.map((constant) => `-c${constant}`)], program)).code;
  };
  equal(await code("t > 1", 'istop="UNSAT"'), 20);
  equal(await code("t = 2", "imin=3", "imax=3"), 20);
  equal(await code("t < 2"), 30);
});

Deno.test("--opt-stop ends a search that would not end, and --show-preds and --file reach the program", () =>
  inFolder(
    {
      "hard.lp": `${inAnyWeather(pigeons(14)).replaceAll(/(^|\.\s*):-/g, "$1:- on,")} { on }. #minimize{ 1 : not on }.`,
    },
    async (cwd) => {
      const words = ["-V0", "--file=hard.lp", "--show-preds=on/0", "--clingo-exit-codes", "--time-limit=60"];
      equal(await aspa([...words, "--opt-stop=1"], "", { cwd }), {
        code: 10,
        stdout: "\nOptimization: 1\nSATISFIABLE\n",
        stderr: "",
      });
    },
  ));
