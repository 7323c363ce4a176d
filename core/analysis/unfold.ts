/**
 * The paper's `unfolding(P, M)`: each aggregate replaced, in every way, by the atoms of a solution that M satisfies.
 */
import { type Bitset, hasBit, row, type Task } from "../base/mod.ts";
import { ProgramLines } from "../format/program_lines.ts";
import { isProjection, RuleText } from "../format/rule_text.ts";
import { holdsIn, isPositive, makeLiteral, nodeOf, placeOfRule, ruleCount } from "../table/mod.ts";
import { AggregateState, type Judging } from "./aggregate_state.ts";
import { collectSolutions, expansionRefusal } from "./solutions.ts";

/** `truth` holds the atoms of the candidate and the aggregates that are true in it. */
export function* unfoldProgram(judging: Judging, truth: Bitset): Task<string> {
  const { table, budget } = judging;
  const output = new ProgramLines(table.terms, budget.limits);
  const text = new RuleText(table, "complete", output.printer);
  let expanded = 0;
  for (let rule = 0; rule < ruleCount(table); rule++) {
    if (budget.tick(8)) yield;
    const body = Array.from(row(table.bodies, rule));
    const isAggregate = (literal: number) => nodeOf(literal) >= table.atoms.length;
    if (body.some((literal) => (!isPositive(literal) || isAggregate(literal)) && !holdsIn(truth, literal))) {
      continue;
    }
    if (row(table.heads, rule).some((atom) => isProjection(table.terms, table.atoms[atom]))) continue;
    output.place = judging.place = () => placeOfRule(table, rule);

    let bodies = [body.filter((literal) => !isAggregate(literal) && isPositive(literal))];
    for (const literal of body.filter((literal) => isAggregate(literal) && isPositive(literal))) {
      const unfoldings = yield* unfoldAggregate(judging, nodeOf(literal), truth, expanded);
      if (expanded + bodies.length * unfoldings.length > budget.limits.expansion) {
        throw expansionRefusal(judging);
      }
      bodies = bodies.flatMap((before) => unfoldings.map((atoms) => [...new Set([...before, ...atoms])]));
    }
    if (body.some(isAggregate)) expanded += bodies.length;
    const negative = body.filter((literal) => !isAggregate(literal) && !isPositive(literal));
    yield* budget.each(bodies.length, (i) => output.add(text.rule(rule, [...bodies[i], ...negative])));
  }
  return [...new Set(output.lines), ""].join("\n");
}

/** By the paper's first lemma, S2 may as well be all that M lacks, so only S1 is enumerated. */
function* unfoldAggregate(judging: Judging, node: number, truth: Bitset, used: number): Task<number[][]> {
  const among = (variable: number) => variable % 2 === 0 && hasBit(truth, variable >> 1);
  const start = (variable: number) => among(variable) ? undefined : hasBit(truth, variable >> 1);
  const makeState = () => new AggregateState(judging, [node], "occurrences", start);
  const enumeration = { makeState, among, minimal: false, negatives: false };
  const pairs = yield* collectSolutions(enumeration, judging.budget, used, () => expansionRefusal(judging));
  return pairs.map(({ positive }) => positive.map((variable) => makeLiteral(variable >> 1)));
}
