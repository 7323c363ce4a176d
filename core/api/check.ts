/** The functions that judge candidates: under one semantics with the stages of K, or under all three side by side. */
import { Analysis, type FixpointOptions } from "../analysis/analysis.ts";
import { PlainAttempt } from "../ground/numbers/plain_attempt.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { finishTrace, startTrace, type Trace, trace, withChoicesMade, withoutDirectives } from "../ground/trace.ts";
import { type Bitset, hasBit, row, rowCount, rowSize, type Task } from "../base/mod.ts";
import { Stability } from "../confirm/stability.ts";
import { presenterOf } from "../control/answer_set.ts";
import type { Candidate } from "../control/candidate.ts";
import { checkSolveOptions } from "../control/solve_options.ts";
import { type RuleInstance, RuleText } from "../format/rule_text.ts";
import type { ProgramOptions } from "../input/front_end.ts";
import { Findings } from "../modes/question.ts";
import type { Source } from "../syntax/read.ts";
import { cycleOfEdges, holdsIn, type Semantics, type Table } from "../table/mod.ts";
import type { Term, TermId } from "../term/mod.ts";

/** The verdict on a candidate M. */
export interface CheckResult {
  /** Whether it is an answer set. */
  readonly answerSet: boolean;
  /** The atoms that K↑1, K↑2, … each add. */
  readonly stages: readonly (readonly Term[])[];
  /** Atoms of M that have no derivation. */
  readonly unfounded: readonly Term[];
  /** Atoms that are derived and are not in M. */
  readonly missing: readonly Term[];
  /** Constraints, and disjunctions, that M violates; and the edges of a cycle in it. */
  readonly violated: readonly RuleInstance[];
}

/**
 * Decides whether a candidate is an answer set, by the stages of the paper's operator K.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { check } from "aspa";
 *
 * const result = await check("p(1). p(5) :- q. q :- #sum{ X : p(X) } > 5.", "p(1) p(5) q");
 * deepEqual(result.unfounded.map(String), ["q", "p(5)"]);
 * ```
 */
export async function check(source: Source, candidate: Candidate, options: ProgramOptions = {}): Promise<CheckResult> {
  const analysis = await Analysis.of(source, options, "check");
  const { budget, program, setup } = analysis;
  const { semantics } = options;
  const atoms = await budget.run(analysis.complete(candidate, semantics));
  const { table, candidate: model } = await budget.run(traceCandidate(program, atoms, semantics));
  const stability = new Stability(table, setup);
  const { isAnswerSet, unfounded } = await budget.run(stability.judge(model, budget, semantics, true));

  const { stages, violated } = stability.fixpoint;
  const byStage: TermId[][] = [];
  table.atoms.forEach((term, atom) => {
    if (stages[atom] > 0) (byStage[stages[atom] - 1] ??= []).push(term);
  });
  const text = new RuleText(table, "abridged");
  const cycle = rulesThatGive(table, stability.fixpoint.truth, cycleOfEdges(table, model));
  const broken = [...violated.filter((rule) => rowSize(table.heads, rule) !== 1), ...cycle];
  return {
    answerSet: isAnswerSet,
    stages: byStage.map((stage) => analysis.values(stage)).filter(({ length }) => length > 0),
    unfounded: analysis.values(unfounded.map((atom) => table.atoms[atom])),
    missing: analysis.values(table.atoms.filter((_, atom) => stages[atom] > 0 && !hasBit(model, atom))),
    violated: broken.map((rule) => text.instance(rule)),
  };
}

/**
 * Atoms that are not chosen make a violated bound easier to read. But with many of them, as in a choice of a time, what
 * might follow from them is too much to ground.
 */
function* traceCandidate(program: NormalProgram, atoms: TermId[], semantics: Semantics | undefined): Task<Trace> {
  /** Beyond about this many rules and tuples, a check leaves out the choices that the candidate has not made. */
  const MOST_TRACED = 100_000;
  const MOST_TRACED_PER_ATOM = 2;
  const attempt = new PlainAttempt(startTrace(withoutDirectives(program), atoms, { semantics }));
  yield* attempt.advance(MOST_TRACED + MOST_TRACED_PER_ATOM * atoms.length);
  if (attempt.outcome) return yield* finishTrace(attempt.outcome());
  attempt.task.return(undefined!);
  return yield* trace(withChoicesMade(program), atoms, { semantics });
}

/** Returns, for each of these true atoms, a rule that derives it. */
function rulesThatGive({ heads, bodies }: Table, truth: Bitset, atoms: readonly number[]): number[] {
  const rules = new Map(atoms.map((atom) => [atom, -1]));
  for (let rule = 0; rules.size > 0 && rule < rowCount(heads); rule++) {
    const [atom] = row(heads, rule);
    if (rules.has(atom) && row(bodies, rule).every((literal) => holdsIn(truth, literal))) rules.set(atom, rule);
  }
  return [...rules.values()];
}

/** One candidate under the three semantics. */
export interface ComparedCandidate {
  /** What the program shows of it. */
  readonly atoms: readonly Term[];
  /** Whether it is an answer set under the paper's semantics. */
  readonly fixpoint: boolean;
  /** Whether it is one under clingo's. */
  readonly flp: boolean;
  /** Whether it is one if aggregates are read like negation. */
  readonly naive: boolean;
  /** Its atoms that have no derivation under the paper's semantics. */
  readonly unfounded: readonly Term[];
}

/** The result of {@link compare}. */
export interface Comparison {
  /** The candidates. */
  readonly candidates: readonly ComparedCandidate[];
  /** Whether there are no others. */
  readonly exhausted: boolean;
}

/** Which candidates {@link compare} judges. */
export interface CompareOptions extends FixpointOptions {
  /** The one candidate. Without it, they are the naive answer sets, which include those of the other semantics. */
  readonly candidate?: Candidate;
  /** The most candidates to list; 0 is all. The default is 100. */
  readonly models?: number;
}

/**
 * Judges candidates under the fixpoint, flp and naive semantics. Costs are ignored.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { compare } from "aspa";
 *
 * const { candidates } = await compare("a :- #count{ 1 : a } > 0.");
 * deepEqual(candidates.map(({ atoms, fixpoint }) => [atoms.join(), fixpoint]), [["", true], ["a", false]]);
 * ```
 */
export async function compare(source: Source, options: CompareOptions = {}): Promise<Comparison> {
  checkSolveOptions(options);
  const analysis = await Analysis.of(source, options, "compare");
  const { candidate, models = 100 } = options;
  const task = candidate === undefined ? compareAll(analysis, models || Infinity) : compareOne(analysis, candidate);
  return await analysis.budget.run(task);
}

function* compareOne(analysis: Analysis, candidate: Candidate): Task<Comparison> {
  const atoms = yield* analysis.complete(candidate, "naive");
  const { table, candidate: model } = yield* trace(analysis.program, atoms);
  const stability = new Stability(table, analysis.setup);
  return { candidates: [yield* judgeThrice(analysis, stability, model, analysis.values(atoms))], exhausted: true };
}

function* compareAll(analysis: Analysis, limit: number): Task<Comparison> {
  const grounded = yield* analysis.ground("naive");
  const stability = new Stability(grounded.table, analysis.setup);
  const findings = new Findings({ optMode: "ignore", limit }, grounded.table);
  const candidates: ComparedCandidate[] = [];
  for (const found of analysis.session(grounded).ask(findings)) {
    if (found) {
      candidates.push(yield* judgeThrice(analysis, stability, found.model, presenterOf(grounded.table).values(found)));
    } else yield;
  }
  const rank = ({ fixpoint, flp }: ComparedCandidate) => Number(!fixpoint) + Number(!flp);
  return { candidates: candidates.sort((a, b) => rank(a) - rank(b)), exhausted: findings.isExhausted };
}

function* judgeThrice(analysis: Analysis, stability: Stability, model: Bitset, atoms: Term[]): Task<ComparedCandidate> {
  const { isAnswerSet, unfounded } = yield* stability.judge(model, analysis.budget, "fixpoint");
  return {
    atoms,
    fixpoint: isAnswerSet,
    flp: (yield* stability.judge(model, analysis.budget, "flp")).isAnswerSet,
    naive: (yield* stability.judge(model, analysis.budget, "naive")).isAnswerSet,
    unfounded: analysis.values(unfounded.map((atom) => stability.table.atoms[atom])),
  };
}
