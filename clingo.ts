/**
 * aspa with the interface of clingo-wasm, and under clingo's semantics, so that its users change only an import.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import clingo from "aspa/clingo";
 *
 * const output = await clingo.run("{ a }. b :- a.", 0);
 * deepEqual(output.Result === "SATISFIABLE" && output.Call[0].Witnesses.map(({ Value }) => Value), [[], ["a", "b"]]);
 * ```
 *
 * @module
 */
import { reportAnswers, type Solve } from "./cli/answers.ts";
import { Arguments, UsageError } from "./cli/arguments.ts";
import { reviewUnused } from "./cli/clingo_flags.ts";
import { COMMANDS, VERSION } from "./cli/commands.ts";
import { summaryOf, witnessOf } from "./cli/json.ts";
import { stoppingAt } from "./cli/opt_stop.ts";
import { constantSources, limitsOf } from "./cli/program_flags.ts";
import {
  groundFormatOf,
  isCount,
  layoutOf,
  objectiveSources,
  searchOptions,
  showSources,
  stopBoundOf,
} from "./cli/solve_flags.ts";
import { Warnings } from "./cli/warnings.ts";
import { hasWorkers } from "./core/parallel/platform.ts";
import { AspaError, type Diagnostic, load, solve } from "./mod.ts";
import { plugins } from "./plugins.ts";

/** One answer set. */
export interface Witness {
  /** What it shows. The values of integer variables come last, as `__csp(x,3)` or, with only `&diff`, `dl(x,3)`. */
  readonly Value: string[];
  /** Its cost at each priority, if the program has costs. */
  readonly Costs?: number[];
  /** In brave and cautious modes: how many atoms are known to be consequences, and how many are in doubt. */
  readonly Consequences?: { readonly True: number; readonly Open: number };
  /** Never set. It is declared so that code written for clingo-wasm's types compiles. */
  readonly Time?: number;
}

/** Called with each answer set as it is found. */
export type OnModel = (witness: Witness) => void;

/** clingo's JSON output. */
export interface ClingoResult {
  /** The name and version. */
  readonly Solver: string;
  /** One call, or under incmode one for each step. As in clingo, `Witnesses` is missing if there are none. */
  readonly Call: { readonly Witnesses: Witness[] }[];
  /** The verdict. */
  readonly Result: "SATISFIABLE" | "UNSATISFIABLE" | "UNKNOWN" | "OPTIMUM FOUND";
  /** How many answer sets were found, whether there may be more, and what is known of costs and consequences. */
  readonly Models: {
    readonly Number: number;
    readonly More: "yes" | "no";
    readonly Optimum?: "yes" | "unknown";
    readonly Optimal?: number;
    readonly Costs?: number[];
    readonly Brave?: "yes" | "unknown";
    readonly Cautious?: "yes" | "unknown";
    readonly Consequences?: Witness["Consequences"];
  };
  /** How many calls there are. */
  readonly Calls: number;
  /** In seconds. */
  readonly Time: Readonly<Record<"Total" | "Solve" | "Model" | "Unsat" | "CPU", number>>;
  /** The notes. As in clingo-wasm, one empty string stands for none. */
  readonly Warnings: string[];
}

/** The result for a faulty program or flag, and for a run that was ended. */
export interface ClingoError {
  /** Always `"ERROR"`. */
  readonly Result: "ERROR";
  /** The message. */
  readonly Error: string;
}

let controller = new AbortController();

/**
 * Finds up to `models` answer sets, or all if that is 0. `flags` are those of the command line. `onModel` is called
 * with each answer set as it is found.
 */
export function run(
  program: string,
  models = 1,
  flags: readonly string[] = [],
  onModel?: OnModel,
): Promise<ClingoResult | ClingoError> {
  return runUntil(controller.signal, program, models, flags, onModel);
}

/** As `run`, but it yields each answer set as it is found, and then returns the result. Leaving the loop ends it. */
export async function* stream(
  program: string,
  models = 1,
  flags: readonly string[] = [],
): AsyncGenerator<Witness, ClingoResult | ClingoError> {
  const leaving = new AbortController();
  const found: Witness[] = [];
  let hasEnded = false;
  let wake = (): void => {};
  const result = runUntil(AbortSignal.any([controller.signal, leaving.signal]), program, models, flags, (witness) => {
    found.push(witness);
    wake();
  });
  const end = (): void => {
    hasEnded = true;
    wake();
  };
  result.then(end, end);
  try {
    for (let next = 0; next < found.length || !hasEnded;) {
      if (next < found.length) yield found[next++];
      else await new Promise<void>((resolve) => wake = resolve);
    }
    return await result;
  } finally {
    leaving.abort();
  }
}

async function runUntil(
  signal: AbortSignal,
  program: string,
  models: number,
  flags: readonly string[],
  onModel?: OnModel,
): Promise<ClingoResult | ClingoError> {
  try {
    // clingo-wasm joins its flags and splits them again, so its users put several in one string.
    const words = [...flags.join(" ").split(/\s+/).filter(Boolean), String(models)];
    return await runWith(program, new Arguments(words, COMMANDS.solve.flags), signal, onModel);
  } catch (error) {
    if (error instanceof AspaError || error instanceof UsageError) return { Result: "ERROR", Error: error.message };
    throw error;
  }
}

async function runWith(
  program: string,
  args: Arguments,
  signal: AbortSignal,
  onModel?: OnModel,
): Promise<ClingoResult> {
  const start = performance.now();
  const namesFiles = ["functions", "facts", "file"].some((flag) => args.has(flag)) || !args.positionals.every(isCount);
  if (groundFormatOf(args) || namesFiles) throw new UsageError("run reads no files, and returns only answer sets");
  const isAspif = program.startsWith("asp 1 ");
  const misfit = ["show-preds", "minimize-variable"].find((flag) => args.has(flag));
  if (isAspif && misfit) throw new UsageError(`aspif is ground already, so --${misfit} comes too late`);
  const wanted = new Warnings(args);
  const warnings: string[] = [];
  const warn = (message: string | undefined): void => {
    if (message && wanted.wants(message)) warnings.push(message);
  };
  warn(reviewUnused(args));
  const options = {
    plugins,
    semantics: args.choice("semantics", ["fixpoint", "flp", "naive"]) ?? "flp",
    herbrand: args.has("herbrand"),
    limits: limitsOf(args),
    onNote: (note: Diagnostic): void => {
      if (wanted.wants(note.message)) warnings.push(String(note));
    },
  };
  const sources = [
    ...constantSources(args),
    { name: "-", text: program },
    ...showSources(args),
    ...objectiveSources(args),
  ];
  const solveFully: Solve = (given) =>
    isAspif
      ? load(new TextEncoder().encode(program), options).solve({ ...options, ...given })
      : solve(sources, { ...options, ...given });
  const search = { ...searchOptions(args), signal };
  const stopBound = stopBoundOf(args, search);
  const solveWith = stopBound ? stoppingAt(stopBound, solveFully, warn) : solveFully;

  const layout = { ...layoutOf(args), showsTexts: isAspif };
  const calls: object[] = [];
  let witnesses: Witness[] = [];
  const totals = await reportAnswers(solveWith, search, layout, {
    answer(_, answerSet, consequences, parts) {
      const witness = witnessOf(answerSet, consequences, parts, layout) as Witness | undefined;
      if (witness === undefined) return;
      witnesses.push(witness);
      onModel?.(witness);
    },
    endCall() {
      calls.push(witnesses.length > 0 ? { Witnesses: witnesses } : {});
      witnesses = [];
    },
  });
  if (totals.stopped?.limit === "signal") throw totals.stopped;
  if (totals.stopped) warnings.push(totals.stopped.message);
  const seconds = (performance.now() - start) / 1000;
  return {
    Solver: `aspa version ${VERSION}`,
    Call: calls.length > 0 ? calls : [{}],
    ...summaryOf(totals, layout, { total: seconds, cpu: seconds }),
    Warnings: warnings.length > 0 ? warnings : [""],
  } as ClingoResult;
}

/** Does nothing, since aspa has nothing to load. It exists for code that was written for clingo-wasm. */
export function init(_wasmUrl?: string): Promise<void> {
  return Promise.resolve();
}

/** Ends the runs that are under way, each with an error. */
export function restart(_wasmUrl?: string): Promise<void> {
  controller.abort();
  controller = new AbortController();
  return Promise.resolve();
}

/** Whether the runtime has workers for `-t`. Where it has none, `-t` is still no error: one thread searches. */
export function supportsThreads(): boolean {
  return hasWorkers();
}

/** The functions, as clingo-wasm's default export has them. */
const clingo: {
  run: typeof run;
  stream: typeof stream;
  init: typeof init;
  restart: typeof restart;
  supportsThreads: typeof supportsThreads;
} = { run, stream, init, restart, supportsThreads };
export default clingo;
