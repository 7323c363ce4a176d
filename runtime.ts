/**
 * aspa without its parser and grounder: loads a compiled program and solves it under assumptions.
 *
 * @module
 */
export { load } from "./core/api/load.ts";
export { AspaError, LimitError, ProgramError } from "./core/base/errors.ts";
export { symbol, Term } from "./core/term/value.ts";

export type { AnswerSet } from "./core/control/answer_set.ts";
export type { Candidate } from "./core/control/candidate.ts";
export type { Conflict } from "./core/control/conflicts.ts";
export type { Control } from "./core/control/control.ts";
export type { OptionsResult } from "./core/control/verdicts.ts";
export type {
  BoundedQueryOptions,
  QueryOptions,
  SolveOptions,
  SolveResult,
  Statistics,
} from "./core/control/solve_options.ts";
export type { Program } from "./core/control/compiled_program.ts";
export type { Assumptions } from "./core/control/assumptions.ts";
export type { KernelOptions } from "./core/solver/setup.ts";
export type { Progress, RunOptions } from "./core/base/budget.ts";
export type { Diagnostic, Limits, Location } from "./core/base/errors.ts";
export type { RuleInstance } from "./core/format/rule_text.ts";
export type { Preference } from "./core/modes/preference.ts";
export type { SourceText } from "./core/syntax/read.ts";
export type { Origin } from "./core/term/sources.ts";
export type { Value } from "./core/term/value.ts";
export type { TableTypes } from "./core/input/table_types.ts";
export type { Shard } from "./core/modes/question.ts";
