/** `options` against the list of all answer sets, and what it does when it is stopped or asked again. */
import { deepStrictEqual as equal, ok, rejects } from "node:assert";
import { BUDGET_FORMS, shop } from "../../../bench/shop.ts";
import { compareCosts } from "../../../core/modes/objective.ts";
import { compile, createControl, LimitError, load, solve } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { randomNumberProgram } from "../../support/numbers/programs.ts";
import { Random } from "../../support/random.ts";
import { randomLinearProgram } from "../../support/relaxation/programs.ts";
import { pigeons } from "../../support/solving.ts";
import { eager } from "../../support/tuning.ts";

const RUNS = Number(Deno.env.get("ASPA_RUNS") ?? 1);

const textsOf = ({ possible, impossible, undecided }) => [possible, impossible, undecided].map((it) => it.map(String));

/**
 * Asks a control some random questions, of which a few are stopped early. `all` has the atoms and costs of each set.
 */
async function compareQuestions(random, control, all, predicates, atoms) {
  for (let question = 0; question < 6; question++) {
    const assume = atoms.length > 0 ? random.list(0, 2, () => [random.pick(atoms), random.chance(0.5)]) : [];
    const costs = all.length > 0 && random.chance(0.6) ? random.pick(all).costs : [];
    const bound = costs.slice(0, random.int(1, 3)).map((cost) => cost - Number(random.chance(0.3)));
    const predicate = random.pick(predicates);
    const fitting = all.filter((set) =>
      compareCosts(set.costs, bound) <= 0 && assume.every(([atom, value]) => set.atoms.includes(atom) === value)
    );
    const expected = new Set(fitting.flatMap((set) => set.atoms).filter((atom) => atom.split("(")[0] === predicate));
    const asked = JSON.stringify({ predicate, assume, bound });
    for (const limits of random.chance(0.4) ? [{ work: random.int(1, 1500) }, {}] : [{}]) {
      const result = await control.options(predicate, { assume, bound, limits });
      const [possible, impossible, undecided] = textsOf(result);
      ok(possible.every((atom) => expected.has(atom)) && !impossible.some((atom) => expected.has(atom)), asked);
      equal(new Set([...possible, ...impossible, ...undecided]).size, textsOf(result).flat().length, asked);
      if (result.stopped) ok(limits.work && (possible.length === expected.size || undecided.length > 0), asked);
      else equal([possible.length, undecided], [expected.size, []], asked);
    }
    const conflict = await control.conflict({ assume, bound });
    equal(conflict === undefined, fitting.length > 0, asked);
  }
}

Deno.test("options agree with brute force under assumptions and bounds on several levels", async () => {
  for (let seed = 0; seed < 120 * RUNS; seed++) {
    const { text, size, solutions } = randomLinearProgram(seed);
    using control = (await compile(text, seed % 2 ? eager() : {})).control();
    const atoms = Array.from({ length: size }, (_, index) => `x(${index})`);
    await compareQuestions(new Random(seed), control, solutions, ["x"], atoms).catch((cause) => {
      throw new Error(`seed ${seed}:\n${text}`, { cause });
    });
    equal(textsOf(await control.options("x/1", { assume: { "x(0)": true } })).flat().sort(), atoms.sort());
  }
});

Deno.test("options of a program with numbers agree with its answer sets when each value has an atom", async () => {
  let compared = 0;
  for (let seed = 0; seed < 100 * RUNS; seed++) {
    const { layers, directives } = randomNumberProgram(seed);
    const source = [...layers, ...directives.filter((it) => /^(:~|#m)/.test(it)), ":~ . [0@0] :~ . [0@1] :~ . [0@2]"];
    const limits = { groundSize: 5000, work: 1_000_000 };
    const plain = await solve(source, { numbers: "ground", models: 500, optMode: "enum", limits })
      .catch((error) => ok(error instanceof LimitError, error));
    if (!plain?.exhausted || plain.count === 0) continue;
    const all = plain.answerSets.map((set) => set.toJSON());
    const atoms = [...new Set(all.flatMap((set) => set.atoms))];
    if (atoms.length === 0) continue;
    using control = (await compile(source, { numbers: "solve", ...seed % 2 ? eager() : {} })).control();
    await compareQuestions(new Random(seed), control, all, atoms.map((atom) => atom.split("(")[0]), atoms).catch(
      (cause) => {
        throw new Error(`seed ${seed}:\n${source.join("\n")}`, { cause });
      },
    );
    compared++;
  }
  ok(compared > 40 * RUNS, `${compared}`);
});

Deno.test("the values of a number are listed, unless they are too many", async () => {
  const source = (scale) => `{ a; b }. total(S) :- S = #sum{ ${scale} : a; ${2 * scale + 1} : b }. :~ b. [1]`;
  using few = (await compile(source(1), { numbers: "solve" })).control();
  equal(textsOf(await few.options("total", { bound: [0] })), [
    ["total(0)", "total(1)"],
    ["total(2)", "total(3)", "total(4)"],
    [],
  ]);
  using many = (await compile(source(10 ** 9), { numbers: "solve" })).control();
  equal(textsOf(await many.options("total", { signal: AbortSignal.abort() })), [[], [], ["total(#sup)"]]);
  equal(textsOf(await many.options("total", { bound: [0] })), [["total(0)", "total(1000000000)"], [], []]);
});

Deno.test("options follow externals and growth, and no outdated witness counts", async () => {
  using control = await createControl("#external open(1..2). { pick(X) } :- open(X). pick(0). #show pick/1.");
  await control.ground("base");
  const possible = async (options) => (await control.options("pick", options)).possible.join(" ");
  control.setExternal("open(1)", true);
  equal([await possible(), await possible({ assume: { "open(2)": true } })], [
    "pick(0) pick(1)",
    "pick(0) pick(1) pick(2)",
  ]);
  control.setExternal("open(2)", "release");
  equal([await possible(), await possible({ assume: { "open(2)": true } })], ["pick(0) pick(1)", ""]);
  await control.add(":- pick(1). { pick(3) }.");
  equal(await possible(), "pick(0) pick(3)");
  await control.add(":- pick(0).");
  equal(textsOf(await control.options("pick")), [[], ["pick(0)", "pick(1)", "pick(2)", "pick(3)"], []]);
});

Deno.test("a predicate that is misspelt or hidden is an error, also in a loaded program", async () => {
  const program = await compile(
    "{ pick(1); -pick(2); hidden }. #show pick/1. #show -pick/1. #show none/0. #show t(1) : hidden.",
  );
  await rejects(program.control().options("pikc"), /does not show pikc[^]*did you mean pick\?/);
  equal(textsOf(await program.control().options("none")), [[], [], []]);
  for (const control of [program.control(), load(program.toBytes()).control()]) {
    for (const name of ["pikc", "pick/2", "hidden"]) await rejects(control.options(name), /does not show/);
    await rejects(control.options("pick", { bound: 5 }), TypeError);
    equal(textsOf(await control.options("-pick")), [["-pick(2)"], [], []]);
    equal(textsOf(await control.options("t")), [["t(1)"], [], []]);
  }
});

Deno.test("a hard atom does not keep the easy ones from being settled", async () => {
  const hard = pigeons(11).replaceAll(":-", ":- pick(0),");
  using control = (await compile(`{ pick(0..3) }. :- pick(2). ${hard} #show pick/1.`)).control();
  const running = control.options("pick", { limits: { work: 300_000 } });
  const waiting = await control.options("pick", { signal: AbortSignal.abort() });
  equal([waiting.undecided.length, waiting.stopped.limit], [4, "signal"]);
  equal(textsOf(await running), [["pick(1)", "pick(3)"], ["pick(2)"], ["pick(0)"]]);
  equal((await running).stopped.limit, "work");
});

Deno.test("a tight budget is settled however it is written, and a second call has little left to do", async () => {
  for (const form of BUDGET_FORMS) {
    const { source, bound } = shop(30, 450, form);
    using relaxed = (await compile(source, { plugins })).control();
    const whole = await relaxed.options("pick", { bound, limits: { work: 20_000_000 } });
    ok(whole.impossible.length > 0 && whole.undecided.length === 0, form);
    equal(await relaxed.options("pick", { bound, limits: { work: 20_000 } }), whole, form);
    using plain = (await compile(source)).control();
    const { possible } = await plain.options("pick", { bound, limits: { work: 2_000_000 } });
    ok(possible.length >= whole.possible.length - 5, `${form}: ${possible.length} of ${whole.possible.length}`);
  }
});

Deno.test("a question that is stopped again and again goes on where it was", async () => {
  using control = (await compile(shop(30, 450, "total").source)).control();
  const counts = [];
  while (counts.length < 25) {
    counts.push((await control.options("pick", { limits: { work: 60_000 } })).undecided.length);
  }
  ok(counts[0] > 100 && counts.at(-1) < 15, `${counts}`);
});
