/** Classifies clauses and predicates by the part that they play in the program as the user wrote it. */
import { append } from "../base/mod.ts";
import { type Clause, functorOf, GROUP_PREFIX, headAtoms, THEORY_ELEMENT } from "../ground/clause.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { FactScanner } from "../syntax/facts.ts";
import { isInternalName, isRestrictingName, THEORY_PREFIX } from "../table/mod.ts";
import { Reporter } from "../term/reporter.ts";
import type { TermId, TermStore } from "../term/mod.ts";

/** Whether atoms of this name are visible to the user. Those are the user's own atoms and the terms of `#show`. */
export function isUsersName(name: string): boolean {
  return !isInternalName(name) || name === "#show";
}

/** Whether a clause exists only because a rule was rewritten. Such a clause is never blamed or switched off. */
export function isAuxiliary(clause: Clause): boolean {
  return headAtoms(clause).some(({ name }) =>
    !isUsersName(name) && !isRestrictingName(name) && !name.startsWith(GROUP_PREFIX)
  ) ||
    clause.goals.some((goal) => goal.kind === "atom" && goal.atom.name.startsWith("#disjunct"));
}

/**
 * An `#edge` directive and a rule with a theory atom as its head count as constraints, since they too can only remove
 * answer sets.
 */
export function isConstraint(clause: Clause): boolean {
  return headAtoms(clause).every(({ name }) => isRestrictingName(name)) && !isAuxiliary(clause);
}

/** Whether a clause only states facts, as `day(1..7).` does. */
export function isFactClause({ head, goals }: Clause): boolean {
  return head.kind === "rule" && head.atoms.length === 1 && !isInternalName(head.atoms[0].name) &&
    goals.every(({ kind }) => kind === "compare" || kind === "member");
}

/**
 * The predicates that a clause reads, in its aggregates too. A theory atom reads the internal atoms for its elements.
 */
export function predicatesIn(terms: TermStore, clause: Clause): number[] {
  const read = clause.goals.flatMap((goal) => {
    if (goal.kind === "aggregate") return goal.set.elements.flatMap((element) => predicatesIn(terms, element));
    return goal.kind === "atom" ? functorOf(terms, goal.atom) : [];
  });
  const names = [...read.map((functor) => terms.functorName(functor)), ...headAtoms(clause).map(({ name }) => name)];
  return names.some((name) => name.startsWith(THEORY_PREFIX))
    ? [...read, terms.functor(THEORY_ELEMENT, 2, false)]
    : read;
}

/**
 * Returns the given predicates and all that they depend on. `needs` gives the predicates that one clause depends on.
 */
export function predicatesBehind(
  { terms, clauses }: NormalProgram,
  predicates: Iterable<number>,
  needs: (clause: Clause) => readonly number[],
): Set<number> {
  const definitions = new Map<number, Clause[]>();
  for (const clause of clauses) {
    const heads = [...headAtoms(clause), ...clause.head.kind === "disjunct" ? [clause.head.group] : []];
    for (const head of heads) append(definitions, functorOf(terms, head), clause);
  }
  const found = new Set(predicates);
  for (const predicate of found) {
    for (const other of (definitions.get(predicate) ?? []).flatMap(needs)) found.add(other);
  }
  return found;
}

/** The predicates that have facts. */
export function factPredicates({ terms, facts, clauses }: NormalProgram): Set<number> {
  const found = new Set(clauses.filter(isFactClause).map((clause) => functorOf(terms, headAtoms(clause)[0])));
  for (const atom of facts.atoms.view()) found.add(terms.functorOf(atom));
  return found;
}

/**
 * Returns the program with other clauses and only some of its facts. Its notes are dropped, since they would be about
 * rules that the user did not write.
 */
export function variantOf(
  program: NormalProgram,
  clauses: readonly Clause[],
  keepsFact: (atom: TermId) => boolean,
): NormalProgram {
  const facts = new FactScanner(program.terms, program.sources);
  program.facts.atoms.view().forEach((atom, i) => {
    if (keepsFact(atom)) facts.add(atom, program.facts.positions.items[i]);
  });
  return { ...program, clauses, facts, reporter: new Reporter(program.reporter.place) };
}
