/**
 * Grounding for the search drops the facts from every rule. So once the constraints to blame are known, they and
 * the rules behind them are grounded again with every literal kept.
 */
import { cached, type Task } from "../../base/mod.ts";
import { type Clause, domainGoal, functorOf, headAtoms } from "../../ground/clause.ts";
import type { Surroundings } from "../../ground/join/plan.ts";
import type { NormalProgram } from "../../ground/rewrite/normalize.ts";
import { compound } from "../../syntax/tree.ts";
import { isInternal } from "../../table/mod.ts";
import type { TermId } from "../../term/mod.ts";
import { traceAll, withoutDirectives, writtenAtoms } from "../../ground/trace.ts";
import type { ExplanationBudget } from "./allowance.ts";
import { isAuxiliary, isConstraint, predicatesBehind, predicatesIn, variantOf } from "../../analysis/clauses.ts";
import { type Form, InstanceRecorder, type Instances } from "./instances.ts";

export interface Excerpt {
  readonly instances: Instances;
  /** These are valid only until the program is grounded again. */
  readonly surroundings: Surroundings;
}

export interface Selection {
  /** The constraints to blame, as rules of the table that was solved. */
  readonly constraints: readonly number[];
  readonly atom: TermId | undefined;
  /**
   * Whether to take every rule that has a head. Even a rule whose head nothing reads can forbid answer sets, as
   * `p :- not p.` does.
   */
  readonly hasAllRules: boolean;
}

export function* groundExcerpt(
  program: NormalProgram,
  solved: Instances,
  { constraints, atom, hasAllRules }: Selection,
  budget: ExplanationBudget,
): Task<Excerpt | undefined> {
  const { terms } = program;
  const { clauses: chosen, bindings } = restrictTo(solved, constraints);
  const all = withoutDirectives(program, atom !== undefined && isInternal(terms, atom)).clauses;
  const roots = [...chosen, ...all.filter((clause) => headAtoms(clause).length === 0 && isAuxiliary(clause))];
  // The atoms of a disjunction depend on each other.
  const defines = (clause: Clause) => headAtoms(clause).map((head) => functorOf(terms, head));
  const needs = (clause: Clause) => [...predicatesIn(terms, clause), ...defines(clause)];
  const wanted = predicatesBehind(program, [
    ...roots.flatMap((clause) => predicatesIn(terms, clause)),
    ...atom === undefined ? [] : [terms.functorOf(atom)],
  ], needs);
  const definitions = all.filter((clause) =>
    !isConstraint(clause) && headAtoms(clause).some((head) => hasAllRules || wanted.has(functorOf(terms, head)))
  );
  const isWanted = (term: TermId) => hasAllRules || wanted.has(terms.functorOf(term));
  const excerpt = variantOf(program, [...definitions, ...roots], isWanted);
  const certain = solved.table.facts.filter(isWanted);
  const possible = [
    ...solved.table.atoms.filter((term) => isWanted(term) && !isInternal(terms, term)),
    ...writtenAtoms(terms, excerpt.clauses).filter((term) => !isInternal(terms, term)),
    ...bindings,
    ...atom === undefined ? [] : [atom],
  ];
  function* groundWith(prunes: boolean): Task<Excerpt> {
    const recorder = new InstanceRecorder(program.sources.size);
    const options = { possible, prunes, isOneStep: true, locate: recorder.locate };
    const { table, surroundings } = yield* traceAll(excerpt, certain, options);
    return { instances: recorder.finish(table), surroundings };
  }
  // A fact can be to blame for ruling an atom out. That shows only if the rules for that atom, and those that use it,
  // are grounded too. But such a grounding may not end, as `not last(T)` may be all that bounds a recursion. So it gets
  // limited work, and the pruned grounding is the fallback.
  return (yield* budget.attempt(groundWith(false), budget.rationed)) ??
    (yield* budget.attempt(groundWith(true), Infinity));
}

/** Returns the clauses of some ground rules. Each gets an extra goal that only the bindings of those rules satisfy. */
function restrictTo(solved: Instances, rules: readonly number[]): { clauses: Clause[]; bindings: TermId[] } {
  const names = new Map<Form, string>();
  const bindings = rules.map((rule) =>
    solved.table.terms.compound(
      cached(names, solved.formOf(rule)!, () => `#blamed${names.size}`),
      solved.valuesOf(rule),
    )
  );
  const clauses = [...names].map(([{ clause, variables }, name]) => ({
    ...clause,
    goals: [...clause.goals, domainGoal(compound(clause.at, name, variables))],
  }));
  return { clauses, bindings };
}
