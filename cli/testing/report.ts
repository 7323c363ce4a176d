/** What `aspa test` prints, and its exit status. */
import { Status } from "../commands.ts";
import { print } from "../terminal.ts";
import type { Constraint } from "./constraints.ts";
import type { Coverage } from "./coverage.ts";
import type { Outcome, Verdict } from "./run_test.ts";
import type { Test } from "./test_file.ts";

const LABELS: Readonly<Record<Verdict, string>> = { ok: "ok", failed: "FAILED", error: "ERROR", stopped: "STOPPED" };

export class Report {
  /** Tests that the filter left out. */
  filteredOut = 0;
  /** Tests that Ctrl-C or `--fail-fast` kept from running. */
  notRun = 0;
  readonly #counts: Record<Verdict, number> = { ok: 0, failed: 0, error: 0, stopped: 0 };
  /** The headings of the tests that did not pass, by their details. A mistake in the rules is thus told only once. */
  readonly #troubles = new Map<string, string[]>();
  #file: string | undefined;

  get hasFailure(): boolean {
    return this.#counts.failed + this.#counts.error > 0;
  }

  get isEmpty(): boolean {
    return Object.values(this.#counts).every((count) => count === 0);
  }

  /** Without a test, the outcome is that of reading the file. */
  add(file: string, test: Test | undefined, { verdict, details }: Outcome): void {
    if (file !== this.#file) print(`${this.#file = file}\n`);
    print(`  ${LABELS[verdict].padEnd(8)}${test?.name ?? "(the whole file)"}\n`);
    this.#counts[verdict]++;
    if (verdict === "ok") return;
    const text = details.join("\n");
    const heading = `${LABELS[verdict]}: ${test ? `${test.name}  [${file}:${test.line}]` : file}`;
    this.#troubles.set(text, [...this.#troubles.get(text) ?? [], heading]);
  }

  printTroubles(): void {
    for (const [text, headings] of this.#troubles) print(`\n${headings.join("\n")}\n${text}\n`);
  }

  printCoverage({ total, unneeded, undecided }: Coverage): void {
    if (total === 0) return;
    const isPartial = this.hasFailure || this.#counts.stopped + this.filteredOut > 0;
    const tests = isPartial ? "The tests that passed" : "The tests";
    const needed = total - unneeded.length - undecided.length;
    print(`\n${tests} need ${undecided.length > 0 ? "at least " : ""}${needed} of ${counted(total, "constraint")}.\n`);
    printConstraints("Never needed:", unneeded);
    printConstraints("Not decided within the limits, which --thorough relaxes:", undecided);
  }

  /** Prints the totals, and returns the exit status. */
  finish(isInterrupted: boolean): Status {
    const { ok, failed, error, stopped } = this.#counts;
    const others = [
      error > 0 && counted(error, "error"),
      stopped > 0 && `${stopped} stopped`,
      this.notRun > 0 && `${this.notRun} not run`,
      this.filteredOut > 0 && `${this.filteredOut} filtered out`,
      isInterrupted && "interrupted",
    ];
    print(`\n${[`${ok} passed`, `${failed} failed`, ...others.filter(Boolean)].join(", ")}\n`);
    if (this.hasFailure) return Status.Error;
    return stopped > 0 || isInterrupted ? Status.Stopped : Status.Answered;
  }
}

function printConstraints(heading: string, constraints: readonly Constraint[]): void {
  if (constraints.length > 0) print(`${heading}\n`);
  for (const { origin: { file, line, text } } of constraints) print(`  ${file}:${line}: ${text}\n`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
