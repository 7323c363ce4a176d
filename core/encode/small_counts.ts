/**
 * Small counts as clauses, by a sequential counter: a gate for each "at least j of the first i literals". The search
 * can then learn about partial counts, whereas the reasons of a counter name single literals, of which a proof may
 * need every subset.
 */
import { FALSE, type Literal, negate, TRUE } from "../kernel/literals.ts";
import type { Tuning } from "../solver/tuning.ts";

export class SmallCounts {
  readonly #tuning: Tuning;
  readonly #both: (first: Literal, second: Literal) => Literal;
  /** As `ProblemSummary.smallCounts`. The gates alone would make a poor linear relaxation. */
  readonly all: number[][] = [];
  #cells = 0;

  constructor(tuning: Tuning, both: (first: Literal, second: Literal) => Literal) {
    this.#tuning = tuning;
    this.#both = both;
  }

  /** The literal which says that at least `count` of the literals hold, or nothing if a counter serves better. */
  atLeast(literals: Int32Array, count: number): Literal | undefined {
    const width = literals.length - count + 1;
    const cells = count * width;
    const { leastSmallCount, mostSmallCountCells, mostSmallCountCellsInAll } = this.#tuning;
    if (Math.min(count, width) < leastSmallCount || cells > mostSmallCountCells) return undefined;
    if ((this.#cells += cells) > mostSmallCountCellsInAll) return undefined;
    const reached = [TRUE, ...new Array<Literal>(count).fill(FALSE)];
    literals.forEach((literal, i) => {
      // A lower count than these could no longer be made up.
      for (let j = Math.min(count, i + 1); j >= Math.max(1, i + 2 - width); j--) {
        reached[j] = negate(this.#both(negate(reached[j]), negate(this.#both(reached[j - 1], literal))));
      }
    });
    this.all.push([count, reached[count], ...literals]);
    return reached[count];
  }
}

export function renameCounts(
  counts: readonly (readonly number[])[],
  rename: (literal: Literal) => Literal,
): number[][] {
  return counts.map(([count, ...literals]) => [count, ...literals.map(rename)]);
}
