/** What a second thread gains, for aspa and for native clingo, and how evenly shards divide the work. */
import { range } from "../core/base/lists.ts";
import { ASPA, type Command, execute, heading, line, NATIVE, timeInTurns } from "./measure.ts";

const QUEENS = ["examples/queens.lp", "--const", "n=13", "--models=0", "--quiet", "--outf=2"];
const SOLUTIONS = 73_712;
const SHARDS = 8;

function count(command: Command, ...flags: string[]): { answers: number; seconds: number } {
  const { output, seconds } = execute([...command, ...QUEENS, ...flags]);
  return { answers: JSON.parse(output).Models.Number, seconds };
}

function requireAll(answers: number): void {
  if (answers !== SOLUTIONS) throw new Error(`13 queens have ${SOLUTIONS} solutions, not ${answers}`);
}

export async function threads(): Promise<void> {
  heading("Threads", "counting 13 queens", "one thread (s)", "two (s)", "times faster");
  for (const [name, command] of [["aspa", ASPA], ["native clingo", NATIVE]] as const) {
    if (command === undefined) continue;
    const calls = [1, 2].map((threads) => () => requireAll(count(command, `--parallel-mode=${threads}`).answers));
    const [one, two] = await timeInTurns(command === ASPA ? 3 : 1, calls);
    line(name, one, two, one / two);
  }
  heading("Shards", `13 queens in ${SHARDS} shards`, "quickest (s)", "slowest (s)", "all (s)");
  const shards = range(1, SHARDS + 1).map((index) => count(ASPA, `--shard=${index}/${SHARDS}`));
  requireAll(shards.reduce((sum, { answers }) => sum + answers, 0));
  const times = shards.map(({ seconds }) => seconds);
  line("aspa", Math.min(...times), Math.max(...times), times.reduce((a, b) => a + b));
}
