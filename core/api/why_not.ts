import { isStop, type LimitError } from "../base/mod.ts";
import { type Control, SessionControl } from "../control/control.ts";
import type { BoundedQueryOptions } from "../control/solve_options.ts";
import { ReasonFinder } from "../explain/reasons/reason_finder.ts";
import type { Reasons } from "../explain/reasons/reasons.ts";
import type { TableTypes } from "../input/table_types.ts";

/**
 * Says why a control has no answer set under some assumptions and within a bound, or returns `undefined` if it has one.
 * It adds to `control.conflict` the values, facts and message of each rule, and the nearest limits that would do. It
 * throws a `LimitError` only if it is stopped before it knows the assumptions to blame.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { compile } from "aspa";
 * import { whyNot } from "aspa/plugins";
 *
 * const program = await compile(`{ pick(rack; roof) }. needs(rack, roof).
 *   :- pick(Part), needs(Part, Other), not pick(Other). %! A {Part} needs a {Other}.`);
 * using control = program.control();
 * const reasons = await whyNot(control, { assume: { "pick(rack)": true, "pick(roof)": false } });
 * deepEqual(reasons?.rules.map(({ message }) => message), ["A rack needs a roof."]);
 * ```
 */
export async function whyNot<T extends TableTypes>(
  control: Control<T>,
  options: BoundedQueryOptions = {},
): Promise<Reasons | undefined> {
  if (!(control instanceof SessionControl)) {
    throw new TypeError("whyNot takes a control of this thread, from createControl or program.control()");
  }
  const finder = new ReasonFinder();
  try {
    await control.withConflicts(options, (...given) => finder.find(...given, options.bound ?? []));
    return finder.reasons;
  } catch (error) {
    const reasons = isStop(error) && finder.reasons;
    if (reasons) return { ...reasons, stopped: error as LimitError };
    throw error;
  }
}
