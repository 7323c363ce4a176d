/**
 * `p(X,Z) :- p(X,Y), p(Y,Z).` has an instance for every three atoms on a path. If it is the only recursive rule for p,
 * every atom that it derives is a path of those that the other rules derive. So it is enough to extend paths by one of
 * those, which in a sparse graph takes far fewer instances.
 */
import { compound, type Term } from "../../syntax/tree.ts";
import { type Clause, domainGoal, functorOf, type Goal, headAtoms, isPositiveAtom } from "../clause.ts";
import { FACT } from "../join/relation.ts";
import type { Helpers } from "./helpers.ts";

/**
 * If the clause is such a rule, returns a goal to add to it. `edgeCount` is the number of atoms that p had before the
 * rule first ran. Further arguments, which all three atoms share, may stand anywhere.
 */
export function edgeGoalOf(helpers: Helpers, clause: Clause, edgeCount: number): Goal | undefined {
  const { state, state: { terms }, tuning } = helpers;
  // A later step could add a rule for an atom that is no edge yet.
  if (state.earlier || state.recursion.length !== 1 || !isTransitivity(clause)) return undefined;
  const [head, step] = [headAtoms(clause)[0], clause.goals.filter(isPositiveAtom)[1].atom];
  const { rows } = state.relation(functorOf(terms, head));
  if (edgeCount > tuning.mostShare * rows.length && !tuning.takesEveryStep) return undefined;
  const name = helpers.declare(head.args.length);
  const edges = state.relation(terms.functor(name, head.args.length));
  for (const atom of rows.view().subarray(0, edgeCount)) {
    state.derive(edges, terms.compound(name, terms.arguments(atom)), FACT);
  }
  state.budget.tick(edgeCount);
  return domainGoal(compound(clause.at, name, step.args));
}

function isTransitivity({ head, goals }: Clause): boolean {
  const body = goals.filter(isPositiveAtom).filter(({ domainOnly }) => !domainOnly).map(({ atom }) => atom);
  if (head.kind !== "rule" || head.atoms.length !== 1 || goals.length !== 2 || body.length !== 2) return false;
  const [whole] = head.atoms;
  const isAlike = body.every(({ name, negated, args }) =>
    name === whole.name && negated === whole.negated && args.length === whole.args.length
  );
  const nameOf = (term: Term) => term.kind === "variable" ? term.name : "";
  const [outer, first, second] = [whole, ...body].map(({ args }) => args.map(nameOf));
  if (!isAlike || outer.includes("") || new Set(outer).size < outer.length) return false;
  // Each atom of the body has the middle point in place of one end, and the two differ in which.
  const [inFirst, inSecond] = [first, second].map((names) => [...names.keys()].filter((i) => names[i] !== outer[i]));
  const middle = first[inFirst[0]];
  return inFirst.length === 1 && inSecond.length === 1 && inFirst[0] !== inSecond[0] &&
    middle === second[inSecond[0]] && middle !== "" && !outer.includes(middle);
}
