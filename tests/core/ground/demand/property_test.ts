import { deepStrictEqual as equal, ok } from "node:assert";
import { runDemandDifferential } from "../../../support/demand/comparisons.ts";

Deno.test("deriving on demand gives the answer sets, notes and errors of plain grounding", async () => {
  const count = 120 * Number(Deno.env.get("ASPA_RUNS") ?? 1);
  const failures = [];
  const { restricted } = await runDemandDifferential(count, 0, (failure) => failures.push(failure));
  equal(failures, []);
  ok(restricted > 0.6 * count, `only ${restricted} of ${count} programs had a rule restricted`);
});
