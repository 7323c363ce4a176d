/**
 * Problems written the obvious way, beside an expert's version of each with integer variables. Both are run by aspa.
 */
import { projectPath } from "../scripts/bundle.ts";
import { drawing } from "./generators.ts";
import { ASPA, execute, geometricMean, heading, line, saved } from "./measure.ts";
import { INSTANCES } from "./numbers/instances.ts";

const SEEDS = [1, 2, 3];
/** A run that does not finish counts with this time. */
const MOST_SECONDS = 20;

export function numbers(): void {
  heading("Numbers", "problem", "real size (s)", "/ expert", "ten times that (s)", "/ expert");
  for (const [name, instance] of Object.entries(INSTANCES)) {
    const cells = [1, 10].flatMap((scale) => {
      const runs = SEEDS.map((seed) => {
        const facts = saved("facts.lp", instance(scale, drawing(seed)));
        const pair = [name, `${name}.expert`].map((file) =>
          execute([...ASPA, projectPath(`bench/numbers/${file}.lp`), facts, "-q", `--time-limit=${MOST_SECONDS}`])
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
