/** Two measures of what some modules weigh when gzipped in a given order: a quick estimate, and compression itself. */
import { Buffer } from "node:buffer";
import { deflateRawSync } from "node:zlib";
import type { Module } from "./modules.ts";
import type { SnippetGroup } from "./snippets.ts";

/** Gives a size in bytes. Only the difference between two orders of the same modules has a meaning. */
export type Measure = (order: readonly number[]) => number;

export function compressedSize(modules: readonly Module[]): Measure {
  return (order) => deflateRawSync(Buffer.concat(order.map((module) => modules[module].code)), { level: 6 }).length;
}

/** How many bytes back gzip looks for a repeat. */
const WINDOW = 32_500;
/**
 * The bytes that a snippet saves if another module has it within the window, and what each halving of the distance
 * adds. Both were fitted to the sizes that gzip gives for random orders.
 */
const SAVED_BY_REPEAT = 0.55;
const SAVED_BY_HALVING = 0.06;

/** Adds up what the repeats between modules save. That is many times quicker than compressing them. */
export function estimatedSize(modules: readonly Module[], groups: readonly SnippetGroup[]): Measure {
  const records = recordsByModule(groups, modules.length);
  const savingAt = Float32Array.from(
    { length: WINDOW + 1 },
    (_, distance) => distance === WINDOW ? 0 : SAVED_BY_REPEAT + SAVED_BY_HALVING * Math.log2(WINDOW / (distance + 1)),
  );
  const lastSeen = new Int32Array(groups.length);
  return (order) => {
    lastSeen.fill(-WINDOW);
    let start = 0;
    let saved = 0;
    for (const module of order) {
      const record = records[module];
      for (let i = 0; i < record.length; i += 4) {
        const group = record[i];
        const distance = start + record[i + 2] - lastSeen[group];
        // This is the smaller of the distance and the window. A branch here would be mispredicted very often.
        const excess = distance - WINDOW;
        saved += record[i + 1] * savingAt[WINDOW + (excess & (excess >> 31))];
        lastSeen[group] = start + record[i + 3];
      }
      start += modules[module].code.length;
    }
    return -saved;
  };
}

/** Gives each module four numbers for each of its groups: the group, its count, and the first and the last offset. */
function recordsByModule(groups: readonly SnippetGroup[], moduleCount: number): Int32Array[] {
  const records = Array.from({ length: moduleCount }, (): number[] => []);
  groups.forEach(({ sharers, count }, group) => {
    for (const { module, first, last } of sharers) records[module].push(group, count, first, last);
  });
  return records.map((record) => Int32Array.from(record));
}
