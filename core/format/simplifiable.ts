import { type Budget, Grouping, row, rowSize, type Task } from "../base/mod.ts";
import { isPositive, nodeOf, ruleCount, type Table } from "../table/mod.ts";

/**
 * Whether grounding a table's text would drop some of its rules. Grounding simplifies only once, so it can leave a rule
 * that is a fact, or an atom that nothing can derive any more.
 */
export function* isSimplifiable(table: Table, budget: Budget): Task<boolean> {
  const { heads, bodies, isChoice, atoms } = table;
  const missingAtoms = new Int32Array(ruleCount(table));
  const grouping = new Grouping();
  const derivable = new Set<number>();
  const fire = (rule: number) => row(heads, rule).forEach((atom) => derivable.add(atom));
  let hasFact = false;
  yield* budget.each(ruleCount(table), (rule) => {
    hasFact ||= !isChoice[rule] && rowSize(heads, rule) === 1 && rowSize(bodies, rule) === 0;
    const needed = row(bodies, rule).filter((literal) => isPositive(literal) && nodeOf(literal) < atoms.length);
    for (const literal of needed) grouping.add(nodeOf(literal), rule);
    missingAtoms[rule] = needed.length;
    if (needed.length === 0) fire(rule);
  });
  const rulesThatNeed = grouping.build(atoms.length);
  // The set grows while it is walked.
  for (const atom of derivable) {
    for (const rule of row(rulesThatNeed, atom)) if (--missingAtoms[rule] === 0) fire(rule);
    if (budget.tick()) yield;
  }
  return hasFact || derivable.size < atoms.length;
}
