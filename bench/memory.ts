/** Peak memory beside native clingo, and how time and memory grow with the ground size. */
import { graph, lines, stakes } from "./generators.ts";
import { ASPA, execute, heading, idlePeak, line, NATIVE, peak, saved, timeInTurns } from "./measure.ts";
import { encodingText, PROBLEMS } from "./problems.ts";
import { argumentsFor } from "./race.ts";

export function memory(): void {
  heading("Memory", "problem", "aspa above an idle Deno (MB)", "native clingo (MB)");
  const idle = idlePeak();
  const report = (name: string, args: string[]) =>
    line(name, peak([...ASPA, ...args]) - idle, NATIVE && peak([...NATIVE, ...args]));
  for (const problem of PROBLEMS.filter(({ kind }) => kind === "grounding")) {
    report(problem.name, argumentsFor(problem, 1));
  }
  const trees = saved("trees.lp", encodingText("trees") + "#const n = 10.");
  for (const count of [500_000, 5_000_000]) {
    report(`${count.toLocaleString("en")} trees`, [trees, `--models=${count}`, "--quiet"]);
  }
}

/** Programs whose ground size is proportional to the scale. */
const GROWING: Record<string, (scale: number) => string> = {
  "facts": (scale) => lines(200_000 * scale, (i) => `f(${i},${i % 97}).`) + "#show.",
  "closure": (scale) => encodingText("routes") + graph(Math.round(450 * Math.sqrt(scale)), 3),
  "company control": (scale) => encodingText("holdings") + stakes(10 * scale, 100),
  "K on a chain": (scale) => `{ p(0) }. :- not p(0). p(X+1) :- p(X), X < ${100_000 * scale}. #show.`,
};

export async function growth(): Promise<void> {
  heading("Growth", "at ten times the ground size", "time (s)", "time factor", "memory factor");
  const idle = idlePeak();
  for (const [name, program] of Object.entries(GROWING)) {
    const commands = [1, 10].map((scale) => [...ASPA, saved(`${scale}.lp`, program(scale))]);
    const [short, long] = await timeInTurns(3, commands.map((command) => () => execute(command)));
    const [small, large] = commands.map((command) => peak(command) - idle);
    line(name, long, long / short, large / small);
  }
}
