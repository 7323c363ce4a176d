import { AggregateState } from "../analysis/aggregate_state.ts";
import { enumerateSolutions } from "../analysis/solutions.ts";
import { trace, withoutDirectives, writtenAtoms } from "../ground/trace.ts";
import { Budget, programError, row, type Task } from "../base/mod.ts";
import { headAtoms } from "../ground/clause.ts";
import { ground } from "../ground/ground.ts";
import { FactScanner } from "../syntax/facts.ts";
import { parseText, type Source } from "../syntax/read.ts";
import { isInternal, isInternalName, nodeOf } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";
import type { Position, Term, TermId } from "../term/mod.ts";
import { Analysis, type FixpointOptions, requireNoTheory } from "../analysis/analysis.ts";
import type { Candidate } from "../control/candidate.ts";
import { parse, toClauses } from "../input/front_end.ts";

/** The paper's ⟨S1, S2⟩: the aggregate holds wherever all of `positive` and none of `negative` do. */
export interface Solution {
  /** S1. */
  readonly positive: readonly Term[];
  /** S2. */
  readonly negative: readonly Term[];
}

/** Which solutions {@link solutions} lists. */
export interface SolutionsOptions extends FixpointOptions {
  /** Only those from which no atom can be left out. */
  readonly minimal?: boolean;
}

/**
 * Lists the solutions of an aggregate over a program's atoms, lazily, since there can be exponentially many.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { solutions } from "aspa";
 *
 * for await (const { positive } of solutions("p(1;2;5).", "#sum{ X : p(X) } > 6", { minimal: true })) {
 *   equal(positive.join(" "), "p(2) p(5)");
 * }
 * ```
 */
export async function* solutions(
  source: Source,
  aggregate: string,
  options: SolutionsOptions = {},
): AsyncGenerator<Solution, void> {
  const [analysis, at] = await withAggregate(source, aggregate, options);
  const { budget } = analysis;
  const makeState = await budget.run(groundAggregate(analysis, at, []));
  const { atoms } = makeState().judging.table;
  const values = (variables: readonly number[]) => analysis.values(variables.map((atom) => atoms[atom]));
  const enumeration = { makeState, minimal: options.minimal ?? false, negatives: true };
  for (const pair of enumerateSolutions(enumeration, budget)) {
    if (pair) yield { positive: values(pair.positive), negative: values(pair.negative) };
    if (!pair || budget.tick(64)) await budget.pause();
  }
}

/**
 * Tests whether a pair of sets of atoms is a solution of an aggregate.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { isSolution } from "aspa";
 *
 * ok(await isSolution("p(1;-1).", "#sum{ X : p(X) } >= 0", { positive: "", negative: "p(-1)" }));
 * ```
 */
export async function isSolution(
  source: Source,
  aggregate: string,
  pair: { readonly positive: Candidate; readonly negative: Candidate },
  options: FixpointOptions = {},
): Promise<boolean> {
  const [analysis, at] = await withAggregate(source, aggregate, options);
  const positive = new Set(analysis.atoms(pair.positive, "<positive>"));
  const negative = new Set(analysis.atoms(pair.negative, "<negative>"));
  const state = (await analysis.budget.run(groundAggregate(analysis, at, [...positive, ...negative])))();
  const { atoms } = state.judging.table;
  const given = state.variables.filter((atom) => positive.has(atoms[atom]) || negative.has(atoms[atom]));
  for (const atom of given) state.assign(atom, positive.has(atoms[atom]));
  // The two sets must be disjoint, and made of the aggregate's own atoms.
  return given.length === positive.size + negative.size && state.always();
}

/** Reads the aggregate as one more constraint of the program, so that the two share their constants. */
async function withAggregate(
  source: Source,
  aggregate: string,
  options: FixpointOptions,
): Promise<[Analysis, Position]> {
  const parsed = await parse(source, options, new Budget(options));
  const text = `:- ${aggregate.replace(/\.\s*$/, "")}\n.`;
  const [rule, ...others] = await parseText({ ...parsed, facts: undefined }, { name: "<aggregate>", text });
  parsed.reporter.throwIfErrors();
  const [item, ...rest] = rule.kind === "rule" ? rule.body : [];
  if (item?.kind !== "aggregate" || item.sign !== Sign.Positive || others.length + rest.length > 0) {
    throw parsed.reporter.fatal(rule.at, "expected one aggregate", "write, for instance, #sum{ X : p(X) } > 6");
  }
  parsed.statements.push(rule);
  return [new Analysis(requireNoTheory("solutions", await toClauses(parsed, options, false)), options), rule.at];
}

/** Grounds the aggregate over every atom that the program could derive if `not` and aggregates blocked nothing. */
function* groundAggregate(analysis: Analysis, at: Position, given: readonly TermId[]): Task<() => AggregateState> {
  const program = withoutDirectives(analysis.program);
  const { terms, clauses, sources } = program;
  const written = writtenAtoms(terms, clauses);
  const unpruned = yield* ground(program, { semantics: "fixpoint", prunes: false, possible: written });
  const possible = [...unpruned.facts, ...unpruned.atoms.filter((atom) => !isInternal(terms, atom)), ...given];
  const own = clauses.filter((clause) => clause.at === at || isInternalName(headAtoms(clause)[0]?.name ?? ""));
  const facts = new FactScanner(terms, sources);
  const { table } = yield* trace({ ...program, clauses: own, facts }, [], { possible });
  const rule = table.rulePositions.indexOf(at);
  const assigns = own.some(({ goals }) => goals.some((goal) => goal.kind === "aggregate" && goal.mustAssign));
  if (rule < 0 || rule !== table.rulePositions.lastIndexOf(at) || assigns) {
    throw programError("the aggregate must be ground apart from its local variables", sources.place(at));
  }
  const judging = analysis.judging(table);
  judging.place = () => sources.place(at);
  return () => new AggregateState(judging, Array.from(row(table.bodies, rule), nodeOf), "atoms");
}
