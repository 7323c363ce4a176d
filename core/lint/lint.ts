/**
 * Looks for the mistakes that leave a program valid and its answers wrong. It runs before grounding, on the program as
 * it was written. A false alarm teaches users to ignore notes, so each check keeps silent unless it is nearly sure.
 */
import type { Task } from "../base/mod.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import type { Value } from "../term/mod.ts";
import { JoinCheck } from "./joins.ts";
import { noteFaultyMessages } from "./messages.ts";
import { Review } from "./review.ts";
import { checkSharedTuples } from "./shared_tuples.ts";
import { silenceAsCommented } from "./silencing.ts";
import { checkDates, checkLoneVariables, checkOldPools } from "./spellings.ts";
import { termsIn } from "./syntax.ts";
import { checkTables } from "./tables.ts";
import { TupleCheck } from "./tuples.ts";
import { ValueCheck } from "./values.ts";

export interface LintOptions {
  readonly constants?: Readonly<Record<string, Value>>;
  /**
   * Whether to give every note and check every program. Otherwise the notes fit a screen, and generated programs are
   * skipped.
   */
  readonly isThorough?: boolean;
}

const MOST_NOTES_OF_KIND = 3;
/** A program with more statements than this, plain facts aside, was not written by hand. */
const MOST_STATEMENTS = 2000;

export function* lint(program: ParsedProgram, { constants = {}, isThorough = false }: LintOptions): Task<void> {
  silenceAsCommented(program);
  noteFaultyMessages(program);
  if (program.statements.length > MOST_STATEMENTS && !isThorough) return;
  const review = new Review(program, isThorough ? Infinity : MOST_NOTES_OF_KIND);
  const { statements, scopes } = review;
  checkDates(review, statements.flatMap((statement) => statement.kind === "definition" ? statement.term : []));
  if (scopes.length === 0) return;
  yield* review.domains.build(statements, scopes, constants);
  const checks = [new ValueCheck(review), new JoinCheck(review), new TupleCheck(review)];
  for (const scope of scopes) {
    for (const check of checks) check.check(scope);
    if (!scope.parent) checkLoneVariables(review, scope);
    checkDates(review, termsIn(scope));
    checkOldPools(review, scope);
    if (program.budget.tick(8)) yield;
  }
  checkSharedTuples(review);
  checkTables(review);
}
