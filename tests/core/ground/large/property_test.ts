/** Every way of grounding a large rule gives the answers, notes and errors of the plain way. */
import { ok } from "node:assert";
import { compareLarge, QUESTION_NAMES } from "../../../support/large/comparisons.ts";

const RUNS = Number(Deno.env.get("ASPA_RUNS") ?? 1);

Deno.test("rewritten and lazy rules have the answer sets of grounded ones", async () => {
  const counts = {};
  for (let seed = 0; seed < 250 * RUNS; seed++) {
    for (const method of await compareLarge("answers", seed)) counts[method] = (counts[method] ?? 0) + 1;
  }
  const least = { "shorter joins": 25, chain: 5, "at most one": 3, "left to the search": 15, nearby: 3, edges: 3 };
  for (const [words, count] of Object.entries(least)) {
    ok(Object.entries(counts).some(([method, found]) => method.includes(words) && found >= count), words);
  }
});

for (const name of QUESTION_NAMES.slice(1)) {
  Deno.test(`rewritten and lazy rules agree with grounded ones: ${name}`, async () => {
    let methodCount = 0;
    for (let seed = 1000; seed < 1000 + 25 * RUNS; seed++) methodCount += (await compareLarge(name, seed)).length;
    ok(methodCount >= 5);
  });
}
