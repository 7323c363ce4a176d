/**
 * Merges pairs of literals that exclude each other into groups of which at most one holds. The rows of the pairs let
 * all literals be one half, and the row of the group does not.
 */
import { Grouping, row, rowSize, type Task } from "../../base/mod.ts";
import { type Literal, negate, withValue } from "../../kernel/literals.ts";
import { plus, total } from "../../table/theory/sums.ts";
import type { LinearPart } from "./linear_part.ts";

/**
 * Adds rows that cover all exclusions. The rows of at most one literal that are there already count as exclusions too.
 */
export function* addCliques(part: LinearPart): Task<void> {
  const { solver: { budget, constraints }, tuning, exclusions: { items, length } } = part;
  const literalCount = 2 * constraints.variableCount();
  const groups = part.rows.filter(({ variables, coefficients, constant }) =>
    variables.every((operand, i) => operand >= 0 && Math.abs(coefficients[i]) === 1) &&
    constant === coefficients.filter((it) => it < 0).length - 1
  ).map(({ variables, coefficients }) => variables.map((literal, i) => withValue(literal, coefficients[i] > 0)));
  const [byPair, byGroup] = [new Grouping(), new Grouping()];
  for (let end = 0; end < length; end++) byPair.add(items[end], end ^ 1);
  groups.forEach((group, index) => group.forEach((literal) => byGroup.add(literal, index)));
  // For each literal, where the other ends of its pairs are in `items`, and its groups.
  const [pairsOf, groupsOf] = [byPair.build(literalCount), byGroup.build(literalCount)];

  const stamps = new Int32Array(literalCount);
  let [stamp, effort] = [0, 0];
  const neighboursOf = (literal: Literal): Literal[] => {
    const found = Array.from(row(pairsOf, literal), (end) => items[end])
      .concat(...Array.from(row(groupsOf, literal), (index) => groups[index]));
    effort += found.length;
    return found;
  };
  const mark = (literals: readonly Literal[]): void => {
    stamp++;
    for (const literal of literals) stamps[literal] = stamp;
  };
  const isCovered = new Uint8Array(length / 2);
  for (let pair = 0; pair < length / 2; pair++) {
    if (isCovered[pair] || items[2 * pair] === negate(items[2 * pair + 1])) continue;
    const before = effort;
    const clique = [items[2 * pair], items[2 * pair + 1]];
    const hasTime = effort < tuning.cliqueStepsPerPair * (length / 2 + literalCount);
    for (let candidates = hasTime ? neighboursOf(clique[0]) : []; candidates.length > 0;) {
      const last = clique.at(-1)!;
      mark(neighboursOf(last));
      candidates = candidates.filter((it) => stamps[it] === stamp && it !== last && it !== clique[0]);
      if (candidates.length > 0) clique.push(candidates[0]);
    }
    mark(clique);
    // A pair may be listed twice. Looking at its end with fewer pairs is enough to find that.
    const isSparser = rowSize(pairsOf, clique[0]) < rowSize(pairsOf, clique[1]);
    for (const literal of clique.length > 2 ? clique : [clique[isSparser ? 0 : 1]]) {
      effort += rowSize(pairsOf, literal);
      for (const end of row(pairsOf, literal)) isCovered[end >> 1] |= Number(stamps[items[end]] === stamp);
    }
    part.add(plus(total(clique.map((literal) => part.valueOf(literal))), -1));
    if (budget.tick(16 * clique.length + (effort - before >> 2))) yield;
  }
}
