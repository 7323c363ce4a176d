/** Answers a question on a solver, by the mode that the question calls for. */
import type { Bitset } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import { Heuristics } from "../propagators/heuristics.ts";
import { Randomness } from "../propagators/randomness.ts";
import { integersOf } from "../propagators/registry.ts";
import type { ValuedGroup } from "../table/theory/valued_terms.ts";
import { requireAtMost } from "./bounds.ts";
import { Consequences } from "./consequences.ts";
import { Objective } from "./objective.ts";
import type { Answers, Found } from "./question.ts";
import { blockingClause, dominanceClause, record } from "./recording.ts";
import { type Models, ONE_SOLVER, type Run, type Runner } from "./runner.ts";
import { consequenceLiterals, shownLiterals } from "./shown.ts";

/**
 * Yields the answers. It closes the solver as soon as the last answer is known, so that confirming it can reuse the
 * memory.
 */
export function* findAnswers(given: Run, runner: Runner = ONE_SOLVER): Answers {
  const run = prepare(given);
  const { solver, findings, findings: { question } } = run;
  const objective = new Objective(run.outline, findings.hasCosts);
  const levels = objective.levels(solver);
  const found = (model: Bitset) => ({ model, costs: objective.costsOf(model), isOptimal: findings.isOptimumProven });
  const wantsOneOptimum = isForOneOptimum(run);
  if (wantsOneOptimum || findings.wantsAnyOne) solver.allowElimination(levels.flatMap(({ literals }) => literals));
  if (runner.start) yield* runner.start(run);

  if (findings.optimizes || (findings.hasCosts && question.ranks)) {
    const { findOptimum, findRanked } = yield* solver.budget.waitFor(run.loadCostModes());
    if (question.ranks) return yield* findRanked(run, levels, identityOf(run), found);
    // For all optimal answers the same solver goes on, since a bound alone is too weak to lead to the optimum again.
    yield* findOptimum(run, runner, levels, !wantsOneOptimum, found);
    if (wantsOneOptimum || !findings.isOptimumProven) return;
  } else requireAtMost(solver, levels, question.bound ?? []);
  if (findings.seeksConsequences) return yield* findConsequences(run, found);
  for (const model of recordedSolutions(run) ?? runner.enumerate(run)) {
    if (model && (findings.count >= findings.limit || findings.isExhausted)) solver.close();
    yield model && found(model);
  }
}

/** Gives the solver the question's preferences and randomness, and the run its projection. */
function prepare(run: Run): Run {
  const { solver, solver: { propagators, problem }, findings } = run;
  const { preferences, variety, seed = 0, project, projectedTerms } = findings.question;
  const outline = typeof project === "string" ? { ...run.outline, projects: project === "project" } : run.outline;
  solver.counts = findings.counts;
  if (preferences?.items.length) propagators.get(Heuristics).advise(preferences, outline.atoms, problem.nodeLiterals);
  if (variety) {
    // A random decision must not come before the levels of `#heuristic`.
    const allowed = solver.isOrderFixed ? { ...variety, randFreq: 0 } : variety;
    propagators.add((access) => new Randomness(access, problem, allowed, seed));
  }
  if (!project) return { ...run, outline, ...identityOfIntegers(run) };
  if (projectedTerms) return { ...run, outline, projection: identityOfTerms(run, projectedTerms) };
  const projection = outline.projects
    ? Array.from(outline.projectedAtoms, (atom) => problem.nodeLiterals[atom])
    : Array.from(shownLiterals(outline, solver).literals);
  return { ...run, outline, projection };
}

function identityOfTerms({ solver }: Run, groups: readonly ValuedGroup[]): Literal[] {
  return solver.settle() ? integersOf(solver)!.termLiterals(solver.problem).identifyAll(groups) : [];
}

/** What a run needs besides its atoms to list each answer once, if the program has integer variables. */
function identityOfIntegers(run: Run): Pick<Run, "digits" | "projection"> {
  const { solver, findings, findings: { question } } = run;
  const integers = integersOf(solver);
  // Even a single sample needs digits, since it draws its values through them.
  const isSample = question.variety?.sample === true;
  const listsSeveral = (findings.limit > 1 || question.ranks || isSample) && !isForOneOptimum(run) &&
    !findings.seeksConsequences;
  if (integers === undefined || !listsSeveral || !solver.settle()) return {};
  // With differences alone, the solutions of one answer set may still differ in their costs and their other literals.
  if (integers.hasOnlyDifferences) return { projection: identityOf(run) };
  const digits = integers.addDigits();
  solver.definedVariables = solver.constraints.variableCount();
  return { digits };
}

function isForOneOptimum(run: Run): boolean {
  return run.findings.optimizes && run.findings.question.optMode === "opt" && !run.findings.hidesImprovements;
}

/** The literals that tell one answer from another. */
function identityOf({ projection, digits = [], solver: { problem } }: Run): readonly Literal[] {
  return projection ?? [...new Set(problem.nodeLiterals.subarray(0, problem.atomCount)), ...digits];
}

/** The solutions of the modes that start over for each one, if the question asks for such a mode. */
function recordedSolutions(run: Run): Models | undefined {
  const { solver, findings: { question } } = run;
  const startOver = (): void => {
    if (!question.variety?.sample) return;
    solver.propagators.find(Randomness)!.drawPhases(run.digits);
    solver.reorder();
  };
  const wishes = question.enumMode === "domRec" && solver.settle() && solver.propagators.find(Heuristics)?.wishes();
  if (wishes && wishes.signed.length + wishes.unsigned.length > 0) {
    return record(run, () => dominanceClause(solver, wishes), startOver);
  }
  if (!question.variety?.sample) return undefined;
  const identity = identityOf(run);
  return record(run, () => blockingClause(solver, identity), startOver);
}

function* findConsequences({ solver, outline, findings, witness }: Run, found: (model: Bitset) => Found): Answers {
  const isCautious = findings.question.enumMode === "cautious";
  // With costs, the witness may be too costly to count.
  const known = findings.hasCosts ? undefined : witness;
  const consequences = findings.seeker?.(solver, outline, isCautious, known) ??
    new Consequences(solver, consequenceLiterals(outline, solver), isCautious, known);
  while (findings.count < findings.limit && !findings.isExhausted) {
    const model = yield* consequences.nextWitness();
    findings.isExhausted = model === undefined;
    if (model === undefined) continue;
    findings.count++;
    yield { ...found(model), consequences: consequences.estimate() };
  }
}
