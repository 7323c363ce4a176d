/** Puts together the program that is left to ground after the pass. */
import type { Task } from "../../base/mod.ts";
import { FactScanner } from "../../syntax/facts.ts";
import { constant } from "../../syntax/tree.ts";
import { isInternalName } from "../../table/mod.ts";
import { INFIMUM } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { atomGoalsOf, type Clause, compare, headAtoms } from "../clause.ts";
import { noteMethod } from "../profile.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import { headOf } from "./goals.ts";
import type { Stratum } from "./strata.ts";
import type { Workspace } from "./workspace.ts";

/** What a profile says about the rules that do not remain. */
export const RESTRICTED = "only the atoms that are asked for were derived";
export const OMITTED = "left out, since nothing that is shown depends on it";

export interface Outcome {
  /** The clauses of no exact stratum. */
  readonly open: readonly Clause[];
  /** The strata that are needed even if no rule reads them. */
  readonly needed: readonly Stratum[];
  readonly observed: ReadonlySet<number>;
  /** Whether the workspace has all atoms of a stratum, and its rules have nothing to report. */
  isComplete(stratum: Stratum): boolean;
  /** Whether the workspace has all atoms of a stratum that the remaining rules look up. */
  isServed(stratum: Stratum): boolean;
}

export function* remainingProgram(workspace: Workspace, outcome: Outcome): Task<NormalProgram> {
  const { terms, strata, strata: { program } } = workspace;
  // No other predicate needs its facts any more.
  const mentioned = new Set(outcome.observed);
  const reached = new Set(outcome.needed);
  const remaining = new Set<Clause>();
  const keep = (clause: Clause): void => {
    remaining.add(clause);
    for (const { atom } of atomGoalsOf(clause)) mentioned.add(strata.functorOf(atom));
    for (const atom of headAtoms(clause)) mentioned.add(strata.functorOf(atom));
    for (const stratum of strata.readBy(clause)) if (stratum.isExact) reached.add(stratum);
  };
  const isProjection = (clause: Clause) => isInternalName(headOf(clause).name);
  outcome.open.forEach(keep);
  for (const stratum of reached) {
    const isKnown = outcome.isComplete(stratum) || outcome.isServed(stratum);
    // An answer set is confirmed from its user's atoms alone, so no internal atom may be a fact.
    for (const clause of stratum.clauses) if (!isKnown || isProjection(clause)) keep(clause);
  }

  const facts = new FactScanner(terms, program.sources);
  const { atoms, positions } = program.facts;
  yield* program.budget.each(atoms.length, (i) => {
    if (mentioned.has(terms.functorOf(atoms.items[i]))) facts.add(atoms.items[i], positions.items[i]);
  });
  for (const functor of mentioned) {
    const [first] = strata.writers.get(functor) ?? [];
    if (first && !remaining.has(first)) yield* addFacts(workspace, functor, facts, first.at);
  }
  for (const stratum of strata.all) {
    if (!stratum.isExact || outcome.isComplete(stratum)) continue;
    const method = stratum.predicates.some((functor) => workspace.copies.has(functor)) ? RESTRICTED : OMITTED;
    for (const clause of stratum.clauses) {
      if (!remaining.has(clause) && !isProjection(clause)) noteMethod(workspace.state, clause.at, method);
    }
  }
  return { ...program, facts, clauses: program.clauses.map((it) => remaining.has(it) ? it : turnedOff(it)) };
}

/** Adds the atoms of a predicate that the workspace knows. */
function* addFacts(workspace: Workspace, functor: number, facts: FactScanner, at: number): Task<void> {
  const { terms, state, strata } = workspace;
  const { budget } = strata.program;
  if (workspace.computed.has(strata.of(functor)!)) {
    const { rows } = state.relation(functor);
    return yield* budget.each(rows.length, (row) => facts.add(rows.items[row], at));
  }
  const args = new Int32Array(terms.functorArity(functor));
  for (const { rows } of workspace.copies.get(functor) ?? []) {
    yield* budget.each(rows.length, (row) => {
      for (let i = 0; i < args.length; i++) args[i] = terms.argument(rows.items[row], i);
      facts.add(terms.intern(functor, args, args.length), at);
    });
  }
}

/**
 * A clause without instances. It stays in the program so that the others are grounded in the same order as without the
 * pass, and give their notes in that order.
 */
function turnedOff(clause: Clause): Clause {
  const same = constant(clause.at, INFIMUM);
  return { ...clause, goals: [compare(Relation.Unequal, same, same), ...clause.goals] };
}
