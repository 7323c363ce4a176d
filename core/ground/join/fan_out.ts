/**
 * Estimates how many rows one look-up in a relation finds. Its size says little about that: a column may have
 * three distinct values or a million. So a sample of rows is grouped by the bound columns, and the share of its
 * pairs that fall into one group is scaled up. That weighs a group by its size, as a join does.
 */
import { HASH_SEED, mixHash, range } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { NO_TERM, type TermId } from "../../term/mod.ts";
import { functorOf } from "../clause.ts";
import type { Bound } from "./order.ts";
import { type AtomRelation, follow, type Path } from "./relation.ts";

export function fanOut(relation: AtomRelation, atom: Compound, bound: Bound): number {
  const { terms, rows } = relation;
  const keys: Path[] = [];
  /** What a row must have at a path: a constant, or any term at all. */
  const demands: [Path, TermId | undefined][] = [];
  const describe = (term: Compound, above: Path): void => {
    term.args.forEach((part, i) => {
      const path = [...above, functorOf(terms, term), i];
      if (part.kind === "compound") return describe(part, path);
      // In a later step, a constant is most likely the step's time. It is treated as a key, so that each new time does
      // not need a new sample.
      const isKey = part.kind === "variable" ? bound.has(part.name) : relation.settled > 0;
      if (isKey) keys.push(path);
      if (part.kind === "constant" && !isKey) demands.push([path, part.id]);
      else if (above.length > 0) demands.push([path, undefined]);
    });
  };
  describe(atom, []);
  if (rows.length <= 1 || keys.length + demands.length === 0) return rows.length;
  return relation.statistic(`${keys.join(";")}|${demands.join(";")}`, () => {
    const sample = sampleRows(rows.length).map((row) => rows.items[row]);
    const fitting = sample.filter((row) =>
      demands.every(([path, wanted]) => {
        const found = follow(terms.words, row, path);
        return found !== NO_TERM && found === (wanted ?? found);
      })
    );
    // If no sampled row fits, that shows only that such rows are rare, so half a row is counted.
    const size = rows.length * Math.max(fitting.length, 0.5) / sample.length;
    if (keys.length === 0 || fitting.length < 2) return size;
    const hashes = fitting.map((row) =>
      keys.reduce((hash, path) => mixHash(hash, follow(terms.words, row, path)), HASH_SEED)
    );
    return 1 + (size - 1) * shareOfEqualPairs(hashes);
  });
}

/** Picks scattered rows, because rows tend to be sorted by some column. The same count always gives the same rows. */
function sampleRows(count: number): number[] {
  /**
   * A sample has this many times the square root of the relation's size. That is enough to catch some pairs of rows
   * with equal keys, even if each key has only two rows.
   */
  const SAMPLE_FACTOR = 4;
  const size = Math.ceil(SAMPLE_FACTOR * Math.sqrt(count));
  if (2 * size >= count) return range(0, count);
  return [...new Set(range(0, size).map((i) => (mixHash(mixHash(HASH_SEED, i), count) >>> 0) % count))];
}

function shareOfEqualPairs(values: readonly number[]): number {
  const counts = new Map<number, number>();
  let pairs = 0;
  for (const value of values) {
    const earlier = counts.get(value) ?? 0;
    pairs += earlier;
    counts.set(value, earlier + 1);
  }
  return pairs / (values.length * (values.length - 1) / 2);
}
