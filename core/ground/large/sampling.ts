/**
 * Estimates the size of a join without running it, by Knuth's method for backtracking. It counts the matches at one
 * level, follows a few of them to the next, and scales up what it finds there.
 */
import { type Budget, HASH_SEED, mixHash, type Task } from "../../base/mod.ts";
import type { Join, Level } from "../join/join.ts";
import * as JoinStep from "../join/join_step.ts";

export interface JoinSize {
  /** The matches that the join tries, at all levels together. */
  readonly steps: number;
  readonly solutions: number;
}

/** Each round takes this many times the samples of the one before. */
const ROUND_GROWTH = 6;
const FIRST_SAMPLES = 3;

/**
 * `effortFor` says how many steps an estimate of some size is worth. With `endsAtFirst`, the join makes facts, and so
 * seeks only one solution for each head. The same join always gets the same estimate.
 */
export function* estimateJoin(
  join: Join,
  endsAtFirst: boolean,
  effortFor: (size: JoinSize) => number,
): Task<JoinSize> {
  if (!join.prelude.every((check) => check())) return { steps: 0, solutions: 0 };
  let size: JoinSize = { steps: 0, solutions: 1 };
  if (join.levels.length === 0) return size;
  for (let samples = FIRST_SAMPLES;; samples *= ROUND_GROWTH) {
    const round = new Round(join.levels, join.budget, samples);
    yield* round.visit(0, samples, 1);
    size = endsAtFirst ? round.sizeUpToFirst(join.headDepth) : round.size(0);
    if (round.isExact || round.spent * ROUND_GROWTH > effortFor(size)) return size;
  }
}

class Round {
  /** The steps that this round has really taken. */
  spent = 0;
  isExact = true;
  /** For each level, the estimated numbers of matches, and of those that pass its checks. */
  readonly #tried: number[];
  readonly #passed: number[];
  #random: number;
  /** How many matches `#advance` has seen pass. */
  #count = 0;

  constructor(readonly levels: readonly Level[], readonly budget: Budget, seed: number) {
    this.#tried = levels.map(() => 0);
    this.#passed = levels.map(() => 0);
    this.#random = mixHash(HASH_SEED, seed);
  }

  /** The size of the part of the join from a level on. */
  size(depth: number): JoinSize {
    return { steps: this.#tried.slice(depth).reduce((a, b) => a + b, 0), solutions: this.#passed.at(-1)! };
  }

  sizeUpToFirst(headDepth: number): JoinSize {
    const [whole, below] = [this.size(0), this.size(headDepth + 1)];
    const solutionsPerHead = Math.max(1, whole.solutions / Math.max(1, this.#passed[headDepth] ?? 1));
    const steps = whole.steps - below.steps + below.steps / solutionsPerHead;
    return { steps, solutions: whole.solutions / solutionsPerHead };
  }

  /** Explores a level under the current bindings, which stand for `weight` bindings. */
  *visit(depth: number, samples: number, weight: number): Task<void> {
    const level = this.levels[depth];
    const before = this.spent;
    level.enumeration.open();
    for (this.#count = 0; !this.#advance(level, Infinity);) yield;
    const count = this.#count;
    this.#tried[depth] += weight * (this.spent - before);
    this.#passed[depth] += weight * count;
    if (depth + 1 === this.levels.length) return;

    // One match is taken from each of some equal stretches, since the rows tend to be sorted.
    const taken = Math.min(count, samples);
    this.isExact &&= taken === count;
    level.enumeration.open();
    for (let stretch = 0, reached = 0; stretch < taken; stretch++) {
      const [start, end] = [stretch, stretch + 1].map((index) => Math.floor(index * count / taken));
      this.#random = mixHash(this.#random, stretch);
      const wanted = start + 1 + (this.#random >>> 0) % (end - start);
      for (this.#count = reached; !this.#advance(level, wanted);) yield;
      reached = wanted;
      yield* this.visit(depth + 1, Math.ceil(samples / taken), weight * (end - start));
    }
  }

  /** Goes on until `wanted` matches have passed, or to the end. Returns false to ask for a pause. */
  #advance({ enumeration, checks }: Level, wanted: number): boolean {
    while (this.#count < wanted) {
      const step = enumeration.next();
      if (step !== JoinStep.Match) return step === JoinStep.Exhausted;
      this.spent++;
      let passed = 0;
      while (passed < checks.length && checks[passed]()) passed++;
      if (passed === checks.length) this.#count++;
      if (this.budget.tick()) return false;
    }
    return true;
  }
}
