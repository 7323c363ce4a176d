import { Budget } from "../base/mod.ts";
import { type GrowingControl, PartsControl } from "../control/growing_control.ts";
import { parse, type ProgramOptions } from "../input/front_end.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { Source } from "../syntax/read.ts";

/**
 * Parses a program, and grounds nothing yet. The limits and the signal apply to each call by itself.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { createControl } from "aspa";
 *
 * using control = await createControl("n(0). #program step(t). #external go(t). n(t) :- n(t-1), go(t). #show n/1.");
 * await control.ground("base", ["step", 1]);
 * control.setExternal("go(1)", true);
 * equal(String((await control.solve()).answerSets[0]), "n(0) n(1)");
 * ```
 */
export function createControl<T extends TableTypes = TableTypes>(
  source: Source,
  options?: ProgramOptions<T>,
): Promise<GrowingControl<T>>;
export async function createControl(source: Source, options: ProgramOptions = {}): Promise<GrowingControl> {
  return new PartsControl(await parse(source, options, new Budget(options)), options);
}
