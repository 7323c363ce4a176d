/** A program without aggregates, or with weight rules alone, that has the fixpoint answer sets under any semantics. */
import type { Task } from "../base/mod.ts";
import { lowerAggregates, needsSubsetSum } from "../table/lower.ts";
import { nodeOf, placeOfRule, type Recursion, ruleCount, setOf } from "../table/mod.ts";
import * as SetFunction from "../table/set_function.ts";
import type { WeightProgram } from "../table/weight_program.ts";
import { AggregateState, type Judging } from "./aggregate_state.ts";
import { collectSolutions, expansionRefusal, type Pair } from "./solutions.ts";

/**
 * With `bySolutions`, the result is Pelov's `tr(P)`, in which an aggregate becomes the disjunction of its minimal
 * solutions.
 */
export function* translateProgram(judging: Judging, recursion: Recursion, bySolutions: boolean): Task<WeightProgram> {
  const { table, budget } = judging;
  const solutions = new Map<number, Pair[]>();
  let expanded = 0;
  for (let rule = 0; rule < ruleCount(table); rule++) {
    for (let i = table.bodies.starts[rule]; i < table.bodies.starts[rule + 1]; i++) {
      const node = nodeOf(table.bodies.items[i]);
      if (node < table.atoms.length || solutions.has(node)) continue;
      // A conditional literal lowers to plain rules as it is.
      const isConditional = table.setFunctions[setOf(table, node)] === SetFunction.All;
      if (isConditional || !(bySolutions || needsSubsetSum(table, recursion, node))) continue;
      judging.place = () => placeOfRule(table, rule);
      const makeState = () => new AggregateState(judging, [node], "tuples");
      const enumeration = { makeState, minimal: true, negatives: true };
      solutions.set(node, yield* collectSolutions(enumeration, budget, expanded, () => expansionRefusal(judging)));
      expanded += solutions.get(node)!.length;
    }
    if (budget.tick()) yield;
  }
  const program = yield* lowerAggregates(table, (node, lowering) => {
    const pairs = solutions.get(node);
    if (pairs === undefined) return;
    const { tuples } = lowering;
    const body = ({ positive, negative }: Pair) => [
      ...positive.map((tuple) => tuples[tuple]),
      ...negative.map((tuple) => lowering.program.not(tuples[tuple])),
    ];
    return lowering.program.anyOf(pairs.map(body));
  }, budget);
  program.copyRules(table);
  return program;
}
