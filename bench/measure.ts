/** Running the solvers as whole processes, and reporting. */
import "clingo-wasm";
import { projectPath } from "../scripts/bundle.ts";

export type Command = readonly string[];

const GNU_TIME = "/usr/bin/time";
const folder = Deno.makeTempDirSync();
addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));

function isInstalled(command: string): boolean {
  try {
    return new Deno.Command(command, { args: ["--version"] }).outputSync().success;
  } catch {
    return false;
  }
}

export const ASPA: Command = [Deno.execPath(), "task", "--quiet", "solve"];
export const CLINGO_WASM: Command = ["node", "bench/clingo_wasm.mjs", import.meta.resolve("clingo-wasm")];
export const NATIVE: Command | undefined = isInstalled("clingo") ? ["clingo"] : undefined;
export const MEASURES_MEMORY: boolean = isInstalled(GNU_TIME);

export function saved(name: string, text: string): string {
  Deno.writeTextFileSync(`${folder}/${name}`, text);
  return `${folder}/${name}`;
}

export function execute([command, ...args]: Command): { seconds: number; output: string; errors: string } {
  const start = performance.now();
  const { stdout, stderr } = new Deno.Command(command, { args, cwd: projectPath("") }).outputSync();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, output: new TextDecoder().decode(stdout), errors: new TextDecoder().decode(stderr) };
}

/** Peak resident memory in MB, of the largest process that the command starts. */
export function peak(command: Command): number {
  return Number(execute([GNU_TIME, "--format=%M", ...command]).errors.trim().split("\n").at(-1)) / 1024;
}

export function idlePeak(): number {
  return peak([Deno.execPath(), "run", saved("idle.ts", "")]);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The median seconds of each call. They take turns, so that a slow spell of the machine hits them alike. */
export async function timeInTurns(rounds: number, calls: readonly (() => unknown)[]): Promise<number[]> {
  const times = calls.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, call] of calls.entries()) {
      const start = performance.now();
      await call();
      times[i].push((performance.now() - start) / 1000);
    }
  }
  return times.map(median);
}

export function heading(title: string, ...columns: string[]): void {
  console.log(`\n## ${title}\n`);
  line(...columns);
  line(...columns.map(() => "---"));
}

export function line(...cells: (string | number | undefined)[]): void {
  const text = (cell: string | number = "–") => {
    if (typeof cell === "string") return cell;
    return cell >= 100 ? cell.toFixed(0) : cell.toPrecision(cell < 1 ? 2 : 3);
  };
  console.log(`| ${cells.map(text).join(" | ")} |`);
}
