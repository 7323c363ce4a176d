import type { ParsedProgram } from "../../syntax/read.ts";
import { type Compound, compound, constant, type Term } from "../../syntax/tree.ts";
import { isInternalName } from "../../table/mod.ts";
import { NOWHERE, type TermId } from "../../term/mod.ts";
import { type Clause, goalTerms, headTerms, standsForTheoryAtom } from "../clause.ts";

/** The predicate that holds the program's constants under `--herbrand`. */
export const UNIVERSE = "#universe";

/** Returns clauses that put the program's ground terms, and the members of its intervals, into the universe. */
export function universeFacts({ terms, facts }: ParsedProgram, clauses: readonly Clause[]): Clause[] {
  const found = new Set<TermId>();
  const universe: Clause[] = [];
  const member = (term: Term): Compound[] => [compound(term.at, UNIVERSE, [term])];
  const collect = (term: Term): void => {
    if (term.kind === "constant") found.add(term.id);
    else if ("args" in term) term.args.forEach(collect);
  };
  const visit = ({ at, head, goals }: Clause): void => {
    if (head.kind !== "tuple" && !head.atoms.some(({ name }) => isInternalName(name))) {
      headTerms(head).forEach(collect);
    }
    for (const goal of goals) {
      // The arguments of the atom that stands for a theory atom are not the user's terms.
      if (goal.kind === "atom" && standsForTheoryAtom(goal.atom)) continue;
      goalTerms(goal).forEach(collect);
      if (goal.kind === "aggregate") goal.set.elements.forEach(visit);
      if (goal.kind !== "member" || !goal.source.args.every(({ kind }) => kind === "constant")) continue;
      universe.push({ at, head: { kind: "rule", atoms: member(goal.target) }, goals: [goal] });
    }
  };
  clauses.forEach(visit);
  for (const fact of facts.atoms.view()) for (const argument of terms.arguments(fact)) found.add(argument);
  // The set grows while it is walked, and so takes in all subterms.
  for (const id of found) {
    if (terms.isCompound(id)) terms.arguments(id).forEach((argument) => found.add(argument));
    if (!terms.isInteger(id) && !terms.isString(id) && (!terms.isCompound(id) || terms.name(id) === "_")) {
      continue;
    }
    universe.push({ at: NOWHERE, head: { kind: "rule", atoms: member(constant(NOWHERE, id)) }, goals: [] });
  }
  return universe;
}
