import { trace, withoutDirectives } from "../ground/trace.ts";
import { applyPhi, type Bounds } from "../analysis/three_valued.ts";
import { wellFoundedModel } from "../analysis/well_founded.ts";
import type { Source } from "../syntax/read.ts";
import { isInternal, type Table } from "../table/mod.ts";
import type { Term } from "../term/mod.ts";
import { Analysis, type FixpointOptions } from "../analysis/analysis.ts";
import type { Candidate } from "../control/candidate.ts";

/** A three-valued interpretation. Atoms in neither list are false. */
export interface PartialInterpretation {
  /** The true atoms. */
  readonly true: readonly Term[];
  /** The atoms that are neither true nor false. */
  readonly undefined: readonly Term[];
}

/**
 * The well-founded model under the three-valued operator Φ with ultimate aggregates. Every answer set holds its
 * true atoms and none of its false ones. Constraints play no part.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { wellFounded } from "aspa";
 *
 * const model = await wellFounded("a :- not b. b :- not a. c :- #count{ 1 : a; 2 : b } <= 2.");
 * equal(`${model.true} / ${model.undefined}`, "c / a,b");
 * ```
 */
export async function wellFounded(source: Source, options: FixpointOptions = {}): Promise<PartialInterpretation> {
  const analysis = await Analysis.of(source, options, "the well-founded model");
  const { budget, program } = analysis;
  const { table } = await budget.run(analysis.ground("fixpoint", withoutDirectives(program), { isThreeValued: true }));
  return interpretation(analysis, table, await budget.run(wellFoundedModel(analysis.judging(table))));
}

/**
 * Applies Φ once. For the paper's pair (I, J), `true` is I and `undefined` the rest of J, and so in the result.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { phi } from "aspa";
 *
 * const next = await phi("b :- a. c :- not b.", { true: "a", undefined: "b" });
 * equal(`${next.true} / ${next.undefined}`, "b / c");
 * ```
 */
export async function phi(
  source: Source,
  given: { readonly true: Candidate; readonly undefined: Candidate },
  options: FixpointOptions = {},
): Promise<PartialInterpretation> {
  const analysis = await Analysis.of(source, options, "the three-valued operator");
  const { budget, program } = analysis;
  const certain = new Set(analysis.atoms(given.true, "<true>"));
  const possible = new Set([...certain, ...analysis.atoms(given.undefined, "<undefined>")]);
  const { table } = await budget.run(trace(program, certain, { possible, isOneStep: true }));
  const bounds = {
    lower: Uint8Array.from(table.atoms, (atom) => Number(certain.has(atom))),
    upper: Uint8Array.from(table.atoms, (atom) => Number(possible.has(atom))),
  };
  // The atoms that aspa made up follow from the user's at once, so they get their values first.
  const judging = analysis.judging(table);
  const first = await budget.run(applyPhi(judging, bounds));
  table.atoms.forEach((term, atom) => {
    if (!isInternal(program.terms, term)) return;
    bounds.lower[atom] = first.lower[atom];
    bounds.upper[atom] = first.upper[atom];
  });
  return interpretation(analysis, table, await budget.run(applyPhi(judging, bounds)));
}

function interpretation(analysis: Analysis, { facts, atoms }: Table, { lower, upper }: Bounds): PartialInterpretation {
  return {
    true: analysis.values([...facts, ...atoms.filter((_, atom) => lower[atom])]),
    undefined: analysis.values(atoms.filter((_, atom) => upper[atom] && !lower[atom])),
  };
}
