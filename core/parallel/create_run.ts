/** The way into this folder, which is loaded only for the options `shard` and `threads`. */
import { programError } from "../base/errors.ts";
import { OneRunEngine } from "../search/engine.ts";
import type { Run, Shard } from "../search/modes/run.ts";
import { ShardedRun } from "./sharded_run.ts";

/** Gives the run that takes the place of a plain one. */
export function createRun(plain: Run, { shard }: { readonly shard?: Shard }): Run {
  const { engine, mode, budget, counts } = plain;
  if (shard !== undefined) checkShard(shard, plain);
  if (!(engine instanceof OneRunEngine)) return plain;
  return new ShardedRun({ table: { ...engine.table, ...plain.table }, engine, mode, budget, counts, shard });
}

function checkShard(shard: Shard, { engine, mode }: Run): void {
  const { index, count } = Object(shard);
  if (!(Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count)) {
    throw new TypeError("shard must be { index, count }, with an index from 1 to the count");
  }
  if (mode.enumMode === "domRec") throw new TypeError("shard does not go with domRec, which compares all answer sets");
  if (engine instanceof OneRunEngine) return;
  throw programError(
    "a program that is solved step by step cannot be split into shards",
    {},
    "fix the number of steps",
  );
}
