/** The way into this folder, which is loaded only for the options `shard` and `threads`. */
import { type Diagnostic, diagnostic, MOST_THREADS, programError } from "../base/mod.ts";
import type { Findings, Shard } from "../modes/question.ts";
import { ONE_SOLVER, type Runner } from "../modes/runner.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { leadRunner } from "./lead_runner.ts";
import { platformOf } from "./platform.ts";
import { keepToShard } from "./shard.ts";

interface ParallelOptions {
  readonly shard?: Shard;
  readonly threads?: number;
}

/** Other threads and shards cannot follow a program that is solved step by step. */
export function createRunner(
  findings: Findings,
  options: ParallelOptions,
  isStepwise: boolean,
  onNote: (note: Diagnostic) => void,
): Runner {
  const { shard, threads = 1 } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new TypeError(`threads must be a whole number from 1 to ${MOST_THREADS}`);
  }
  if (shard !== undefined) checkShard(shard, findings, isStepwise);
  const obstacle = threads === 1 ? undefined : isStepwise ? "solving step by step" : obstacleToThreads(findings);
  if (obstacle) onNote(diagnostic("note", `${obstacle} takes one thread, however many are asked for`));
  const runner = threads === 1 || obstacle
    ? ONE_SOLVER
    : leadRunner({ threads, shard, platform: platformOf(options), onNote });
  if (shard === undefined) return runner;
  return {
    ...runner,
    *start(run) {
      const fingerprint = fingerprintOf(run, yield* keepToShard(run, shard));
      findings.shard = { index: shard.index, count: shard.count, fingerprint };
    },
  };
}

/** In these modes, each search builds on the answers before it. */
function obstacleToThreads({ question, hasCosts }: Findings): string | undefined {
  if (question.ranks && hasCosts) return "ranking the best answer sets";
  if (question.enumMode) return `the mode ${question.enumMode}`;
  return question.variety?.sample ? "sampling" : undefined;
}

function checkShard(shard: Shard, { question }: Findings, isStepwise: boolean): void {
  const { index, count } = Object(shard);
  if (!(Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count)) {
    throw new TypeError("shard must be { index, count }, with an index from 1 to the count");
  }
  if (question.enumMode === "domRec") {
    throw new TypeError("shard does not go with domRec, which compares all answer sets");
  }
  if (!isStepwise) return;
  const hint = "fix the number of steps";
  throw programError("a program that is solved step by step cannot be split into shards", {}, hint);
}
