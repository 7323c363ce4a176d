/** Updates of a database beside fresh solves of the same facts, and its memory over a million updates. */
import { range } from "../core/base/lists.ts";
import { createDatabase, solve } from "../mod.ts";
import { type Service, SERVICES } from "./databases/services.ts";
import { drawing, sum } from "./generators.ts";
import { heading, line, median, timeInTurns } from "./measure.ts";

const SIZES = [50_000, 500_000];
/** An update counts as changing few conclusions if it changes at most this many. */
const FEW = 100;
const SMALL_UPDATES = 2000;

export async function database(): Promise<void> {
  const ratios = ["creation", "few: median", "few: mean", "any: mean", "most"];
  heading("Databases, as shares of a fresh solve", "rules", "facts", "fresh solve (ms)", ...ratios);
  for (const size of SIZES) {
    for (const [name, make] of Object.entries(SERVICES)) {
      line(name, String(size), ...await ratiosOf(make(size, drawing(1))));
    }
  }
  await memory();
}

export async function ratiosOf({ rules, facts, plugins, upheaval, question }: Service): Promise<number[]> {
  using database = await createDatabase(rules, { facts, plugins });
  const draw = drawing(2);
  const all = Object.entries(facts).flatMap(([name, rows]) =>
    rows.length > 1 ? rows.map((row) => ({ [name]: [row] })) : []
  );
  const [few, any]: number[][] = [[], []];
  // Each step removes a fact, or puts back the one that was removed a hundred steps before.
  const missing = [];
  for (const step of range(0, SMALL_UPDATES)) {
    if (step % 2 === 0 || step < 100) missing.push(all[draw(0, all.length - 1)]);
    const update = step % 2 === 0 || step < 100 ? { remove: missing.at(-1) } : { add: missing.shift() };
    const start = performance.now();
    const { added, removed } = await database.update(update);
    await database.rows(...question(draw));
    any.push((performance.now() - start) / 1000);
    if (added.length + removed.length <= FEW) few.push(any.at(-1)!);
  }
  for (const add of missing) await database.update({ add });
  const [fresh, creation, ...large] = await timeInTurns(3, [
    () => solve(rules, { facts }),
    async () => (await createDatabase(rules, { facts, plugins })).close(),
    () => database.update(upheaval),
    () => database.update({ add: upheaval.remove, remove: upheaval.add }),
  ]);
  const mean = (times: number[]) => sum(times) / times.length;
  return [1000 * fresh, ...[creation, median(few), mean(few), mean(any), Math.max(...large)].map((it) => it / fresh)];
}

/** Each update brings a user who was never seen before, and drops the one of a thousand updates ago. */
async function memory(): Promise<void> {
  const { rules, facts } = SERVICES.authorisation(SIZES[0], drawing(1));
  using database = await createDatabase(rules, { facts });
  heading("A database over a million updates", "updates", "least heap and buffers (MB)", "mean update (ms)");
  const membership = (index: number) => ({ member: [[`guest${index}`, `g${100 + index % 900}`]] });
  for (const round of range(0, 5)) {
    let least = Infinity;
    const start = performance.now();
    for (let index = round * 200_000; index < (round + 1) * 200_000; index++) {
      await database.update({ add: membership(index), remove: membership(Math.max(0, index - 1000)) });
      if (index % 1000 !== 0) continue;
      const { heapUsed, external } = Deno.memoryUsage();
      least = Math.min(least, heapUsed + external);
    }
    line(String((round + 1) * 200_000), least / 2 ** 20, (performance.now() - start) / 200_000);
  }
}
