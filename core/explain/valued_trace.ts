/**
 * Grounds a program relative to an answer set, in which the values of the integer variables decide the theory atoms.
 */
import { type Trace, trace, withChoicesMade } from "../ground/trace.ts";
import { range, type Task } from "../base/mod.ts";
import { isConstraint } from "../ground/clause.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { hasNumbers, isInternal, type Table } from "../table/mod.ts";
import { valuesIn, withValues } from "../table/theory/assignment.ts";
import { Evaluation } from "../table/theory/evaluation.ts";
import { NumberTerms } from "../table/theory/valued_terms.ts";
import type { TermId } from "../term/mod.ts";
import type { Answer } from "./explained_answer.ts";

export interface ValuedTrace extends Trace {
  /** The trace's theory under the answer's values, if it has a theory. */
  readonly evaluation?: Evaluation;
}

/** `solved` is the table that the answer's model belongs to. `isShortened` says whether it had large rules. */
export function* traceAnswer(
  program: NormalProgram,
  solved: Table,
  { atoms, model }: Answer,
  asked: TermId | undefined,
  isShortened?: boolean,
): Task<ValuedTrace> {
  const keepsShown = asked === undefined || isInternal(solved.terms, asked);
  const numbers = hasNumbers(solved.theory) ? new NumberTerms(solved.terms) : undefined;
  let possible = isShortened ? [] : [...solved.atoms];
  if (numbers || isShortened) {
    // Of all that was not chosen, only what is asked about is of interest.
    program = withChoicesMade(program);
    if (asked) possible.push(asked);
  }
  // Constraints derive nothing, and a model that the search found meets them.
  if (isShortened && model) program = { ...program, clauses: program.clauses.filter((it) => !isConstraint(it)) };
  possible = possible.filter((term) => !isInternal(solved.terms, term) && !numbers?.hasNumbers(term));
  const values = new Map<TermId, number>();
  if (solved.theory && !numbers) {
    valuesIn(model!, solved.theory).forEach((value, i) => values.set(solved.theory!.variables[i], value));
  }
  function* traceWith(holding: readonly TermId[]): Task<ValuedTrace> {
    const traced = yield* trace(program, [...atoms, ...holding], { possible }, keepsShown);
    const { terms, theory } = traced.table;
    if (theory === undefined) return traced;
    // A variable that occurs only in rules which grounding has dropped may have any value.
    const own = Float64Array.from(theory.variables, (variable) => values.get(variable) ?? 0);
    return { ...traced, evaluation: new Evaluation(terms, theory, withValues(traced.candidate, own)) };
  }
  // The first grounding finds the theory atoms of bodies, and the second has those among its candidate that hold.
  const first = yield* traceWith([]);
  if (first.evaluation === undefined) return first;
  const { evaluation, evaluation: { theory }, table } = first;
  const holding = range(0, theory.atoms.length).filter((index) => theory.inBody[index] && evaluation.holds(index));
  return holding.length === 0 ? first : yield* traceWith(holding.map((index) => table.atoms[theory.atoms[index]]));
}
