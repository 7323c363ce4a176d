/** The answers to questions about costs: the optimum, and the best few. */
import type { Literal } from "../kernel/literals.ts";
import type { Level } from "./level.ts";
import { compareCosts } from "./objective.ts";
import { Optimizer } from "./optimize.ts";
import type { Answers } from "./question.ts";
import { rank } from "./ranking.ts";
import type { Finder, Run, Runner } from "./runner.ts";

/** With `keepsTies`, the solver is left with all optimal solutions. */
export function* findOptimum(
  run: Run,
  runner: Runner,
  levels: readonly Level[],
  keepsTies: boolean,
  found: Finder,
): Answers {
  const { solver, findings } = run;
  const optimizer = new Optimizer(solver, levels, findings.question.bound, run.witness !== undefined);
  optimizer.gap = findings.question.gap ?? 0;
  const report = () => solver.budget.lowerBounds = findings.lowerBounds = optimizer.lowerBounds;
  try {
    for (const model of runner.minimize(run, optimizer, keepsTies)) {
      const answer = model && found(model);
      if (answer) {
        findings.improvements++;
        findings.bestCosts = answer.costs;
      }
      report();
      if (!answer || !findings.hidesImprovements) yield answer;
      if (!keepsTies && findings.improvements >= findings.limit) return;
    }
  } finally {
    report();
  }
  if (optimizer.hasLeftGap) return;
  solver.budget.lowerBounds = findings.lowerBounds = findings.bestCosts;
  findings.isOptimumProven = findings.improvements > 0;
  findings.isExhausted = !(keepsTies && findings.isOptimumProven);
  if (findings.isExhausted) solver.close();
}

/** Any two answers differ in the literals of `identity`. */
export function* findRanked(
  run: Run,
  levels: readonly Level[],
  identity: readonly Literal[],
  found: Finder,
): Answers {
  const { findings, findings: { limit, question: { bound = [] } } } = run;
  for (const ranked of rank(run, levels, identity)) {
    if (!ranked) {
      yield;
      continue;
    }
    const answer = { ...found(ranked.model), isOptimal: false };
    const isAllowed = compareCosts(answer.costs, bound) <= 0;
    findings.candidate = isAllowed && !ranked.isProven ? answer : undefined;
    if (!ranked.isProven) continue;
    if (!isAllowed) break;
    const isOptimal = compareCosts(answer.costs, findings.bestCosts ??= answer.costs) === 0;
    findings.isOptimumProven = true;
    findings.ties += Number(isOptimal);
    findings.count++;
    yield { ...answer, isOptimal };
    if (findings.count === limit) return;
  }
  findings.isExhausted = true;
}
