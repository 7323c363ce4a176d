/** The entry that stands in for clingo-wasm, beside clingo-wasm. */
import { deepStrictEqual as equal, match } from "node:assert";
import own, { init, restart, run, stream, supportsThreads } from "../clingo.ts";
import { clingo, witnesses } from "./support/clingo.ts";
import { inAnyWeather, pigeons } from "./support/solving.ts";

/** What does not depend on the course of the search. */
function essence(output) {
  const { Result, Calls, Models, Time, Call, Warnings } = output;
  if (Result === "ERROR") return { keys: Object.keys(output), Result };
  const last = Call[0].Witnesses?.at(-1);
  const isSearch = Models.Costs || Models.Consequences;
  return {
    keys: [Object.keys(output), Object.keys(Time), last && Object.keys(last).filter((key) => key !== "Time")],
    Result,
    Calls,
    Models: { ...Models, ...isSearch && { Number: 0 } },
    answers: Models.Consequences ? last.Value.toSorted() : witnesses(output),
    warnings: Warnings.filter(Boolean).length,
  };
}

const COSTS = "1 { p(1..3) } 1. { q }. #minimize{ C@2 : p(C); 0 : q }.";

Deno.test("run gives clingo-wasm's results", async () => {
  await init("unused.wasm");
  const calls = [
    ["a. b :- a."],
    ["{ a; b }.", 0],
    ["a. :- a."],
    ["a :- b."],
    ["a :- b.", 1, ["-Wnone"]],
    ["p(X)."],
    ["a.", 1, ["--no-such-flag"]],
    ["{ p(1..n) } = m.", 0, ["-c n=3 --const", "m=2"]],
    [COSTS, 0, ["--opt-mode=optN"]],
    ["1 { p(1..3) } 1. #maximize{ C : p(C) }.", 0],
    ["{ a; b }. c. :- a, b.", 0, ["--enum-mode=brave"]],
    ["{ a; b }. #show a/0.", 0, ["--project"]],
    ["asp 1 0 0\n1 1 1 1 0 0\n4 1 a 1 1\n0\n", 0],
    // Under aspa's own semantics this has no answer set.
    ["p(1) :- #sum{ X : p(X) } >= 0. p(-1) :- p(1). p(1) :- p(-1).", 0],
  ];
  for (const [program, models = 1, flags] of calls) {
    equal(essence(await own.run(program, models, flags)), essence(await clingo(program, models, flags)), program);
  }
});

Deno.test("onModel sees each answer, and restart ends a run but not the next", async () => {
  const seen = [];
  equal((await run("{ a }.", 0, [], (witness) => seen.push(witness))).Call[0].Witnesses, seen);
  const endless = run(inAnyWeather(pigeons(14)));
  await restart();
  match((await endless).Error, /interrupted/);
  equal((await run("a.")).Result, "SATISFIABLE");
});

Deno.test("stream yields each answer and returns the result", async () => {
  equal(Object.keys(own).sort(), ["init", "restart", "run", "stream", "supportsThreads"]);
  equal(supportsThreads(), true);
  const models = stream("{ p(1..n) }.", 0, ["-c n=5"]);
  const seen = [];
  let step;
  while (!(step = await models.next()).done) seen.push(step.value);
  equal([seen.length, step.value.Call[0].Witnesses], [32, seen]);
  equal((await stream("p(X).").next()).value.Result, "ERROR");
});

Deno.test("a stream ends with its loop, or with restart", async () => {
  // The test would never end if the first search went on.
  for await (const { Value } of stream("{ p(1..60) }.", 0)) if (Value.length > 1) break;
  const waiting = stream(inAnyWeather(pigeons(14))).next();
  await restart();
  match((await waiting).value.Error, /interrupted/);
});

/** The heuristic fixes the order of the answers: p(4), p(3), p(2), p(1). */
const DESCENT = "1 { p(0..4) } 1. #minimize{ X@2 : p(X); 1@1 : p(3) }. #heuristic p(X) : X = 0..4. [X+1,true]";

function course({ Result, Models, Call }) {
  return { Result, Models, found: Call[0].Witnesses?.map(({ Time: _, ...witness }) => witness) };
}

Deno.test("--opt-stop and --quiet give clingo's witnesses", async () => {
  const stops = ["3", "3,0", "3,1,7", "[3,1]", "9", "-1", "no", "3 --opt-mode=optN", "3 -q1"];
  const levels = ["0,1", "0,2", "1,0", "1,1", "1,2", "2,0", "2,1", "7,0"];
  for (const flag of [...stops.map((stop) => `--opt-stop=${stop}`), ...levels.map((level) => `-q${level}`)]) {
    const flags = ["--heuristic=Domain", ...flag.split(" ")];
    equal(course(await run(DESCENT, 0, flags)), course(await clingo(DESCENT, 0, flags)), flag);
  }
  for (const level of levels) {
    const call = ["a.", 0, ["-e", "cautious", `-q${level}`]];
    equal(course(await run(...call)), course(await clingo(...call)), level);
  }
  equal((await run(DESCENT, 0, ["--opt-stop=3 --opt-mode=enum,9"])).Models.Number, 5);
  equal((await run("{ a }.", 0, ["--opt-stop=3"])).Models.Number, 2);
});

Deno.test("under incmode --opt-stop ends the run, and says so", async () => {
  const program = `#include <incmode>. ${DESCENT} #program check(t). :- query(t), t < 2.`;
  const { Result, Calls, Models, Warnings } = await run(program, 0, ["--opt-stop=4 -c imin=9"]);
  equal([Result, Calls, Models.Number, Models.More], ["SATISFIABLE", 3, 1, "yes"]);
  match(Warnings[0], /ends the run in step 2/);
});

Deno.test("clasp's spellings of flags and values give clingo's answers", async () => {
  const program = "{ a; b }. c :- a. -d. #show t(1) : a. #project b/0.";
  const flags = `--no-project --no-proj --project=0 --project=1 --project=7 --project=off --project=Show --no-rand-freq
    --rand-freq=off --stats=no --stats=false --no-sat-prepro --no-sat --no-restarts --no-deletion --no-del-max --no-share
    --no-trans-ext --no-lookahead --no-lookb --no-strengthen --no-parse-ext --solve-limit=umax,umax --solve-limit=no
    --compute=0 --output-debug=none --single-shot --preserve-facts=all --dlp-old-map --dom-mod=off --seed=-1 --seed=umax
    --seed=+3 --opt-mode=opt,[3,1] --show-preds=a/0 --show-preds=c/0,-d/0`;
  for (const flag of flags.split(/\s+/)) {
    const [ours, theirs] = [await run(program, 0, [flag]), await clingo(program, 0, [flag])];
    equal([ours.Result, ours.Models, "Stats" in ours], ["SATISFIABLE", theirs.Models, false], flag);
    // Which answer set stands for those of one projection is open.
    if (ours.Models.Number === 4) equal(witnesses(ours), witnesses(theirs), flag);
  }
  const count = async (flag) => (await run("{ a; b }.", 0, [flag])).Models.Number;
  equal([await count("-n -1"), await count("--number=3"), await count("-nimax")], [1, 3, 4]);
  for (const flag of ["--opt-st=usc", "--time-limit=umax", "--time-limit=-1"]) equal(await count(flag), 4, flag);
});

Deno.test("a flag that cannot be followed is an error that names it", async () => {
  const flags = `--project=8 --opt-stop=x --show-preds=a --show-preds=a/0.b/0 --no-project=1 --no-models --quiet=x
    --opt-sat --compute=1 --solve-limit=0 --output-debug=text`;
  for (const flag of flags.split(/\s+/)) match((await run("a.", 1, [flag])).Error, RegExp(flag.split("=")[0]));
});
