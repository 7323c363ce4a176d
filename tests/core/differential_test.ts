import { deepStrictEqual as equal, ok } from "node:assert";
import { check, explain, ground, solve, translate } from "../../mod.ts";
import { clingo, witnesses } from "../support/clingo.ts";
import { runDifferential } from "../support/differential.ts";
import { randomProgram } from "../support/grammar.ts";
import { answers } from "../support/solving.ts";

Deno.test("generated programs get clingo's answers", async () => {
  const { agrees, failures } = await runDifferential(800, 0);
  equal(failures, []);
  ok(agrees > 750);
});

Deno.test("the other commands agree with solve on the whole language", async () => {
  for (let seed = 0; seed < 300 * Number(Deno.env.get("ASPA_RUNS") ?? 1); seed++) {
    const program = randomProgram(seed).join("\n");
    const options = { optMode: "optN", models: 200 };
    const { exhausted, answerSets } = await solve(program, options);
    if (!exhausted) continue;
    const expected = await answers(program, options);
    equal(await answers(await ground(program), options), expected, program);
    equal(witnesses(await clingo(await translate(program), 0, ["--opt-mode=optN"])), expected, program);
    const candidate = answerSets.at(-1)?.atoms;
    if (candidate) ok((await check(program, candidate)).answerSet, program);
    for (const atom of [undefined, "p(1)", "s(2)"]) {
      const explanation = JSON.stringify(await explain(program, { atom, candidate }));
      ok(!/_aux|#(_|set|aggregate|group|disjunct|condition|head|kept)/.test(explanation), `${program}\n${explanation}`);
    }
  }
});
