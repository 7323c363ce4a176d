/**
 * aspa in a worker: the same functions and methods as in mod.ts, while the calling thread stays free. That thread loads
 * neither the grounder nor the solver.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { compile, symbol } from "aspa/worker";
 *
 * using program = await compile("{ go(D) : day(D) } = 1. :- go(mon).", {
 *   facts: { day: [symbol("mon"), symbol("tue")] },
 * });
 * deepEqual((await program.solve()).answerSets[0].rows("go"), [["tue"]]);
 * ```
 *
 * @module
 */
export { compile, createControl, createDatabase } from "./core/worker/start.ts";
export { whyNot } from "./core/worker/worker_control.ts";
export { AspaError, LimitError, ProgramError } from "./core/base/errors.ts";
export { formatExplanation } from "./core/explain/drawing/format.ts";
export { symbol, Term } from "./core/term/value.ts";

export type * from "./mod.ts";
export type { Reasons, RuleReason } from "./core/explain/reasons/reasons.ts";
export type { WorkerProgramOptions } from "./core/worker/start.ts";
export type { GrowingWorkerControl, WorkerControl } from "./core/worker/worker_control.ts";
export type { WorkerProgram } from "./core/worker/worker_program.ts";
