/** The objects of clingo's JSON output. */
import type { AnswerSet, SolveOptions } from "../mod.ts";
import {
  assignmentOf,
  atomsOf,
  capitalized,
  type Consequences,
  counts,
  hasFigures,
  openBoundsOf,
  type Parts,
  RESULTS,
  stopLabel,
  type Totals,
} from "./results.ts";
import type { Layout } from "./solve_flags.ts";

/** The seconds of a whole run. */
interface Times {
  readonly total: number;
  readonly cpu: number;
}

/**
 * The JSON object for one answer, which clingo calls a witness. It is `undefined` if no part of the answer is printed.
 */
export function witnessOf(
  answerSet: AnswerSet,
  consequences: Consequences | undefined,
  parts: Parts,
  layout: Layout,
): object | undefined {
  if (!parts.atoms && !(parts.costs && hasFigures(answerSet))) return undefined;
  return {
    ...parts.atoms && { Value: atomsOf(answerSet, layout).concat(valueAtomsOf(answerSet)) },
    ...parts.costs && answerSet.costs.length > 0 && { Costs: answerSet.costs },
    ...parts.costs && consequences && { Consequences: estimate(consequences) },
  };
}

function valueAtomsOf(answerSet: AnswerSet): string[] {
  return assignmentOf(answerSet)?.map(([variable, value]) => `__csp(${variable},${value})`) ?? [];
}

/** The fields that follow the witnesses in the output. */
export function summaryOf(totals: Totals, layout: Layout, times: Times): object {
  const { costs, enumMode, consequences, exhausted, optimalCount } = totals;
  const lowerBounds = openBoundsOf(totals);
  return {
    Result: RESULTS[totals.status],
    ...(totals.stopped && { [stopLabel(totals.stopped)]: 1 }),
    Models: {
      Number: totals.count,
      More: yesOrNo(!exhausted),
      ...(enumMode && consequences && {
        [capitalized(enumMode)]: exhausted ? "yes" : "unknown",
        Consequences: estimate(consequences),
      }),
      ...(costs && { Optimum: optimalCount > 0 ? "yes" : "unknown", Optimal: optimalCount, Costs: costs }),
    },
    ...(lowerBounds && { Bounds: { Lower: lowerBounds, Upper: costs ?? [] } }),
    ...(totals.search?.shard && { Shard: shardOf(totals.search, totals) }),
    Calls: totals.steps ?? 1,
    Time: timesOf(totals, times),
    ...(layout.hasStatistics && { Stats: { ...Object.fromEntries(counts(totals)), Core: coreOf(totals) } }),
  };
}

/** What `merge` needs to know of a shard. One that was stopped early has no fingerprint. */
export interface ShardRecord {
  readonly Index: number;
  readonly Count: number;
  readonly Fingerprint?: string;
  readonly OptMode?: SolveOptions["optMode"];
  readonly Best?: number;
}

function shardOf({ shard, optMode, best }: SolveOptions, totals: Totals): ShardRecord {
  return {
    Index: shard!.index,
    Count: shard!.count,
    Fingerprint: totals.shard?.fingerprint,
    OptMode: optMode,
    Best: best,
  };
}

function yesOrNo(value: boolean): string {
  return value ? "yes" : "no";
}

/** `Model` is the time until the first answer, and `Unsat` that from the last until the search was complete. */
function timesOf({ statistics, exhausted }: Totals, { total, cpu }: Times): Record<string, number> {
  const { solvingSeconds = 0, answerSeconds: [first, last] = [0, 0] } = statistics ?? {};
  const rounded = (seconds: number) => Number(seconds.toFixed(3));
  return {
    Total: rounded(total),
    Solve: rounded(solvingSeconds),
    Model: rounded(first),
    Unsat: exhausted ? rounded(solvingSeconds - last) : 0,
    CPU: rounded(cpu),
  };
}

/** clasp counts backtracks and backjumps separately. aspa does not, so it reports every conflict as a backjump. */
function coreOf({ statistics }: Totals): Record<string, number> {
  const { choices = 0, conflicts = 0, restarts = 0 } = statistics ?? {};
  return {
    Choices: choices,
    Conflicts: conflicts,
    Backtracks: 0,
    Backjumps: conflicts,
    Restarts: restarts,
    RestartAvg: restarts > 0 ? Number((conflicts / restarts).toFixed(3)) : 0,
  };
}

function estimate(consequences: Consequences | undefined): { True: number; Open: number } | undefined {
  return consequences && { True: consequences[0], Open: consequences[1] };
}
