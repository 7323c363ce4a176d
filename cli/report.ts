/** The output of `solve`, in clingo's forms. */
import type { AnswerSet } from "../mod.ts";
import { VERSION } from "./commands.ts";
import { summaryOf, witnessOf } from "./json.ts";
import { JsonWriter } from "./json_writer.ts";
import {
  assignmentOf,
  atomsOf,
  capitalized,
  type Consequences,
  counts,
  hasFigures,
  openBoundsOf,
  type Parts,
  type Report,
  RESULTS,
  stopLabel,
  type Totals,
} from "./results.ts";
import type { Layout } from "./solve_flags.ts";
import { system } from "./system/system.ts";
import { percentage, print } from "./terminal.ts";

export function reportFor(layout: Layout, inputs: readonly string[]): Report {
  if (layout.format === "none") return { answer: () => {}, endCall: () => {}, end: () => {} };
  return layout.format === "json" ? jsonReport(layout, inputs) : new TextReport(layout, inputs);
}

/** The competition's format has no word for an answer that is not known to be optimal. */
const COMPETITION_RESULTS = { satisfiable: "", unsatisfiable: "INCONSISTENT", optimal: "OPTIMUM", unknown: "UNKNOWN" };

/** As clingo prints the bounds of one level. */
function boundsText(lower: number, upper: number | undefined): string {
  return lower === upper ? String(upper) : `[${lower};${upper ?? "*"}]`;
}

function processSeconds(): number {
  return Math.round(performance.now()) / 1000;
}

function cpuSeconds(): number {
  const usage = system.cpuUsage();
  return usage ? Math.round((usage.user + usage.system) / 1000) / 1000 : processSeconds();
}

/** Nothing is printed before the first answer or the end, so that a faulty program leaves the output empty. */
class TextReport implements Report {
  readonly #isCompetition: boolean;
  #header: string;
  #isInCall = false;

  constructor(readonly layout: Layout, inputs: readonly string[]) {
    this.#isCompetition = layout.format === "competition";
    const lines = [`aspa version ${VERSION}`, `Reading from ${inputs[0]}${inputs.length > 1 ? " ..." : ""}`];
    this.#header = layout.isVerbose ? lines.map((line) => this.#comment(line)).join("") : "";
  }

  answer(number: number, answerSet: AnswerSet, consequences: Consequences | undefined, parts: Parts): void {
    const { layout, layout: { separator, affixes: [before, after] } } = this;
    const { costs } = answerSet;
    this.#enterCall();
    if (!parts.atoms && !(parts.costs && hasFigures(answerSet))) return;
    const atoms = parts.atoms ? atomsOf(answerSet, layout) : undefined;
    if (layout.isVerbose) this.#print(this.#comment(`Answer: ${number}`));
    if (atoms) {
      if (this.#isCompetition) this.#print("ANSWER\n");
      this.#print(atoms.length > 0 ? `${before}${atoms.join(after + separator + before)}${after}\n` : "\n");
      const values = assignmentOf(answerSet)?.map((pair) => pair.join("="));
      if (values) this.#print(this.#comment("Assignment:") + this.#comment(values.join(" ")));
    }
    if (parts.costs && consequences) {
      this.#print(this.#comment(`Consequences: [${consequences[0]};${consequences[0] + consequences[1]}]`));
    }
    if (parts.costs && costs.length > 0) {
      this.#print(`${this.#isCompetition ? "COST" : "Optimization:"} ${costs.join(" ")}\n`);
    }
  }

  endCall(): void {
    this.#enterCall();
    this.#isInCall = false;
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
    if (totals.stopped) line(stopLabel(totals.stopped), 1);
    line("Models", totals.count + more);
    if (enumMode && consequences) line(`  ${capitalized(enumMode)}`, exhausted ? "yes" : "unknown");
    const hasOptimum = optimalCount > 0 || totals.status === "optimal";
    if (costs || hasOptimum) line("  Optimum", hasOptimum ? "yes" : "unknown");
    if (optimalCount > 1) line("  Optimal", optimalCount);
    if (costs) line("Optimization", costs.join(" "));
    const lowerBounds = openBoundsOf(totals);
    if (lowerBounds) line("Bounds", lowerBounds.map((lower, level) => boundsText(lower, costs?.[level])).join(" "));
    if (lowerBounds && totals.gap !== undefined) line("  Gap", percentage(totals.gap));
    if (consequences) line("Consequences", consequences[0] + more);
    if (totals.shard) line("Shard", `${totals.shard.index}/${totals.shard.count}`);
    line("Calls", totals.steps ?? 1);
    line("Time", `${processSeconds().toFixed(3)}s (Solving: ${(totals.statistics?.solvingSeconds ?? 0).toFixed(2)}s)`);
    if (!hasStatistics) return;
    print(this.#comment(""));
    for (const [label, value] of counts(totals)) line(label, value);
  }

  #enterCall(): void {
    if (!this.#isInCall && this.layout.isVerbose) this.#print(this.#comment("Solving..."));
    this.#isInCall = true;
  }

  #comment(line: string): string {
    return `${this.#isCompetition ? "% " : ""}${line}\n`;
  }

  #print(text: string): void {
    print(this.#header + text);
    this.#header = "";
  }
}

function jsonReport(layout: Layout, inputs: readonly string[]): Report {
  const writer = new JsonWriter(`aspa version ${VERSION}`, inputs);
  return {
    answer(_, answerSet, consequences, parts) {
      const witness = witnessOf(answerSet, consequences, parts, layout);
      if (witness) writer.witness(witness);
    },
    endCall: () => writer.endCall(),
    end: (totals) => writer.end(summaryOf(totals, layout, { total: processSeconds(), cpu: cpuSeconds() })),
  };
}
