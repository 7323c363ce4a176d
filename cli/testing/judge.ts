/** Decides which expectations of a test hold. Only a count goes through the answer sets one by one. */
import type { AnswerSet } from "../../mod.ts";
import type { Answers } from "./answers.ts";
import type { Expectation } from "./expectation.ts";

export interface Breach {
  readonly expectation: Expectation;
  /** For `every` and `none`: the answer set that breaks it. */
  readonly answer?: AnswerSet;
  /** For a count: how many answer sets were found. Counting stops at one more than expected. */
  readonly count?: number;
}

/** The answer set to start from: an optimal one, unless the test only asks whether there is any. */
export function firstAnswer(answers: Answers, expectations: readonly Expectation[]): Promise<AnswerSet | undefined> {
  return answers.hasCosts && !expectations.every(asksExistence) ? answers.best() : answers.find([]);
}

export function asksExistence(expectation: Expectation): boolean {
  return expectation.kind === "answers" && (expectation.count === "some" || expectation.count === 0);
}

/**
 * Says how an expectation fails, or returns nothing if it holds. `costs` are those of `firstAnswer`, or undefined if
 * there is no answer set. They bound each further search, which keeps that to the optimal answer sets.
 */
export async function breachOf(
  expectation: Expectation,
  answers: Answers,
  costs: readonly number[] | undefined,
): Promise<Breach | undefined> {
  if (costs === undefined) {
    return expectation.kind === "answers" && expectation.count === 0 ? undefined : { expectation };
  }
  switch (expectation.kind) {
    case "every":
    case "none": {
      const answer = await answers.findWhere(costs, expectation, expectation.kind === "none");
      return answer && { expectation, answer };
    }
    case "some":
      return await answers.findWhere(costs, expectation, true) ? undefined : { expectation };
    case "optimum":
      return isOptimum(expectation.costs, costs) ? undefined : { expectation };
    case "answers": {
      if (expectation.count === "some") return undefined;
      if (expectation.count === 0) return { expectation };
      const count = await answers.count(costs, expectation.count + 1);
      return count === expectation.count ? undefined : { expectation, count };
    }
  }
}

/** If the facts of a test leave nothing to pay for, the ground program has no costs at all, and those count as zero. */
function isOptimum(expected: readonly number[], actual: readonly number[]): boolean {
  return actual.length === 0 ? expected.every((cost) => cost === 0) : String(expected) === String(actual);
}
