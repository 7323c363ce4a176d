/** Recurrences beside the same algorithms in plain TypeScript, which read the same file of facts. */
import { projectPath } from "../scripts/bundle.ts";
import { assemblies, graph, precedences } from "./generators.ts";
import { ASPA, execute, heading, idlePeak, line, peak, saved, timeInTurns } from "./measure.ts";

const INSTANCES: Record<string, (size: number) => string> = {
  distances: (size) => graph(size, 4),
  assembly: assemblies,
  lead_times: precedences,
};
const SIZE = 100_000;

export async function values(): Promise<void> {
  const sizes = [SIZE, 10 * SIZE].map((size) => size.toLocaleString("en"));
  const columns = sizes.flatMap((size) => [`${size} nodes (s)`, "/ plain"]);
  heading("Values", "problem", ...columns, "time factor", "memory factor");
  const idle = idlePeak();
  for (const [name, instance] of Object.entries(INSTANCES)) {
    const results: { seconds: number; ratio: number; memory: number }[] = [];
    for (const size of [SIZE, 10 * SIZE]) {
      const facts = saved("facts.lp", instance(size));
      const aspa = [...ASPA, projectPath(`bench/encodings/${name}.lp`), facts];
      const plain = [Deno.execPath(), "run", "--allow-read", `bench/plain/${name}.ts`, facts];
      const totals = new Set<string | undefined>();
      const [seconds, plainSeconds] = await timeInTurns(
        3,
        [aspa, plain].map((command) => () => totals.add(execute(command).output.match(/total\(\d+\)/)?.[0])),
      );
      if (totals.size > 1 || totals.has(undefined)) throw new Error(`the totals of ${name} are ${[...totals]}`);
      results.push({ seconds, ratio: seconds / plainSeconds, memory: peak(aspa) - idle });
    }
    const [small, large] = results;
    const factors = [large.seconds / small.seconds, large.memory / small.memory];
    line(name, ...results.flatMap(({ seconds, ratio }) => [seconds, ratio]), ...factors);
  }
}
