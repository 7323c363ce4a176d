/** What a second thread gains, for aspa and for native clingo, and how evenly shards divide the work. */
import { range } from "../core/base/lists.ts";
import { ASPA, type Command, execute, heading, line, NATIVE, timeInTurns } from "./measure.ts";

const SOLUTIONS: Readonly<Record<number, number>> = { 12: 14_200, 13: 73_712 };
/** clingo takes minutes for 13 queens. */
const RUNS = [["aspa", ASPA, 13], ["aspa", ASPA, 12], ["native clingo", NATIVE, 12]] as const;
const SHARDS = 8;

function count(command: Command, queens: number, flag: string): { answers: number; seconds: number } {
  const args = ["examples/queens.lp", "--const", `n=${queens}`, "--models=0", "--quiet", "--outf=2", flag];
  const { output, seconds } = execute([...command, ...args]);
  return { answers: JSON.parse(output).Models.Number, seconds };
}

function requireAll(queens: number, answers: number): void {
  if (answers === SOLUTIONS[queens]) return;
  throw new Error(`${queens} queens have ${SOLUTIONS[queens]} solutions, not ${answers}`);
}

export async function threads(): Promise<void> {
  heading("Threads", "counting", "one thread (s)", "two (s)", "times faster");
  for (const [name, command, queens] of RUNS) {
    if (command === undefined) continue;
    const countOn = (threads: number) => () =>
      requireAll(queens, count(command, queens, `--parallel-mode=${threads}`).answers);
    const [one, two] = await timeInTurns(3, [countOn(1), countOn(2)]);
    line(`${queens} queens, ${name}`, one, two, one / two);
  }
  heading("Shards", `13 queens in ${SHARDS} shards`, "quickest (s)", "slowest (s)", "all (s)");
  const shards = range(1, SHARDS + 1).map((index) => count(ASPA, 13, `--shard=${index}/${SHARDS}`));
  requireAll(13, shards.reduce((sum, { answers }) => sum + answers, 0));
  const times = shards.map(({ seconds }) => seconds);
  line("aspa", Math.min(...times), Math.max(...times), times.reduce((a, b) => a + b));
}
