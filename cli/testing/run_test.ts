/** Runs one test. Whatever goes wrong in it ends up in its outcome, so that the next test runs all the same. */
import { AspaError, LimitError, ProgramError } from "../../core/base/errors.ts";
import type { AnswerSet } from "../../mod.ts";
import type { Answers } from "./answers.ts";
import { type Constraint, constraintsOf } from "./constraints.ts";
import type { Effort } from "./effort.ts";
import { Evidence } from "./evidence.ts";
import { type Breach, breachOf, firstAnswer } from "./judge.ts";
import type { TestProgram } from "./test_program.ts";

/** `error` is a mistake in the test or the rules. `stopped` is a limit or Ctrl-C, which leaves the test undecided. */
export type Verdict = "ok" | "failed" | "error" | "stopped";

export interface Outcome {
  readonly verdict: Verdict;
  /** What to tell the user about a test that did not pass. */
  readonly details: readonly string[];
  readonly passed?: PassedTest;
}

/** What the search for unneeded constraints has to know of a test. */
export interface PassedTest {
  readonly program: TestProgram;
  readonly constraints: readonly Constraint[];
  /** Those of its first answer set, if it has one. */
  readonly costs: readonly number[] | undefined;
  readonly work: number;
}

export async function runTest(program: TestProgram, effort: Effort): Promise<Outcome> {
  const { expectations, faults } = program.test;
  const breaches: Breach[] = [];
  let constraints: Constraint[] = [];
  let answers: Answers | undefined;
  let first: AnswerSet | undefined;
  let trouble: Outcome | undefined;
  try {
    if (faults.length > 0) throw new ProgramError(faults);
    answers = await program.ground(effort, (parsed) => constraints = constraintsOf(parsed, program.test));
    first = await firstAnswer(answers, expectations);
    for (const expectation of expectations) {
      const breach = await breachOf(expectation, answers, first?.costs);
      if (breach) breaches.push(breach);
    }
  } catch (error) {
    trouble = troubleOf(error, effort);
  }
  try {
    if (breaches.length > 0) {
      const details = await new Evidence(program, answers!, first).describe(breaches)
        .catch((error) => troubleOf(error).details);
      return { verdict: "failed", details: [...details, ...trouble?.details ?? []] };
    }
    const passed = { program, constraints, costs: first?.costs, work: effort.spent };
    return trouble ?? { verdict: "ok", details: [], passed };
  } finally {
    answers?.close();
  }
}

export function troubleOf(error: unknown, effort?: Effort): Outcome {
  const message = error instanceof Error ? effort?.describe(error) ?? error.message : String(error);
  const details = [error instanceof AspaError ? message : `error: ${message}`];
  return { verdict: error instanceof LimitError ? "stopped" : "error", details };
}
