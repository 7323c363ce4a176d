/** Reads the atoms of a pattern in groups. */
import { append, type Task } from "../../../base/mod.ts";
import type { Compound, Term } from "../../../syntax/tree.ts";
import { compareTerms, type TermId, type TermStore } from "../../../term/mod.ts";
import type { GroundState } from "../../state.ts";
import { forEachMatch } from "../goals.ts";

/** The values that an atom has in the columns that are no keys, and then the atom, or zero if it is a fact. */
export type Member = readonly TermId[];

/** The order of terms. Small integers are by far the most common, and their ids are in order. */
export function orderOf(terms: TermStore, left: TermId, right: TermId): number {
  return left & right & 1 ? left - right : compareTerms(terms, left, right);
}

/**
 * Groups the atoms by the tuple of their `keys`, and sorts each group by the first of `columns`. Keys and columns are
 * variables of the pattern.
 */
export function* groupsOf(
  state: GroundState,
  pattern: Compound,
  keys: readonly Term[],
  columns: readonly Term[],
): Task<Map<TermId, Member[]>> {
  const { terms, budget } = state;
  const tuple = terms.functor("", keys.length);
  const groups = new Map<TermId, Member[]>();
  yield* forEachMatch(state, pattern, [...keys, ...columns], (values, atom) => {
    const member: TermId[] = [];
    for (let i = keys.length; i < values.length; i++) member.push(values[i]);
    member.push(atom);
    append(groups, terms.intern(tuple, values, keys.length), member);
  });
  for (const members of groups.values()) {
    members.sort((a, b) => orderOf(terms, a[0], b[0]));
    if (budget.tick(members.length)) yield;
  }
  return groups;
}
