/** What the flags of `solve` ask for: the search, and the form of its output. */
import { MOST_THREADS } from "../core/base/limits.ts";
import type { SolveOptions, SourceText } from "../mod.ts";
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
  /** Whether the input is aspif, which may show texts that are no terms. */
  readonly showsTexts?: boolean;
}

const FORMATS = ["text", "competition", "json", "none"] as const;
const PRINTED = ["all", "last", "none"] as const;
const SEPARATOR_ESCAPES = new Map([["\\n", "\n"], ["\\t", "\t"], ["\\v", "\v"], ["\\\\", "\\"]]);

export function isCount(word: string): boolean {
  return /^\d+$/.test(word);
}

export function searchOptions(args: Arguments): SolveOptions {
  const enumMode = args.choice("enum-mode", ["brave", "cautious", "auto", "bt", "record", "domRec", "query", "user"]);
  if (enumMode === "query" || enumMode === "user") {
    throw refusal(`--enum-mode=${enumMode}`, "the modes are brave, cautious, domRec and auto");
  }
  const [optMode, ...bound] = (args.text("opt-mode") ?? "opt").split(",");
  const signDef = args.choice("sign-def", ["asp", "pos", "neg", "rnd"]);
  const options = {
    models: modelsOf(args),
    optMode: oneOf("opt-mode", optMode, ["opt", "optN", "enum", "ignore"]),
    bound: bound.length > 0 ? costsIn(bound.join(), "opt-mode") : [],
    gap: gapOf(args),
    best: args.number("best"),
    enumMode: enumMode === "brave" || enumMode === "cautious" || enumMode === "domRec" ? enumMode : undefined,
    prefer: preferenceOf(args),
    project: projectionOf(args),
    seed: args.number("seed"),
    shard: shardOf(args),
    threads: threadsOf(args),
    sample: args.has("sample"),
    signDef: signDef === "asp" ? undefined : signDef,
    randFreq: args.isOff("rand-freq") ? 0 : args.number("rand-freq", true),
  };
  if (options.best === 0) throw new UsageError("--best takes a number of 1 or more");
  if (options.best && (options.enumMode || options.sample || options.optMode === "ignore")) {
    throw new UsageError("--best does not go with --enum-mode, --sample or --opt-mode=ignore");
  }
  if (options.gap && (options.best || options.enumMode || options.sample || options.optMode !== "opt")) {
    throw new UsageError("--gap does not go with --best, --enum-mode, --sample or another --opt-mode than opt");
  }
  if (options.randFreq! > 1) throw new UsageError("--rand-freq takes a number from 0 to 1");
  if (options.shard && enumMode === "domRec") throw new UsageError("--shard does not go with --enum-mode=domRec");
  return options;
}

/** How many answer sets to find. As in clasp, a negative number means the default of the search mode. */
function modelsOf(args: Arguments): number | undefined {
  if (/^-\d+$/.test(args.text("models") ?? "")) return undefined;
  const bareCount = args.positionals.findLast(isCount);
  return args.number("models") ?? (bareCount === undefined ? undefined : Number(bareCount));
}

function gapOf(args: Arguments): number | undefined {
  const text = args.text("gap");
  if (text === undefined) return undefined;
  const gap = /^[\d.]/.test(text) ? Number(text.replace(/%$/, "")) / (text.endsWith("%") ? 100 : 1) : NaN;
  if (gap <= 1) return gap;
  throw new UsageError(`--gap takes a share from 0 to 1 or a percentage, such as 0.01 or 1%, not "${text}"`);
}

/** clasp's lists may stand in square brackets. */
function costsIn(list: string, flag: string): number[] {
  const costs = list.replace(/^\[(.*)\]$/, "$1").split(",");
  if (costs.every((cost) => /^[-+]?\d{1,15}$/.test(cost))) return costs.map(Number);
  throw new UsageError(`--${flag} takes integers as bounds, not "${list}"`);
}

/**
 * Reads `--project`. A number from 1 to 7 turns projection on. Its value, like a number after a comma, only tunes
 * clasp.
 */
function projectionOf(args: Arguments): SolveOptions["project"] {
  const text = args.isOff("project") ? "no" : args.text("project") ?? "no";
  if (/^[0-7]$/.test(text)) return text !== "0";
  const kind = oneOf("project", text.split(",")[0], ["", "auto", "show", "project", "no"]);
  return kind === "show" || kind === "project" ? kind : kind !== "no";
}

/** The bound of `--opt-stop`. As in clasp, there is none unless the search optimises. */
export function stopBoundOf(args: Arguments, { optMode, best }: SolveOptions): number[] | undefined {
  if (!args.has("opt-stop") || args.isOff("opt-stop")) return undefined;
  if (best !== undefined) throw new UsageError("--opt-stop does not go with --best");
  const bound = costsIn(args.text("opt-stop")!, "opt-stop");
  return optMode === "opt" || optMode === "optN" ? bound : undefined;
}

/** `--show-preds`, as a `#show` for each predicate. */
export function showSources(args: Arguments): SourceText[] {
  return args.all("show-preds").flatMap((list) => list.split(",")).map((signature) => {
    if (/^\s*-?[_']*[a-z][\w']*\/\d+\s*$/.test(signature)) {
      return { name: "<--show-preds>", text: `#show ${signature.trim()}.` };
    }
    throw new UsageError(`--show-preds takes predicates such as p/1,-q/0, not "${signature}"`);
  });
}

/** `--minimize-variable=TERM[,BOUND]`, as a `&minimize` and a constraint for the bound. */
export function objectiveSources(args: Arguments): SourceText[] {
  if (!args.has("minimize-variable")) return [];
  const [, variable, bound] = /^(.*?)(?:,\s*(-?\d+)\s*)?$/s.exec(args.text("minimize-variable")!)!;
  if (variable.trim() === "") throw new UsageError("--minimize-variable takes an integer variable, as in x or end(1)");
  const limit = bound === undefined ? "" : ` &diff{ ${variable} - 0 } <= ${bound}.`;
  return [{ name: "<--minimize-variable>", text: `&minimize{ ${variable} }.${limit}` }];
}

/**
 * Reads the number of threads. clasp's `,compete` or `,split` is ignored, because aspa chooses between those by the
 * task.
 */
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
  const [atoms, costs = atoms] = (quiet || "2").split(",").map(printedAt);
  const separator = args.text("out-ifs") ?? " ";
  return {
    format,
    atoms,
    costs,
    isVerbose: args.text("verbose") === "" || args.number("verbose") !== 0,
    hasStatistics: args.has("stats") && !args.isOff("stats") && !/^0\b/.test(args.text("stats")!),
    separator: SEPARATOR_ESCAPES.get(separator) ?? separator,
    affixes: affixesOf(args.text("out-atomf") ?? (isCompetition ? "%s." : "%s")),
    hidesAuxiliary: args.has("out-hide-aux"),
  };
}

/** clasp takes any level above 2 as 2. */
function printedAt(level: string): Printed {
  if (/^(\d+|-1|umax)$/.test(level)) return PRINTED[Number(level)] ?? "none";
  throw new UsageError(`--quiet must be one of 0, 1, 2, not "${level}"`);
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
