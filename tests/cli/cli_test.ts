import { deepStrictEqual as equal, match, ok } from "node:assert";
import { VERSION } from "../../cli/commands.ts";
import config from "../../deno.json" with { type: "json" };
import { load } from "../../runtime.ts";
import { projectPath } from "../../scripts/bundle.ts";
import { aspa, finish, inFolder, MAIN, spawn, startAspa } from "../support/process.ts";
import { inAnyWeather } from "../support/solving.ts";

const json = async (args, program) => JSON.parse((await aspa(["solve", "--outf=2", ...args], program)).stdout);
const values = (output) => output.Call[0].Witnesses?.map(({ Value }) => Value.join(" "));
const COSTLY = "{ p(1..4) } = 2. #minimize{ X/3,X : p(X); 1@1 : p(1) }.";

Deno.test("solve prints what clingo prints", async () => {
  const { code, stdout } = await aspa(["solve"], "b. a(1). #minimize{ 2 : b }.");
  equal(code, 0);
  equal(stdout.replace(/^Time .*/m, "Time").split("\n"), [
    ...[
      `aspa version ${config.version}`,
      "Reading from stdin",
      "Solving...",
      "Answer: 1",
      "b a(1)",
      "Optimization: 2",
      "OPTIMUM FOUND",
      "",
    ],
    ...["Models       : 1", "  Optimum    : yes", "Optimization : 2", "Calls        : 1", "Time", ""],
  ]);
  equal(VERSION, config.version);
  match((await aspa(["solve", "--stats"], "{ a }.")).stdout, /^Models {7}: 1\+$[^]*^Conflicts {4}: 0$/m);
});

Deno.test("flags have clingo's spellings", async () => {
  for (const args of [["3"], ["-n", "3"], ["-n3"], ["--models=3"], ["--models", "3"]]) {
    equal((await json(args, "{ a; b }.")).Models, { Number: 3, More: "yes" });
  }
  equal(values(await json(["-c", "n=m*2", '--const=s="a=b"'], "#const n = 1. #const m = 4. p(n,s).")), ['p(8,"a=b")']);
  equal([values(await json(["0", "-q"], "{ a }.")), values(await json(["0", "--quiet=1"], "{ a }.")).length], [
    undefined,
    1,
  ]);
  equal((await json(["0", "--project"], "{ a; b }. #show a/0.")).Models.Number, 2);
  equal((await json(["--opt-mode=ignore", "0"], COSTLY)).Models, { Number: 6, More: "no" });
  const optimal = await json(["--opt-mode=optN", "--quiet=1"], COSTLY);
  equal([values(optimal).sort(), optimal.Models.Optimal, optimal.Models.Costs], [["p(2) p(3)", "p(2) p(4)"], 2, [
    0,
    1,
  ]]);
  const brave = await json(["-e", "brave", "--quiet=1"], "{ a }. b :- not a.");
  equal([values(brave), brave.Models.Brave, brave.Models.Consequences], [["a b"], "yes", { True: 2, Open: 0 }]);
  equal([
    (await aspa(["solve"], "a :- b.")).stderr.includes("note"),
    (await aspa(["solve", "-W", "none"], "a :- b.")).stderr,
  ], [true, ""]);
});

Deno.test("statuses", async () => {
  const cases = [
    [0, ["solve"], "a :- not a."],
    [1, ["solve"], "p(X)."],
    [2, ["solve", "--models=x"]],
    [2, ["solve", "--modles=1"]],
    [2, ["solve", "-c", "N=1"]],
    [2, ["slove"]],
    [2, ["check"]],
    [3, ["solve", "--max-ground=100"], "p(0). p(X+1) :- p(X)."],
    [3, ["ground", "--max-work=5000"], "p(1..100000)."],
    [0, ["check", "--candidate", "a"], "a."],
    [4, ["check", "--candidate", ""], "a."],
    [10, ["solve", "--clingo-exit-codes"], "{ a }."],
    [20, ["solve", "--clingo-exit-codes"], ":- not a."],
    [30, ["solve", "--clingo-exit-codes", "0"], "{ a }."],
    [0, ["explain", "--help"]],
  ];
  for (const [status, args, program] of cases) {
    const { code, stderr } = await aspa(args, program);
    equal(code, status, `${args.join(" ")}: ${stderr}`);
    ok(!/\.ts:\d|aspa failed/.test(stderr), stderr);
  }
});

Deno.test("paths are the user's, with spaces and accents, under deno task too", () =>
  inFolder({
    "mes modèles/é 1.lp": '#include "sub/b.lp". #const n = 1.',
    "mes modèles/sub/b.lp": '#include "../é 1.lp". b(n).',
  }, async (cwd) => {
    match((await aspa(["solve", "mes modèles/é 1.lp", "-"], "c.", { cwd })).stdout, /^c b\(1\)$/m);
    const task = ["task", "--quiet", "--config", projectPath("deno.json"), "solve", "é 1.lp"];
    const child = spawn("env", ["-u", "INIT_CWD", Deno.execPath(), ...task], { cwd: `${cwd}/mes modèles` });
    match((await finish(child)).stdout, /^b\(1\)$/m);
    equal(await aspa(["solve", "none.lp"], "", { cwd }), {
      code: 1,
      stdout: "",
      stderr: "error: cannot read none.lp: no such file\n",
    });
    match((await aspa(["solve", "mes modèles"], "", { cwd })).stderr, /it is a folder/);
  }));

Deno.test("compile writes bytes that load, and never over a source", () =>
  inFolder({ "a.lp": "{ a }. :- not a.", "m.txt": "Answer: 1\na\n" }, async (cwd) => {
    equal((await aspa(["compile", "a.lp", "-o", "a.bin"], "", { cwd })).code, 0);
    equal(String((await load(await Deno.readFile(`${cwd}/a.bin`)).solve()).answerSets), "a");
    equal((await aspa(["compile", "a.lp", "-o", "./a.lp"], "", { cwd })).code, 2);
    match((await aspa(["compile", "a.lp", "-o", "no/a.bin"], "", { cwd })).stderr, /no such folder/);
    const { stdout } = await aspa(["check", "a.lp", "--candidate-file", "m.txt", "--json"], "", { cwd });
    equal(JSON.parse(stdout), { answerSet: true, stages: [["a"]], unfounded: [], missing: [], violated: [] });
  }));

Deno.test("the analyses print JSON", async () => {
  const output = async (...args) => JSON.parse((await aspa([...args, "--json"], "p(1). { p(2) }.")).stdout);
  equal(await output("solutions", "--aggregate", "#sum{ X : p(X) } > 2"), [{
    positive: ["p(1)", "p(2)"],
    negative: [],
  }]);
  equal(await output("solutions", "--aggregate", "#sum{ X : p(X) } > 9"), []);
  equal(await output("solutions", "--aggregate", "#sum{ X : p(X) } < 2", "--negative", "p(2)"), { solution: true });
  equal(await output("wellfounded"), { true: ["p(1)"], undefined: ["p(2)"] });
  equal((await output("explain", "--atom", "p(2)")).steps[0].kind, "choice");
  equal((await output("compare")).candidates.length, 2);
});

Deno.test("Ctrl-C and the time limit keep the best answer, and never claim the optimum", () =>
  inFolder(
    {
      "hard.lp": inAnyWeather(
        "{ in(P,1..13) } <= 1 :- P = 0..13. :- in(P,H), in(Q,H), P < Q. #maximize{ 1,P : in(P,_) }.",
      ),
    },
    async (cwd) => {
      const child = startAspa(["solve", "hard.lp"], { cwd, stdin: "null", stderr: "null" });
      let text = "";
      for await (const chunk of child.stdout.pipeThrough(new TextDecoderStream())) {
        if (!text.includes("Optimization: -13") && (text + chunk).includes("Optimization: -13")) child.kill("SIGINT");
        text += chunk;
      }
      equal((await child.status).code, 3);
      match(text, /\nSATISFIABLE\n\nINTERRUPTED {2}: 1\n[^]*Optimum {4}: unknown\nOptimization : -13/);
      const { code, stdout } = await aspa(["solve", "hard.lp", "--time-limit=0.5", "--json"], "", { cwd });
      ok(code === 3 && JSON.parse(stdout)["TIME LIMIT"] === 1 && !stdout.includes("OPTIMUM FOUND"));
    },
  ));

Deno.test("a closed pipe ends the run quietly", async () => {
  const { stdout, stderr } = await finish(
    spawn("sh", ["-c", '"$0" run "$1" solve 0 | head -n 4', Deno.execPath(), MAIN]),
    "{ p(1..80) }.",
  );
  equal([stdout.split("\n")[3], stderr], ["Answer: 1", ""]);
});

Deno.test("files are found as clingo's users expect", () =>
  inFolder({
    "a:b.lp": "#const n = 2. p(n).",
    "sub/main.lp": '#include "both.lp". #include "library.lp".',
    "sub/both.lp": "beside.",
    "both.lp": "current.",
    "lib/library.lp": "library.",
  }, async (cwd) => {
    const task = ["task", "--quiet", "--config", projectPath("deno.json"), "solve"];
    const run = (...files) =>
      finish(
        spawn("env", ["-u", "INIT_CWD", `CLINGOPATH=none:${cwd}/lib`, Deno.execPath(), ...task, ...files], { cwd }),
      );
    const twice = await run("a:b.lp", "./a:b.lp");
    match(twice.stdout, /^p\(2\)$/m);
    match(twice.stderr, /named twice/);
    const included = await run("sub/main.lp");
    match(included.stdout, /^beside library$/m);
    equal(
      included.stderr,
      "note: sub/main.lp includes sub/both.lp, where clingo would take both.lp from the current folder\n",
    );
  }));

Deno.test("every command refuses terms that fit the memory limit singly but not together", async () => {
  // Each of the 200 atoms has about 20,000 characters, and the limit allows a million.
  const program = "t(0,z). t(N+1,f(T,T)) :- t(N,T), N < 12. u(1..200,T) :- t(12,T). #show u/2.";
  const check = ["--candidate", "t(0,z)"];
  const commands = [["solve"], ["ground"], ["translate"], ["translate", "--format=aspif"], ["wellfounded"]];
  commands.push(["wellfounded", "--json"], ["compare"], ["compare", "--json"], ["check", ...check]);
  commands.push(["unfold", ...check], ["solutions", "--minimal", "--aggregate", "#count{ N : u(N,T) } >= 200"]);
  for (const words of commands) {
    const { code, stdout, stderr } = await aspa([...words, "--max-memory=8000000"], program);
    match(stderr, /memory limit of 8000000 bytes was reached while printing/, words.join(" "));
    equal([code, stdout.includes("f(")], [3, false], words.join(" "));
  }
});

Deno.test("the help of solve lists --opt-stop and --show-preds", async () => {
  match((await aspa(["solve", "--help"])).stdout, /--opt-stop=COSTS +stop[^]*--show-preds=NAME/);
});
