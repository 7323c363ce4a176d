/** What the flags of `solve` ask for: the search, and the form of its output. */
import { MOST_THREADS } from "../core/base/limits.ts";
import type { SolveOptions } from "../mod.ts";
import { type Arguments, oneOf, UsageError } from "./arguments.ts";
import { preferenceOf, refusal } from "./clingo_flags.ts";

export type Printed = "all" | "last" | "none";

export interface Layout {
  readonly format: "text" | "competition" | "json" | "none";
  readonly atoms: Printed;
  readonly costs: Printed;
  /** Whether there are headings and a summary. */
  readonly isVerbose: boolean;
  readonly hasStatistics: boolean;
  readonly separator: string;
  /** What stands before and after each atom. */
  readonly affixes: readonly [before: string, after: string];
  readonly hidesAuxiliary: boolean;
}

const FORMATS = ["text", "competition", "json", "none"] as const;
const PRINTED = ["all", "last", "none"] as const;
const SEPARATOR_ESCAPES = new Map([["\\n", "\n"], ["\\t", "\t"], ["\\v", "\v"], ["\\\\", "\\"]]);

export function isCount(word: string): boolean {
  return /^\d+$/.test(word);
}

export function searchOptions(args: Arguments): SolveOptions {
  const bareCount = args.positionals.findLast(isCount);
  const enumMode = args.choice("enum-mode", ["brave", "cautious", "auto", "bt", "record", "domRec", "query", "user"]);
  if (enumMode === "query" || enumMode === "user") {
    throw refusal(`--enum-mode=${enumMode}`, "the modes are brave, cautious, domRec and auto");
  }
  const [optMode, ...bound] = (args.text("opt-mode") ?? "opt").split(",");
  if (!bound.every((cost) => /^[-+]?\d{1,15}$/.test(cost))) {
    throw new UsageError(`--opt-mode takes integers as bounds, not "${bound}"`);
  }
  // What follows the comma tunes clasp's way of projecting.
  const project = oneOf("project", args.text("project")?.split(",")[0] ?? "no", ["", "auto", "show", "project", "no"]);
  const signDef = args.choice("sign-def", ["asp", "pos", "neg", "rnd"]);
  const options = {
    models: args.number("models") ?? (bareCount === undefined ? undefined : Number(bareCount)),
    optMode: oneOf("opt-mode", optMode, ["opt", "optN", "enum", "ignore"]),
    bound: bound.map(Number),
    best: args.number("best"),
    enumMode: enumMode === "brave" || enumMode === "cautious" || enumMode === "domRec" ? enumMode : undefined,
    prefer: preferenceOf(args),
    project: project === "show" || project === "project" ? project : project !== "no",
    seed: args.number("seed"),
    shard: shardOf(args),
    threads: threadsOf(args),
    sample: args.has("sample"),
    signDef: signDef === "asp" ? undefined : signDef,
    randFreq: args.text("rand-freq") === "no" ? 0 : args.number("rand-freq", true),
  };
  if (options.best === 0) throw new UsageError("--best takes a number of 1 or more");
  if (options.best && (options.enumMode || options.sample || options.optMode === "ignore")) {
    throw new UsageError("--best does not go with --enum-mode, --sample or --opt-mode=ignore");
  }
  if (options.randFreq! > 1) throw new UsageError("--rand-freq takes a number from 0 to 1");
  if (options.shard && enumMode === "domRec") throw new UsageError("--shard does not go with --enum-mode=domRec");
  return options;
}

/** aspa competes or splits by what is asked for, so clasp's word for that is only accepted. */
function threadsOf(args: Arguments): number {
  const text = args.text("parallel-mode") ?? "1";
  const threads = Number(/^(\d+)(,compete|,split)?$/i.exec(text)?.[1]);
  if (threads >= 1 && threads <= MOST_THREADS) return threads;
  throw new UsageError(`--parallel-mode takes a number of threads from 1 to ${MOST_THREADS}, not "${text}"`);
}

function shardOf(args: Arguments): SolveOptions["shard"] {
  if (!args.has("shard")) return undefined;
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(args.text("shard")!)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard takes I/N with I from 1 to N, as in 2/8, not "${args.text("shard")}"`);
}

export function layoutOf(args: Arguments): Layout {
  const format = args.has("json") ? "json" : FORMATS[Number(args.choice("outf", ["0", "1", "2", "3"]) ?? 0)];
  const isCompetition = format === "competition";
  const quiet = format === "none" ? "2" : args.text("quiet") ?? (isCompetition ? "1" : "0");
  const [atoms, costs = atoms] = (quiet || "2").split(",").map((level) =>
    PRINTED[Number(oneOf("quiet", level, ["0", "1", "2"]))]
  );
  const separator = args.text("out-ifs") ?? " ";
  return {
    format,
    atoms,
    costs,
    isVerbose: args.text("verbose") === "" || args.number("verbose") !== 0,
    hasStatistics: args.has("stats") && !/^0\b/.test(args.text("stats")!),
    separator: SEPARATOR_ESCAPES.get(separator) ?? separator,
    affixes: affixesOf(args.text("out-atomf") ?? (isCompetition ? "%s." : "%s")),
    hidesAuxiliary: args.has("out-hide-aux"),
  };
}

function affixesOf(format: string): Layout["affixes"] {
  const parts = /^((?:[^%]|%%)*)%[s0]((?:[^%]|%%)*)$/.exec(format);
  if (parts === null) throw new UsageError(`--out-atomf needs one %s, as in "%s.", not "${format}"`);
  return [parts[1].replaceAll("%%", "%"), parts[2].replaceAll("%%", "%")];
}

/** The form of the ground program, if that is asked for in place of answer sets. */
export function groundFormatOf(args: Arguments): "text" | "aspif" | undefined {
  const mode = args.choice("mode", ["clingo", "gringo", "clasp"]);
  const output = args.choice("output", ["text", "intermediate", "reify", "smodels"]) ??
    args.choice("pre", ["", "aspif", "smodels"]);
  if (output === "reify" || output === "smodels") throw refusal(`${output} output`, "the forms are text and aspif");
  if (args.has("text") || output === "text") return "text";
  if (mode !== "gringo" && output === undefined) return undefined;
  if (/^fixpoint$/i.test(args.text("semantics") ?? "fixpoint")) return "aspif";
  throw new UsageError("aspif is written for the fixpoint semantics only");
}
