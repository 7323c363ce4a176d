/** The functions of worker.ts. Each starts a worker, and has it call the function of the same name in mod.ts. */
import type { Database } from "../database/database.ts";
import type { ProgramOptions } from "../input/front_end.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { Source } from "../syntax/read.ts";
import type { CallOptions } from "./call.ts";
import { Connection } from "./connection.ts";
import type { Handle } from "./handle.ts";
import { GrowingControlHandle, type GrowingWorkerControl } from "./worker_control.ts";
import { DatabaseHandle } from "./worker_database.ts";
import { ProgramHandle, type WorkerProgram } from "./worker_program.ts";

/** How to read and ground a program in a worker. Code cannot be sent there, so two of the options name it instead. */
export interface WorkerProgramOptions<T extends TableTypes = TableTypes>
  extends Omit<ProgramOptions<T>, "functions" | "plugins"> {
  /** A module that exports the functions that `@name(…)` calls. The worker imports it. */
  readonly functions?: URL;
  /** Has the worker load `aspa/plugins`. That export will do in place of `true`. */
  readonly plugins?: boolean | object;
}

/**
 * Grounds a program in a worker of its own, to solve it there many times.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { compile } from "aspa/worker";
 *
 * using program = await compile("#external rain. wet :- rain.");
 * equal(String((await program.solve({ assume: { rain: true } })).answerSets[0]), "rain wet");
 * ```
 */
export function compile<T extends TableTypes = TableTypes>(
  source: Source,
  options?: WorkerProgramOptions<T>,
): Promise<WorkerProgram<T>>;
export function compile(source: Source, options: WorkerProgramOptions = {}): Promise<WorkerProgram> {
  return start(ProgramHandle, "program", "compile", source, options, { slice: options.slice });
}

/**
 * Parses a program in a worker of its own, and grounds nothing yet. `close` ends the worker.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { createControl } from "aspa/worker";
 *
 * using control = await createControl("n(0). #program step(t). #external go(t). n(t) :- n(t-1), go(t). #show n/1.");
 * await control.ground("base", ["step", 1]);
 * await control.setExternal("go(1)", true);
 * equal(String((await control.solve()).answerSets[0]), "n(0) n(1)");
 * ```
 */
export function createControl<T extends TableTypes = TableTypes>(
  source: Source,
  options?: WorkerProgramOptions<T>,
): Promise<GrowingWorkerControl<T>>;
export function createControl(source: Source, options: WorkerProgramOptions = {}): Promise<GrowingWorkerControl> {
  return start(GrowingControlHandle, "control", "createControl", source, options, options);
}

/**
 * Derives what follows from rules and facts in a worker of its own, and keeps it up to date there. `close` ends the
 * worker.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { createDatabase } from "aspa/worker";
 *
 * using database = await createDatabase("can(U,D) :- member(U,G), grant(G,D).", {
 *   facts: { grant: [["staff", "plan"]] },
 * });
 * await database.update({ add: { member: [["ann", "staff"]] } });
 * deepEqual(await database.rows("can"), [["ann", "plan"]]);
 * ```
 */
export function createDatabase<T extends TableTypes = TableTypes>(
  source: Source,
  options?: Omit<WorkerProgramOptions<T>, "herbrand">,
): Promise<Database<T>>;
export function createDatabase(source: Source, options: WorkerProgramOptions = {}): Promise<Database> {
  return start(DatabaseHandle, "database", "createDatabase", source, options, options);
}

async function start<Made extends Handle>(
  Kind: new (...args: ConstructorParameters<typeof Handle>) => Made,
  noun: string,
  method: string,
  source: Source,
  options: CallOptions,
  defaults: CallOptions,
): Promise<Made> {
  const handle = new Kind(new Connection(), noun, { method, args: [source], options }, defaults);
  try {
    await handle.made;
    return handle;
  } catch (error) {
    handle.close();
    throw error;
  }
}
