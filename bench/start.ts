/** What a small program costs, cold and warm; and what the analyses cost beside solving. */
import { solve } from "../mod.ts";
import { staff, stakes } from "./generators.ts";
import { ASPA, CLINGO_WASM, execute, heading, line, saved, timeInTurns } from "./measure.ts";
import { encodingText } from "./problems.ts";

const FIRST_EXAMPLE = "p(1..3). p(5) :- q. q :- #sum{ X : p(X) } > 10.";

export async function start(): Promise<void> {
  heading("Start", "case", "aspa (ms)", "clingo-wasm (ms)", "ratio");
  const report = (name: string, [own, peer]: number[]) => line(name, 1000 * own, 1000 * peer, own / peer);
  const args = [saved("line.lp", "a. b :- a."), "--models=1"];
  report(
    "a process on one line",
    await timeInTurns(21, [ASPA, CLINGO_WASM].map((command) => () => execute([...command, ...args]))),
  );

  // In this process, which spares clingo-wasm the trip to its worker.
  const { init } = await import(new URL("run.js", import.meta.resolve("clingo-wasm")).href);
  const run = await init({ singleThreaded: true });
  const calls = [() => solve(FIRST_EXAMPLE), () => run(FIRST_EXAMPLE)];
  await timeInTurns(200, calls);
  report("a warm call on the paper's first example", await timeInTurns(201, calls));
}

export async function analyses(): Promise<void> {
  heading("Analyses", "command on holdings", "time (s)", "/ solve");
  const file = saved("holdings.lp", encodingText("holdings") + stakes(1, 150));
  const command = (...args: string[]) => execute([...ASPA.slice(0, -1), "aspa", ...args, file]);
  const [, answer] = command("solve").output.match(/Answer: 1\n(.*)/)!;
  const commands = [["solve"], ["check", "--candidate", answer], ["explain", "--atom", "commands(1,150)"]];
  const times = await timeInTurns(11, commands.map((args) => () => command(...args)));
  commands.forEach(([name], i) => line(name, times[i], times[i] / times[0]));
}

export async function explanations(): Promise<void> {
  heading("Explanations", "question about a roster", "solve (s)", "explain (s)", "/ solve");
  const questions: [name: string, absent: number, ...flags: string[]][] = [
    ["why is there none, with repairs", 5],
    ["why never this shift, with repairs", 0, "--atom", "works(9,3,night)"],
    ["why always this shift", 4, "--atom", "works(6,60,night)"],
    ["why this shift in one", 0, "--atom", "works(9,4,early)"],
  ];
  for (const [name, absent, ...flags] of questions) {
    const file = saved("roster.lp", encodingText("roster") + staff(60, 120, absent));
    const commands = [["solve"], ["explain", ...flags]];
    const [solving, explaining] = await timeInTurns(
      7,
      commands.map((args) => () => execute([...ASPA.slice(0, -1), "aspa", ...args, file])),
    );
    line(name, solving, explaining, explaining / solving);
  }
}
