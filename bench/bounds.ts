/** Problems whose optima need a linear relaxation: the time to prove each, or else the gap that is left. */
import { projectPath } from "../scripts/bundle.ts";
import { INSTANCES } from "./bounds/instances.ts";
import { drawing } from "./generators.ts";
import { ASPA, type Command, execute, heading, line, NATIVE, saved } from "./measure.ts";

const SECONDS = 10;

function optimize(solver: Command, files: readonly string[]) {
  const { seconds, output } = execute([...solver, ...files, "-q", "--outf=2", `--time-limit=${SECONDS}`]);
  const { Result, Models: { Costs = [] }, Bounds } = JSON.parse(output);
  return { seconds, isProven: Result === "OPTIMUM FOUND", cost: Costs.at(-1) as number, lower: Bounds?.Lower.at(-1) };
}

function percent(value: number, other: number): string {
  return `${(100 * Math.abs(value - other) / Math.max(Math.abs(value), Math.abs(other))).toPrecision(2)}%`;
}

export function bounds(): void {
  heading("Bounds", "problem", "real size (s)", "native clingo", "ten times that (s)", "native clingo");
  for (const [name, instance] of Object.entries(INSTANCES)) {
    const encoding = projectPath(`bench/bounds/${name}.lp`);
    // clingo has no integer variables.
    const peer = /^&/m.test(Deno.readTextFileSync(encoding)) ? undefined : NATIVE;
    const cells = [1, 10].flatMap((scale) => {
      const files = [encoding, saved("facts.lp", instance(scale, drawing(1)))];
      const own = optimize(ASPA, files);
      const ownCell = own.isProven ? own.seconds : `gap ${percent(own.cost, own.lower)}`;
      // clingo's time limit does not end its grounding.
      const other = peer && execute(["timeout", String(SECONDS), ...peer, ...files, "--mode=gringo"]).seconds < SECONDS
        ? optimize(peer, files)
        : undefined;
      if (other === undefined || other.cost === undefined) return [ownCell, peer && "no answer"];
      if (own.isProven && other.isProven && own.cost !== other.cost) throw new Error(`the optima of ${name} differ`);
      return [
        ownCell,
        other.isProven
          ? other.seconds
          : `${percent(other.cost, own.cost)} ${other.cost < own.cost ? "better" : "worse"}`,
      ];
    });
    line(name, ...cells);
  }
}
