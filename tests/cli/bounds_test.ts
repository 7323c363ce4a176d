import { deepStrictEqual as equal, match, ok } from "node:assert";
import { aspa } from "../support/process.ts";
import { inAnyWeather } from "../support/solving.ts";

/**
 * The first level is proven at once. On the second, 13 pigeons are placed at once, but 14 take too long to rule out.
 */
const CROWD = inAnyWeather(`{ in(P,1..13) } <= 1 :- P = 0..13. :- in(P,H), in(Q,H), P < Q.
  #minimize{ 5@2 }. #maximize{ 1@1,P : in(P,_) }. #minimize{ 3@0 : weather(rain) }.`);

Deno.test("a stopped optimisation prints its bounds as clingo does", async () => {
  const text = await aspa(["-q", "--max-work=3000000"], CROWD);
  match(text.stdout, /^Bounds {7}: 5 \[-14;-13\] (0|\[0;3\])\n {2}Gap {8}: 7.14%$/m);
  const { Bounds, Models } = JSON.parse((await aspa(["-q", "--json", "--max-work=3000000"], CROWD)).stdout);
  equal(Bounds, { Lower: [5, -14, 0], Upper: Models.Costs });
  ok(!(await aspa(["-q"], "{ a }. :~ not a. [1]")).stdout.includes("Bounds"));
});

Deno.test("--gap ends the search on each level, and claims no optimum", async () => {
  for (const gap of ["0.072", "7.2%"]) {
    const { code, stdout } = await aspa(["-q", `--gap=${gap}`, "--time-limit=60"], CROWD);
    equal(code, 0);
    match(stdout, /^SATISFIABLE[^]*Optimum +: unknown\nOptimization : 5 -13 0\nBounds +: 5 \[-14;-13\] 0\n/m);
  }
  for (const words of [["--gap=2"], ["--gap=near"], ["--gap=1%", "--best=2"]]) equal((await aspa(words, "a.")).code, 2);
});
