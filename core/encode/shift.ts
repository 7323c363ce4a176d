/** Disjunctions as normal rules. */
import { append, type Budget, Grouping, mapRow, row, RowSet, rowSize, type Task } from "../base/mod.ts";
import type { Tuning } from "../solver/tuning.ts";
import { type GroundRules, makeLiteral, type Recursion, ruleCount } from "../table/mod.ts";
import type { WeightProgram } from "../table/weight_program.ts";
import * as Sign from "../term/sign.ts";

/**
 * Adds a table's rules to a program, shifted: a disjunction derives each head atom if no other holds. That is
 * exact without head cycles. Atoms on a common cycle may hold together, so they become choices that only the
 * other atoms block; each still needs a rule in which it alone holds, and a minimality check does the rest.
 */
export function* addShifted(
  program: WeightProgram,
  table: GroundRules,
  recursion: Recursion,
  copies: ReadonlyMap<number, number>,
  tuning: Tuning,
  budget: Budget,
): Task<void> {
  if (!recursion.hasDisjunction) return program.copyRules(table);
  const soleSupports = new Map<number, number[][]>();
  const cyclic = new Set<number>();
  const addSupport = (atom: number, body: number[]) => append(soleSupports, atom, body);

  // Rules with the same head are shifted once, under the disjunction of their bodies.
  const headSets = new RowSet();
  const byHead = new Grouping();
  yield* budget.each(ruleCount(table), (rule) => {
    if (isSubsumed(table, rule, copies)) return;
    if (rowSize(table.heads, rule) <= 1) program.copyRule(table, rule);
    else byHead.add(headSets.intern(row(table.heads, rule).toSorted(), rowSize(table.heads, rule)), rule);
  });
  const disjunctions = byHead.build(headSets.size);
  yield* budget.each(headSets.size, (index) => {
    const atoms = Array.from(row(table.heads, disjunctions.items[disjunctions.starts[index]]));
    const body = program.anyOf(mapRow(disjunctions, index, (rule) => row(table.bodies, rule)));
    const groups = new Map<number, number[]>();
    for (const atom of atoms) append(groups, recursion.components[atom], atom);
    const noOtherAtom = noOther(program, tuning, atoms.map((atom) => makeLiteral(atom)));
    const someOf = (group: number[]) => program.or(group.map((atom) => makeLiteral(atom)));
    const hasCycle = groups.size < atoms.length;
    const noOtherGroup = hasCycle ? noOther(program, tuning, [...groups.values()].map(someOf)) : noOtherAtom;
    [...groups.values()].forEach((group, i) => {
      for (const atom of group) program.addRule([atom], [body, ...noOtherGroup[i]], group.length > 1);
      if (group.length > 1) { for (const atom of group) cyclic.add(atom); }
    });
    if (hasCycle) program.addRule([], [body, ...atoms.map((atom) => makeLiteral(atom, Sign.Not))]);
    if (recursion.headCycles.size > 0) atoms.forEach((atom, i) => addSupport(atom, [body, ...noOtherAtom[i]]));
  });
  if (cyclic.size === 0) return;

  yield* budget.each(ruleCount(table), (rule) => {
    const atom = table.heads.items[table.heads.starts[rule]];
    if (rowSize(table.heads, rule) === 1 && cyclic.has(atom)) addSupport(atom, Array.from(row(table.bodies, rule)));
  });
  for (const atom of cyclic) {
    program.addRule([], [makeLiteral(atom), program.not(program.anyOf(soleSupports.get(atom)!))]);
  }
}

/** A copy needs no rule but the one whose body is its original alone. */
function isSubsumed({ heads, bodies }: GroundRules, rule: number, copies: ReadonlyMap<number, number>): boolean {
  return rowSize(heads, rule) === 1 && rowSize(bodies, rule) > 1 && copies.has(heads.items[heads.starts[rule]]);
}

/** For each literal, a conjunction which says that none of the others holds. */
function noOther(program: WeightProgram, tuning: Tuning, literals: readonly number[]): number[][] {
  if (literals.length <= tuning.mostPairwiseHeads) {
    return literals.map((_, i) => literals.filter((_, j) => j !== i).map((other) => program.not(other)));
  }
  const someBefore = (list: readonly number[]): number[] => {
    const chain = [program.false];
    for (let i = 0; i + 1 < list.length; i++) chain.push(program.or([chain[i], list[i]]));
    return chain;
  };
  const after = someBefore(literals.toReversed()).reverse();
  return someBefore(literals).map((before, i) => [program.not(before), program.not(after[i])]);
}
