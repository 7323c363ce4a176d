import { type Database, EngineDatabase } from "../database/database.ts";
import type { ProgramOptions } from "../input/front_end.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { Source } from "../syntax/read.ts";
import { explain } from "./explain.ts";

/**
 * Derives what follows from rules and facts, and keeps it up to date as the facts change. Recursion through aggregates
 * needs the option `plugins` for that. The limits and the signal apply to each call by itself.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { createDatabase } from "aspa";
 *
 * using database = await createDatabase("#defined banned/1. can(U,D) :- grant(U,D), not banned(U). #show can/2.", {
 *   facts: { grant: [["ann", "plan"], ["bo", "plan"]] },
 * });
 * const { removed } = await database.update({ add: { banned: ["ann"] } });
 * deepEqual(removed.map(String), ['can("ann","plan")']);
 * deepEqual(await database.rows("can", [undefined, "plan"]), [["bo", "plan"]]);
 * ```
 */
export function createDatabase<T extends TableTypes = TableTypes>(
  source: Source,
  options?: Omit<ProgramOptions<T>, "herbrand">,
): Promise<Database<T>>;
export async function createDatabase(source: Source, options: ProgramOptions = {}): Promise<Database> {
  return await new EngineDatabase(source, options, explain).open(options);
}
