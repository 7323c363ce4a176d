import { ok } from "node:assert";
import { compareHistory } from "../../support/database/histories.ts";
import { SCENARIOS } from "../../support/database/scenarios.ts";

const RUNS = 60 * Number(Deno.env.get("ASPA_RUNS") ?? 1);

for (const kind of Object.keys(SCENARIOS)) {
  Deno.test(`a database without plug-ins answers as fresh solves do, with ${kind} rules`, async () => {
    let compared = 0;
    for (let seed = 0; seed < RUNS / 4; seed++) compared += (await compareHistory(kind, seed, false)).compared;
    ok(compared > 2 * RUNS);
  });

  Deno.test(`a database answers as fresh solves do, with ${kind} rules`, async () => {
    let [compared, maintained] = [0, 0];
    for (let seed = 0; seed < RUNS; seed++) {
      const counts = await compareHistory(kind, seed);
      compared += counts.compared;
      maintained += counts.maintained;
    }
    // A database that solved everything anew would agree too.
    ok(compared > 8 * RUNS && maintained > compared / 4, `${maintained} of ${compared} states were maintained`);
  });
}
