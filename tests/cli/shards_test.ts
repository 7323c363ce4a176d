/** `--shard` and `merge`, as a batch engine drives them. */
import { deepStrictEqual as equal, match } from "node:assert";
import { aspa, inFolder } from "../support/process.ts";
import { inAnyWeather, pigeons } from "../support/solving.ts";

const PICKS = "{ p(1..6) }. :- p(X), p(X+1). :- not p(1), not p(2). always. q :- p(1). q :- p(2).";
const FILES = {
  "picks.lp": PICKS,
  "costs.lp": "#maximize{ 1,X : p(X) }.",
  "other.lp": PICKS.replace("always", "ever"),
  "few.lp": "#show any : p(3). #show any : p(5). #show p(X) : p(X), X < 3. #show.",
  "sums.lp": "{ a }. &dom{ 1..4 } = x. &dom{ 1..3 } = y. &sum{ x; y } <= 4 :- a.",
  "least.lp": "&minimize{ x; -2*y }.",
  "differences.lp": "{ p(1..3) }. &diff{ 0 - x } <= -X :- p(X). &diff{ x - y } <= -1.",
  "none.lp": pigeons(3),
  "hard.lp": inAnyWeather(pigeons(14)),
};

async function shard(cwd, name, args, part) {
  const { stdout } = await aspa([...args, "--json", `--shard=${part}`], "", { cwd });
  await Deno.writeTextFile(`${cwd}/${name}`, stdout);
  return name;
}

for (
  const [args, compares] of [
    [["picks.lp", "0"], "all"],
    [["picks.lp", "few.lp", "0", "--project"], "all"],
    [["none.lp"], "all"],
    [["sums.lp", "0"], "all"],
    [["differences.lp", "0"], "all"],
    [["sums.lp", "least.lp", "--opt-mode=optN", "--quiet=1"], "witnesses"],
    [["picks.lp", "costs.lp", "--opt-mode=optN", "--quiet=1"], "witnesses"],
    [["picks.lp", "costs.lp", "--quiet=1"], "costs"],
    [["picks.lp", "costs.lp", "--best=7"], "costs"],
    [["picks.lp", "--enum-mode=cautious", "--quiet=1"], "witnesses"],
    [["picks.lp", "costs.lp", "--enum-mode=brave", "--quiet=1"], "witnesses"],
  ]
) {
  Deno.test(`three shards merge to the whole: ${args.join(" ")}`, () =>
    inFolder(FILES, async (cwd) => {
      const names = await Promise.all(
        [3, 1, 2].map((i) => shard(cwd, `${i}.json`, [...args, `--seed=${i}`], `${i}/3`)),
      );
      const essence = ({ stdout }) => {
        const { Result, Models: { Number, Costs, Optimal, More }, Call: [{ Witnesses = [] }] } = JSON.parse(stdout);
        const witnesses = Witnesses.map(({ Value, Costs }) => `${compares === "costs" ? "" : Value.sort()} ${Costs}`);
        const optimal = args.some((flag) => flag.startsWith("--enum")) ? undefined : Optimal;
        return [Result, Costs, optimal, More, witnesses.sort(), compares === "all" && Number];
      };
      equal(
        essence(await aspa(["merge", ...names], "", { cwd })),
        essence(await aspa([...args, "--json"], "", { cwd })),
      );
    }));
}

Deno.test("merge takes shards from a source and its compiled file, and refuses the wrong ones by name", () =>
  inFolder({ ...FILES, "cut.json": '{ "Solver": "aspa', "plain.json": "{}", "empty.json": "" }, async (cwd) => {
    await aspa(["compile", "picks.lp", "-o", "picks.bin"], "", { cwd });
    await Promise.all([
      shard(cwd, "a.json", ["picks.lp", "0"], "1/2"),
      shard(cwd, "again.json", ["picks.lp", "0"], "1/2"),
      shard(cwd, "b.json", ["picks.bin", "0"], "2/2"),
      shard(cwd, "other.json", ["other.lp", "0"], "2/2"),
      shard(cwd, "first.json", ["picks.lp", "1"], "2/2"),
      shard(cwd, "third.json", ["picks.lp", "0"], "2/3"),
      shard(cwd, "stopped.json", ["hard.lp", "--max-work=200000"], "2/2"),
    ]);
    equal(JSON.parse((await aspa(["merge", "a.json", "b.json"], "", { cwd })).stdout).Models.Number, 13);
    const whole = await Deno.readTextFile(`${cwd}/b.json`);
    await Deno.writeTextFile(`${cwd}/edited.json`, whole.replace("SATISFIABLE", "unsatisfiable"));
    const refusals = {
      "edited.json": /edited.json is not the output of a run with --shard, or was changed/,
      "": /shard 2\/2 is missing/,
      "b.json again.json": /shard 1\/2 is given twice, as a.json and as again.json/,
      "other.json": /other.json is not of the same run as a.json/,
      "first.json": /first.json is not of the same run/,
      "third.json": /third.json is not of the same run/,
      "stopped.json": /stopped.json, shard 2\/2, was stopped/,
      "cut.json": /cut.json is cut short/,
      "empty.json": /empty.json is empty/,
      "plain.json": /plain.json is not the output of a run with --shard/,
    };
    await Promise.all(
      Object.entries(refusals).map(async ([names, message]) => {
        const { code, stdout, stderr } = await aspa(["merge", "a.json", ...names.split(" ").filter(Boolean)], "", {
          cwd,
        });
        equal([code, stdout], [1, ""]);
        match(stderr, message);
      }),
    );
  }));

Deno.test("a shard that makes no sense is refused", async () => {
  for (const part of ["0/2", "3/2", "2", "a/b"]) equal((await aspa([`--shard=${part}`], "a.")).code, 2);
  equal((await aspa(["--shard=1/2", "--enum-mode=domRec"], "a.")).code, 2);
  match((await aspa(["--shard=1/2"], "#include <incmode>. a.")).stderr, /cannot be split into shards/);
});

Deno.test("merge takes --json, like the other commands", () =>
  inFolder(FILES, async (cwd) => {
    const name = await shard(cwd, "1.json", ["picks.lp"], "1/1");
    const plain = await aspa(["merge", name], "", { cwd });
    equal(JSON.parse(plain.stdout).Result, "SATISFIABLE");
    for (const flag of ["--json", "--outf=2"]) equal(await aspa(["merge", flag, name], "", { cwd }), plain);
    equal((await aspa(["merge", "--json", name, name], "", { cwd })).code, 1);
  }));
