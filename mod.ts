/**
 * Answer set programming in which every aggregate, recursive or not, has a constructive meaning.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { solve } from "aspa";
 *
 * const result = await solve("p(1..3). p(5) :- q. q :- #sum{ X : p(X) } > 10.", { models: 0 });
 * equal(result.answerSets.join("\n"), "p(1) p(2) p(3)");
 * ```
 *
 * @module
 */
import {} from "./core/api/bundle_order.ts";

export { createControl } from "./core/api/create_control.ts";
export { createDatabase } from "./core/api/create_database.ts";
export { answerSets, compile, solve } from "./core/api/solve.ts";
export { profile } from "./core/api/profile.ts";
export * from "./runtime.ts";
export { explain } from "./core/api/explain.ts";
export { isSolution, solutions } from "./core/api/solutions.ts";
export { phi, wellFounded } from "./core/api/well_founded.ts";
export { check, compare } from "./core/api/check.ts";
export { ground, translate, unfold } from "./core/api/transform.ts";
export { formatExplanation } from "./core/explain/drawing/format.ts";

export type {
  BoundRule,
  Computation,
  Cost,
  CostTerm,
  Cycle,
  Explanation,
  Fact,
  Reason,
  Repair,
  Step,
  Support,
} from "./core/explain/explanation.ts";
export type { FormatOptions } from "./core/explain/drawing/format.ts";
export type { FixpointOptions } from "./core/analysis/analysis.ts";
export type { CheckResult, ComparedCandidate, CompareOptions, Comparison } from "./core/api/check.ts";
export type { AddOptions, GrowingControl, PartInstance } from "./core/control/growing_control.ts";
export type { Database, Update } from "./core/database/database.ts";
export type { Changes } from "./core/database/engine.ts";
export type { ExplainOptions } from "./core/explain/options.ts";
export type { Facts, FactTable, Row } from "./core/input/facts.ts";
export type { ProgramOptions } from "./core/input/front_end.ts";
export type { GroundingProfile } from "./core/api/profile.ts";
export type { Solution, SolutionsOptions } from "./core/api/solutions.ts";
export type { TranslateOptions } from "./core/api/transform.ts";
export type { PartialInterpretation } from "./core/api/well_founded.ts";
export type { ExternalFunction, ExternalFunctions } from "./core/ground/functions.ts";
export type { IncludeResolver, Source } from "./core/syntax/read.ts";
export type { Semantics } from "./core/table/table.ts";
