/** A control in a worker. */
import type { AnswerSet } from "../control/answer_set.ts";
import type { Conflict } from "../control/conflicts.ts";
import type { Control } from "../control/control.ts";
import type { AddOptions, GrowingControl, PartInstance } from "../control/growing_control.ts";
import type { BoundedQueryOptions, SolveOptions, SolveResult } from "../control/solve_options.ts";
import type { OptionsResult } from "../control/verdicts.ts";
import type { Reasons } from "../explain/reasons/reasons.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { Source } from "../syntax/read.ts";
import type { Term } from "../term/mod.ts";
import { Handle } from "./handle.ts";

/** A `Control` whose solver is in a worker. */
export interface WorkerControl<T extends TableTypes = TableTypes> extends Control<T> {
  /** As on a `Control`, but an error rejects the promise. Later calls see the value even if nobody waits for that. */
  setExternal(atom: Term | string, value: boolean | "free" | "release"): Promise<void>;
}

/** A `GrowingControl` whose grounder and solver are in a worker. */
export type GrowingWorkerControl<T extends TableTypes = TableTypes> = WorkerControl<T> & GrowingControl<T>;

/**
 * The `whyNot` of `aspa/plugins`, for a control in a worker.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { createControl, whyNot } from "aspa/worker";
 *
 * using control = await createControl("{ rack; roof }. :- rack, not roof. %! A rack needs a roof.");
 * await control.ground("base");
 * const reasons = await whyNot(control, { assume: { rack: true, roof: false } });
 * deepEqual(reasons?.rules.map(({ message }) => message), ["A rack needs a roof."]);
 * ```
 */
export function whyNot<T extends TableTypes>(
  control: WorkerControl<T>,
  options: BoundedQueryOptions = {},
): Promise<Reasons | undefined> {
  if (control instanceof ControlHandle) return ControlHandle.whyNot(control, options);
  return Promise.reject(new TypeError("this whyNot takes a control in a worker; for others, use that of aspa/plugins"));
}

export class ControlHandle extends Handle implements WorkerControl {
  static whyNot(control: ControlHandle, options: BoundedQueryOptions): Promise<Reasons | undefined> {
    return control.call("whyNot", [], options);
  }

  solve(options: SolveOptions = {}): Promise<SolveResult> {
    return this.call("solve", [], options);
  }

  answerSets(options: SolveOptions = {}): AsyncGenerator<AnswerSet, SolveResult> {
    return this.loop("answerSets", options);
  }

  options(predicate: string, options: BoundedQueryOptions = {}): Promise<OptionsResult> {
    return this.call("options", [predicate], options);
  }

  conflict(options: BoundedQueryOptions = {}): Promise<Conflict | undefined> {
    return this.call("conflict", [], options);
  }

  setExternal(atom: Term | string, value: boolean | "free" | "release"): Promise<void> {
    return this.call("setExternal", [atom, value]);
  }
}

export class GrowingControlHandle extends ControlHandle implements GrowingControl {
  ground(...parts: PartInstance[]): Promise<void> {
    return this.call("ground", parts);
  }

  add(source: Source, options: AddOptions = {}): Promise<void> {
    return this.call("add", [source], options);
  }
}
