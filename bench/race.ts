/** aspa beside its peers on each problem, with the answers compared. */
import { type Bar, chart } from "./chart.ts";
import { ASPA, CLINGO_WASM, execute, geometricMean, heading, line, NATIVE, saved } from "./measure.ts";
import { encodingText, type Problem, PROBLEMS } from "./problems.ts";
import { projectPath } from "../scripts/bundle.ts";

const SEEDS = [1, 2, 3];

const FLAGS: Record<Problem["asks"], string[]> = {
  atoms: ["--models=0"],
  any: ["--models=1", "--quiet=1"],
  optimum: ["--models=0", "--quiet=1"],
  count: ["--models=0", "--quiet=2"],
};

export function argumentsFor({ encoding, instance, asks }: Problem, seed: number): string[] {
  return [saved("problem.lp", encodingText(encoding) + instance(seed)), "--outf=2", ...FLAGS[asks]];
}

function answerOf(output: string, asks: Problem["asks"]): string {
  const { Result, Models, Call } = JSON.parse(output);
  const atoms = asks === "atoms" ? Call[0].Witnesses.map(({ Value }: { Value: string[] }) => Value.sort()) : undefined;
  return JSON.stringify([Result, Models.Costs, asks === "count" && Models.Number, atoms]);
}

/** Times are geometric means over the seeds, since one search can be lucky. */
export function race(writesChart: boolean): void {
  heading("Whole runs", "class", "problem", "aspa (s)", "/ clingo-wasm", "/ native");
  const bars = PROBLEMS.map((problem): Bar => {
    const rounds = SEEDS.map((seed) => {
      const args = argumentsFor(problem, seed);
      const runs = [ASPA, CLINGO_WASM, ...NATIVE ? [NATIVE] : []].map((command) => execute([...command, ...args]));
      const answers = new Set(runs.map(({ output }) => answerOf(output, problem.asks)));
      if (answers.size > 1) {
        throw new Error(`the solvers disagree on ${problem.name}, seed ${seed}:\n${[...answers].join("\n")}`);
      }
      return runs.map(({ seconds }) => seconds);
    });
    const [own, wasm, native] = rounds[0].map((_, solver) => geometricMean(rounds.map((round) => round[solver])));
    const bar = { label: `${problem.kind}: ${problem.name}`, wasm: own / wasm, native: NATIVE && own / native };
    line(problem.kind, problem.name, own, bar.wasm, bar.native);
    return bar;
  });
  if (writesChart) Deno.writeTextFileSync(projectPath("docs/performance.svg"), chart(bars));
}
