/**
 * Tuples are a set. Two tuples with different numbers in them are different terms, and yet they may be equal in an
 * answer set. Then only the first of them counts.
 */
import { range } from "../../../base/mod.ts";
import * as Relation from "../../../term/relation.ts";
import type { TermId } from "../../../term/mod.ts";
import type { Comparisons } from "./comparisons.ts";
import { FALSE, not } from "./gates.ts";

/** A tuple, and the literal which says that it is in its set. */
export interface Member {
  readonly tuple: TermId;
  readonly literal: number;
}

export interface CountedMember extends Member {
  /** True if it is in the set, and no earlier member that is equal to it is. */
  readonly counts: number;
  /** The members that may be equal to it, each with the literal which says that it is. */
  readonly twins: readonly (readonly [Member, number])[];
}

export function countOnce(members: readonly Member[], comparisons: Comparisons): CountedMember[] {
  const { gates, quantities } = comparisons;
  const counted: CountedMember[] = [];
  for (const group of quantities.alike(range(0, members.length), (i) => members[i].tuple)) {
    const twins = group.map((): [Member, number][] => []);
    gates.state.budget.tick(group.length ** 2);
    group.forEach((index, i) => {
      const member = members[index];
      for (let j = 0; j < i; j++) {
        const isEqual = comparisons.compare(Relation.Equal, member.tuple, members[group[j]].tuple);
        if (isEqual === FALSE) continue;
        twins[i].push([members[group[j]], isEqual]);
        twins[j].push([member, isEqual]);
      }
      const repeats = gates.or(twins[i].map(([earlier, isEqual]) => gates.and([earlier.literal, isEqual])));
      counted[index] = { ...member, counts: gates.and([member.literal, not(repeats)]), twins: twins[i] };
    });
  }
  return counted;
}
