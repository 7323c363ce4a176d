/** The output of `solve`, in clingo's text and JSON forms. */
import type { AnswerSet, SolveResult } from "../mod.ts";
import { VERSION } from "./commands.ts";
import { print } from "./terminal.ts";

/** The part of a result that the totals need. */
export type Totals = Omit<SolveResult, "answerSets" | "notes" | "statistics"> & {
  readonly statistics?: SolveResult["statistics"];
  /** For brave and cautious reasoning: the atoms known to be consequences, and those in doubt. */
  readonly consequences?: Consequences;
};

export type Consequences = readonly [certain: number, open: number];

export interface Report {
  answer(number: number, answerSet: AnswerSet, consequences: Consequences | undefined): void;
  end(totals: Totals, withStatistics: boolean): void;
}

const RESULTS = {
  satisfiable: "SATISFIABLE",
  unsatisfiable: "UNSATISFIABLE",
  optimal: "OPTIMUM FOUND",
  unknown: "UNKNOWN",
};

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

/** Nothing is printed before the first answer or the end, so that a faulty program leaves the output empty. */
export class TextReport implements Report {
  #header: string;

  constructor(inputs: readonly string[]) {
    this.#header = `aspa version ${VERSION}\nReading from ${inputs[0]}${inputs.length > 1 ? " ..." : ""}\nSolving...\n`;
  }

  answer(number: number, answerSet: AnswerSet, consequences: Consequences | undefined): void {
    this.#print(`Answer: ${number}\n${answerSet}\n`);
    if (consequences) print(`Consequences: [${consequences[0]};${consequences[0] + consequences[1]}]\n`);
    if (answerSet.costs.length > 0) print(`Optimization: ${answerSet.costs.join(" ")}\n`);
  }

  end(totals: Totals, withStatistics: boolean): void {
    const { costs, enumMode, consequences, exhausted, optimalCount } = totals;
    const line = (label: string, value: string | number) => print(`${label.padEnd(13)}: ${value}\n`);
    const more = exhausted ? "" : "+";
    this.#print(`${RESULTS[totals.status]}\n\n`);
    if (totals.stopped) line(stopLabel(totals)!, 1);
    line("Models", totals.count + more);
    if (enumMode && consequences) line(`  ${capitalized(enumMode)}`, exhausted ? "yes" : "unknown");
    if (costs) line("  Optimum", optimalCount > 0 ? "yes" : "unknown");
    if (optimalCount > 1) line("  Optimal", optimalCount);
    if (consequences) line("Consequences", consequences[0] + more);
    if (costs) line("Optimization", costs.join(" "));
    line("Calls", 1);
    line(
      "Time",
      `${processSeconds().toFixed(3)}s (Solving: ${(totals.statistics?.solvingSeconds ?? 0).toFixed(2)}s)`,
    );
    if (!withStatistics) return;
    print("\n");
    for (const [label, value] of counts(totals)) line(label, value);
  }

  #print(text: string): void {
    print(this.#header + text);
    this.#header = "";
  }
}

export class JsonReport implements Report {
  readonly #opening: string;
  #hasWitness = false;

  constructor(inputs: readonly string[]) {
    this.#opening = `{\n  "Solver": "aspa version ${VERSION}",\n  "Input": ${
      JSON.stringify(inputs)
    },\n  "Call": [\n    {`;
  }

  answer(_: number, answerSet: AnswerSet, consequences: Consequences | undefined): void {
    const { atoms, costs } = answerSet.toJSON();
    const witness = {
      Value: atoms,
      Costs: costs.length > 0 ? costs : undefined,
      Consequences: estimate(consequences),
    };
    print(
      `${this.#hasWitness ? "," : `${this.#opening}\n      "Witnesses": [`}\n        ${JSON.stringify(witness)}`,
    );
    this.#hasWitness = true;
  }

  end(totals: Totals, withStatistics: boolean): void {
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
      Time: { Total: processSeconds(), Solve: Number(totals.statistics?.solvingSeconds.toFixed(3) ?? 0) },
      ...(withStatistics && { Stats: Object.fromEntries(counts(totals)) }),
    };
    print(
      `${this.#hasWitness ? "\n      ]" : this.#opening}\n    }\n  ],${JSON.stringify(rest, null, 2).slice(1)}\n`,
    );
  }
}

function estimate(consequences: Consequences | undefined): { True: number; Open: number } | undefined {
  return consequences && { True: consequences[0], Open: consequences[1] };
}
