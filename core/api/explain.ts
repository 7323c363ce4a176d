import { ExplanationBudget } from "../explain/causes/allowance.ts";
import { programToExplain } from "../explain/explained_program.ts";
import { Explaining } from "../explain/explaining.ts";
import type { Explanation } from "../explain/explanation.ts";
import type { ExplainOptions } from "../explain/options.ts";
import type { Numbers } from "../ground/numbers/entry.ts";
import type { Source } from "../syntax/read.ts";
import { readAtom } from "../term/read_terms.ts";
import { storeValue } from "../term/mod.ts";

/**
 * Says why an atom is in an answer set or is not, or why the program has no answer set. A claim about all answer sets
 * gets a `reason` that holds in all of them.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { explain } from "aspa";
 *
 * const { steps } = await explain("p(1). p(7). q :- #sum{ X : p(X) } > 5.", { atom: "q" });
 * deepEqual(steps.find(({ kind }) => kind === "aggregate")?.solution, { positive: ["p(7)"], negative: [] });
 *
 * const { reason } = await explain("{ go(1..3) }. :- go(D), off(D).", { atom: "go(2)", facts: { off: [1, 2] } });
 * deepEqual(reason?.facts.map(({ text, origin }) => [text, origin.row]), [["off(2)", 2]]);
 * ```
 */
export async function explain(source: Source, options: ExplainOptions = {}): Promise<Explanation> {
  /** About a third of a second, and about three. */
  const PLAIN_GROUNDING_STEPS = 1_000_000;
  const PLAIN_EXPLAINING_STEPS = 30_000_000;
  const value = options.atom === undefined ? undefined : readAtom(options.atom, "<atom>");
  const { blame = [], repairs = 0 } = options;
  if (!Array.isArray(blame) || blame.some((name) => typeof name !== "string")) {
    throw new TypeError("blame must be a list of predicates");
  }
  if (!Number.isInteger(repairs) || repairs < 0) throw new TypeError("repairs must be a whole number of 0 or more");
  const budget = new ExplanationBudget(options);
  const analysis = await programToExplain(source, options, budget);
  const atom = value && storeValue(analysis.program.terms, value);
  const start = (numbers: Numbers) => Explaining.start(analysis, budget, options, atom, numbers);
  const explaining = await budget.run(start(analysis.numbers));
  // An atom for each value gives reasons and repairs too, so that comes first where it is quick enough.
  const plain = explaining.hasNumbers && analysis.numbers === "auto"
    ? await budget.run(budget.attempt(start("ground"), PLAIN_GROUNDING_STEPS))
    : undefined;
  const explanation = (plain && await budget.run(budget.attempt(plain.explain(), PLAIN_EXPLAINING_STEPS))) ??
    await budget.run(explaining.explain());
  return { ...explanation, ...budget.stopped && { stopped: budget.stopped } };
}
