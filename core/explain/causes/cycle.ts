/** Finds out whether a set of causes forces a contradictory cycle of differences, without trying cases. */
import { mapRow, range, row, type Task } from "../../base/mod.ts";
import { variableOf, withValue } from "../../kernel/literals.ts";
import { boundaryOf, refuteByPropagation } from "../../modes/refutation.ts";
import { isPositive, nodeOf, ruleCount } from "../../table/mod.ts";
import { linearize } from "../../table/theory/linear.ts";
import { printTerm } from "../../term/mod.ts";
import type { Cycle } from "../explanation.ts";
import type { Cause, Causes, Supposition } from "./causes.ts";
import { type Difference, differencesOf, findContradiction, ZERO } from "./differences.ts";
import type { Wording } from "./wording.ts";

export interface ForcedCycle {
  readonly differences: readonly Difference[];
  /** The atom of the table that stands for the theory atom of each difference. */
  readonly atoms: readonly number[];
  /** The causes that it takes to force them. */
  readonly causes: readonly Cause[];
}

/**
 * It propagates the rules with no regard to arithmetic, and then looks among the theory atoms that have got a value.
 */
export function* findForcedCycle(
  within: Causes,
  causes: readonly Cause[],
  supposition: Supposition | undefined,
): Task<ForcedCycle | undefined> {
  const { table, table: { theory }, budget } = within;
  if (theory === undefined) return undefined;
  const asked = supposition && table.atoms.indexOf(supposition.atom);
  const { problem: { nodeLiterals }, switches, start } = yield* within.switchedRules(causes, asked);
  const solver = yield* start();
  const supposed = supposition && withValue(nodeLiterals[asked!], supposition.value);
  if (refuteByPropagation(solver, [switches], supposed)) return undefined;

  const linear = yield* linearize(table, theory, budget);
  const forced = range(0, theory.atoms.length).flatMap((index) => {
    const literal = nodeLiterals[theory.atoms[index]];
    // A constant is the literal of an atom that the causes do not mention.
    if (variableOf(literal) === 0 || solver.trail.isOpen(literal)) return [];
    const holds = solver.trail.isTrue(literal);
    return holds || theory.inBody[index] ? differencesOf(theory, linear, index, holds) : [];
  });
  const differences = yield* findContradiction(forced, budget);
  if (differences === undefined) return undefined;
  const atoms = differences.map(({ index }) => theory.atoms[index]);
  const variables = new Set(switches.map(variableOf));
  const used = new Set(yield* boundaryOf(solver, atoms.map((atom) => nodeLiterals[atom]), (it) => variables.has(it)));
  return { differences, atoms, causes: causes.filter((_, i) => used.has(variableOf(switches[i]))) };
}

/**
 * Whether it is plain that the cycle needs each of its causes, which saves a search for each. That is so if they are
 * all definite, and each is the only one for an atom that the cycle needs. Leaving one out then opens the cycle, and
 * loose differences without a cycle always have a solution.
 */
export function isPlainlyMinimal(within: Causes, { differences, atoms, causes }: ForcedCycle): boolean {
  const rules = causes.flatMap((cause) => asDefinite(within, cause) ?? []);
  const premisesOf = new Map(rules.map(({ conclusion, premises }) => [conclusion, premises]));
  if (premisesOf.size < causes.length || !differences.every(({ isLoose }) => isLoose)) return false;
  const needed = new Set(atoms);
  for (const atom of needed) for (const premise of premisesOf.get(atom) ?? []) needed.add(premise);
  return rules.every(({ conclusion }) => needed.has(conclusion));
}

/**
 * Reads a cause as a rule that settles one atom once some of the user's atoms are true, if it is one. A constraint does
 * that for the one theory atom in its body.
 */
function asDefinite(within: Causes, cause: Cause): { conclusion: number; premises: number[] } | undefined {
  if (cause.kind === "support" || cause.rules.length > 1) return undefined;
  const { heads, bodies, atoms } = within.table;
  const isPremise = (literal: number) =>
    isPositive(literal) && nodeOf(literal) < atoms.length && within.isUsers(nodeOf(literal));
  const [head, body] = [row(heads, cause.rules[0]), Array.from(row(bodies, cause.rules[0]))];
  const settled = [...head, ...body.filter((literal) => !isPremise(literal)).map(nodeOf)];
  if (settled.length !== 1 || (head.length === 0 && !within.isTheoryAtom(settled[0]))) return undefined;
  return { conclusion: settled[0], premises: body.filter(isPremise).map(nodeOf) };
}

/** Each link cites a blamed rule if its theory atom occurs in one, and otherwise any rule in which it occurs. */
export function describeCycle(within: Causes, { differences, atoms, causes }: ForcedCycle, wording: Wording): Cycle {
  const { table, table: { terms, heads, bodies, theory } } = within;
  const groups = new Map<number, readonly number[]>();
  const written = range(0, ruleCount(table)).filter((rule) => within.instances.formOf(rule)).map((rule) => [rule]);
  for (const group of [...written, ...causes.flatMap((cause) => cause.kind === "rule" ? [cause.rules] : [])]) {
    for (const rule of group) {
      for (const node of [...row(heads, rule), ...mapRow(bodies, rule, nodeOf)]) groups.set(node, group);
    }
  }
  const nameOf = (variable: number) => variable === ZERO ? "0" : printTerm(terms, theory!.variables[variable]);
  const links = differences.map(({ from, to, gap, holds }, i) => ({
    from: nameOf(from),
    to: nameOf(to),
    gap,
    constraint: (holds ? "" : "not ") + wording.text.node(atoms[i]),
    rule: wording.rule(groups.get(atoms[i])!),
  }));
  return { links, excess: Number(differences.reduce((sum, { gap }) => sum + BigInt(gap), 0n)) };
}
