/** Finds the integer ranges that comparisons such as `0 <= X, X < Y, Y <= 2` leave their variables. */
import type { Term } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import type { TermStore } from "../../term/mod.ts";
import type { Goal } from "../clause.ts";
import { integerOf } from "../arithmetic.ts";

/** A linear sum, as coefficients by variable name. Its constant is stored under the empty name. */
type Linear = Map<string, number>;

export function inferIntervals(terms: TermStore, goals: readonly Goal[]): Map<string, [low: number, high: number]> {
  /**
   * Narrowing stops after this many rounds, because contradictory comparisons can narrow a range for ever. Any range
   * found on the way is sound.
   */
  const MAX_ROUNDS = 100;
  const nonNegatives = goals.flatMap((goal) => inequalities(terms, goal));
  const ranges = new Map<string, [number, number]>([["", [1, 1]]]);
  const rangeOf = (name: string) => ranges.get(name) ?? [-Infinity, Infinity];
  for (let round = 0, changed = true; changed && round < MAX_ROUNDS; round++) {
    changed = false;
    for (const sum of nonNegatives) {
      for (const [name, coefficient] of sum) {
        let others = 0;
        for (const [other, factor] of sum) {
          if (other !== name) others += factor * rangeOf(other)[Number(factor > 0)];
        }
        if (name === "" || !Number.isSafeInteger(others)) continue;
        const [low, high] = rangeOf(name);
        const edge = -others / coefficient;
        if (coefficient > 0 ? Math.ceil(edge) <= low : Math.floor(edge) >= high) continue;
        ranges.set(name, coefficient > 0 ? [Math.ceil(edge), high] : [low, Math.floor(edge)]);
        changed = true;
      }
    }
  }
  return new Map([...ranges].filter(([, [low, high]]) => Number.isFinite(low) && Number.isFinite(high)));
}

/** The sums that a goal says are at least zero. */
function inequalities(terms: TermStore, goal: Goal): Linear[] {
  const atLeast = (larger: Term, smaller: Term, gap: number): Linear[] => {
    const sum: Linear = new Map([["", -gap]]);
    if (!addLinear(terms, sum, larger, 1) || !addLinear(terms, sum, smaller, -1)) return [];
    return [new Map([...sum].filter(([, coefficient]) => coefficient !== 0))];
  };
  if (goal.kind === "member" && goal.source.kind === "binary") {
    return [...atLeast(goal.target, goal.source.args[0], 0), ...atLeast(goal.source.args[1], goal.target, 0)];
  }
  if (goal.kind !== "compare") return [];
  const gap = goal.relation & Relation.Equal ? 0 : 1;
  return [
    ...goal.relation & Relation.Less ? [] : atLeast(goal.left, goal.right, gap),
    ...goal.relation & Relation.Greater ? [] : atLeast(goal.right, goal.left, gap),
  ];
}

/** Adds `factor * term` to a sum, or returns false if the term is not linear. */
function addLinear(terms: TermStore, sum: Linear, term: Term, factor: number): boolean {
  const integer = (part: Term) => integerOf(terms, part);
  if (term.kind === "variable" || !Number.isNaN(integer(term))) {
    const [name, amount] = term.kind === "variable" ? [term.name, factor] : ["", factor * integer(term)];
    sum.set(name, (sum.get(name) ?? 0) + amount);
    return true;
  }
  if (term.kind === "unary") return term.operator === "-" && addLinear(terms, sum, term.args[0], -factor);
  if (term.kind !== "binary") return false;
  const [left, right] = term.args;
  if (term.operator === "*") {
    const [scale, rest] = Number.isNaN(integer(left)) ? [integer(right), left] : [integer(left), right];
    return !Number.isNaN(scale) && addLinear(terms, sum, rest, factor * scale);
  }
  return (term.operator === "+" || term.operator === "-") && addLinear(terms, sum, left, factor) &&
    addLinear(terms, sum, right, term.operator === "+" ? factor : -factor);
}
