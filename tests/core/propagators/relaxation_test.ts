/** The linear relaxation: against brute force, and on problems that clause learning alone cannot finish. */
import { deepStrictEqual as equal, ok, rejects } from "node:assert";
import { drawing } from "../../../bench/generators.ts";
import { INSTANCES } from "../../../bench/bounds/instances.ts";
import { range } from "../../../core/base/lists.ts";
import { compile, solve } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { projectPath } from "../../../scripts/bundle.ts";
import { Random } from "../../support/random.ts";
import { compareRelaxed, QUESTION_NAMES } from "../../support/relaxation/comparisons.ts";
import { pigeons } from "../../support/solving.ts";

const RUNS = Number(Deno.env.get("ASPA_RUNS") ?? 1);

for (const name of QUESTION_NAMES) {
  Deno.test(`with huge, tiny and nearly equal weights, a relaxation agrees with brute force: ${name}`, async () => {
    let solutionCount = 0;
    for (let seed = 0; seed < 40 * RUNS; seed++) solutionCount += await compareRelaxed(name, seed);
    ok(solutionCount > 400);
  });
}

Deno.test("the gap stays within the wish if a later solution closes that of an earlier level", async () => {
  for (const seed of [12917, 17909]) await compareRelaxed("bounds", seed);
});

const limits = { work: 20_000_000 };
const random = new Random(3);
const items = range(0, 150).map((item) => [item, random.int(100, 2000), random.int(100, 2000)]);
const CAPACITY = 40_000;
const PACKING = `${items.map((item) => `item(${item}).`).join(" ")} { take(I) } :- item(I,_,_). #show take/1.
  :- #sum{ W,I : take(I), item(I,W,_) } > ${CAPACITY}.`;
const KNAPSACK = `${PACKING} #maximize{ V,I : take(I), item(I,_,V) }.`;
const worthAtLeast = (worth) => `${PACKING} :- #sum{ V,I : take(I), item(I,_,V) } < ${worth}.`;

function bestWorth(offered, capacity) {
  const best = new Float64Array(capacity + 1);
  for (const [, weight, worth] of offered) {
    for (let room = capacity; room >= weight; room--) best[room] = Math.max(best[room], best[room - weight] + worth);
  }
  return best[capacity];
}
const BEST = bestWorth(items, CAPACITY);

Deno.test("a knapsack gets the optimum of dynamic programming, which the plain search does not prove", async () => {
  const { status, costs, lowerBounds, gap } = await solve(KNAPSACK, { plugins, limits });
  equal([status, costs, lowerBounds, gap], ["optimal", [-BEST], [-BEST], 0]);
  const plain = await solve(KNAPSACK, { limits: { work: 2_000_000 } });
  ok(plain.stopped && plain.lowerBounds[0] < -BEST && plain.gap > 0.01);
});

Deno.test("a tight sum guides the search, and one that is too tight is refuted", async () => {
  equal((await solve(worthAtLeast(BEST), { plugins, limits })).status, "satisfiable");
  equal((await solve(worthAtLeast(BEST + 1), { plugins, limits })).status, "unsatisfiable");
  using control = (await compile(worthAtLeast(BEST))).control({ plugins, limits });
  equal((await control.solve()).status, "satisfiable");
});

Deno.test("consequences under a budget are those of dynamic programming", async () => {
  const wanted = BEST - 150;
  const isPossible = ([item, weight, worth]) =>
    worth + bestWorth(items.filter(([other]) => other !== item), CAPACITY - weight) >= wanted;
  const { answerSets: [brave] } = await solve(worthAtLeast(wanted), { plugins, limits, enumMode: "brave" });
  equal(brave.rows("take").flat(), items.filter(isPossible).map(([item]) => item));
  equal(brave.undecided, 0);
});

Deno.test("pairs that exclude each other count as one group", async () => {
  equal((await solve(pigeons(20), { plugins, limits })).status, "unsatisfiable");
});

Deno.test("the bounds close in on the optimum, and a gap ends the search early", async () => {
  const seen = [];
  const onProgress = ({ lowerBounds, costs, gap }) => gap !== undefined && seen.push([...lowerBounds, ...costs]);
  const near = await solve(KNAPSACK, { plugins, gap: 0.2, onProgress });
  equal([near.status, near.exhausted, near.stopped], ["satisfiable", false, undefined]);
  equal(near.gap, (near.costs[0] - near.lowerBounds[0]) / -near.lowerBounds[0]);
  ok(near.gap > 0 && near.gap <= 0.2);
  ok(seen.length > 0 && seen.every(([lower, cost]) => lower <= -BEST && -BEST <= cost));
  await rejects(solve(KNAPSACK, { gap: 2 }), /gap must be from 0 to 1/);
  await rejects(solve(KNAPSACK, { gap: 0.1, optMode: "optN" }), /gap goes with no other mode/);
});

for (const name of ["auction", "shifts", "freight", "sensors", "tutors", "warehouses"]) {
  Deno.test(`the optimum of ${name} is proven, and no answer set costs less`, async () => {
    const text = await Deno.readTextFile(projectPath(`bench/bounds/${name}.lp`)) + INSTANCES[name](1, drawing(1));
    const { status, costs } = await solve(text, { plugins, limits });
    equal(status, "optimal");
    const bound = costs.with(-1, costs.at(-1) - 1);
    equal((await solve(text, { plugins, limits, optMode: "enum", bound, seed: 1 })).status, "unsatisfiable");
  });
}
