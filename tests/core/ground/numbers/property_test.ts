import { deepStrictEqual as equal, ok } from "node:assert";
import { runNumberDifferential } from "../../../support/numbers/comparisons.ts";

Deno.test("numbers, an atom for each value, and brute force give the same answers", async () => {
  const count = 150 * Number(Deno.env.get("ASPA_RUNS") ?? 1);
  const failures = [];
  const { numbers } = await runNumberDifferential(count, 0, (failure) => failures.push(failure));
  equal(failures, []);
  ok(numbers > 0.8 * count, `only ${numbers} programs had numbers`);
});
