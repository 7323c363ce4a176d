import { deepStrictEqual as equal, ok } from "node:assert";
import { runNumberDifferential } from "../../../support/numbers/comparisons.ts";
import { runMutations } from "../../../support/numbers/mutations.ts";

Deno.test("numbers, an atom for each value, and brute force give the same answers", async () => {
  const count = 150 * Number(Deno.env.get("ASPA_RUNS") ?? 1);
  const failures = [];
  const { numbers } = await runNumberDifferential(count, 0, (failure) => failures.push(failure));
  equal(failures, []);
  ok(numbers > 0.8 * count, `only ${numbers} programs had numbers`);
});

Deno.test("numbers and an atom for each value agree on programs that were changed at random", async () => {
  const count = 150 * Number(Deno.env.get("ASPA_RUNS") ?? 1);
  const failures = [];
  const compared = await runMutations(count, 0, (failure) => failures.push(failure));
  equal(failures, []);
  ok(compared > 0.8 * count, `only ${compared} programs were compared`);
});
