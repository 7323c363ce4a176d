/** The entry that stands in for clingo-wasm, beside clingo-wasm. */
import { deepStrictEqual as equal, match } from "node:assert";
import own, { init, restart, run } from "../clingo.ts";
import { clingo, witnesses } from "./support/clingo.ts";
import { pigeons } from "./support/solving.ts";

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
  const endless = run(pigeons(14));
  await restart();
  match((await endless).Error, /interrupted/);
  equal((await run("a.")).Result, "SATISFIABLE");
});
