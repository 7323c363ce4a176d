/** The answer set that an explanation is about, when the user gives one and `#show` has hidden some of its atoms. */
import type { Analysis } from "../analysis/analysis.ts";
import { type Bitset, hasBit, programError, type Task } from "../base/mod.ts";
import { sourceOf } from "../control/answer_set.ts";
import { resolveAssumptions } from "../control/assumptions.ts";
import { type Candidate, isAnswerSet, readCandidate, statedCosts, termsToShow } from "../control/candidate.ts";
import { isValueAtom, withStatedValues } from "../control/stated_values.ts";
import { linearForm } from "../encode/linear.ts";
import { requireAtMost } from "../modes/bounds.ts";
import { Objective } from "../modes/objective.ts";
import { Optimizer } from "../modes/optimize.ts";
import type { Assumed } from "../modes/question.ts";
import { findShowing } from "../modes/shown.ts";
import type { Solver } from "../solver/solver.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import { hasNumbers, isInternal, type Table } from "../table/mod.ts";
import { valuesIn } from "../table/theory/assignment.ts";
import { evaluatorOf, trueAtoms } from "../table/theory/valued_terms.ts";
import { findValue, loadTerm, loadValue, Term, type TermId } from "../term/mod.ts";
import type { ExplanationBudget } from "./causes/allowance.ts";

export interface Answer {
  /** The user's atoms that are true, facts included. */
  readonly atoms: readonly TermId[];
  /** Its model in the table that was solved. Only a candidate of a program without theory atoms may lack one. */
  readonly model?: Bitset;
}

export function answerOf(table: Table, model: Bitset): Answer {
  return { atoms: trueAtoms(table, model), model };
}

export function notAnAnswerSet(hint = "check says what is unfounded, missing or violated"): Error {
  return programError("the candidate is not an answer set", {}, hint);
}

/** For an answer set of `solve`: the value of each atom that the search decided, whether it is shown or not. */
export function decisionsOf(candidate: Candidate): [atom: Term, value: boolean][] | undefined {
  const source = isAnswerSet(candidate) ? sourceOf(candidate) : undefined;
  if (source === undefined || source.found.consequences) return undefined;
  const { table: { terms, atoms, theory }, found: { model } } = source;
  const evaluate = hasNumbers(theory) ? evaluatorOf(source.table)(model) : undefined;
  // An atom with a number that does not hold says nothing of the atom with the value at which that number rests.
  if (evaluate) {
    const own = Array.from(atoms).filter((atom, number) => hasBit(model, number) || evaluate(atom) === atom);
    const held = new Set(trueAtoms({ ...source.table, facts: new Int32Array() }, model));
    return own.filter((atom) => !isInternal(terms, atom)).map(evaluate).map((
      it,
    ) => [loadTerm(terms, it), held.has(it)]);
  }
  return Array.from(atoms).flatMap((atom, number) =>
    isInternal(terms, atom) ? [] : [[loadTerm(terms, atom), hasBit(model, number)] as [Term, boolean]]
  );
}

/**
 * All atoms of a candidate. An answer set of `solve` knows its own. Other candidates may stand for several answer sets
 * that show the same, so this takes one that has the costs that came with the candidate, or else the cheapest.
 */
export function* completeAnswer(
  analysis: Analysis,
  grounded: GroundProgram,
  budget: ExplanationBudget,
  given: Candidate,
): Task<Answer> {
  // An iterator can be read only once.
  const candidate = typeof given === "object" && Symbol.iterator in given ? [...given] : given;
  const { table } = grounded;
  if (table.theory && !hasNumbers(table.theory)) return yield* completeWithValues(analysis, table, budget, candidate);
  const shownTerms = () => termsToShow(table, readCandidate(candidate));
  const decisions = decisionsOf(candidate);
  const assumed = decisions && resolveAssumptions(grounded, decisions);
  const load = (assumed?: Assumed[]) => analysis.session(grounded).load({ assumed });
  const own = assumed && (yield* findShowing(table, yield* load(assumed), shownTerms()));
  if (own) return answerOf(table, own);
  const atoms = yield* analysis.complete(candidate);
  if (table.costAtoms.length === 0) return { atoms };

  const shown = shownTerms();
  const stated = statedCosts(candidate);
  const model = (stated && (yield* withCosts(table, yield* load(), shown, stated))) ??
    (yield* cheapest(table, yield* load(), shown, budget));
  // There is none if the candidate names hidden atoms too, or is no answer set.
  return model ? answerOf(table, model) : { atoms };
}

/**
 * The same for a program with integer variables. The search finds values for those that the candidate does not state.
 */
function* completeWithValues(
  analysis: Analysis,
  plain: Table,
  budget: ExplanationBudget,
  candidate: Candidate,
): Task<Answer> {
  const { table, atoms } = withStatedValues(plain, withHiddenValues(plain, candidate));
  const given = new Set(atoms.map((value) => findValue(table.terms, value)));
  const grounded = GroundProgram.of(table);
  const load = (assumed?: Assumed[]) => analysis.session(grounded).load({ assumed });
  const decisions = decisionsOf(candidate);
  const stated = table.costAtoms.length > 0 ? statedCosts(candidate) : undefined;
  const shown =
    (decisions && (yield* findShowing(table, yield* load(resolveAssumptions(grounded, decisions)), given))) ??
      (stated && (yield* withCosts(table, yield* load(), given, stated))) ??
      (yield* cheapest(table, yield* load(), given, budget));
  if (shown) return answerOf(table, shown);

  // The candidate may list the hidden atoms too.
  const assumed = Array.from(table.atoms).flatMap((term, atom) =>
    isInternal(table.terms, term) ? [] : { atom, value: given.has(term) }
  );
  const found = yield* analysis.lastAnswer(grounded, { optMode: "opt", assumed });
  const answer = found && answerOf(table, found.model);
  if (answer?.atoms.length === given.size && answer.atoms.every((atom) => given.has(atom))) return answer;
  throw notAnAnswerSet("no answer set has these atoms together with values that meet the constraints");
}

/**
 * An answer set of `solve` also knows the values that `&show` hides. This states all that the table has variables for.
 */
function withHiddenValues({ terms, theory, shownTerms }: Table, candidate: Candidate): Candidate {
  const source = isAnswerSet(candidate) ? sourceOf(candidate) : undefined;
  if (!isAnswerSet(candidate) || source?.table.theory === undefined || source.found.consequences) return candidate;
  const { table: own, found: { model } } = source;
  const [variables, shown] = [new Set(theory!.variables), new Set(shownTerms)];
  const values = Array.from(valuesIn(model, own.theory!)).flatMap((value, i) => {
    const variable = loadValue(own.terms, own.theory!.variables[i]);
    return variables.has(findValue(terms, variable)) ? new Term("__csp", [variable, value]) : [];
  });
  return [...candidate.atoms.filter((atom) => !isValueAtom(atom) || shown.has(findValue(terms, atom))), ...values];
}

function* withCosts(
  table: Table,
  solver: Solver,
  shown: ReadonlySet<TermId>,
  costs: readonly number[],
): Task<Bitset | undefined> {
  const levels = new Objective(table).levels(solver);
  if (levels.length !== costs.length || !Array.from(costs).every(Number.isSafeInteger)) return undefined;
  levels.forEach((level, i) => {
    const negated = linearForm(level.literals, level.weights.map((weight) => -weight));
    requireAtMost(solver, [level], [costs[i]]);
    requireAtMost(solver, [negated], [level.offset - costs[i]]);
  });
  return yield* findShowing(table, solver, shown);
}

/** Returns the cheapest answer set that shows these terms, among those that are found within the allowance. */
function* cheapest(
  table: Table,
  solver: Solver,
  shown: ReadonlySet<TermId>,
  budget: ExplanationBudget,
): Task<Bitset | undefined> {
  let best = yield* findShowing(table, solver, shown);
  function* improve(): Task<void> {
    const levels = new Objective(table).levels(solver);
    for (const model of new Optimizer(solver, levels).minimize(false)) {
      if (model) best = model;
      else yield;
    }
  }
  if (best && table.costAtoms.length > 0) yield* budget.attempt(improve());
  return best;
}
