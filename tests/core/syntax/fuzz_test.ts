import { ok } from "node:assert";
import { fuzzOnce } from "../../support/fuzz.ts";

Deno.test("every program and table ends in a result or a typed error, and printing then parsing is the identity", async () => {
  let accepted = 0;
  for (let seed = 0; seed < 250; seed++) accepted += await fuzzOnce(seed);
  ok(accepted > 250, "the mutations must leave some programs valid");
});
