/** The commands other than `solve`. Each calls the module and prints its result. */
import * as aspa from "../mod.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { type CommandName, Status } from "./commands.ts";
import { readSource, wasRead, writeBytes } from "./files.ts";
import { type Invocation, invoke, LONGEST_FILE } from "./invocation.ts";
import { requirePrintable } from "./result_size.ts";
import { print } from "./terminal.ts";

interface Question extends Invocation {
  readonly wantsJson: boolean;
  readonly candidate: string | aspa.SourceText | undefined;
}

type AnalysisName = Exclude<CommandName, "solve" | "merge" | "lint" | "types" | "test" | "fmt" | "lsp">;
type Analysis = (question: Question) => Promise<Status | void>;

const NEEDS: Partial<Record<CommandName, readonly string[]>> = {
  check: ["candidate", "candidate-file"],
  unfold: ["candidate", "candidate-file"],
  solutions: ["aggregate"],
  compile: ["output"],
};

export async function runAnalysis(name: AnalysisName, args: Arguments): Promise<number> {
  // Usage is checked first, since reading the program may wait for standard input.
  const needed = NEEDS[name];
  if (needed && !needed.some((flag) => args.has(flag))) {
    throw new UsageError(`${name} needs --${needed.join(" or --")}`);
  }
  if (args.has("candidate") && args.has("candidate-file")) {
    throw new UsageError("give --candidate or --candidate-file, not both");
  }
  const path = args.text("candidate-file");
  if (path === "-" && (args.positionals.length === 0 || args.positionals.includes("-"))) {
    throw new UsageError("the program and the candidate cannot both come from standard input");
  }
  const candidate = path === undefined ? args.text("candidate") : await readSource(path, LONGEST_FILE);
  const wantsJson = args.has("json") || args.choice("outf", ["0", "2"]) === "2";
  return await ANALYSES[name]({ ...await invoke(args, args.positionals), wantsJson, candidate }) ?? Status.Answered;
}

function printJson(value: unknown): void {
  print(JSON.stringify(value) + "\n");
}

function printAtoms(label: string, atoms: readonly aspa.Term[]): void {
  print(`${[label + ":", ...atoms].join(" ")}\n`);
}

const check: Analysis = async ({ sources, options, candidate, wantsJson }) => {
  const result = await aspa.check(sources, candidate!, options);
  requirePrintable(result, options.limits);
  if (wantsJson) printJson(result);
  else {
    result.stages.forEach((stage, i) => printAtoms(`K↑${i + 1} adds`, stage));
    if (result.unfounded.length > 0) printAtoms("Unfounded", result.unfounded);
    if (result.missing.length > 0) printAtoms("Missing", result.missing);
    for (const { text, origin } of result.violated) {
      print(`Violated: ${text}  [${origin.file}:${origin.line}: ${origin.text}]\n`);
    }
    print(result.answerSet ? "ANSWER SET\n" : "NOT AN ANSWER SET\n");
  }
  return result.answerSet ? Status.Answered : Status.NotAnAnswerSet;
};

const explain: Analysis = async ({ args, sources, options, candidate, wantsJson }) => {
  const format = args.choice("format", ["tree", "json", "dot", "mermaid"]) ?? (wantsJson ? "json" : "tree");
  const explanation = await aspa.explain(sources, {
    ...options,
    candidate,
    atom: args.text("atom"),
    blame: args.all("blame").flatMap((list) => list.split(",")),
    repairs: args.number("repairs"),
    thorough: args.has("thorough"),
  });
  if (format === "json") {
    requirePrintable(explanation, options.limits);
    printJson(explanation);
  } else print(aspa.formatExplanation(explanation, format, { full: args.has("full"), onNote: options.onNote }));
  if (explanation.stopped) throw explanation.stopped;
};

const ground: Analysis = async ({ args, sources, options }) => {
  if (!args.has("profile")) return print(await aspa.ground(sources, options));
  const { rules, numbers, stopped } = await aspa.profile(sources, options);
  const printRow = (cells: readonly (string | number)[], rule: string) =>
    print(`${cells.map((cell) => String(cell).padStart(10)).join("")}  ${rule}\n`);
  printRow(["seconds", "instances", "tuples"], "rule");
  for (const { seconds, instances, tuples, methods, origin: { file, line, text } } of rules) {
    printRow([seconds.toFixed(3), instances, tuples], `${file}:${line}: ${text}`);
    if (methods) printRow(["", "", ""], `  ${methods.join("; ")}`);
  }
  for (const { predicate, argument } of numbers) print(`argument ${argument} of ${predicate} is a number\n`);
  if (stopped) throw stopped;
};

const solutions: Analysis = async ({ args, sources, options, wantsJson }) => {
  const aggregate = args.text("aggregate")!;
  if (args.has("positive") || args.has("negative")) {
    const pair = { positive: args.text("positive") ?? "", negative: args.text("negative") ?? "" };
    const solution = await aspa.isSolution(sources, aggregate, pair, options);
    return wantsJson ? printJson({ solution }) : print(solution ? "SOLUTION\n" : "NOT A SOLUTION\n");
  }
  const minimal = args.has("minimal");
  let count = 0;
  try {
    for await (const solution of aspa.solutions(sources, aggregate, { ...options, minimal })) {
      requirePrintable(solution, options.limits);
      if (wantsJson) print(`${count === 0 ? "[" : ",\n"}${JSON.stringify(solution)}`);
      else print(`⟨{${solution.positive.join(", ")}}, {${solution.negative.join(", ")}}⟩\n`);
      count++;
    }
    if (!wantsJson) print(`Solutions: ${count}\n`);
    else if (count === 0) print("[]\n");
  } finally {
    // Closing the list here keeps the output valid JSON even if a limit stops the run.
    if (wantsJson && count > 0) print("]\n");
  }
};

const wellfounded: Analysis = async ({ args, sources, options, wantsJson }) => {
  const given = { true: args.text("true") ?? "", undefined: args.text("undefined") ?? "" };
  const isOneStep = args.has("true") || args.has("undefined");
  const model = await (isOneStep ? aspa.phi(sources, given, options) : aspa.wellFounded(sources, options));
  requirePrintable(model, options.limits);
  if (wantsJson) return printJson(model);
  printAtoms("True", model.true);
  printAtoms("Undefined", model.undefined);
};

const compare: Analysis = async ({ args, sources, options, candidate, wantsJson }) => {
  const comparison = await aspa.compare(sources, { ...options, candidate, models: args.number("models") });
  requirePrintable(comparison, options.limits);
  if (wantsJson) return printJson(comparison);
  print("fixpoint  flp  naive  candidate\n");
  for (const { atoms, fixpoint, flp, naive, unfounded } of comparison.candidates) {
    const cells = [fixpoint, flp, naive].map((holds, i) => (holds ? "yes" : "no").padEnd([10, 5, 7][i]));
    const remark = unfounded.length > 0 ? `  unfounded: ${unfounded.join(" ")}` : "";
    print(`${cells.join("")}{${atoms.join(" ")}}${remark}\n`);
  }
  if (!comparison.exhausted) print("There may be more candidates: --models=0 lists all.\n");
};

const ANALYSES: Record<AnalysisName, Analysis> = {
  check,
  explain,
  solutions,
  wellfounded,
  compare,
  ground,
  unfold: async ({ sources, options, candidate }) => print(await aspa.unfold(sources, candidate!, options)),
  translate: async ({ args, sources, options }) => {
    const method = args.choice("method", ["weights", "solutions"]);
    print(await aspa.translate(sources, { ...options, method, format: args.choice("format", ["text", "aspif"]) }));
  },
  compile: async ({ args, sources, options }) => {
    const bytes = (await aspa.compile(sources, options)).toBytes();
    const path = args.text("output")!;
    if (wasRead(path)) throw new UsageError(`${path} is part of the program, and would be overwritten`);
    await writeBytes(path, bytes);
  },
};
