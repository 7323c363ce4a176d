/**
 * Proves that a recursive sum will never get a negative weight. Only then is it monotone, and only then may
 * grounding take `sum > v` for a fact as soon as the facts so far exceed `v`.
 */
import { groupBy } from "../../base/mod.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import { isInternalName, PROJECTION_PREFIX } from "../../table/mod.ts";
import { isNegative, mirrorRelation, type TermStore } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { type Clause, functorOf, type Goal, headAtoms, isPositiveAtom } from "../clause.ts";
import type { GroundState } from "../state.ts";

/** An atom in the head of a clause. */
interface Producer {
  readonly atom: Compound;
  readonly goals: readonly Goal[];
}

/** The head atoms of some clauses, by their functor. */
export type Producers = ReadonlyMap<number, readonly Producer[]>;

export function producersOf(terms: TermStore, clauses: readonly Clause[]): Producers {
  const producers = clauses.flatMap((clause) => headAtoms(clause).map((atom) => ({ atom, goals: clause.goals })));
  return groupBy(producers, ({ atom }) => functorOf(terms, atom));
}

/** `pending` has the heads of the clauses that can still derive atoms which `clause` uses. */
export function isNeverNegative(state: GroundState, pending: Producers, term: Term, clause: Clause): boolean {
  /**
   * The proof gives up after visiting this many terms. That is always sound, as the sum then counts as not monotone.
   */
  const MAX_STEPS = 500;
  const { terms } = state;
  /**
   * The columns whose proof is under way. They are assumed not to be negative, as the hypothesis of an induction over
   * derivations.
   */
  const assumed = new Set<string>();
  let steps = 0;

  const ofColumn = (functor: number, column: number): boolean => {
    const key = `${functor}/${column}`;
    if (assumed.has(key)) return true;
    assumed.add(key);
    const holds = !state.relation(functor).hasNegativeIn(column) &&
      (pending.get(functor) ?? []).every(({ atom, goals }) => ofTerm(atom.args[column], goals));
    assumed.delete(key);
    return holds;
  };

  const ofTerm = (part: Term, goals: readonly Goal[]): boolean => {
    if (++steps > MAX_STEPS) return false;
    if (part.kind === "constant") return !isNegative(terms, part.id);
    if (part.kind === "variable") return goals.some((goal) => ofBinding(part.name, goal, goals));
    if (part.kind === "unary") return part.operator === "|";
    return part.kind === "binary" && part.operator !== "-" &&
      part.args.every((operand) => ofTerm(operand, goals));
  };

  const ofBinding = (name: string, goal: Goal, goals: readonly Goal[]): boolean => {
    const isIt = (part: Term) => part.kind === "variable" && part.name === name;
    const ofOther = (part: Term) => ofTerm(part, goals.filter((other) => other !== goal));
    if (goal.kind === "member") {
      return isIt(goal.target) && goal.source.kind === "binary" && ofOther(goal.source.args[0]);
    }
    if (goal.kind === "compare") {
      return (isIt(goal.left) && !(goal.relation & Relation.Less) && ofOther(goal.right)) ||
        (isIt(goal.right) && !(mirrorRelation(goal.relation) & Relation.Less) && ofOther(goal.left));
    }
    if (!isPositiveAtom(goal)) return false;
    const { atom } = goal;
    if (isInternalName(atom.name) && !atom.name.startsWith(PROJECTION_PREFIX)) return false;
    return atom.args.some((part, column) => isIt(part) && ofColumn(functorOf(terms, atom), column));
  };

  const holds = ofTerm(term, clause.goals);
  state.budget.tick(steps);
  return holds;
}
