/** A compiled program in a worker. */
import type { AnswerSet } from "../control/answer_set.ts";
import type { Candidate } from "../control/candidate.ts";
import type { Program } from "../control/compiled_program.ts";
import type { Conflict } from "../control/conflicts.ts";
import type { BoundedQueryOptions, QueryOptions, SolveOptions, SolveResult } from "../control/solve_options.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { KernelOptions } from "../solver/setup.ts";
import { Handle } from "./handle.ts";
import { ControlHandle, type WorkerControl } from "./worker_control.ts";

/** A `Program` that is kept and solved in a worker. */
export interface WorkerProgram<T extends TableTypes = TableTypes> extends Omit<Program<T>, "control" | "toBytes"> {
  /** Starts a solver in the same worker, which is kept from one question to the next. It must be closed too. */
  control(options?: KernelOptions): WorkerControl<T>;
  /** The bytes that `load` reads. */
  toBytes(): Promise<Uint8Array<ArrayBuffer>>;
  /** It takes no further call. The worker ends once the pending calls have, and the program's controls are closed. */
  close(): void;
  /** The same as `close`, for `using`. */
  [Symbol.dispose](): void;
}

export class ProgramHandle extends Handle implements WorkerProgram {
  solve(options: SolveOptions = {}): Promise<SolveResult> {
    return this.call("solve", [], options);
  }

  answerSets(options: SolveOptions = {}): AsyncGenerator<AnswerSet, SolveResult> {
    return this.loop("answerSets", options);
  }

  accepts(candidate: Candidate, options: QueryOptions = {}): Promise<boolean> {
    return this.call("accepts", [candidate], options);
  }

  conflict(options: BoundedQueryOptions = {}): Promise<Conflict | undefined> {
    return this.call("conflict", [], options);
  }

  control(options: KernelOptions = {}): WorkerControl {
    const making = { target: this.target, method: "control", args: [], options };
    return new ControlHandle(this.connection, "control", making, { ...this.defaults, ...options }, this.notes);
  }

  toBytes(): Promise<Uint8Array<ArrayBuffer>> {
    return this.call("toBytes", []);
  }
}
