/**
 * The first guess for which of two tasks goes first. Guessing each pair by itself soon closes a cycle, and a large
 * schedule then takes thousands of conflicts to find at all. Pairs that all follow one order cannot form a cycle.
 */
import { groupBy, row } from "../../base/mod.ts";
import { type Literal, variableOf, withValue } from "../../kernel/literals.ts";
import type { EncodedStep } from "../../solver/problem.ts";
import type { SolverAccess } from "../../solver/propagator.ts";
import { nodeOf, rulesByHead, signOf } from "../../table/mod.ts";
import * as Sign from "../../term/sign.ts";

/** A pair of variables is one number: the earlier variable times this, plus the later one. */
const PAIR_BASE = 2 ** 26;
const SEVERAL_PAIRS = -1;

/** If the condition is true, the later variable is greater than the earlier one by at least the gap. */
interface Precedence {
  readonly condition: Literal;
  readonly earlier: number;
  readonly later: number;
  readonly gap: number;
}

export class Precedences {
  readonly all: Precedence[] = [];

  /**
   * Where two variables can come in either order, has the search first try the order of their ranges. It decides that
   * after the other choices, such as that of a machine, since those say which pairs need an order at all.
   */
  guess({ integers, decisions, setup }: SolverAccess, step: EncodedStep): void {
    const known = new Set(this.all.map(({ earlier, later }) => pairOf(earlier, later)));
    const isReversible = ({ earlier, later }: Precedence) => known.has(pairOf(later, earlier));
    const reversible = this.all.filter(isReversible);
    if (reversible.length < setup.tuning.leastGuessedPrecedences) return;
    const pairs = new Map<Literal, number>();
    for (const { condition, earlier, later } of reversible) note(pairs, condition, pairOf(earlier, later));
    noteCauses(pairs, step);
    // A precedence with no literal of its own follows from the other choices, so the order must respect it.
    const delays = longestPaths(
      this.all.filter((it) => !isReversible(it) || pairs.get(it.condition) === SEVERAL_PAIRS),
    );
    const timeOf = (it: number) => (integers.lowest(it) + integers.highest(it)) / 2 + (delays.get(it) ?? 0);
    const isInOrder = (pair: number) => {
      const [earlier, later] = [Math.floor(pair / PAIR_BASE), pair % PAIR_BASE];
      return (timeOf(later) - timeOf(earlier) || later - earlier) > 0;
    };
    for (const [literal, pair] of pairs) {
      if (pair === SEVERAL_PAIRS) continue;
      decisions.prefer(withValue(literal, isInOrder(pair)));
      const variable = variableOf(literal);
      // Any other activity comes from #heuristic, or from conflicts.
      const { chosenActivity } = setup.tuning;
      if (Math.floor(decisions.activityOf(variable)) === chosenActivity) {
        decisions.setActivity(variable, chosenActivity / 2);
      }
    }
  }
}

function pairOf(earlier: number, later: number): number {
  return earlier * PAIR_BASE + later;
}

/** How much the precedences would delay each variable if they all held. It stops short of any cycle. */
function longestPaths(precedences: readonly Precedence[]): Map<number, number> {
  const leaving = groupBy(precedences, ({ earlier }) => earlier);
  const [delays, awaited] = [new Map<number, number>(), new Map<number, number>()];
  for (const { later } of precedences) awaited.set(later, (awaited.get(later) ?? 0) + 1);
  const ready = [...leaving.keys()].filter((variable) => !awaited.has(variable));
  for (const variable of ready) {
    for (const { later, gap } of leaving.get(variable) ?? []) {
      delays.set(later, Math.max(delays.get(later) ?? 0, (delays.get(variable) ?? 0) + gap));
      awaited.set(later, awaited.get(later)! - 1);
      if (awaited.get(later) === 0) ready.push(later);
    }
  }
  return delays;
}

/** Notes that a literal helps to put a pair in order. */
function note(pairs: Map<Literal, number>, literal: Literal, pair: number): void {
  pairs.set(literal, (pairs.get(literal) ?? pair) === pair ? pair : SEVERAL_PAIRS);
}

/** Adds the literals from which the rules derive the conditions, back to the atoms that are chosen. */
function noteCauses(pairs: Map<Literal, number>, { table, problem: { nodeLiterals } }: EncodedStep): void {
  const rulesOf = rulesByHead(table);
  // Breadth first, so that an atom that serves several pairs is known to do so before its own causes are followed.
  const pending = new Set(table.theory!.atoms.filter((atom) => pairs.has(nodeLiterals[atom])));
  for (const atom of pending) {
    const pair = pairs.get(nodeLiterals[atom])!;
    if (pair === SEVERAL_PAIRS) continue;
    for (const rule of row(rulesOf, atom)) {
      if (table.isChoice[rule]) continue;
      for (const cause of row(table.bodies, rule)) {
        const [node, isPositive] = [nodeOf(cause), signOf(cause) !== Sign.Not];
        note(pairs, withValue(nodeLiterals[node], isPositive), pair);
        if (isPositive && node < table.atoms.length) pending.add(node);
      }
    }
  }
}
