import { findConflict } from "../analysis/conflict.ts";
import { Explainer } from "../analysis/derivation.ts";
import type { Explanation, Step } from "../analysis/explanation.ts";
import { trace } from "../analysis/trace.ts";
import type { Task } from "../base/budget.ts";
import { programError } from "../base/errors.ts";
import { row, rowSize } from "../base/lists.ts";
import { type RuleInstance, RuleText } from "../format/rule_text.ts";
import { Fixpoint } from "../kernel/fixpoint.ts";
import { Stability } from "../search/stability/stability.ts";
import type { Source } from "../syntax/read.ts";
import { isInternal, type Table } from "../table/table.ts";
import { sortTerms } from "../term/order.ts";
import { printTerm } from "../term/print.ts";
import { readAtom } from "../term/read_terms.ts";
import type { TermId } from "../term/store.ts";
import { storeValue, type Term } from "../term/value.ts";
import { Analysis, type FixpointOptions, trueAtoms } from "./analysis.ts";
import type { Candidate } from "./candidate.ts";
import { type Prepared, searchLiteral } from "./prepared.ts";

/** What {@link explain} explains. */
export interface ExplainOptions extends FixpointOptions {
  /** The atom. Without it, all that the answer set shows is explained. */
  readonly atom?: Term | string;
  /** The answer set. Without it, one that holds the atom is taken if there is one; with costs, an optimal one. */
  readonly candidate?: Candidate;
}

/**
 * Says why an atom is in an answer set or is not, or why the program has no answer set.
 *
 * @example
 * ```ts
 * import { deepEqual } from "node:assert";
 * import { explain } from "@aspa/aspa";
 *
 * const { steps } = await explain("p(1). p(7). q :- #sum{ X : p(X) } > 5.", { atom: "q" });
 * deepEqual(steps.find(({ kind }) => kind === "aggregate")?.solution, { positive: ["p(7)"], negative: [] });
 * ```
 */
export async function explain(source: Source, options: ExplainOptions = {}): Promise<Explanation> {
  const value = options.atom === undefined ? undefined : readAtom(options.atom, "<atom>");
  const analysis = await Analysis.of(source, options);
  const atom = value && storeValue(analysis.program.terms, value);
  return await analysis.budget.run(explainProgram(analysis, atom, options.candidate));
}

function* explainProgram(
  analysis: Analysis,
  asked: TermId | undefined,
  candidate: Candidate | undefined,
): Task<Explanation> {
  const { program, budget, setup } = analysis;
  const { terms } = program;
  const prepared = yield* analysis.ground();
  const { table } = prepared;
  // A term that only `#show` gives is explained through the internal atom behind it.
  const showTerms = new Set(table.shownTerms.subarray(table.shownAtomCount));
  const atomFor = (term: TermId) =>
    showTerms.has(term) && prepared.lookup.numberOf(term) === undefined ? terms.compound("#show", [term]) : term;
  const atom = asked && atomFor(asked);
  const atoms = yield* candidate === undefined
    ? chooseAnswerSet(analysis, prepared, atom)
    : analysis.complete(candidate);
  if (atoms === undefined) return yield* explainConflict(analysis, table);

  const possible = table.atoms.filter((term) => !isInternal(terms, term));
  const traced = yield* trace(program, atoms, { possible }, atom !== asked || atom === undefined);
  const stability = new Stability(traced.table, setup);
  if (!(yield* stability.judge(traced.candidate, budget)).isAnswerSet) {
    throw programError("the candidate is not an answer set", {}, "check says what is unfounded, missing or violated");
  }
  const holds = (term: TermId) => traced.surroundings.state.isFact(term);
  const explainer = new Explainer(traced, analysis.judging(traced.table), stability.fixpoint);
  const { steps } = explainer;
  if (atom === undefined) {
    const roots = yield* explainer.explain(sortTerms(terms, [...new Set(table.shownTerms)]).map(atomFor).filter(holds));
    return { status: "satisfiable", summary: "The program has an answer set.", roots, steps };
  }
  const optimal = table.costAtoms.length > 0 ? "optimal " : "";
  const scope = candidate !== undefined ? "this " : holds(atom) ? `an ${optimal}` : `every ${optimal}`;
  const summary = `${printTerm(terms, asked!)} is ${holds(atom)} in ${scope}answer set.`;
  const roots = yield* explainer.explain([atom]);
  const breakdown = holds(atom) ? explainer.breakDown(atom) : undefined;
  return { status: `${holds(atom)}`, summary, roots, steps, ...breakdown && { breakdown } };
}

function* chooseAnswerSet(
  analysis: Analysis,
  prepared: Prepared,
  atom: TermId | undefined,
): Task<TermId[] | undefined> {
  const best = yield* analysis.lastAnswer(prepared, { limit: undefined, optMode: "opt" });
  if (best === undefined) return undefined;
  const atoms = trueAtoms(prepared.table, best.model);
  if (atom === undefined || atoms.includes(atom)) return atoms;
  const units = [
    searchLiteral(yield* prepared.problem(analysis.budget), {
      atom: prepared.lookup.numberOf(atom),
      value: true,
    }),
  ];
  const other = yield* analysis.lastAnswer(prepared, { limit: undefined, optMode: "opt", units });
  return other && String(other.costs) === String(best.costs) ? trueAtoms(prepared.table, other.model) : atoms;
}

function* explainConflict(analysis: Analysis, table: Table): Task<Explanation> {
  const summary = "The program has no answer set.";
  if (table.refutation) {
    const origin = table.locator.origin(table.refutation.at);
    const steps: Step[] = [
      { kind: "constraint", text: origin.text, rule: { text: origin.text, origin }, because: [] },
      { kind: "loop", text: table.refutation.reason, because: [0] },
    ];
    return { status: "unsatisfiable", summary, roots: [1], steps };
  }
  const { rules, isLoop } =
    (yield* findConflict(table, () => ({ soft: [], hard: [] }), analysis.setup, analysis.budget))!;
  const text = new RuleText(table, "abridged");
  const steps: Step[] = [];
  for (const index of rules) {
    const isBare = rowSize(table.heads, index) + rowSize(table.bodies, index) === 0;
    const rule = (isBare ? yield* violatedByFacts(analysis, table, index) : undefined) ??
      text.instance(index);
    steps.push({ kind: "constraint", text: rule.text, rule, because: [] });
  }
  const heads = analysis.values(
    new Set(rules.flatMap((rule) => Array.from(row(table.heads, rule), (atom) => table.atoms[atom]))),
  );
  const finding = isLoop
    ? `the loop through ${heads.join(", ")} demands atoms that it cannot derive`
    : rules.length === 1
    ? "this constraint cannot be met"
    : "these constraints cannot all be met, though any fewer of them can";
  steps.push({ kind: isLoop ? "loop" : "conflict", text: finding, because: rules.map((_, i) => i) });
  return { status: "unsatisfiable", summary, roots: [rules.length], steps };
}

/** Grounding leaves nothing of a constraint that facts violate, so its instance is found again with them kept. */
function* violatedByFacts(
  { program, setup, budget }: Analysis,
  table: Table,
  rule: number,
): Task<RuleInstance | undefined> {
  const traced = yield* trace(program, table.facts, { isOneStep: true });
  const fixpoint = new Fixpoint(traced.table, setup);
  yield* fixpoint.run(traced.candidate, budget);
  const instance = fixpoint.violated.find((other) => traced.table.rulePositions[other] === table.rulePositions[rule]);
  return instance === undefined ? undefined : new RuleText(traced.table, "abridged").instance(instance);
}
