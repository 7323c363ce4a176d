/**
 * Finds the atoms of a cycle that only repeat another: `a :- b.` is a rule, and every other rule for `a` needs `b`
 * too. Saturation encodings step through a domain with long chains of these. A copy is unfounded just when its
 * original is, so the minimality check can treat the whole chain as one atom.
 */
import { type Budget, row, rowSize, type Task } from "../base/mod.ts";
import { type GroundRules, isPositive, makeLiteral, nodeOf, type Recursion, ruleCount } from "../table/mod.ts";

/** Each copy's original, which is no copy itself unless copies form a cycle. */
export function* findCopies(table: GroundRules, recursion: Recursion, budget: Budget): Task<Map<number, number>> {
  const { heads, bodies, isChoice } = table;
  const { components, headCycles, nonConvex } = recursion;
  const originals = new Map<number, number>();
  // Under flp, dropping a copy along with its original can make a non-convex aggregate true again.
  if (headCycles.size === 0 || (table.semantics === "flp" && nonConvex.size > 0)) return originals;
  yield* budget.each(ruleCount(table), (rule) => {
    if (rowSize(heads, rule) !== 1 || rowSize(bodies, rule) !== 1 || isChoice[rule]) return;
    const atom = heads.items[heads.starts[rule]];
    const literal = bodies.items[bodies.starts[rule]];
    const isAtom = isPositive(literal) && nodeOf(literal) < table.atoms.length;
    if (isAtom && components[nodeOf(literal)] === components[atom]) originals.set(atom, nodeOf(literal));
  });
  yield* budget.each(ruleCount(table), (rule) => {
    for (let i = heads.starts[rule]; i < heads.starts[rule + 1]; i++) {
      const original = originals.get(heads.items[i]);
      if (original === undefined || row(bodies, rule).includes(makeLiteral(original))) continue;
      originals.delete(heads.items[i]);
    }
  });
  const isResolved = new Set<number>();
  for (const start of originals.keys()) {
    const chain: number[] = [];
    let atom = start;
    for (; originals.has(atom) && !isResolved.has(atom); atom = originals.get(atom)!) {
      isResolved.add(atom);
      chain.push(atom);
    }
    const root = originals.get(atom) ?? atom;
    for (const copy of chain) originals.set(copy, root);
    if (budget.tick(chain.length)) yield;
  }
  return originals;
}
