import { Attached, type Bitset } from "../base/mod.ts";
import type { SolverSetup } from "../solver/setup.ts";
import type { Outline } from "../table/mod.ts";
import { Evaluation } from "../table/theory/evaluation.ts";
import type { TermId, TermStore } from "../term/mod.ts";

/** For the terms of a program with numbers whose source is at hand: confirms the atoms of an answer by that source. */
export const sourceChecks: Attached<TermStore, (atoms: readonly TermId[], setup: SolverSetup) => void> = new Attached();

/**
 * Throws unless the values of an answer agree with its theory atoms. K takes those for ordinary atoms, so the two
 * checks together confirm the whole answer.
 */
export function confirmValues({ terms, theory }: Outline, model: Bitset): void {
  if (theory === undefined || new Evaluation(terms, theory, model).firstViolated() < 0) return;
  throw new Error("the search found values that violate a constraint; this is a bug in aspa");
}
