/** The clauses that need a search, as a program of their own whose facts are the maintained atoms. */
import { atomGoalsOf, type Clause, functorOf, headAtoms } from "../ground/clause.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { FactScanner } from "../syntax/facts.ts";
import { PROJECTION_PREFIX } from "../table/mod.ts";
import { NOWHERE, type Position, type TermStore } from "../term/mod.ts";
import type { AtomStore } from "./atom_store.ts";

/** The predicates that some clauses read or derive, each with the position of one of those clauses. */
export function predicatesIn(terms: TermStore, clauses: readonly Clause[]): Map<number, Position> {
  return new Map(
    clauses.flatMap((clause) =>
      [...headAtoms(clause), ...atomGoalsOf(clause).map(({ atom }) => atom)].map((atom) =>
        [functorOf(terms, atom), clause.at] as const
      )
    ),
  );
}

/** In place of a functor, this stands for what `#show X : …` shows. */
export const ANY_TERM = -1;

/** The functors of the atoms that some clauses derive, and of the terms that they show. */
export function resultsOf(terms: TermStore, clauses: readonly Clause[]): Set<number> {
  return new Set(
    clauses.flatMap(headAtoms).flatMap((atom) => {
      const term = atom.name === "#show" ? atom.args[0] : atom;
      if (term.kind === "constant") return terms.isCompound(term.id) ? terms.functorOf(term.id) : ANY_TERM;
      return term.kind === "compound" ? functorOf(terms, term) : ANY_TERM;
    }),
  );
}

/** `violated` are the positions of the maintained constraints that do not hold. */
export function openProgram(
  atoms: AtomStore,
  open: readonly Clause[],
  violated: readonly Position[],
  isShown: (functor: number) => boolean,
): NormalProgram {
  const { terms, program, relations } = atoms.state;
  // The grounder's analyses look through a projection, so it is grounded again with the clauses that read it.
  const read = predicatesIn(terms, open);
  const isProjectionRead = (clause: Clause): boolean =>
    headAtoms(clause).some((atom) => atom.name.startsWith(PROJECTION_PREFIX) && read.has(functorOf(terms, atom)));
  const clauses = [...new Set([...program.clauses.filter(isProjectionRead), ...open])];
  const needed = new Set([
    ...predicatesIn(terms, clauses).keys(),
    ...program.declarations.map(({ functor }) => functor),
  ]);
  const facts = new FactScanner(terms, program.sources);
  for (const functor of relations.keys()) {
    const name = terms.functorName(functor);
    if (name.startsWith(PROJECTION_PREFIX) || !(needed.has(functor) || isShown(functor) || name === "#show")) continue;
    for (const atom of atoms.atomsOf(functor)) facts.add(atom, NOWHERE);
  }
  const refutations = violated.map((at): Clause => ({ at, head: { kind: "rule", atoms: [] }, goals: [] }));
  return { ...program, facts, clauses: [...clauses, ...refutations] };
}

/** Runs something that grounds, and then restores the marks of the terms, in which the maintained atoms have rows. */
export async function withMarksRestored<T>(terms: TermStore, run: () => Promise<T>): Promise<T> {
  const saved = terms.words.slice(0, terms.size);
  try {
    return await run();
  } finally {
    terms.words.set(saved);
    terms.forEachRecord((term) => terms.setMark(term, 0), saved.length);
  }
}
