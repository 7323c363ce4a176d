/** clingo 5.8.1, the reference for the language, in this process. */
import "clingo-wasm";

// The package's entry point starts a worker with the threaded build, which does not load under Deno.
const { init } = await import(new URL("run.js", import.meta.resolve("clingo-wasm")).href);
const start = () => init({ singleThreaded: true });
let run = await start();
let runs = 0;

/** clingo's JSON output. `Result` is "ERROR" if it refuses the program. */
export async function clingo(program, models = 0, flags = []) {
  const output = run(program, models, flags);
  // An instance leaks stack on each run, and may be left broken by an error.
  if (output.Result === "ERROR" && !/error:/.test(output.Error) || ++runs % 200 === 0) run = await start();
  return output;
}

/** The answer sets, each sorted and on one line, in sorted order. With costs, the optimal ones. */
export function witnesses(output, isKept = () => true) {
  const all = output.Call.at(-1).Witnesses ?? [];
  const kept = output.Models.Costs ? all.slice(-Math.max(1, output.Models.Optimal)) : all;
  return kept.map(({ Value }) => [...new Set(Value)].filter(isKept).sort().join(" ")).sort();
}
