/** Problems written the obvious way, beside an expert's version of each. */
import { projectPath } from "../scripts/bundle.ts";
import { type Draw, drawing } from "./generators.ts";
import { INSTANCES as WITH_LARGE_RULES } from "./large/instances.ts";
import { ASPA, type Command, execute, geometricMean, heading, line, NATIVE, saved } from "./measure.ts";
import { INSTANCES as WITH_NUMBERS } from "./numbers/instances.ts";

const SEEDS = [1, 2, 3];
/** A run that does not finish counts with this time. */
const MOST_SECONDS = 20;

/** The expert's versions have integer variables, which clingo lacks, so aspa runs them too. */
export function numbers(): void {
  compare("Numbers", "numbers", WITH_NUMBERS, ASPA);
}

export function large(): void {
  compare(`Large rules, beside ${NATIVE ? "native clingo" : "aspa"}`, "large", WITH_LARGE_RULES, NATIVE ?? ASPA);
}

function compare(
  title: string,
  folder: string,
  instances: Record<string, (scale: number, draw: Draw) => string>,
  peer: Command,
): void {
  heading(title, "problem", "real size (s)", "/ expert", "ten times that (s)", "/ expert");
  for (const [name, instance] of Object.entries(instances)) {
    const cells = [1, 10].flatMap((scale) => {
      const runs = SEEDS.map((seed) => {
        const facts = saved("facts.lp", instance(scale, drawing(seed)));
        const pair = ([[ASPA, name], [peer, `${name}.expert`]] as const).map(([solver, file]) =>
          execute([...solver, projectPath(`bench/${folder}/${file}.lp`), facts, "-q", `--time-limit=${MOST_SECONDS}`])
        );
        const results = new Set(pair.flatMap(({ output }) => output.match(/^(UN)?SATISFIABLE/m)?.[0] ?? []));
        if (results.size !== 1) throw new Error(`the results of ${name} are ${[...results]}`);
        return pair.map(({ seconds }) => seconds);
      });
      return [geometricMean(runs.map(([own]) => own)), geometricMean(runs.map(([own, expert]) => own / expert))];
    });
    line(name, ...cells);
  }
}
