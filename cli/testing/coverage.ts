/**
 * Finds the constraints that no test needs. A test needs a constraint if it passes with it and fails without it.
 *
 * Each test is grounded once more, with a switch on each constraint that no earlier test has needed. One solver then
 * runs the test with each switch off in turn. The quickest tests go first, so that the slow ones have few left to try.
 */
import { AspaError, type Limits } from "../../core/base/errors.ts";
import { Answers } from "./answers.ts";
import { addSwitches, type Constraint, leaveOut, switchName } from "./constraints.ts";
import { Effort } from "./effort.ts";
import type { Expectation } from "./expectation.ts";
import { asksExistence, breachOf, firstAnswer } from "./judge.ts";
import type { PassedTest } from "./run_test.ts";

/** A bound on work: some steps, plus a multiple of those that the test took. A million take about 0.1 s. */
type Allowance = readonly [baseSteps: number, timesTheTest: number];

const FOR_ONE_CONSTRAINT: Allowance = [3_000_000, 3];
const FOR_ALL_CONSTRAINTS: Allowance = [15_000_000, 10];

export interface Coverage {
  readonly total: number;
  readonly unneeded: readonly Constraint[];
  /** Those that no test is known to need, but for which some test ran out of work or time. */
  readonly undecided: readonly Constraint[];
}

/** `limits` are those of one test. They apply afresh to all the trials with that test. */
export async function findCoverage(tests: readonly PassedTest[], limits: Partial<Limits>): Promise<Coverage> {
  const all = new Map(tests.flatMap(({ constraints }) => constraints.map((it) => [it.key, it] as const)));
  const needed = new Set<string>();
  const doubted = new Set<string>();
  for (const test of tests.filter(canNeedConstraints).sort((a, b) => a.work - b.work)) {
    const open = test.constraints.filter(({ key }) => !needed.has(key));
    const trials = new Trials(test, open, new Effort(limits).share(stepsFor(test, FOR_ALL_CONSTRAINTS)));
    for (const constraint of open) {
      const fails = await trials.failsWithout(constraint);
      if (fails !== false) (fails ? needed : doubted).add(constraint.key);
    }
    trials.close();
  }
  const rest = [...all.values()].filter(({ key }) => !needed.has(key));
  return {
    total: all.size,
    unneeded: rest.filter(({ key }) => !doubted.has(key)),
    undecided: rest.filter(({ key }) => doubted.has(key)),
  };
}

function stepsFor({ program, work }: PassedTest, [baseSteps, timesTheTest]: Allowance): number {
  return program.setting.isThorough ? Infinity : baseSteps + timesTheTest * work;
}

/** Without a constraint there are only more answer sets, unless the optimum or the number of steps changes. */
function canNeedConstraints({ program, costs = [], constraints }: PassedTest): boolean {
  const { expectations } = program.test;
  if (expectations.some(canFailByMoreAnswers) || constraints.some(({ canBeSwitched }) => !canBeSwitched)) return true;
  return costs.length > 0 && !expectations.every(asksExistence);
}

function canFailByMoreAnswers(expectation: Expectation): boolean {
  if (expectation.kind === "answers") return expectation.count !== "some";
  return expectation.kind === "every" || expectation.kind === "none";
}

/** Runs one test without each of some constraints. */
class Trials {
  readonly #test: PassedTest;
  readonly #switched: readonly Constraint[];
  readonly #effort: Effort;
  #grounding: Promise<Answers> | undefined;
  #answers: Answers | undefined;

  constructor(test: PassedTest, constraints: readonly Constraint[], effort: Effort) {
    this.#test = test;
    this.#switched = constraints.filter(({ canBeSwitched }) => canBeSwitched);
    this.#effort = effort;
  }

  /** Returns `undefined` if that could not be decided. */
  async failsWithout(constraint: Constraint): Promise<boolean | undefined> {
    if (this.#effort.isUsedUp) return undefined;
    try {
      return await (constraint.canBeSwitched ? this.#switchOff(constraint) : this.#leaveOut(constraint));
    } catch (error) {
      if (!(error instanceof AspaError)) throw error;
    }
  }

  close(): void {
    this.#answers?.close();
  }

  #share(): Effort {
    return this.#effort.share(stepsFor(this.#test, FOR_ONE_CONSTRAINT));
  }

  async #switchOff(constraint: Constraint): Promise<boolean> {
    const { program, program: { test: { expectations } }, costs } = this.#test;
    // The promise is kept, so that a grounding that failed is not tried again.
    this.#answers = await (this.#grounding ??= program.ground(this.#effort, (it) => addSwitches(it, this.#switched)));
    const off = { [switchName(this.#switched.indexOf(constraint))]: true };
    const answers = new Answers(this.#answers.grounded, this.#share(), off);
    if (costs === undefined) return await answers.find([]) !== undefined;
    // One cheaper answer set is enough to show that the optimum has changed.
    if (costs.length > 0 && await answers.find(costs.with(-1, costs.at(-1)! - 1))) {
      return expectations.some(({ kind }) => kind === "optimum") || await failsAny(expectations, answers);
    }
    for (const expectation of expectations.filter(canFailByMoreAnswers)) {
      if (await breachOf(expectation, answers, costs)) return true;
    }
    return false;
  }

  async #leaveOut(constraint: Constraint): Promise<boolean> {
    const { program } = this.#test;
    const answers = await program.ground(this.#share(), (parsed) => leaveOut(parsed, constraint));
    return await failsAny(program.test.expectations, answers).finally(() => answers.close());
  }
}

async function failsAny(expectations: readonly Expectation[], answers: Answers): Promise<boolean> {
  const first = await firstAnswer(answers, expectations);
  for (const expectation of expectations) if (await breachOf(expectation, answers, first?.costs)) return true;
  return false;
}
