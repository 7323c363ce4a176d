/** Grounds a program for solving, with numbers where the option `numbers` asks for them. */
import type { Task } from "../../base/mod.ts";
import type { Table } from "../../table/mod.ts";
import { finish, type GroundingOptions, instantiate } from "../ground.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import { GroundState } from "../state.ts";
import type { Grounding } from "./grounding.ts";
import { MANY_VALUES, PlainAttempt } from "./plain_attempt.ts";

/**
 * How an argument is treated that has one value in each answer set, such as a sum over chosen atoms: as an integer
 * variable of the solver where that pays, as one wherever that is possible, or by an atom for each value.
 */
export type Numbers = "auto" | "solve" | "ground";
export const NUMBERS: readonly Numbers[] = ["auto", "solve", "ground"];

/** Later steps build on the first ones, so those must get their numbers while the program is still small. */
const [FIRST_REVIEW_OF_STEPS, EARLY_STEPS_SIZE] = [3 * MANY_VALUES, 2000];

export function* groundToSolve(program: NormalProgram, numbers: Numbers, grounding: Grounding): Task<Table> {
  /** A program with fewer rules and tuples than this is quick to solve as it is. */
  const FIRST_REVIEW = 20_000;
  if (numbers === "ground") return yield* grounding.finish(yield* instantiate(grounding.start(program)));
  const attempt = numbers === "auto" && !grounding.numbers ? new PlainAttempt(grounding.start(program)) : undefined;
  const isEarlyStep = (attempt?.state.earlier?.size ?? Infinity) < EARLY_STEPS_SIZE;
  if (attempt) yield* attempt.advance(isEarlyStep ? FIRST_REVIEW_OF_STEPS : FIRST_REVIEW);
  if (attempt?.isDue === false) return yield* grounding.finish(attempt.outcome!());
  try {
    const { groundWithNumbers } = yield* program.budget.waitFor(import("./review.ts"));
    return yield* groundWithNumbers(program, numbers === "solve", grounding, attempt);
  } catch (error) {
    // An attempt that is only paused adds to the error where it stands.
    attempt?.task.throw(error);
    throw error;
  }
}

/** For a program that is grounded in one step. */
export function wholeGrounding(options: GroundingOptions): Grounding {
  return { start: (program) => new GroundState(program, options), finish };
}
