/** Questions to a warm solver beside the same to a `Program`, its memory over many, and the cost of late steps. */
import { range } from "../core/base/lists.ts";
import { compile, type Control, createControl, type Program, type SolveResult } from "../mod.ts";
import { catalogue } from "./generators.ts";
import { heading, line, median } from "./measure.ts";
import { encodingText } from "./problems.ts";

/** Parts, the options of each, and the rules between options. */
const CATALOGUES = [[150, 30, 95_000], [1500, 12, 82_000]];

type Asked = Pick<Program | Control, "solve" | "conflict">;
type Picks = (readonly [atom: string, value: boolean])[];

/** Three picks, which differ from one question to the next. */
function picks(question: number, parts: number, options: number): Picks {
  const atom = (i: number) => `pick(${(question * 37 + i * 101) % parts},${Math.floor(question / i) % options})`;
  return range(1, 4).map((i) => [atom(i), true]);
}

async function milliseconds(call: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await call();
  return performance.now() - start;
}

export async function control(): Promise<void> {
  heading("Configurators", "ground rules", "atoms", "question", "control (ms)", "program (ms)", "ratio");
  for (const [parts, options, rules] of CATALOGUES) await questions(parts, options, rules);
  await memory();
  await steps();
}

async function questions(parts: number, options: number, size: number): Promise<void> {
  const facts = catalogue(1, parts, options, size);
  const program = await compile(encodingText("catalogue") + facts, { constants: { most: 60 * parts } });
  using warm = program.control();
  const { rules, atoms } = (await warm.solve()).statistics;
  const clashes = [...facts.matchAll(/excludes\((\d+,\d+),(\d+,\d+)\)/g)];
  const clash = (i: number): Picks => clashes[i].slice(1).map((pick) => [`pick(${pick})`, true]);
  const read = async (result: Promise<SolveResult>) => (await result).answerSets[0]?.atoms;
  const kinds: Record<string, (asked: Asked, assume: Picks, i: number) => Promise<unknown>> = {
    "an answer set": (asked, assume) => read(asked.solve({ assume })),
    "brave consequences": (asked, assume) => read(asked.solve({ assume, enumMode: "brave" })),
    "cautious consequences": (asked, assume) => read(asked.solve({ assume, enumMode: "cautious" })),
    "a conflict": (asked, assume, i) => asked.conflict({ assume: [...assume, ...clash(i)] }),
  };
  for (const [name, ask] of Object.entries(kinds)) {
    const times: [number[], number[]] = [[], []];
    for (const i of range(0, 21)) {
      for (const [side, asked] of [warm, program].entries()) {
        times[side].push(await milliseconds(() => ask(asked, picks(i, parts, options), i)));
      }
    }
    line(rules, atoms, name, median(times[0]), median(times[1]), median(times[0]) / median(times[1]));
  }
}

async function memory(): Promise<void> {
  heading("Memory of a control", "questions", "change in resident size since 20,000 (MB)");
  using warm = (await compile(encodingText("catalogue") + catalogue(2, 30, 12, 1500), { constants: { most: 1800 } }))
    .control();
  let first: number | undefined;
  for (let i = 1; i <= 100_000; i++) {
    const assume = picks(i, 30, 12);
    const { count } = await warm.solve({ assume, enumMode: i % 100 === 0 ? "brave" : undefined });
    if (count === 0 && i % 10 === 0) await warm.conflict({ assume });
    if (i % 20_000 !== 0) continue;
    const size = Deno.memoryUsage().rss / 2 ** 20;
    line(i, (size - (first ??= size)).toFixed(0));
  }
}

async function steps(): Promise<void> {
  heading("Steps of a plan that has no answer set yet", "steps", "ground and solve one (ms)");
  using plan = await createControl(`room(1..20). at(1,0).
    #program step(t). #external goal(t). { go(R,t) : room(R) } = 1. at(R,t) :- go(R,t).
    :- go(R,t), at(Q,t-1), |R-Q| > 2. lit(R,t) :- at(R,t). lit(R+1,t) :- lit(R,t), go(R+1,t-1), room(R+1).
    lit(R-1,t) :- lit(R,t), go(R-1,t-1). :- goal(t), lit(_,t).`);
  await plan.ground("base");
  for (const block of range(0, 4)) {
    const times: number[] = [];
    for (const time of range(1000 * block + 1, 1000 * block + 1001)) {
      times.push(
        await milliseconds(async () => {
          await plan.ground(["step", time]);
          plan.setExternal(`goal(${time})`, true);
          await plan.solve();
          plan.setExternal(`goal(${time})`, "release");
        }),
      );
    }
    line(`${1000 * block + 1} to ${1000 * block + 1000}`, times.reduce((a, b) => a + b) / times.length);
  }
}
