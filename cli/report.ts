/** The output of `solve`, in clingo's forms. */
import type { AnswerSet, SolveResult } from "../mod.ts";
import { VERSION } from "./commands.ts";
import type { Layout } from "./solve_flags.ts";
import { print } from "./terminal.ts";

/** The part of a result that the totals need. */
export type Totals = Omit<SolveResult, "answerSets" | "notes" | "statistics"> & {
  readonly statistics?: SolveResult["statistics"];
  /** For brave and cautious reasoning: the atoms known to be consequences, and those in doubt. */
  readonly consequences?: Consequences;
};

export type Consequences = readonly [certain: number, open: number];

/** Which parts of an answer are printed. */
interface Parts {
  readonly atoms: boolean;
  readonly costs: boolean;
}

export interface Report {
  answer(number: number, answerSet: AnswerSet, consequences: Consequences | undefined, parts: Parts): void;
  end(totals: Totals): void;
}

export function reportFor(layout: Layout, inputs: readonly string[]): Report {
  if (layout.format === "none") return { answer: () => {}, end: () => {} };
  return layout.format === "json" ? new JsonReport(layout, inputs) : new TextReport(layout, inputs);
}

const RESULTS = {
  satisfiable: "SATISFIABLE",
  unsatisfiable: "UNSATISFIABLE",
  optimal: "OPTIMUM FOUND",
  unknown: "UNKNOWN",
};
/** The competition's format has no word for an answer that is not known to be optimal. */
const COMPETITION_RESULTS = { satisfiable: "", unsatisfiable: "INCONSISTENT", optimal: "OPTIMUM", unknown: "UNKNOWN" };

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function yesOrNo(value: boolean): string {
  return value ? "yes" : "no";
}

function stopLabel({ stopped }: Totals): string | undefined {
  return stopped &&
    (stopped.limit === "signal" ? "INTERRUPTED" : stopped.limit === "seconds" ? "TIME LIMIT" : "LIMIT");
}

function counts({ statistics }: Totals): [string, number][] {
  const names = ["choices", "conflicts", "restarts", "rules", "atoms", "variables", "work"] as const;
  return statistics ? names.map((name) => [capitalized(name), statistics[name]]) : [];
}

function processSeconds(): number {
  return Math.round(performance.now()) / 1000;
}

/** Deno has this without documenting it, and importing node:process for it would slow every start. */
function cpuSeconds(): number {
  const usage = (Deno as { cpuUsage?(): { user: number; system: number } }).cpuUsage?.();
  return usage ? Math.round((usage.user + usage.system) / 1000) / 1000 : processSeconds();
}

function atomsOf(answerSet: AnswerSet, { hidesAuxiliary }: Layout): string[] {
  const { atoms } = answerSet.toJSON();
  return hidesAuxiliary ? atoms.filter((atom) => !atom.startsWith("_")) : atoms;
}

/** Nothing is printed before the first answer or the end, so that a faulty program leaves the output empty. */
class TextReport implements Report {
  readonly #isCompetition: boolean;
  #header: string;

  constructor(readonly layout: Layout, inputs: readonly string[]) {
    this.#isCompetition = layout.format === "competition";
    const lines = [
      `aspa version ${VERSION}`,
      `Reading from ${inputs[0]}${inputs.length > 1 ? " ..." : ""}`,
      "Solving...",
    ];
    this.#header = layout.isVerbose ? lines.map((line) => this.#comment(line)).join("") : "";
  }

  answer(number: number, answerSet: AnswerSet, consequences: Consequences | undefined, parts: Parts): void {
    const { layout, layout: { separator, affixes: [before, after] } } = this;
    const { costs } = answerSet;
    if (parts.atoms) {
      const atoms = atomsOf(answerSet, layout);
      if (layout.isVerbose) this.#print(this.#comment(`Answer: ${number}`));
      if (this.#isCompetition) this.#print("ANSWER\n");
      this.#print(atoms.length > 0 ? `${before}${atoms.join(after + separator + before)}${after}\n` : "\n");
      if (consequences) print(this.#comment(`Consequences: [${consequences[0]};${consequences[0] + consequences[1]}]`));
    }
    if (parts.costs && costs.length > 0) {
      this.#print(`${this.#isCompetition ? "COST" : "Optimization:"} ${costs.join(" ")}\n`);
    }
  }

  end(totals: Totals): void {
    const { costs, enumMode, consequences, exhausted, optimalCount } = totals;
    const { isVerbose, hasStatistics } = this.layout;
    const result = (this.#isCompetition ? COMPETITION_RESULTS : RESULTS)[totals.status];
    this.#print(result && result + "\n");
    if (!isVerbose && !hasStatistics) return;
    const line = (label: string, value: string | number) => print(this.#comment(`${label.padEnd(13)}: ${value}`));
    const more = exhausted ? "" : "+";
    print(this.#comment(""));
    if (totals.stopped) line(stopLabel(totals)!, 1);
    line("Models", totals.count + more);
    if (enumMode && consequences) line(`  ${capitalized(enumMode)}`, exhausted ? "yes" : "unknown");
    if (costs) line("  Optimum", optimalCount > 0 ? "yes" : "unknown");
    if (optimalCount > 1) line("  Optimal", optimalCount);
    if (costs) line("Optimization", costs.join(" "));
    if (consequences) line("Consequences", consequences[0] + more);
    line("Calls", 1);
    line("Time", `${processSeconds().toFixed(3)}s (Solving: ${(totals.statistics?.solvingSeconds ?? 0).toFixed(2)}s)`);
    if (!hasStatistics) return;
    print(this.#comment(""));
    for (const [label, value] of counts(totals)) line(label, value);
  }

  #comment(line: string): string {
    return `${this.#isCompetition ? "% " : ""}${line}\n`;
  }

  #print(text: string): void {
    print(this.#header + text);
    this.#header = "";
  }
}

class JsonReport implements Report {
  readonly #opening: string;
  #hasWitness = false;

  constructor(readonly layout: Layout, inputs: readonly string[]) {
    this.#opening = `{\n  "Solver": "aspa version ${VERSION}",\n  "Input": ${
      JSON.stringify(inputs)
    },\n  "Call": [\n    {`;
  }

  answer(_: number, answerSet: AnswerSet, consequences: Consequences | undefined, parts: Parts): void {
    const witness = {
      Value: parts.atoms ? atomsOf(answerSet, this.layout) : undefined,
      Costs: parts.costs && answerSet.costs.length > 0 ? answerSet.costs : undefined,
      Consequences: parts.atoms ? estimate(consequences) : undefined,
    };
    if (witness.Value === undefined && witness.Costs === undefined) return;
    print(
      `${this.#hasWitness ? "," : `${this.#opening}\n      "Witnesses": [`}\n        ${JSON.stringify(witness)}`,
    );
    this.#hasWitness = true;
  }

  end(totals: Totals): void {
    const { costs, enumMode, consequences, exhausted, optimalCount } = totals;
    const rest = {
      Result: RESULTS[totals.status],
      ...(totals.stopped && { [stopLabel(totals)!]: 1 }),
      Models: {
        Number: totals.count,
        More: yesOrNo(!exhausted),
        ...(enumMode && consequences && {
          [capitalized(enumMode)]: exhausted ? "yes" : "unknown",
          Consequences: estimate(consequences),
        }),
        ...(costs && { Optimum: optimalCount > 0 ? "yes" : "unknown", Optimal: optimalCount, Costs: costs }),
      },
      Calls: 1,
      Time: timesOf(totals),
      ...(this.layout.hasStatistics && { Stats: { ...Object.fromEntries(counts(totals)), Core: coreOf(totals) } }),
    };
    print(
      `${this.#hasWitness ? "\n      ]" : this.#opening}\n    }\n  ],${JSON.stringify(rest, null, 2).slice(1)}\n`,
    );
  }
}

/** `Model` is the time until the first answer, and `Unsat` that from the last until the search was complete. */
function timesOf({ statistics, exhausted }: Totals): Record<string, number> {
  const { solvingSeconds = 0, answerSeconds: [first, last] = [0, 0] } = statistics ?? {};
  const rounded = (seconds: number) => Number(seconds.toFixed(3));
  return {
    Total: processSeconds(),
    Solve: rounded(solvingSeconds),
    Model: rounded(first),
    Unsat: exhausted ? rounded(solvingSeconds - last) : 0,
    CPU: cpuSeconds(),
  };
}

/** aspa does not tell clasp's backtracks from its backjumps, so every conflict counts as the latter. */
function coreOf({ statistics }: Totals): Record<string, number> {
  const { choices = 0, conflicts = 0, restarts = 0 } = statistics ?? {};
  return {
    Choices: choices,
    Conflicts: conflicts,
    Backtracks: 0,
    Backjumps: conflicts,
    Restarts: restarts,
    RestartAvg: restarts > 0 ? Number((conflicts / restarts).toFixed(3)) : 0,
  };
}

function estimate(consequences: Consequences | undefined): { True: number; Open: number } | undefined {
  return consequences && { True: consequences[0], Open: consequences[1] };
}
