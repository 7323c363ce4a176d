/**
 * Core-guided optimisation (OLL). It assumes that nothing costs anything. Each refutation names literals of which
 * one must be paid for: that raises the lower bound, and a counter over them charges for any second and third.
 */
import type { Task } from "../../base/budget.ts";
import type { LinearForm } from "../encode/linear.ts";
import type { Outcome, Search } from "../search.ts";

/** A core's counter, whose output for `count` is true once that many of its `size` literals are. */
interface Relaxation {
  readonly require: (bound: number, literal: number) => void;
  readonly size: number;
  readonly count: number;
  /** The output for one more, once it is needed. */
  next?: number;
}

/** Work allowed for each attempt to drop a literal from a core. */
const SHRINK_WORK = 10_000;

export class CoreGuide {
  /** No solution that the search still allows costs less, leaving the level's offset aside. */
  lowerBound = 0;
  /** What each literal still costs. */
  readonly #weights: Map<number, number>;
  readonly #relaxations = new Map<number, Relaxation>();
  /** Cores are relaxed only once no further one is disjoint from them, which keeps them small. */
  #delayed: [literals: number[], weight: number][] = [];
  /** Only literals of at least this weight are assumed, so that the heavy ones are settled first. */
  #stratum = Infinity;

  /** `guard` is assumed throughout; what is learnt holds only under it. */
  constructor(readonly search: Search, { literals, weights }: LinearForm, readonly guard: number) {
    this.#weights = new Map(literals.map((literal, i) => [literal, weights[i]]));
    this.#lowerStratum();
  }

  /** Finds a solution, or proves that none costs less than `upperBound`, or runs out of work. */
  *next(upperBound: number, workLimit: number): Task<Outcome> {
    const { search } = this;
    while (this.lowerBound < upperBound) {
      this.#harden(upperBound);
      const assumed = [...this.#weights].filter(([, weight]) => weight >= this.#stratum).sort((
        [, a],
        [, b],
      ) => b - a);
      search.assume([this.guard, ...assumed.map(([literal]) => literal ^ 1)]);
      const outcome = yield* search.next(workLimit);
      if (outcome !== "refuted") return outcome;
      const core = yield* this.#shrink(this.#lastCore(), workLimit);
      if (core.length === 0) break;
      this.#pay(core.map((assumption) => assumption ^ 1));
    }
    return "unsatisfiable";
  }

  /** To be called after `next` found a solution, once it has been read. */
  tighten(): void {
    if (this.#delayed.length === 0) this.#lowerStratum();
    for (const [literals, weight] of this.#delayed) {
      const { require } = this.search.addCounter(literals, literals.map(() => 1));
      this.#charge(this.#addOutput({ require, size: literals.length, count: 2 }), weight);
    }
    this.#delayed = [];
  }

  #lastCore(): number[] {
    return this.search.core.filter((assumption) => assumption !== this.guard);
  }

  /** Tries to do without each assumption in turn. */
  *#shrink(core: number[], workLimit: number): Task<number[]> {
    const { search } = this;
    const { budget } = search.options;
    const needed: number[] = [];
    let open = core.sort((a, b) => this.#weights.get(b ^ 1)! - this.#weights.get(a ^ 1)!);
    while (open.length > 0 && needed.length + open.length > 1 && budget.work < workLimit) {
      const dropped = open.pop()!;
      search.assume([this.guard, ...needed, ...open]);
      const outcome = yield* search.next(budget.work + SHRINK_WORK);
      if (outcome === "unsatisfiable") return [];
      if (outcome !== "refuted") needed.push(dropped);
      else {
        const smaller = new Set(search.core);
        open = open.filter((assumption) => smaller.has(assumption));
      }
    }
    return [...needed, ...open];
  }

  #pay(literals: number[]): void {
    const weight = literals.reduce(
      (least, literal) => Math.min(least, this.#weights.get(literal)!),
      Infinity,
    );
    this.lowerBound += weight;
    this.search.addClause([this.guard ^ 1, ...literals]);
    for (const literal of literals) {
      this.#charge(literal, -weight);
      const relaxation = this.#relaxations.get(literal);
      if (relaxation === undefined || relaxation.count === relaxation.size) continue;
      const { require, size, count } = relaxation;
      this.#charge(relaxation.next ??= this.#addOutput({ require, size, count: count + 1 }), weight);
    }
    if (literals.length > 1) this.#delayed.push([literals, weight]);
  }

  #addOutput(relaxation: Relaxation): number {
    const output = this.search.addVariable();
    relaxation.require(relaxation.count, output);
    this.#relaxations.set(output, relaxation);
    return output;
  }

  #charge(literal: number, weight: number): void {
    const total = (this.#weights.get(literal) ?? 0) + weight;
    if (total === 0) this.#weights.delete(literal);
    else this.#weights.set(literal, total);
  }

  /** Forbids each literal that alone would close the gap between the bounds. */
  #harden(upperBound: number): void {
    for (const [literal, weight] of this.#weights) {
      if (this.lowerBound + weight < upperBound) continue;
      this.search.addClause([this.guard ^ 1, literal ^ 1]);
      this.#weights.delete(literal);
    }
  }

  #lowerStratum(): void {
    let heaviest = 0;
    for (const weight of this.#weights.values()) {
      if (weight < this.#stratum) heaviest = Math.max(heaviest, weight);
    }
    this.#stratum = heaviest / 2;
  }
}
