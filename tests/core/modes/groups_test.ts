import { deepStrictEqual as equal, ok } from "node:assert";
import { range } from "../../../core/base/lists.ts";
import { createControl, solve } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { KERNELS } from "../../support/kernels.ts";
import { Random } from "../../support/random.ts";
import { answers, pigeons } from "../../support/solving.ts";
import { eager, tuned } from "../../support/tuning.ts";

const NEVER = 2 ** 40;
const withGroupsAfter = (steps) => ({
  plugins,
  ...tuned({
    stepsBeforeGroups: steps,
    stepsBeforeGroupsPerVariable: 0,
    groupShare: 1e6,
    stepsBeforeRelaxation: NEVER,
  }),
});

/** Guests and seats in one or two rooms. There are about as many of each, and a few may stand or share. */
function randomSeating(random) {
  const rules = range(0, random.int(1, 2)).flatMap((room) => {
    const guests = random.int(2, 4);
    const seats = guests + random.pick([-1, 0, 0, 0, 1]);
    const choices = range(0, guests).map((guest) => {
      const options = range(0, seats).filter(() => random.chance(0.85)).map((seat) => `at(${room},${guest},${seat})`);
      return `${random.chance(0.9) ? 1 : 0} { ${options.join("; ")} } 1${random.chance(0.05) ? " :- x" : ""}.`;
    });
    const limits = range(0, seats).map((seat) =>
      `:- ${random.chance(0.93) ? 2 : 3} { at(${room},G,${seat}) }${random.chance(0.05) ? ", x" : ""}.`
    );
    return [...choices, ...limits];
  });
  const others = [":- 2 { at(0,G,G) }.", "at(0,0,1).", ":- 2 { at(R,0,0); not x }.", ":- 2 { at(R,G,0) }."];
  return ["{ x }. #defined at/3.", ...rules, ...others.filter(() => random.chance(0.15))].join("\n");
}

Deno.test("counting the groups changes no answer set", async () => {
  for (let seed = 0; seed < 150; seed++) {
    const program = randomSeating(new Random(seed));
    const options = { ...seed % 2 ? eager() : withGroupsAfter(1), kernel: KERNELS.checked };
    equal(await answers(program, options), await answers(program), program);
  }
});

Deno.test("what counting finds under an assumption does not outlast it", async () => {
  const program = "{ full }. { at(G,1..3) } 1 :- G = 1..3. :- full, G = 1..3, not at(G,_). :- S = 1..3, 2 { at(G,S) }.";
  using control = await createControl(program, withGroupsAfter(1));
  await control.ground("base");
  equal((await control.solve({ models: 0, assume: { full: true } })).count, 6);
  equal((await control.solve({ models: 0, assume: { full: false } })).count, 34);
});

Deno.test("counting refutes what clause learning alone cannot", async () => {
  const statusOf = async (program, steps) =>
    (await solve(program, { ...withGroupsAfter(steps), limits: { work: 400_000 } })).status;
  // The first hole cannot stay empty, though there are enough for all.
  const withEmptyHole =
    "{ in(P,1..14) } = 1 :- P = 1..14. :- H = 1..14, 2 { in(P,H) }. { a }. :- in(_,1), a. :- in(_,1), not a.";
  for (const program of [pigeons(14).replace(/:- in.*/, ":- H = 1..14, 2 { in(P,H) }."), withEmptyHole]) {
    equal([await statusOf(program, 1), await statusOf(program, NEVER)], ["unsatisfiable", "unknown"]);
  }
});

Deno.test("the first fit packs books in order without a conflict", async () => {
  const program = `book(B,1+B*B\\9) :- B = 1..60. 1 { on(B,1..14) } 1 :- book(B,_).
    :- on(B,S), on(B+1,T), T < S.
    :- S = 1..14, #sum{ W,B : on(B,S), book(B,W) } > 20.`;
  const [first, plain] = await Promise.all([1, NEVER].map((steps) => solve(program, withGroupsAfter(steps))));
  equal([first.status, first.statistics.conflicts], ["satisfiable", 0]);
  ok(plain.statistics.conflicts > 0);
});
