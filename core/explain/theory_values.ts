/** The parts of a theory atom that count in one answer set. */
import { conditionHolds, elementsOf, operatorOf } from "../table/mod.ts";
import type { Evaluation } from "../table/theory/evaluation.ts";
import { printTerm, type TermId } from "../term/mod.ts";

/** The elements whose conditions hold. */
export function presentElements({ theory, model }: Evaluation, index: number): number[] {
  const { elementAtoms } = theory;
  return elementsOf(theory, index).filter((it) => conditionHolds(model, elementAtoms[it]));
}

/** The value of each variable in those elements and on the right side, in the order written. */
export function valuesBehind(evaluation: Evaluation, index: number): Record<string, number> {
  const { terms, theory: { elementTerms, rightSides } } = evaluation;
  const variablesIn = (term: TermId): TermId[] => {
    if (terms.isInteger(term)) return [];
    return operatorOf(terms, term) === undefined ? [term] : terms.arguments(term).flatMap(variablesIn);
  };
  const parts = [...presentElements(evaluation, index).map((element) => elementTerms[element]), rightSides[index]];
  return Object.fromEntries(
    parts.flatMap(variablesIn).map((it) => [printTerm(terms, it), Number(evaluation.valueOf(it))]),
  );
}
