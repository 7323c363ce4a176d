/** From the user's assumptions to atoms, and from those and the externals to the solver's literals. */
import { FALSE, type Literal, TRUE, withValue } from "../kernel/literals.ts";
import type { Assumed } from "../modes/question.ts";
import type { ProblemSummary } from "../solver/problem.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import { ALWAYS } from "../table/mod.ts";
import { readAtom } from "../term/read_terms.ts";
import { findValue, type Term, type TermId } from "../term/mod.ts";

/** Atoms with the truth value that each must have, as `{ "p(1)": true }` or as pairs. */
export type Assumptions = Readonly<Record<string, boolean>> | Iterable<readonly [Term | string, boolean]>;

/** An assumption as the solver needs it, and its atom as the user gave it. */
export type AssumedTerm = Assumed & { readonly term: Term };

/** The predicate of the atoms that stand for assumed values of numbers. See assumed_values.ts. */
export const ASSUMED = "#assumed";

export function readAssumptions(assumptions: Assumptions = []): [Term, boolean][] {
  const pairs = Symbol.iterator in assumptions ? [...assumptions] : Object.entries(assumptions);
  return pairs.map(([given, value]) => {
    if (typeof value !== "boolean") throw new TypeError(`the assumption about ${given} must be true or false`);
    return [readAtom(given, "an assumption"), value];
  });
}

export function resolveAssumptions(program: GroundProgram, assumptions?: Assumptions): AssumedTerm[] {
  return readAssumptions(assumptions).map(([term, value]) => ({
    term,
    atom: numberToAssume(program, findValue(program.terms, term)),
    value,
  }));
}

/** As `GroundProgram.numberOf`, but an atom that speaks of a number is given by the one that stands for it. */
export function numberToAssume(program: GroundProgram, atom: TermId): number | undefined {
  const standIn = program.terms.find(program.terms.findFunctor(ASSUMED, 1), [atom], 1);
  return (standIn ? program.numberOf(standIn) : undefined) ?? program.numberOf(atom);
}

/** The literals of the assumptions, and then those of the externals that they leave at their values. */
export function unitsOf(
  program: GroundProgram,
  { nodeLiterals }: Pick<ProblemSummary, "nodeLiterals">,
  assumed: readonly Assumed[] = [],
): Literal[] {
  const literalOf = (atom: number | undefined) =>
    atom === undefined ? FALSE : atom === ALWAYS ? TRUE : nodeLiterals[atom];
  const overridden = new Set(assumed.map(({ atom }) => atom));
  const units = assumed.map(({ atom, value }) => withValue(literalOf(atom), value));
  for (const [atom, value] of program.externals) {
    if (value !== "free" && !overridden.has(atom)) units.push(withValue(nodeLiterals[atom], value === "true"));
  }
  return units;
}
